"""Which file of a folder supplies which table."""

import hashlib
from collections import OrderedDict
from dataclasses import dataclass, field
from fnmatch import fnmatch
from pathlib import Path

from sources.catalogue import CATALOGUE
from sources.errors import InputError
from sources.layouts import publishers
from sources.layouts.headers import stem_of, understand
from sources.layouts.recipe import MAPPING_FILE, Mapping, Recipe, read_mapping, suggestion
from sources.layouts.sheet import Sheet
from sources.reading import Grid, fold, quote, read_bytes
from sources.reading.cells import listing
from sources.reading.files import is_table_file, parse_grids
from sources.tidying.model import Reading
from sources.tidying.table import Part

CACHED_FILES = 32

_GRIDS: OrderedDict[tuple[str, bytes], list[Grid]] = OrderedDict()


@dataclass
class Folder:
    """For each table, its rival suppliers: each a list of parts that make the whole table."""

    suppliers: dict[str, list[list[Part]]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def scan(directory: Path) -> Folder:
    """A mapping comes first, then a file's name, then its content."""
    paths = _list(directory)
    mapping_path = next((path for path in paths if path.name.lower() == MAPPING_FILE), None)
    mapping = read_mapping(mapping_path) if mapping_path else Mapping()
    folder = Folder()
    mapped = set()
    for table, recipes in mapping.recipes.items():
        if named := [(directory / r.file, r) for r in recipes if r.file]:
            folder.suppliers[table] = [[part_of(table, path, recipe) for path, recipe in named]]
            mapped |= {path for path, _ in named}
        if len(named) < len(recipes) and len(recipes) > 1:
            raise InputError(f"{MAPPING_FILE}: give a `file` to each entry of [[{table}]].")
    settled = set(folder.suppliers)
    for path in paths:
        if path == mapping_path or any(fnmatch(path.name, name) for name in mapping.ignore):
            continue
        if not is_table_file(path.name) or path.is_dir():
            folder.notes.append(f"{quote(path.name)} is not a table, and is not read.")
        elif path not in mapped:
            _offer(folder, path, mapping, settled)
    if idle := mapping.recipes.keys() - folder.suppliers.keys():
        raise InputError(f"{MAPPING_FILE}: no file supplies {min(idle)}. Name one with `file`.")
    if not folder.suppliers:
        raise InputError(
            f"{directory} holds no table. `worksim sources export DIR` writes ours, to start from."
        )
    return folder


def _list(directory: Path) -> list[Path]:
    try:
        return sorted(path for path in directory.iterdir() if not path.name.startswith((".", "~$")))
    except OSError as error:
        raise InputError(
            f"The folder of sources {directory} cannot be read: {error.strerror}. Check the path."
        ) from error


def _offer(folder: Folder, path: Path, mapping: Mapping, settled: set[str]) -> None:
    """Add the tables of a file that the mapping does not name."""
    try:
        tables = _tables_in(path)
    except InputError:
        if path.suffix.lower() != ".txt" or _named_table(stem_of(path.name)):
            raise
        tables = {}  # a README, most likely
    if not tables:
        folder.notes.append(f"{quote(path.name)} holds none of our tables, and is not used.")
    for table, grids in tables.items():
        if table in settled:
            folder.notes.append(f"{quote(path.name)} gives way to {MAPPING_FILE} for {table}.")
        else:
            (recipe,) = mapping.recipes.get(table, [Recipe()])
            folder.suppliers.setdefault(table, []).append([_part(table, path.name, grids, recipe)])


def _tables_in(path: Path) -> dict[str, list[Grid]]:
    """The tables that a file supplies without a mapping, each with the grids that hold it."""
    grids = load_grids(path)
    by_table: dict[str, list[Grid]] = {}
    unknown: list[Sheet | None] = []
    for grid in grids:
        sheet = understand(grid)
        names = (fold(grid.sheet), stem_of(grid.file), stem_of(path.name))
        table = next(filter(None, map(_named_table, names)), None)
        if table := table or (sheet and _table_by_content(sheet)):
            by_table.setdefault(table, []).append(grid)
        elif not sheet or not publishers.is_code_list(sheet):
            unknown.append(sheet)
    if unknown and not by_table:
        sheets = filter(None, unknown)
        raise _unrecognised(path, max(sheets, key=lambda sheet: len(sheet.groups), default=None))
    return by_table


def _named_table(name: str) -> str | None:
    """The table that a name is, or starts with, as in "wages 2019" or "wages (1)"."""
    return next((table for table in CATALOGUE if f"{name} ".startswith(f"{fold(table)} ")), None)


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


def part_of(table: str, path: Path, recipe: Recipe) -> Part:
    """The sheets of one file from which to draw a table."""
    grids = load_grids(path)
    named = [
        grid
        for grid in grids
        if table in (_named_table(fold(grid.sheet)), _named_table(stem_of(grid.file)))
    ]
    return _part(table, path.name, grids if recipe.sheet else named or grids, recipe)


def _part(table: str, file: str, grids: list[Grid], recipe: Recipe) -> Part:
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


def load_grids(path: Path) -> list[Grid]:
    """Each table's asset scans the folder, so parsed files are kept, under their content."""
    data = read_bytes(path)
    key = (path.name, hashlib.sha256(data).digest())
    if key not in _GRIDS:
        _GRIDS[key] = parse_grids(path.name, data)
        if len(_GRIDS) > CACHED_FILES:
            _GRIDS.popitem(last=False)
    return _GRIDS[key]
