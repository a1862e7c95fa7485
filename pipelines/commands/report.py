"""`worksim report`: stored results as one HTML page."""

from pathlib import Path
from typing import Annotated

import typer

from pipelines import console, options
from warehouse import WarehouseError


def report(
    ids: Annotated[
        list[str] | None,
        typer.Argument(help="Ids from `worksim runs`.", show_default="the latest of each kind"),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The file to write.", show_default="report.html"),
    ] = None,
    chart: Annotated[
        str | None, typer.Option(metavar="NAME", help="Write this chart alone, as NAME.svg.")
    ] = None,
    warehouse: options.Warehouse = options.DEFAULT_WAREHOUSE,
) -> None:
    """Show the latest run, comparison, sweep, history and territory in one offline page."""
    from warehouse.report import write_chart, write_report

    output = output or (options.DEFAULT_REPORT if chart is None else Path(f"{chart}.svg"))
    endings = (".html", ".htm") if chart is None else (".svg",)
    if output.suffix.lower() not in endings:
        raise WarehouseError(
            f"--output {output}: the report is an .html file, and one chart (--chart NAME) an .svg."
        )
    with console.progress("Drawing the report" if chart is None else f"Drawing {chart}"):
        if chart is None:
            write_report(warehouse, output, ids or ())
        else:
            write_chart(warehouse, output, chart, ids or ())
    console.show(f"Wrote {output}: {output.resolve().as_uri()}")
