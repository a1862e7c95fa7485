"""What a report is made of. Parts hold data, and are drawn once the warehouse is closed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import polars as pl
from matplotlib.figure import Figure

from warehouse.export import FORMULA_START

Draw = Callable[[pl.DataFrame, str], Figure]
"""From the data and their unit to the figure. So what is saved is what is drawn."""


@dataclass(frozen=True)
class Chart:
    """A chart with `draw_narrow` takes the page's width, and is drawn again for phones."""

    name: str
    title: str
    unit: str
    data: pl.DataFrame
    draw: Draw
    note: str = ""
    draw_narrow: Draw | None = None

    @property
    def csv(self) -> str:
        return to_csv(self.data.with_columns(unit=pl.lit(self.unit)))


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    data: pl.DataFrame
    note: str = ""
    folded: bool = False

    @property
    def csv(self) -> str:
        return to_csv(self.data)


@dataclass(frozen=True)
class Matrix:
    """Flows from row to column. `choices` names each menu, and `sheets` has every combination."""

    title: str
    note: str
    states: Sequence[str]
    choices: dict[str, list[str]]
    sheets: dict[tuple[str, ...], dict[tuple[str, str], float]]
    data: pl.DataFrame

    @property
    def csv(self) -> str:
        return to_csv(self.data)


@dataclass(frozen=True)
class Headline:
    label: str
    value: str
    remark: str = ""


@dataclass(frozen=True)
class Heading:
    title: str
    text: str = ""


Part = Chart | Table | Matrix | Headline | Heading


@dataclass(frozen=True)
class Section:
    name: str
    title: str
    text: str
    parts: Sequence[Part]


def to_csv(data: pl.DataFrame) -> str:
    """No spreadsheet runs a cell of it."""
    return data.with_columns(pl.col(pl.String).str.replace(FORMULA_START, "'$1")).write_csv()
