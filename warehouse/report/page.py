"""Write the report, or one of its charts."""

from collections.abc import Sequence
from importlib.metadata import version
from itertools import groupby
from pathlib import Path

import jinja2

from warehouse.errors import WarehouseError
from warehouse.export import refuse_to_overwrite, replacing
from warehouse.report import wording
from warehouse.report.contents import read_contents
from warehouse.report.parts import Chart
from warehouse.report.svg import to_svg


def write_report(warehouse: Path, output: Path, ids: Sequence[str] = ()) -> None:
    """The results with these ids, or else the latest of each kind."""
    refuse_to_overwrite(warehouse, output)
    with replacing(output) as draft:
        contents = read_contents(warehouse, ids)
        templates = jinja2.Environment(
            loader=jinja2.PackageLoader(__package__),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        templates.filters |= {name: getattr(wording, name) for name in ("cell", "label", "rounded")}
        templates.filters["svg"] = to_svg
        templates.filters["by_kind"] = lambda parts: groupby(parts, lambda p: type(p).__name__)
        page = templates.get_template("page.html")
        draft.write_text(page.render(contents=contents, version=version("worksim")), "utf-8")


def write_chart(warehouse: Path, output: Path, name: str, ids: Sequence[str] = ()) -> None:
    """One chart of that report, as an SVG file with its data inside."""
    refuse_to_overwrite(warehouse, output)
    with replacing(output) as draft:
        parts = (
            part for section in read_contents(warehouse, ids).sections for part in section.parts
        )
        charts = {part.name: part for part in parts if isinstance(part, Chart)}
        if name not in charts:
            raise WarehouseError(f"The report has no chart {name!r}. It has: {', '.join(charts)}.")
        draft.write_text(to_svg(charts[name], charts[name].draw) + "\n", "utf-8")
