"""`worksim sql`: ask the warehouse."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer
from duckdb import DuckDBPyRelation

from pipelines import console, options
from warehouse import WarehouseError, answer, export

MAX_SHOWN_ROWS = 500


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"
    PARQUET = "parquet"
    XLSX = "xlsx"


def sql(
    query: Annotated[str, typer.Argument(help="One query in DuckDB's SQL, or - to read it.")],
    chosen: Annotated[
        Format | None,
        typer.Option("--format", help="By default a table, or what --output's name ends with."),
    ] = None,
    output: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the answer to this file.")
    ] = None,
    warehouse: options.Warehouse = options.DEFAULT_WAREHOUSE,
) -> None:
    """Query the warehouse, read-only. Try "SHOW TABLES" or "FROM flow_matrix"."""
    kind = chosen or _format_of(output)
    if output is None and kind in (Format.PARQUET, Format.XLSX):
        raise WarehouseError(f"--format {kind} needs a file: add --output answer.{kind}")
    if output is not None and kind is Format.TABLE:
        raise WarehouseError("A table is for the screen. For a file, choose another --format.")
    with answer(warehouse, sys.stdin.read() if query == "-" else query) as rows:
        if output is not None:
            export.refuse_to_overwrite(warehouse, output)
            export.write(rows, kind, output)
            console.say(f"Wrote {output}.")
        elif kind is Format.TABLE:
            _show(rows)
        else:
            export.stream(rows, kind, sys.stdout.buffer)


def _format_of(output: Path | None) -> Format:
    if output is None:
        return Format.TABLE
    ending = output.suffix.lower().removeprefix(".")
    if ending not in export.WRITERS:
        raise WarehouseError(
            f"Cannot tell the format of {output}. End its name with "
            f".{', .'.join(export.WRITERS)}, or give --format."
        )
    return Format(ending)


def _show(rows: DuckDBPyRelation) -> None:
    first = rows.limit(MAX_SHOWN_ROWS + 1).fetchall()
    console.show_table(rows.columns, first[:MAX_SHOWN_ROWS])
    if len(first) > MAX_SHOWN_ROWS:
        console.say(f"Only the first {MAX_SHOWN_ROWS} rows: --format csv gives all.", "yellow")
