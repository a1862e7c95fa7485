"""Stocks, counted from the people and never from the events, so that the balance can fail."""

import numpy as np

from simulation.compiling import phase
from simulation.territory.rules.records import RESIDENT, World
from sources.categories import FIRST_WORKING_AGE, LAST_WORKING_AGE
from sources.territory.labels import EMPLOYED, NONE, OUTSIDE, STATUSES, UNEMPLOYED

YOUNG_BELOW, OLD_FROM = 20, 75

COUNTS = np.dtype(
    [
        ("statuses", np.int32, (len(STATUSES),)),
        ("households", np.int32),
        ("living_alone", np.int32),
        ("under_20", np.int32),
        ("aged_15_64", np.int32),
        ("active_15_64", np.int32),
        ("aged_75_plus", np.int32),
    ]
)


@phase
def count(world: World, counts: np.ndarray, commuting: np.ndarray) -> None:
    """`commuting` is [home, workplace], with Outside as its last column."""
    for index in range(len(world.people)):
        person = world.people[index]
        if person.presence != RESIDENT:
            continue
        commune = counts[person.commune]
        commune.statuses[person.status] += 1
        commune.under_20 += person.age < YOUNG_BELOW
        if FIRST_WORKING_AGE <= person.age <= LAST_WORKING_AGE:
            commune.aged_15_64 += 1
            commune.active_15_64 += person.status in (EMPLOYED, UNEMPLOYED)
        commune.aged_75_plus += person.age >= OLD_FROM
        if world.households[person.household].first_member == index:
            commune.households += 1
            commune.living_alone += person.next_member == NONE
        if person.status == EMPLOYED:
            commuting[person.commune, -1 if person.workplace == OUTSIDE else person.workplace] += 1
