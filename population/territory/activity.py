"""Status and profession of one commune's residents (chapter, figure 8.2)."""

import numpy as np

from population.model import Floats, Integers
from population.territory.national import NationalLaws
from population.territory.sampling import choose, draw_rows, spread
from sources.categories import FIRST_WORKING_AGE, LAST_WORKING_AGE
from sources.territory.figures import stand_in
from sources.territory.labels import (
    EMPLOYED,
    INACTIVE,
    NONE,
    RETIRED,
    STUDENT,
    UNEMPLOYED,
)

_NOT_ACTIVE = np.array([STUDENT, RETIRED, INACTIVE])


def of_working_age(ages: Integers) -> Integers:
    return np.flatnonzero((ages >= FIRST_WORKING_AGE) & (ages <= LAST_WORKING_AGE))


def assign_activity(
    people: np.ndarray,
    activity_rate: float | None,
    unemployment_rate: float | None,
    professions: Floats,
    laws: NationalLaws,
    rng: np.random.Generator,
) -> None:
    """The commune's rates set how many; the national curves by age set who."""
    ages = people["age"]
    weights = np.column_stack([laws.student[ages], laws.retired[ages], laws.inactive[ages]])
    people["status"] = _NOT_ACTIVE[draw_rows(weights, rng)]

    candidates = of_working_age(ages)
    active = candidates[_share_of(laws.active[ages[candidates]], activity_rate, rng)]
    people["status"][active] = EMPLOYED

    people["profession"] = NONE
    for group in (active, np.flatnonzero(np.isin(people["status"], (RETIRED, INACTIVE)))):
        people["profession"][group] = _professions(ages[group], professions, rng)

    risk = laws.unemployed[ages[active]] * unemployment_risks()[people["profession"][active]]
    people["status"][active[_share_of(risk, unemployment_rate, rng)]] = UNEMPLOYED


def unemployment_risks() -> Floats:
    """Each profession's national unemployment rate, over that of all professions."""
    jobless = stand_in("actives", "unemployed_by_profession")
    actives = jobless + stand_in("actives", "employed_by_profession")
    return np.asarray(jobless / actives / (jobless.sum() / actives.sum()))


def _share_of(chances: Floats, rate: float | None, rng: np.random.Generator) -> Integers:
    expected = chances.sum() if rate is None else rate * len(chances)
    return choose(chances, round(expected), rng)


def _professions(ages: Integers, shares: Floats, rng: np.random.Generator) -> Integers:
    """Exact counts by profession. The rarest are chosen first, among the ages that they favour."""
    by_age = stand_in("actives", "by_age_and_profession")
    affinity = by_age / by_age.sum(axis=0) / by_age.sum(axis=1, keepdims=True) * by_age.sum()
    bands = np.searchsorted(stand_in("actives", "first_ages"), ages, side="right") - 1
    counts = spread(shares, len(ages), rng)
    professions = np.full(len(ages), NONE)
    for profession in np.argsort(counts, kind="stable"):
        left = np.flatnonzero(professions == NONE)
        odds = affinity[bands[left], profession]
        professions[left[choose(odds / (1 + odds), counts[profession], rng)]] = profession
    return professions
