"""Checked tables, each with a record of where it came from."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from sources.catalogue import PYRAMID, REFERENCE_YEAR
from sources.schema import TableSpec

EMBEDDED = "embedded"
FINGERPRINT_DIGITS = 16


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:FINGERPRINT_DIGITS]


@dataclass(frozen=True, eq=False)
class SourceTable:
    """One table. `origin` is "embedded" or names the user's files; `year` is None if unstated."""

    spec: TableSpec
    frame: pl.DataFrame
    origin: str
    year: int | None
    notes: tuple[str, ...] = ()
    field: str | None = None  # as a user's file states it
    warnings: tuple[str, ...] = ()  # reasons to think that the file means something else
    places: tuple[str, ...] = ()  # of each row in the user's file

    @property
    def _field(self) -> str:
        return self.spec.field if self.origin == EMBEDDED else (self.field or "").rstrip(".")

    def vintage(self) -> str:
        """As "metropolitan France, 2014"."""
        return f"{self._field or 'field not stated'}, {self.year or 'year not stated'}"

    def description(self) -> list[str]:
        """Lines on its origin, year and field, and on how it was read."""
        notes = (f"Field: {self._field or 'not stated'}.", *self.notes)
        title = f"{self.spec.name}: {self.origin}, {self.year or 'year not stated'}."
        return [title, *(f"  {note}" for note in notes)]

    def place(self, **labels: object) -> str:
        """Where the user will find the row with these labels."""
        if not labels or not self.places:
            return self.origin
        rows = self.frame.with_row_index().filter(**labels)["index"]
        return self.places[rows[0]] if len(rows) else self.origin

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the figures alone: the same figures in another layout give the same one."""
        return _digest(repr((self.spec.name, self.frame.rows())))


@dataclass(frozen=True, eq=False)
class Sources:
    """All the tables of one run. `notes` says what else the folder held."""

    tables: Mapping[str, SourceTable]
    notes: tuple[str, ...] = ()

    def __getitem__(self, name: str) -> pl.DataFrame:
        return self.tables[name].frame

    @property
    def fingerprint(self) -> str:
        return _digest(" ".join(self.tables[name].fingerprint for name in sorted(self.tables)))

    @property
    def identity(self) -> str:
        """The fingerprint, made distinct by the user's files and years, which results record."""
        files = [
            (name, table.origin, table.year)
            for name, table in self.tables.items()
            if table.origin not in (EMBEDDED, f"{name}.csv")
            or table.year not in (None, table.spec.year)
        ]
        return _digest(repr((self.fingerprint, files))) if files else self.fingerprint

    @property
    def warnings(self) -> list[str]:
        return [warning for table in self.tables.values() for warning in table.warnings]

    def summary(self) -> list[str]:
        """Lines that tell the user which files and years are used. Empty if all is embedded."""
        lines = []
        kept: dict[int | None, list[str]] = {}
        for name, table in self.tables.items():
            if table.origin == EMBEDDED:
                kept.setdefault(table.year, []).append(name)
            else:
                lines += table.description()
        if lines and kept:
            names = [
                name if year == REFERENCE_YEAR else f"{name} ({year})"
                for year, tables in kept.items()
                for name in tables
            ]
            lines.append(
                f"These remain the embedded tables of {REFERENCE_YEAR}: {', '.join(names)}."
            )
        return [*lines, *self.notes]

    def vintage(self) -> str:
        """One sentence on the years of the tables, and on the field that they are fitted to."""
        years = sorted({table.year for table in self.tables.values() if table.year})
        dates = [" to ".join(map(str, sorted({*years[:1], *years[-1:]})))] if years else []
        dates += ["unstated years"] if any(not t.year for t in self.tables.values()) else []
        pyramid = self.tables[PYRAMID].vintage()
        return f"Tables of {' and '.join(dates)}, fitted to the pyramid ({pyramid})."

    def provenance(self) -> pl.DataFrame:
        """One row a table. A user's file is never credited to the embedded table's publisher."""
        rows = []
        for name, table in self.tables.items():
            spec = table.spec
            credit = (spec.publisher, spec.table, spec.field)
            if table.origin != EMBEDDED:
                credit = ("the user's file", table.origin, table.field or "not stated")
            checks = (table.fingerprint, "\n".join(table.warnings) or None)
            rows.append((name, table.origin, table.year, *credit, spec.unit, *checks))
        texts = ("publisher", "publication", "field", "unit", "fingerprint", "warnings")
        schema = {"table_name": pl.String, "origin": pl.String, "year": pl.Int32}
        return pl.DataFrame(rows, schema=schema | dict.fromkeys(texts, pl.String), orient="row")
