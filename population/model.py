"""What a synthetic population is made of. docs/reference/warehouse.md describes the columns."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import polars as pl
from numpy.typing import NDArray

from sources.catalogue import OLDEST_AGE

Floats = NDArray[np.floating]
Integers = NDArray[np.integer]

MAX_AGE = OLDEST_AGE
ADULT_AGE = 18
MAX_PARTNER_GAP = 20
MIN_PARENT_GAP = 15
MAX_MOTHER_GAP = 50
MAX_UNIT_EMPLOYEES = 50
FULL_TIME_HOURS = 35.0
PART_TIME_HOURS = 17.5

SECTORS = ("private", "public")


@dataclass(frozen=True)
class LifeRates:
    """Rates and shares by [sex, age 0..MAX_AGE], the same at every scale and seed."""

    death: Floats  # probability at the birthday on which the age is reached
    birth: Floats  # idem; zero for men
    student_share: Floats
    retired_share: Floats
    active_share: Floats
    couple_share: Floats
    with_parents_share: Floats
    entry_occupation: Floats  # [sex, occupation]: shares at 15-24
    separation: float  # yearly probability for a couple under 65
    age_gap_mean: float  # man minus woman, years
    age_gap_sd: float


@dataclass(frozen=True)
class Population:
    """One agent for `scale` people. Every id is the row number in its own frame."""

    scale: float
    seed: int
    fingerprint: str
    individuals: pl.DataFrame
    households: pl.DataFrame
    firms: pl.DataFrame
    jobs: pl.DataFrame
    fit: pl.DataFrame
    rates: LifeRates
    reconciliation: pl.DataFrame = field(default_factory=pl.DataFrame)


def labelled(codes: Integers, labels: Sequence[str]) -> pl.Series:
    """The Enum column whose labels have these positions."""
    return pl.Series(labels, dtype=pl.Enum(labels))[pl.Series(np.asarray(codes, np.uint32))]


def codes_of(column: pl.Series, missing: int = 0) -> Integers:
    """The position of each label of an Enum column, or `missing` where it is null."""
    codes = column.to_physical()
    return (codes.fill_null(missing) if codes.has_nulls() else codes).to_numpy()
