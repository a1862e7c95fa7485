"""The shape of a source table: what tells its rows apart, and what each row holds."""

from dataclasses import dataclass
from functools import cached_property

import polars as pl


@dataclass(frozen=True)
class Category:
    """A column of labels, every one of which must be there."""

    name: str
    labels: tuple[str, ...]
    enum: tuple[str, ...] = ()  # the column's Enum, where it is wider than the labels


@dataclass(frozen=True)
class Key:
    """A column of names, one for each row. With no `required` names, any will do."""

    name: str
    required: tuple[str, ...] = ()


@dataclass(frozen=True)
class Steps:
    """Whole numbers with no gap from `first` to `last`, and on to `limit` if the file does."""

    name: str
    first: int
    last: int
    limit: int | None = None
    open_ended: bool = False  # the last step stands for itself and all above


@dataclass(frozen=True)
class Classes:
    """Classes of the file's choosing that tile `first` to `last`, or upward if there is none."""

    name: str
    first: int
    last: int | None = None


Dimension = Category | Key | Steps | Classes


@dataclass(frozen=True)
class Measure:
    """A column of numbers. `per` is the base of a rate: 100 for a percentage."""

    name: str
    per: int | None = None
    count: bool = False
    optional: bool = False


@dataclass(frozen=True)
class TableSpec:
    """A table's schema, with the origin of its embedded figures."""

    name: str
    description: str
    dimensions: tuple[Dimension, ...]
    measures: tuple[Measure, ...]
    unit: str
    publisher: str
    table: str
    year: int
    field: str
    shares_over: str | None = None  # the dimension over which percentages add up to 100
    texts: tuple[str, ...] = ()
    order: tuple[str, ...] = ()  # of the columns, if not dimensions, then measures, then texts

    @property
    def columns(self) -> dict[str, pl.DataType]:
        """Name and type of each column, in order."""
        types: dict[str, pl.DataType] = {}
        for dimension in self.dimensions:
            types |= dimension_columns(dimension)
        types |= {measure.name: pl.Float64() for measure in self.measures}
        types |= {text: pl.String() for text in self.texts}
        return {name: types[name] for name in self.order or types}

    @cached_property
    def key(self) -> Key | None:
        """The column of names, in a table of single figures."""
        return next((d for d in self.dimensions if isinstance(d, Key)), None)


def dimension_columns(dimension: Dimension) -> dict[str, pl.DataType]:
    """The one or two columns that hold a dimension."""
    match dimension:
        case Category():
            return {dimension.name: pl.Enum(dimension.enum or dimension.labels)}
        case Key():
            return {dimension.name: pl.String()}
        case Steps():
            return {dimension.name: pl.Int32()}
        case Classes():
            return {f"{dimension.name}_min": pl.Int32(), f"{dimension.name}_max": pl.Int32()}
