"""Give the people of each sex and age their counted states, occupations and hours."""

from dataclasses import dataclass

import numpy as np

from population.agents.households import People
from population.methods.sampling import even_uniforms, listed, order_by, quantiles, stratified
from population.model import Floats, Integers
from population.rounding.counts import Counts
from population.targets.ages import AGES, BANDS
from population.targets.labour import OUTSIDE, STUDENT
from population.targets.places import (
    COUPLE_CHILD,
    LONE_CHILD,
    OTHER,
    PARENT,
    PARTNER,
    PLACES,
    SINGLE,
    SOLE_PARENT,
)
from sources.categories import LAST_WORKING_AGE, SEXES, STATES

# Our assumption: at a given age, the students are those with the least of this, plus a uniform
# number from 0 to 1. So few students have a partner, and hardly any a child.
SETTLEDNESS = {
    COUPLE_CHILD: 0,
    LONE_CHILD: 0,
    SINGLE: 0,
    OTHER: 0,
    PARTNER: 0.3,
    PARENT: 0.6,
    SOLE_PARENT: 0.6,
}
SETTLEDNESS_LEVELS = 150  # sex, age and this many levels fit in one 16-bit sorting key


@dataclass(frozen=True)
class Workers:
    """Columns for every row of `People`."""

    state: Integers
    occupation: Integers  # 0 for children
    part_time: np.ndarray


def assign_work(
    people: People, counts: Counts, elders: Floats, rng: np.random.Generator
) -> Workers:
    """`elders` holds the occupations, by sex, of those past working age."""
    state = np.full(len(people.age), OUTSIDE, dtype=np.uint8)
    occupation = np.zeros(len(state), dtype=np.uint8)
    part_time = np.zeros(len(state), dtype=bool)

    rows = np.flatnonzero(BANDS.index[people.age] >= 0).astype(np.int32)
    sex, age = people.sex[rows].astype(np.uint16), people.age[rows]
    states = _deal_states(sex * len(AGES) + age, people.place[rows], counts.states, rng)
    state[rows] = states

    band = BANDS.index[age].astype(np.uint8)
    rows = rows[stratified((sex * len(BANDS.bounds) + band) * len(STATES) + states, rng)]
    occupation[rows] = listed(counts.occupations, 3)
    part_time[rows] = listed(counts.occupations, 4)

    for code in range(len(SEXES)):
        old = np.flatnonzero((people.age > LAST_WORKING_AGE) & (people.sex == code))
        occupation[old] = quantiles(elders[code], next(even_uniforms(len(old), rng)))
    return Workers(state, occupation, part_time)


def _deal_states(
    cohorts: Integers, places: Integers, counts: Integers, rng: np.random.Generator
) -> Integers:
    """States for people of working age, whose cohort is their cell of [sex, age]."""
    counts = counts.copy()
    counts[..., OUTSIDE] = 0
    students = counts[..., STUDENT].copy()
    counts[..., STUDENT] = 0

    settledness = np.array([SETTLEDNESS[place] for place in range(len(PLACES))], dtype=np.float32)
    score = settledness[places] + rng.random(len(places), dtype=np.float32)
    levels = (score * SETTLEDNESS_LEVELS).astype(np.uint16)
    order = order_by(cohorts * (int(levels.max()) + 1) + levels)
    has_left_school = listed(np.stack([students, counts.sum(axis=-1)], axis=-1), 2).astype(bool)

    states = np.full(len(cohorts), STUDENT, dtype=np.uint8)
    others = order[has_left_school]
    states[others[stratified(cohorts[others], rng)]] = listed(counts, 2)
    return states
