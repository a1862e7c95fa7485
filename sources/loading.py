"""Load the embedded tables."""

from importlib.resources import files
from pathlib import Path

import polars as pl

from sources.catalogue import CATALOGUE
from sources.errors import InputError
from sources.tables import EMBEDDED, Sources, SourceTable


def load_table(name: str, directory: Path | None = None, year: int | None = None) -> SourceTable:
    """One table."""
    if directory is not None:
        raise InputError("A folder of sources cannot be read yet.")
    spec = CATALOGUE[name]
    data = (files("sources") / "embedded" / f"{name}.csv").read_bytes()
    return SourceTable(spec, pl.read_csv(data, schema=spec.columns), EMBEDDED, spec.year)


def load_sources(directory: Path | None = None, year: int | None = None) -> Sources:
    """Every table of the catalogue."""
    return Sources({name: load_table(name, directory, year) for name in CATALOGUE})
