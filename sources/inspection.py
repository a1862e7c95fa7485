"""Any file as plain records, before it is tied to a table: what a mapping is written from."""

from dataclasses import dataclass
from pathlib import Path

import polars as pl

from sources.errors import InputError
from sources.layouts.headers import understand
from sources.layouts.publishers import Layout, recognise
from sources.reading import read_grids


@dataclass(frozen=True)
class SheetRecords:
    """`records` are text, one for each row and group of columns, under the names to map."""

    name: str
    sheet: str
    layout: Layout | None
    records: pl.DataFrame


def inspect_file(path: Path) -> list[SheetRecords]:
    """Each sheet of the file that has a header."""
    found = []
    for sheet in filter(None, map(understand, read_grids(path))):
        rows = [[record.get(field, "") for field in sheet.fields] for _, record in sheet.records()]
        records = pl.DataFrame(rows, schema=dict.fromkeys(sheet.fields, pl.String), orient="row")
        found.append(SheetRecords(sheet.grid.name, sheet.grid.sheet, recognise(sheet), records))
    if not found:
        raise InputError(f"{path.name} has no header row. Add one that names the columns.")
    return found
