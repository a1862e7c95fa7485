"""A chart as one SVG element, which holds its data and can stand alone or in a page."""

import io
import re
import warnings
from xml.etree import ElementTree

import matplotlib.style
from matplotlib.backends.backend_svg import FigureCanvasSVG

from warehouse.report import style
from warehouse.report.parts import Chart, Draw

SVG = "http://www.w3.org/2000/svg"
XLINK_HREF = "{http://www.w3.org/1999/xlink}href"
NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
# A hundredth of a point is finer than any screen, and the page is a third lighter for it.
LONG_DECIMALS = re.compile(r"(\.\d\d)\d+")


def to_svg(chart: Chart, draw: Draw) -> str:
    settings = style.SETTINGS | {"svg.hashsalt": f"{chart.name} {draw is chart.draw}"}
    text = io.StringIO()
    with matplotlib.style.context(["default", settings]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # The browser draws the text.
        FigureCanvasSVG(draw(chart.data, chart.unit)).print_svg(text)  # `savefig` draws twice.
    root = ElementTree.fromstring(NOT_IN_XML.sub("", text.getvalue()))
    for element in root.iter():
        _tidy(element)
    for element in root.findall("metadata"):
        root.remove(element)
    described = {"title": chart.title, "desc": f"{chart.unit}. {chart.note}", "metadata": chart.csv}
    for place, (tag, content) in enumerate(described.items()):
        root.insert(place, ElementTree.Element(tag))
        root[place].text = NOT_IN_XML.sub("", content)
    root.attrib |= {"xmlns": SVG, "role": "img"}
    return ElementTree.tostring(root, encoding="unicode")


def _tidy(element: ElementTree.Element) -> None:
    element.tag = element.tag.rpartition("}")[2]
    attributes = element.attrib
    if element.tag == "g":
        attributes.pop("id", None)  # Every chart of the page would have a `figure_1`.
    if XLINK_HREF in attributes:
        attributes["href"] = attributes.pop(XLINK_HREF)
    if "d" in attributes:
        attributes["d"] = " ".join(LONG_DECIMALS.sub(r"\1", attributes["d"]).split())
    if element.tag == "text":
        attributes["style"] = attributes["style"].replace("'DejaVu Sans'", style.FONTS)
    if element.tail is not None and element.tail.isspace():
        element.tail = "\n"
