"""Which file of a folder supplies which table."""

from contextlib import suppress
from dataclasses import dataclass, field
from fnmatch import fnmatch
from pathlib import Path

from sources.errors import InputError
from sources.identification import named_table, tables_in
from sources.layouts.headers import stem_of
from sources.layouts.recipe import MAPPING_FILE, Mapping, Recipe, read_mapping
from sources.parts import part_of_file, part_of_grids
from sources.reading import quote
from sources.reading.files import is_hidden, is_table_file
from sources.tidying.model import Part


@dataclass
class Folder:
    """For each table, its rival suppliers: each a list of parts that make the whole table."""

    suppliers: dict[str, list[list[Part]]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def scan(directory: Path) -> Folder:
    """A mapping comes first, then a file's name, then its content."""
    mapping = mapping_in(directory)
    folder = Folder()
    for table, recipes in mapping.recipes.items():
        if parts := [part_of_file(table, directory / r.file, r) for r in recipes if r.file]:
            folder.suppliers[table] = [parts]
    settled = set(folder.suppliers)
    mapped = _mapped_files(directory, mapping)
    for path in _list(directory):
        if (
            _is_mapping(path)
            or path in mapped
            or any(fnmatch(path.name, n) for n in mapping.ignore)
        ):
            continue
        if is_table_file(path.name) and not path.is_dir():
            _offer(folder, path, mapping, settled)
        else:
            folder.notes.append(f"{quote(path.name)} is not a table, and is not read.")
    if idle := mapping.recipes.keys() - folder.suppliers.keys():
        raise InputError(f"{MAPPING_FILE}: no file supplies {min(idle)}. Name one with `file`.")
    if not folder.suppliers:
        raise InputError(
            f"{directory} holds no table. `worksim sources export DIR` writes ours, to start from."
        )
    return folder


def mapping_in(directory: Path) -> Mapping:
    """The folder's mapping, which is empty if it has no such file."""
    return next(map(read_mapping, filter(_is_mapping, _list(directory))), Mapping())


def files_of(directory: Path) -> list[Path]:
    """The files on which the tables depend, with those that the mapping fetches from elsewhere."""
    paths: set[Path] = set()
    with suppress(InputError):  # loading will report it
        paths.update(_list(directory))
        paths |= _mapped_files(directory, mapping_in(directory))
    return sorted(paths)


def _list(directory: Path) -> list[Path]:
    try:
        return sorted(path for path in directory.iterdir() if not is_hidden(path.name))
    except OSError as error:
        raise InputError(
            f"The folder of sources {directory} cannot be read: {error.strerror}. Check the path."
        ) from error


def _is_mapping(path: Path) -> bool:
    """Notepad adds .txt to the name that it is given."""
    return path.name.lower().removesuffix(".txt") == MAPPING_FILE


def _mapped_files(directory: Path, mapping: Mapping) -> set[Path]:
    return {directory / r.file for recipes in mapping.recipes.values() for r in recipes if r.file}


def _offer(folder: Folder, path: Path, mapping: Mapping, settled: set[str]) -> None:
    """Add the tables of a file that the mapping does not name."""
    try:
        tables = tables_in(path)
    except InputError:
        if path.suffix.lower() != ".txt" or named_table(stem_of(path.name)):
            raise
        tables = {}  # a README, most likely
    if not tables:
        folder.notes.append(f"{quote(path.name)} holds none of our tables, and is not used.")
    for table, grids in tables.items():
        if table in settled:
            folder.notes.append(f"{quote(path.name)} gives way to {MAPPING_FILE} for {table}.")
        else:
            (recipe,) = mapping.recipes.get(table, [Recipe()])
            part = part_of_grids(table, path.name, grids, recipe)
            folder.suppliers.setdefault(table, []).append([part])
