"""Which tables a file holds, when no mapping says: by its name, else by its content."""

from pathlib import Path

from sources.catalogue import CATALOGUE
from sources.errors import InputError
from sources.layouts import publishers
from sources.layouts.headers import stem_of, understand
from sources.layouts.recipe import MAPPING_FILE
from sources.layouts.sheet import Sheet
from sources.reading import Grid, fold
from sources.reading.cells import listing, suggestion
from sources.reading.files import remembered_grids


def tables_in(path: Path) -> dict[str, list[Grid]]:
    """Each table with the grids that hold it. A file that we cannot place is refused."""
    by_table: dict[str, list[Grid]] = {}
    unknown: list[Sheet | None] = []
    for grid in remembered_grids(path):
        sheet = understand(grid)
        table = table_named_by(grid) or named_table(stem_of(path.name))
        if table := table or (_table_by_content(sheet) if sheet else None):
            by_table.setdefault(table, []).append(grid)
        elif not sheet or not publishers.is_code_list(sheet):
            unknown.append(sheet)
    if unknown and not by_table:
        sheets = filter(None, unknown)
        raise _unrecognised(path, max(sheets, key=lambda sheet: len(sheet.groups), default=None))
    return by_table


def named_table(name: str) -> str | None:
    """The table that a folded name is, or starts with, as in "wages 2019" or "wages (1)"."""
    return next((table for table in CATALOGUE if f"{name} ".startswith(f"{fold(table)} ")), None)


def table_named_by(grid: Grid) -> str | None:
    return named_table(fold(grid.sheet)) or named_table(stem_of(grid.file))


def _tables_with_columns(sheet: Sheet) -> list[str]:
    columns = set(map(fold, sheet.fields)) - {"year", "annee"}
    return [name for name, spec in CATALOGUE.items() if columns == set(map(fold, spec.columns))]


def _table_by_content(sheet: Sheet) -> str | None:
    if layout := publishers.recognise(sheet):
        return layout.table
    tables = _tables_with_columns(sheet)
    return tables[0] if len(tables) == 1 else None


def _unrecognised(path: Path, sheet: Sheet | None) -> InputError:
    """Passing over such a file would give results that look like the user's and are not."""
    if sheet and (tables := _tables_with_columns(sheet)):
        return InputError(
            f"{path.name} is ambiguous: its columns fit {' and '.join(tables)}. Name the file "
            "after its table."
        )
    seen = f"Its columns are {listing(sheet.fields)}." if sheet else "It has no header row."
    return InputError(
        f"{path.name} is not named after a table, nor in a layout that we know."
        f"{suggestion(stem_of(path.name).replace(' ', '_'), list(CATALOGUE))} {seen} Rename it, "
        f"map it to a table or a target in {MAPPING_FILE} (`worksim sources inspect` shows its "
        "records), or list it there under `ignore`."
    )
