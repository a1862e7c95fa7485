"""Yearly probabilities of life events, such that the shares observed at each age persist."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from population import Population
from simulation.labour.values.settings import blank
from simulation.labour.world.records import HAZARDS, Record
from sources.categories import BAND_YEARS, FIRST_WORKING_AGE, LAST_WORKING_AGE, SEXES

GIRL_SHARE = 0.488  # of births: our assumption
LATEST_SCHOOL_AGE = 45
_TINY = 1e-9


def exit_hazard(share: np.ndarray) -> np.ndarray:
    """The chance at each birthday of leaving a state whose share by age is given."""
    before = np.concatenate([share[..., :1], share[..., :-1]], axis=-1)
    return np.clip((before - share) / np.maximum(before, _TINY), 0, 1)


def enrolled_share(student_share: np.ndarray, years: float) -> np.ndarray:
    """The survey's students have no job. With those who have one, school lasts this much longer."""
    ages = np.arange(student_share.shape[-1])
    return np.array([np.interp(ages - years, ages, share) for share in student_share])


def school_leaving(share: np.ndarray, entry: np.ndarray, earliest: np.ndarray) -> np.ndarray:
    """By age and occupation: each year's leavers come from those old enough to leave."""
    hazard = np.ones((len(share), len(entry)))
    students = entry.copy()
    for age in range(FIRST_WORKING_AGE, LATEST_SCHOOL_AGE):
        may_leave = age >= earliest
        leavers = max(0.0, students.sum() - share[age])
        hazard[age] = may_leave * min(1.0, leavers / max(students[may_leave].sum(), _TINY))
        students *= 1 - hazard[age]
    return hazard


def hazard_record(population: Population, values: Mapping[str, Any]) -> Record:
    rates, hazards = population.rates, blank(HAZARDS)
    working_ages = slice(FIRST_WORKING_AGE, LAST_WORKING_AGE + 1)
    hazards["death"] = rates.death
    hazards["girl_share"] = GIRL_SHARE
    hazards["separation"] = rates.separation
    hazards["age_gap_mean"], hazards["age_gap_sd"] = rates.age_gap_mean, rates.age_gap_sd
    hazards["entry_occupation"] = rates.entry_occupation
    by_band = rates.active_share[:, working_ages].reshape(len(SEXES), -1, BAND_YEARS)
    hazards["active_share"] = by_band.mean(axis=-1)

    couples, alone = rates.couple_share, values["single_fertility"]
    hazards["birth_in_couple"] = rates.birth / (couples + alone * (1 - couples))
    hazards["birth_alone"] = alone * hazards["birth_in_couple"]

    lasting = np.roll(couples, 1, axis=-1) * (1 - rates.separation)
    unions = (couples - lasting) / np.maximum(1 - np.roll(couples, 1, axis=-1), _TINY)
    hazards["union"][:, working_ages] = np.clip(unions[:, working_ages], 0, 1)
    # Those who form a couple leave home too.
    staying = (1 - exit_hazard(rates.with_parents_share)) / np.maximum(1 - hazards["union"], _TINY)
    hazards["leaving_home"] = np.clip(1 - staying, 0, 1)

    hazards["not_retired"] = 1 - rates.retired_share
    earliest = np.array(
        [
            FIRST_WORKING_AGE,
            values["earliest_school_leaving_middle"],
            values["earliest_school_leaving_manager"],
        ]
    )
    enrolled = enrolled_share(rates.student_share, values["schooling_in_work_years"])
    for sex, entry in enumerate(rates.entry_occupation):
        hazards["leaving_school"][sex] = school_leaving(enrolled[sex], entry, earliest)
    return hazards
