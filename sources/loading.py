"""Load the tables: the user's where a folder supplies them, the embedded ones otherwise."""

from dataclasses import replace
from functools import cache
from importlib.resources import files
from pathlib import Path

import polars as pl

from sources.catalogue import CATALOGUE, REFERENCE_YEAR
from sources.errors import InputError
from sources.folder import Folder, mapping_in, scan
from sources.layouts.recipe import MAPPING_FILE, Recipe, check_table_name
from sources.parts import part_of_file
from sources.tables import EMBEDDED, Sources, SourceTable
from sources.tidying.table import tidy


def load_sources(directory: Path | None = None, year: int | None = None) -> Sources:
    """Every table of the catalogue. `year` is picked from the files that hold several."""
    folder = _scan(directory, year)
    return Sources({name: _load(name, folder, year) for name in CATALOGUE}, tuple(folder.notes))


def load_table(name: str, directory: Path | None = None, year: int | None = None) -> SourceTable:
    """One table, as `load_sources` gives it."""
    check_table_name(name)
    return _load(name, _scan(directory, year), year)


def read_table(name: str, file: Path, year: int | None = None) -> SourceTable:
    """One table from one file, whatever its name, under any mapping that lies beside it."""
    check_table_name(name)
    file = Path(file).expanduser()
    recipes = mapping_in(file.parent).recipes.get(name, []) if file.parent.is_dir() else []
    recipes = [r for r in recipes if r.file is None or file.parent / r.file == file]
    parts = [part_of_file(name, file, recipe) for recipe in recipes or [Recipe()]]
    return tidy(_embedded(name), parts, year)


def embedded_csv(name: str) -> bytes:
    return (files("sources") / "embedded" / f"{name}.csv").read_bytes()


@cache
def _embedded(name: str) -> SourceTable:
    spec = CATALOGUE[name]
    return SourceTable(
        spec, pl.read_csv(embedded_csv(name), schema=spec.columns), EMBEDDED, spec.year
    )


def _scan(directory: Path | None, year: int | None) -> Folder:
    if directory is not None:
        return scan(Path(directory).expanduser())
    if year not in (None, REFERENCE_YEAR):
        raise InputError(
            f"The embedded tables are those of {REFERENCE_YEAR}. For {year}, give a folder of "
            "files with --sources DIR."
        )
    return Folder()


def _load(name: str, folder: Folder, year: int | None) -> SourceTable:
    embedded = _embedded(name)
    rivals = [tidy(embedded, parts, year) for parts in folder.suppliers.get(name, [])]
    if not rivals:
        return replace(embedded, frame=embedded.frame.clone())
    # A publisher's file dropped into an exported folder wins over the untouched export.
    chosen = [
        table
        for table in rivals
        if table.origin != f"{name}.csv" or table.fingerprint != embedded.fingerprint
    ] or rivals
    if len({table.fingerprint for table in chosen}) > 1:
        raise InputError(
            f"{' and '.join(table.origin for table in chosen)} each supply {name}, with "
            f"different figures. Remove one, or name the other under [{name}] in {MAPPING_FILE}."
        )
    return chosen[0]
