"""`worksim sources`: list, export and check the tables that the model is built from."""

import csv
import re
import sys
from collections.abc import Iterable, Sequence
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from pipelines import console, options

PREVIEWED_RECORDS = 8
FORMULA = re.compile(r"[=@]|[-+](?![\d.,]*$)")  # what a spreadsheet would run

app = typer.Typer(no_args_is_help=True, help="List, export and check the source tables.")


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"


OutputFormat = Annotated[Format, typer.Option("--format", help="How to print the rows.")]


@app.command("list")
def list_tables(
    sources: options.SourcesFolder = None,
    year: options.Year = None,
    output_format: OutputFormat = Format.TABLE,
) -> None:
    """Say where each table comes from."""
    from sources import load_sources

    loaded = load_sources(sources, year)
    provenance = loaded.provenance()
    if output_format is Format.TABLE:
        provenance = provenance.drop("unit", "fingerprint", "warnings")
    _print(provenance.columns, provenance.rows(), output_format)
    for line in loaded.summary():
        console.say(line)
    console.warn(*loaded.warnings)


@app.command()
def export(
    directory: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to write to.")],
    force: Annotated[bool, typer.Option("--force", help="Overwrite edited files.")] = False,
) -> None:
    """Write the embedded tables as CSV files, to edit and pass to --sources."""
    from sources import export_tables

    paths = export_tables(directory, overwrite=force)
    console.say(f"Wrote {len(paths)} tables. Edit them, then: worksim run --sources {directory}")


@app.command()
def show(
    table: Annotated[str, typer.Argument(help="A name from `worksim sources list`.")],
    file: Annotated[
        Path | None, typer.Option("--file", metavar="FILE", help="Read the table from this file.")
    ] = None,
    sources: options.SourcesFolder = None,
    year: options.Year = None,
    output_format: OutputFormat = Format.TABLE,
) -> None:
    """Print a table as the model gets it."""
    from sources import load_table, read_table

    if file and sources:
        raise typer.BadParameter("Give --file or --sources, not both.")
    found = read_table(table, file, year) if file else load_table(table, sources, year)
    for line in (*found.description(), f"{found.spec.description} Unit: {found.spec.unit}."):
        console.say(line)
    console.warn(*found.warnings)
    _print(found.frame.columns, found.frame.rows(), output_format)


@app.command()
def inspect(
    file: Annotated[Path, typer.Argument(help="Any table, workbook or archive.")],
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="Only this sheet.")] = None,
    output_format: OutputFormat = Format.TABLE,
) -> None:
    """Print a file's first records under the names that a mapping uses; as CSV, all of them."""
    from sources import inspect_file

    sheets = inspect_file(file)
    chosen = [found for found in sheets if sheet in (None, found.sheet)]
    if not chosen or (output_format is Format.CSV and len(chosen) > 1):
        names = ", ".join(repr(found.sheet) for found in sheets)
        raise typer.BadParameter(f"Choose one of {names}.", param_hint="--sheet")
    for found in chosen:
        known = f" It is {found.layout.name}, for {found.layout.table}." if found.layout else ""
        console.say(f"{found.name}: {found.records.height:,} records.{known}")
        records = found.records
        if output_format is Format.TABLE:
            records = records.head(PREVIEWED_RECORDS)
        _print(records.columns, records.rows(), output_format)


def _print(columns: Sequence[str], rows: Iterable[Sequence[object]], output: Format) -> None:
    cells = [[_text(value) for value in row] for row in rows]
    if output is Format.TABLE:
        console.show_table(columns, cells)
        return
    writer = csv.writer(sys.stdout, lineterminator="\n")
    for row in [list(map(_text, columns)), *cells]:
        writer.writerow(f"'{cell}" if FORMULA.match(cell) else cell for cell in row)


def _text(value: object) -> str:
    """Figures in full: this is where users check what was read."""
    return f"{value:.15g}" if isinstance(value, float) else console.cell_text(value)
