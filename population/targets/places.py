"""The places that a person can hold in a household, which tie persons to households."""

import numpy as np

from population.model import Floats, Integers
from population.targets.households import (
    ALONE,
    CHILDLESS_COUPLE,
    CHILDREN,
    COUPLE_WITH_CHILDREN,
    LONE_PARENT,
    NO_FAMILY,
    SIZES,
)
from sources.catalogue import HOUSEHOLD_TYPES
from sources.categories import ROLES, SEXES

FEMALE, MALE = SEXES.index("female"), SEXES.index("male")

# The role of each place.
PLACES = {
    "alone": "single",
    "childless partner": "partner",
    "partner with children": "partner",
    "lone parent": "lone_parent",
    "child of a couple": "child",
    "child of a lone parent": "child",
    "other": "other",
}
SINGLE, PARTNER, PARENT, SOLE_PARENT, COUPLE_CHILD, LONE_CHILD, OTHER = range(len(PLACES))
ROLE_OF_PLACE = np.array([ROLES.index(role) for role in PLACES.values()], dtype=np.uint8)
BY_SEX = (SINGLE, PARTNER, PARENT)  # the places whose sex follows from the household's type


def _seats() -> Integers:
    """Places by [place, type, size] in one household."""
    seats = np.zeros((len(PLACES), len(HOUSEHOLD_TYPES), len(SIZES)), dtype=np.int64)
    seats[SINGLE, ALONE] = 1
    seats[PARTNER, CHILDLESS_COUPLE] = seats[PARENT, COUPLE_WITH_CHILDREN] = 2
    seats[SOLE_PARENT, LONE_PARENT] = 1
    seats[COUPLE_CHILD, COUPLE_WITH_CHILDREN] = CHILDREN[COUPLE_WITH_CHILDREN]
    seats[LONE_CHILD, LONE_PARENT] = CHILDREN[LONE_PARENT]
    seats[OTHER, NO_FAMILY] = SIZES
    seats[OTHER, CHILDLESS_COUPLE] = np.maximum(SIZES - 2, 0)
    return seats


SEATS = _seats()


def places_in(households: Floats | Integers) -> Floats:
    """The number of each place in households counted by [type, size]."""
    return (SEATS * households).sum(axis=(1, 2))
