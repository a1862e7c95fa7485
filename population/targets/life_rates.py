"""The rates that carry the population through time."""

import math

import numpy as np

from population.model import MAX_AGE, Floats, LifeRates
from population.targets.ages import AGES, TARGET_GROUPS, WORKING
from population.targets.labour import ACTIVE, RETIRED, STUDENT
from population.targets.places import COUPLE_CHILD, FEMALE, LONE_CHILD, PARENT, PARTNER
from population.targets.published import as_array, figure, ratio
from sources import Sources
from sources.categories import BAND_YEARS, FIRST_WORKING_AGE, LAST_WORKING_AGE, SEXES
from sources.errors import InputError

DEATH_RATE_BASE = 100_000
BIRTH_RATE_BASE = 10_000
MORTALITY_GROWTH = 1.08  # our assumption, for each year of age beyond the table
GAP_SD_BISECTIONS = 50


def birth_rates(sources: Sources) -> Floats:
    """A woman's probability of a birth, by age."""
    births = as_array(sources["birth_rates"], {"age": range(len(AGES))}, "births_per_10000")
    return births / BIRTH_RATE_BASE


def life_rates(
    sources: Sources, field: float, places: Floats, states: Floats, occupations: Floats
) -> LifeRates:
    """Rates from the sources, and shares from the expected tables."""
    birth = np.zeros((len(SEXES), len(AGES)))
    birth[FEMALE] = birth_rates(sources)
    pyramid = places.sum(axis=-1)
    partners = places[..., [PARTNER, PARENT]].sum(axis=-1)
    student, retired = (
        _shares(states[..., STUDENT], pyramid),
        _shares(states[..., RETIRED], pyramid),
    )
    student[:, :FIRST_WORKING_AGE] = 1
    retired[:, LAST_WORKING_AGE + 1 :] = 1
    young_bands = (TARGET_GROUPS.bounds[0][1] + 1 - FIRST_WORKING_AGE) // BAND_YEARS
    entrants = occupations[:, :young_bands].sum(axis=(1, 2, 4))
    separations = field * figure(sources, "family_figures", "separations_per_year")
    gap = figure(sources, "family_figures", "mean_age_gap")
    return LifeRates(
        death=_death_rates(sources),
        birth=birth,
        student_share=student,
        retired_share=retired,
        active_share=_shares(states[..., ACTIVE].sum(axis=-1), pyramid),
        couple_share=_shares(partners, pyramid),
        with_parents_share=_shares(places[..., [COUPLE_CHILD, LONE_CHILD]].sum(axis=-1), pyramid),
        entry_occupation=ratio(entrants, entrants.sum(axis=1, keepdims=True)),
        separation=_separation(separations, partners[FEMALE, WORKING].sum()),
        age_gap_mean=gap,
        age_gap_sd=_gap_sd(gap, figure(sources, "family_figures", "mean_absolute_age_gap")),
    )


def _shares(part: Floats, pyramid: Floats) -> Floats:
    """Shares by [sex, age]; an age that the pyramid lacks takes those of its neighbours."""
    return np.array(
        [
            np.interp(AGES, AGES[whole > 0], ratio(some, whole)[whole > 0])
            for some, whole in zip(part, pyramid, strict=True)
        ]
    )


def _death_rates(sources: Sources) -> Floats:
    axes = {"sex": SEXES, "age": range(len(AGES))}
    death = as_array(sources["death_rates"], axes, "deaths_per_100000") / DEATH_RATE_BASE
    for rates in death:
        last = int(np.flatnonzero(rates).max(initial=0))
        rates[last:] = rates[last] * MORTALITY_GROWTH ** (AGES[last:] - last)
    death[:, MAX_AGE] = 1
    return np.minimum(death, 1)


def _separation(separations: float, couples: float) -> float:
    if not 0 <= separations < couples:
        raise InputError(
            f"family_figures gives {separations:,.0f} separations_per_year for the {couples:,.0f} "
            "couples under 65 of households_by_type. Give a figure of the same field."
        )
    return float(separations / couples)


def _gap_sd(mean: float, mean_absolute: float) -> float:
    """The standard deviation of the normal law with this mean and this mean absolute value."""
    if mean_absolute <= abs(mean):
        raise InputError(
            f"family_figures: mean_absolute_age_gap ({mean_absolute:g}) must exceed the size of "
            f"mean_age_gap ({mean:g}). Correct one of them."
        )
    low, high = 0.0, 2 * mean_absolute
    for _ in range(GAP_SD_BISECTIONS):
        sd = (low + high) / 2
        z = mean / (sd * math.sqrt(2))
        folded = sd * math.sqrt(2 / math.pi) * math.exp(-z * z) + mean * math.erf(z)
        low, high = (low, sd) if folded > mean_absolute else (sd, high)
    return sd
