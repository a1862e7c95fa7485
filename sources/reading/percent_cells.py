"""Excel stores a typed 12% as 0.12, and calamine drops the format that says so."""

import re
from collections.abc import Mapping
from xml.etree import ElementTree

STYLES = "xl/styles.xml"
BUILT_IN_PERCENT_FORMATS = ("9", "10")

_LITERAL = re.compile(r'"[^"]*"|[\\_*].')  # a % sign in there is shown, and scales nothing
_NUMBER_CELL = re.compile(
    rb"<(?P<prefix>\w+:|)c(?P<attributes> [^<>]*)(?<!/)>"
    rb"(?:<(?P=prefix)f\b[^<>]*(?:/>|>[^<]*</(?P=prefix)f>))?"
    rb"<(?P=prefix)v>(?P<value>-?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]{1,2})?)</(?P=prefix)v>"
)
_STYLE = re.compile(rb"""\bs=["'](\d{1,9})["']""")
_TYPE = re.compile(rb"""\bt=["'](\w+)["']""")


def as_shown(sheets: Mapping[str, bytes], styles: bytes | None) -> dict[str, bytes]:
    """Those of an xlsx file's sheets that have percent cells, with these rewritten as "12%"."""
    percent_styles = _percent_styles(styles) if styles else set()
    if not percent_styles:
        return {}

    def rewrite(cell: re.Match[bytes]) -> bytes:
        style, kind = _STYLE.search(cell["attributes"]), _TYPE.search(cell["attributes"])
        if not style or int(style[1]) not in percent_styles or (kind and kind[1] != b"n"):
            return cell[0]
        text = f"{100 * float(cell['value']):.12g}"
        if re.search(r"\.\d{3}$", text):
            text += "0"  # so that the point cannot be taken for a thousands separator
        prefix, attributes = cell["prefix"], _TYPE.sub(b"", cell["attributes"])
        return b'<%bc%b t="str"><%bv>%b%%</%bv>' % (
            prefix,
            attributes,
            prefix,
            text.encode(),
            prefix,
        )

    rewritten = {name: _NUMBER_CELL.sub(rewrite, xml) for name, xml in sheets.items()}
    return {name: xml for name, xml in rewritten.items() if xml != sheets[name]}


def _percent_styles(xml: bytes) -> set[int]:
    root = ElementTree.fromstring(xml)
    formats = dict.fromkeys(BUILT_IN_PERCENT_FORMATS, "0%")
    for custom in root.iterfind("{*}numFmts/{*}numFmt"):
        formats[custom.get("numFmtId", "")] = _LITERAL.sub("", custom.get("formatCode", ""))
    styles = enumerate(root.iterfind("{*}cellXfs/{*}xf"))
    return {index for index, style in styles if "%" in formats.get(style.get("numFmtId", ""), "")}
