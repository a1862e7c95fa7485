"""Age groups, and rates by single age that keep each group's published rate."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import polars as pl

from population.model import MAX_AGE, Floats, Integers
from population.targets.published import PERCENT, ratio
from sources.categories import BAND_YEARS, FIRST_WORKING_AGE, LAST_WORKING_AGE
from sources.errors import InputError

AGES = np.arange(MAX_AGE + 1)
WORKING = slice(FIRST_WORKING_AGE, LAST_WORKING_AGE + 1)

SMOOTH_STEPS = 30
EXACT_STEPS = 100
EDGE = 1e-10  # keeps the odds of 0% and 100% finite


@dataclass(frozen=True)
class AgeGroups:
    """Ranges of ages that do not overlap, youngest first, both ends included."""

    bounds: tuple[tuple[int, int], ...]

    @classmethod
    def between(cls, firsts: Iterable[int], last: int) -> "AgeGroups":
        starts = list(firsts)
        return cls(tuple(zip(starts, [*(age - 1 for age in starts[1:]), last], strict=True)))

    @classmethod
    def of_table(cls, frame: pl.DataFrame, table: str, first: int, last: int) -> "AgeGroups":
        """The groups of a table, which must hold each age from `first` to `last` once."""
        pairs = frame.select("age_min", pl.col("age_max").fill_null(MAX_AGE)).unique().rows()
        groups = cls(tuple(sorted(pairs)))
        for age in range(first, last + 1):
            holders = sum(low <= age <= high for low, high in groups.bounds)
            if holders != 1:
                raise InputError(
                    f"{table}: age {age} is in {holders} age groups. "
                    f"Give groups that hold each age from {first} to {last} once."
                )
        return groups

    @property
    def labels(self) -> list[str]:
        return [f"{low}+" if high >= MAX_AGE else f"{low}-{high}" for low, high in self.bounds]

    @property
    def index(self) -> Integers:
        """The group of each age, or -1."""
        index = np.full(len(AGES), -1, dtype=np.int8)
        for group, (low, high) in enumerate(self.bounds):
            index[low : high + 1] = group
        return index

    @property
    def names(self) -> list[str | None]:
        """The label of each age's group, or None."""
        labels = self.labels
        return [labels[group] if group >= 0 else None for group in self.index]

    def sums(self, by_age: Floats) -> Floats:
        """Sums over each group along the first axis."""
        return np.array([by_age[low : high + 1].sum(axis=0) for low, high in self.bounds])

    def values(self, frame: pl.DataFrame, column: str) -> Floats:
        """A column of a table with these groups; 0 where there is no row."""
        by_first_age = dict(frame.select("age_min", column).iter_rows())
        return np.array([by_first_age.get(low, 0.0) for low, _ in self.bounds], dtype=float)


BANDS = AgeGroups.between(range(FIRST_WORKING_AGE, LAST_WORKING_AGE, BAND_YEARS), LAST_WORKING_AGE)
TARGET_GROUPS = AgeGroups.between((FIRST_WORKING_AGE, 25, 50), LAST_WORKING_AGE)
PYRAMID_BANDS = AgeGroups.between(range(0, MAX_AGE, BAND_YEARS), MAX_AGE)


def smooth_rates(
    groups: AgeGroups, rates: Floats, people: Floats, shape: Floats, table: str
) -> Floats:
    """Rates by age whose mean over the `people` of each group is that group's rate.

    `shape` is a first guess; where it is 0 the rate is 0. Its log-odds are shifted by a broken
    line through the middle of each group, so that no rate jumps at the edge of a group.
    """
    possible = (shape > 0) & (groups.index >= 0)
    sizes, eligible = groups.sums(people), groups.sums(people * possible)
    for label, rate, size, most in zip(groups.labels, rates, sizes, eligible, strict=True):
        if rate * size > most * (1 + EDGE):
            raise InputError(
                f"{table} asks for {PERCENT * rate:.1f}% at {label}, where population_by_age "
                f"allows {PERCENT * most / size:.1f}%: no cell can carry the other "
                f"{rate * size - most:,.0f} people. Correct that age group."
            )
    wanted = _log_odds(ratio(rates * sizes, eligible))
    middles = ratio(groups.sums(people * possible * AGES), eligible)
    # An empty, 0% or 100% group has no finite odds to join to its neighbours'.
    knots = (rates > 0) & (rates * sizes < eligible)

    odds = _log_odds(shape)
    for step in range(SMOOTH_STEPS + EXACT_STEPS):
        by_age = possible / (1 + np.exp(-odds))
        shift = wanted - _log_odds(ratio(groups.sums(people * by_age), eligible))
        if step < SMOOTH_STEPS and knots.any():
            odds = odds + np.interp(AGES, middles[knots], shift[knots])
        elif np.abs(shift).max() > EDGE:
            odds = odds + shift[groups.index]
        else:
            break
    return np.where(rates[groups.index] > 0, by_age, 0.0)


def smooth_percents(
    frame: pl.DataFrame, table: str, people: Floats, shape: Floats, last: int
) -> Floats:
    """`smooth_rates` for a table of percentages by age group, from 15 to `last`."""
    groups = AgeGroups.of_table(frame, table, FIRST_WORKING_AGE, last)
    return smooth_rates(groups, groups.values(frame, "percent") / PERCENT, people, shape, table)


def flat_shape(first: int) -> Floats:
    """No guess, but that the rate is 0 before the age `first`."""
    return np.where(first <= AGES, 0.5, 0.0)


def _log_odds(rates: Floats) -> Floats:
    inside = np.clip(rates, EDGE, 1 - EDGE)
    return np.log(inside / (1 - inside))
