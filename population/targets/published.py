"""Source tables as arrays and numbers."""

from collections.abc import Mapping, Sequence

import numpy as np
import polars as pl

from population.model import MAX_AGE, Floats
from sources import Sources
from sources.categories import SEXES
from sources.errors import InputError

PERCENT = 100.0


def as_array(frame: pl.DataFrame, axes: Mapping[str, Sequence], value: str) -> Floats:
    """The column `value` with one axis for each column of `axes`; 0 where there is no row."""
    positions = [{label: at for at, label in enumerate(labels)} for labels in axes.values()]
    table = np.zeros([len(position) for position in positions])
    for *keys, amount in frame.select(*axes, value).iter_rows():
        cell = [position.get(key, -1) for position, key in zip(positions, keys, strict=True)]
        if -1 not in cell:
            table[tuple(cell)] += amount
    return table


def read_pyramid(sources: Sources) -> Floats:
    """Persons by [sex, age]. Nobody starts at MAX_AGE, which is the age of certain death."""
    frame = sources["population_by_age"].with_columns(pl.col("age").clip(upper_bound=MAX_AGE - 1))
    return as_array(frame, {"sex": SEXES, "age": range(MAX_AGE + 1)}, "persons")


def figure(sources: Sources, table: str, name: str) -> float:
    """One number of family_figures or employment_figures."""
    return _single(sources, table, "figure", name, "value")


def target(sources: Sources, indicator: str) -> float:
    """One calibration target, in its own unit."""
    return _single(sources, "calibration_targets", "indicator", indicator, "france_2014")


def share(percent: float, table: str, name: str) -> float:
    """A percentage as a share of 1."""
    if not 0 <= percent <= PERCENT:
        raise InputError(f"{table}: {name} is {percent:g}. Give a percentage from 0 to 100.")
    return percent / PERCENT


def figure_share(sources: Sources, table: str, name: str) -> float:
    return share(figure(sources, table, name), table, name)


def target_share(sources: Sources, indicator: str) -> float:
    return share(target(sources, indicator), "calibration_targets", indicator)


def ratio(part: Floats, whole: Floats) -> Floats:
    """part / whole, and 0 where the whole is empty."""
    return part / np.where(whole > 0, whole, np.inf)


def _single(sources: Sources, table: str, key: str, name: str, column: str) -> float:
    values = sources[table].filter(pl.col(key) == name)[column].drop_nulls()
    if len(values) != 1:
        raise InputError(f"{table}: the population needs one {column} for {name}. Add that row.")
    return float(values[0])
