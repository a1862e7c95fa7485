"""What passes between the steps of tidying."""

from dataclasses import dataclass, field
from typing import NamedTuple

from sources.layouts.periods import Period, period_in_column
from sources.layouts.recipe import Recipe
from sources.layouts.sheet import Sheet
from sources.layouts.spans import Span
from sources.layouts.vocabulary import YEAR
from sources.reading import is_number
from sources.schema import TableSpec

ALL = "<all>"  # the label of a total

Label = str | Span
Cell = tuple[Label, ...]  # one label for each dimension of the table


class Reading(NamedTuple):
    """A sheet, and how to draw the table from it."""

    sheet: Sheet
    recipe: Recipe


Part = list[Reading]  # the sheets of one file that one recipe reads


@dataclass(frozen=True, slots=True)
class Record:
    """A record of a sheet: `ours` under our column names, `theirs` as in the file."""

    reading: Reading
    row: int
    ours: dict[str, str]
    theirs: dict[str, str]
    headers: dict[str, str]  # the file's name for each of our columns

    @property
    def place(self) -> str:
        return self.reading.sheet.grid.place(self.row)

    @property
    def period(self) -> Period | None:
        return period_in_column(self.ours.get(YEAR, ""))

    def has_figure(self, spec: TableSpec) -> bool:
        return any(is_number(self.ours.get(measure.name, "")) for measure in spec.measures)


@dataclass(frozen=True, slots=True)
class Row:
    """The figures of one cell, in our units. None is a missing value."""

    cell: Cell
    values: dict[str, float | None]
    texts: dict[str, str]
    place: str
    records: tuple[Record, ...] = ()  # those that it was read from

    def figure(self, measure: str) -> float:
        """A value that is known to be there."""
        value = self.values[measure]
        assert value is not None
        return value


@dataclass
class Findings:
    """What reading a table brought to light, beyond its figures."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    years: set[int] = field(default_factory=set)
    unit_is_declared: bool = False
    counts_for_shares: bool = False  # a table of percentages was given as counts
    rows_left_out: bool = False  # so a published total may exceed the sum of our rows
    rounding: float = 1.0  # the last digit of a count, in our units

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)


def describe_cell(spec: TableSpec, cell: Cell) -> str:
    """As "sex female, age 37"."""
    labels = ("total" if label == ALL else label for label in cell)
    return ", ".join(f"{d.name} {label}" for d, label in zip(spec.dimensions, labels, strict=True))


def show_number(value: float) -> str:
    return f"{value:,.12g}"
