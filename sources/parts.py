"""The sheets of a file from which a table is drawn, each with its recipe."""

from pathlib import Path

from sources.catalogue import CATALOGUE
from sources.errors import InputError
from sources.identification import table_named_by
from sources.layouts import publishers
from sources.layouts.headers import understand
from sources.layouts.recipe import MAPPING_FILE, Recipe
from sources.reading import Grid, fold, quote
from sources.reading.cells import listing
from sources.reading.files import remembered_grids
from sources.tidying.model import Part, Reading


def part_of_file(table: str, path: Path, recipe: Recipe) -> Part:
    """Sheets named after the table come before the others, unless the recipe chooses."""
    grids = remembered_grids(path)
    named = [grid for grid in grids if table_named_by(grid) == table]
    return part_of_grids(table, path.name, grids if recipe.sheet else named or grids, recipe)


def part_of_grids(table: str, file: str, grids: list[Grid], recipe: Recipe) -> Part:
    """The user's recipe is laid over that of a known layout."""
    if recipe.sheet:
        grids = [grid for name in recipe.sheet for grid in _grids_named(file, grids, name)]
    sheets = [sheet for grid in grids if (sheet := understand(grid, recipe.header_row))]
    if not sheets:
        raise InputError(
            f"{file} has no header row. Start it with {', '.join(CATALOGUE[table].columns)}, or "
            f"give `header_row` in {MAPPING_FILE}."
        )
    layouts = [(sheet, publishers.recognise(sheet)) for sheet in sheets]
    known = [(s, layout) for s, layout in layouts if layout and layout.table == table]
    if known and not (recipe.sheet and len(known) < len(sheets)):
        return [Reading(sheet, recipe.over(layout.recipe(sheet))) for sheet, layout in known]
    other = next((layout for _, layout in layouts if layout), None)
    if other and not (recipe.columns or recipe.sheet):
        raise InputError(
            f"{file} is {other.name}, which supplies {other.table}, not {table}. Use another "
            f"file, or name the sheet and columns in {MAPPING_FILE}."
        )
    return [Reading(sheet, recipe) for sheet in sheets]


def _grids_named(file: str, grids: list[Grid], name: str) -> list[Grid]:
    names = [grid.sheet or grid.file.rpartition("/")[2] for grid in grids]
    found = [grid for grid, own in zip(grids, names, strict=True) if fold(own) == fold(name)]
    if not found:
        raise InputError(f"{file} has no sheet {quote(name)}. Choose among {listing(names)}.")
    return found
