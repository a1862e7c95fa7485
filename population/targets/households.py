"""Expected households by type and size, reconciled with the age pyramid."""

from math import factorial

import numpy as np

from population.methods.fitting import Margin, fit_table
from population.model import Floats
from population.targets.published import PERCENT, as_array, ratio
from population.targets.reconciliation import COUNT_LIMIT, PERCENT_LIMIT, Ledger
from sources import Sources
from sources.catalogue import HOUSEHOLD_TYPES
from sources.errors import InputError

MAN_ALONE, WOMAN_ALONE, NO_FAMILY, CHILDLESS_COUPLE, COUPLE_WITH_CHILDREN, LONE_PARENT = range(6)
ALONE = [MAN_ALONE, WOMAN_ALONE]
WITH_CHILDREN = [COUPLE_WITH_CHILDREN, LONE_PARENT]

SIZES = np.arange(1, 9)
OPEN_SIZE = 6
OPEN_SIZE_SPLIT = np.array([0.7, 0.22, 0.08])  # our assumption: sizes 6, 7 and 8
SMALLEST_SIZE = np.array([1, 1, 2, 2, 3, 2])
LARGEST_SIZE = np.array([1, 1, SIZES[-1], SIZES[-1], SIZES[-1], SIZES[-1]])
PARENTS = np.array([0, 0, 0, 0, 2, 1])
CHILDREN = np.where(PARENTS[:, None] > 0, np.maximum(SIZES - PARENTS[:, None], 0), 0)

# The children's places may differ by this share from the number of adults living with parents.
ADULT_CHILDREN_LEEWAY = 0.25
TYPE_LIMIT = 0.6  # the mix of types moves more than the total: a pyramid of 1975 needs 45%
ROUNDING_LIMIT = 0.01
MEAN_SIZE_ROUNDS = 25
ROUGH_FIT = 1e-3  # enough for every round but the last
TILT_STEPS = 45
MAX_TILT = 20.0

TYPE_TABLE, SIZE_TABLE = "households_by_type", "households_by_size"


def field_ratio(sources: Sources, pyramid: Floats, ledger: Ledger) -> float:
    """People of the pyramid for one person in the field of the tables that give counts."""
    published = float(sources[TYPE_TABLE]["persons"].sum())
    ledger.record(
        TYPE_TABLE,
        "all persons",
        published,
        pyramid.sum(),
        against="population_by_age",
        rule="scaled to the pyramid",
        limit=COUNT_LIMIT * published,
    )
    return float(pyramid.sum() / published)


def expect_households(
    sources: Sources, field: float, minors: float, adult_children: float, ledger: Ledger
) -> Floats:
    """Households by [type, size] that hold exactly the people of the pyramid."""
    published, counted = (
        as_array(sources[TYPE_TABLE], {"household_type": HOUSEHOLD_TYPES}, column)
        for column in ("households", "persons")
    )
    persons = _possible_persons(published, counted, ledger)
    field *= counted.sum() / persons.sum()
    factors = field * _family_factors(field * published, field * persons, minors, adult_children)
    households, persons = published * factors, persons * factors
    for name, before, after in zip(HOUSEHOLD_TYPES, published, households, strict=True):
        ledger.record(
            TYPE_TABLE,
            name,
            before,
            after,
            against="population_by_age",
            rule="scaled to the pyramid, with a place for each of its children",
            limit=TYPE_LIMIT * before,
            household_type=name,
        )
    return _cross(households, persons, _sizes(sources, households, persons.sum(), ledger), ledger)


def _possible_persons(households: Floats, persons: Floats, ledger: Ledger) -> Floats:
    """Publishers round each cell, so that 4,296,000 men alone may live in 4,295,000 households."""
    possible = np.clip(persons, households * SMALLEST_SIZE, households * LARGEST_SIZE)
    for kind in np.flatnonzero(possible != persons):
        ledger.record(
            TYPE_TABLE,
            f"persons in {HOUSEHOLD_TYPES[kind]}",
            persons[kind],
            possible[kind],
            against="its own number of households",
            rule="brought to the nearest number that the households can hold",
            limit=ROUNDING_LIMIT * persons[kind],
        )
    return possible


def _family_factors(
    households: Floats, persons: Floats, minors: float, adult_children: float
) -> Floats:
    """Factors by type, all 1 unless the pyramid has far more or fewer children than places."""
    places = (persons - PARENTS * households)[WITH_CHILDREN].sum()
    in_families = persons[WITH_CHILDREN].sum()
    if not 0 < in_families < persons.sum():
        raise InputError(f"{TYPE_TABLE} needs households both with and without children.")
    leeway = ADULT_CHILDREN_LEEWAY * adult_children
    growth = (
        minors + np.clip(places - minors, adult_children - leeway, adult_children + leeway)
    ) / places
    others = (persons.sum() - growth * in_families) / (persons.sum() - in_families)
    return np.where(PARENTS > 0, growth, others)


def _tilted(weights: Floats, means: Floats) -> Floats:
    """Rows of shares by size, weights * x**size, with x chosen to give each row's mean size."""
    low, high = np.full(len(means), -MAX_TILT), np.full(len(means), MAX_TILT)
    for _ in range(TILT_STEPS):
        tilt = (low + high) / 2
        shares = weights * np.exp(np.outer(tilt, SIZES))
        shares = ratio(shares, shares.sum(axis=1, keepdims=True))
        too_large = shares @ SIZES > means
        low, high = np.where(too_large, low, tilt), np.where(too_large, tilt, high)
    return shares


def _sizes(sources: Sources, households: Floats, persons: float, ledger: Ledger) -> Floats:
    """Households by size. The types fix those of one person, and the mean size of the others."""
    percents = as_array(sources[SIZE_TABLE], {"size": range(1, OPEN_SIZE + 1)}, "percent")
    weights = np.concatenate([[0], percents[1:-1], percents[-1] * OPEN_SIZE_SPLIT])
    alone = households[ALONE].sum()
    shared = households.sum() - alone
    sizes = shared * _tilted(weights[None, :], np.array([(persons - alone) / shared]))[0]
    sizes[0] = alone
    reconciled = np.add.reduceat(sizes, range(OPEN_SIZE)) * PERCENT / households.sum()
    for size, before, after in zip(SIZES, percents, reconciled, strict=False):
        ledger.record(
            SIZE_TABLE,
            f"percent of size {size}",
            before,
            after,
            against=TYPE_TABLE,
            rule="tilted to the mean size of the household types",
            limit=PERCENT_LIMIT,
            size=size,
        )
    return sizes


def _cross(households: Floats, persons: Floats, sizes: Floats, ledger: Ledger) -> Floats:
    """Cross types and sizes, in turn giving each type its mean size and fitting both margins."""
    table = np.array(
        [
            [1 / factorial(size - smallest) if smallest <= size <= largest else 0 for size in SIZES]
            for smallest, largest in zip(SMALLEST_SIZE, LARGEST_SIZE, strict=True)
        ]
    )
    margins = [Margin(TYPE_TABLE, (0,), households), Margin(SIZE_TABLE, (1,), sizes)]
    labels = [HOUSEHOLD_TYPES, [f"size {size}" for size in SIZES]]
    for _ in range(MEAN_SIZE_ROUNDS):
        seed = households[:, None] * _tilted(table, ratio(persons, households))
        table = fit_table(seed, margins, labels, ROUGH_FIT)
    table = fit_table(table, margins, labels)
    for name, before, after in zip(HOUSEHOLD_TYPES, persons, table @ SIZES, strict=True):
        ledger.record(
            TYPE_TABLE,
            f"persons in {name}, once scaled",
            before,
            after,
            against=SIZE_TABLE,
            rule="gives way to the numbers of households by type and by size",
            limit=COUNT_LIMIT * before,
            household_type=name,
        )
    return table
