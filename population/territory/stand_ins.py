"""Households and jobs by commune, in a year that the tables describe badly or not at all."""

import numpy as np

from population.model import Floats, Integers
from population.territory.evidence import Evidence
from sources.territory.figures import france, stand_in
from sources.territory.labels import HOUSEHOLD_TYPES

# Our assumptions.
JOB_CONCENTRATION = 1.2  # without a table, a commune's jobs go as its population to this power
TYPES_HOLD_YEARS = 7  # a table of household types further off is moved to the year's mean size


def households_per_person(evidence: Evidence) -> Floats:
    """The nearest table, moved to the starting year along the national curve; else that curve."""
    size = france("households", "size", evidence.year)
    ratio, year = evidence.ratio("households"), evidence.table_year("households")
    if ratio is None or year is None:
        return np.full(len(evidence.sources.communes), 1 / size)
    return np.minimum(ratio * (france("households", "size", year) / size), 1)


def household_types(evidence: Evidence, mean_size: float) -> Floats:
    """Shares by [commune, type]. Larger households mean more families, not only larger ones."""
    types = evidence.shares(
        "household_types", stand_in("households", "by_type"), HOUSEHOLD_TYPES.index
    )
    year = evidence.table_year("household_types")
    if year is not None and abs(year - evidence.year) <= TYPES_HOLD_YEARS:
        return types
    sizes, tilts = stand_in("households", "size_by_type"), np.linspace(-1, 1, 41)
    tilted = evidence.population(evidence.year) @ types * np.exp(np.outer(tilts, sizes))
    types = types * np.exp(np.interp(mean_size, tilted @ sizes / tilted.sum(axis=1), tilts) * sizes)
    return np.asarray(types / types.sum(axis=1, keepdims=True))


def jobs_by_commune(evidence: Evidence, population: Integers, employed: int) -> Floats:
    """Without a table there are as many jobs as employed residents, more of them in the towns."""
    ratio = evidence.ratio("jobs")
    if ratio is not None:
        return population * ratio
    weights = population**JOB_CONCENTRATION
    return np.asarray(employed * weights / weights.sum())
