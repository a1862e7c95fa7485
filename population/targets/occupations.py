"""Expected persons of working age by sex, age band, state, occupation and hours."""

import numpy as np
import polars as pl

from population.methods.fitting import Margin, fit_table
from population.model import Floats
from population.targets.ages import BANDS, AgeGroups
from population.targets.labour import (
    ACTIVE,
    EMPLOYED,
    FTC,
    OEC,
    PUBLIC,
    STUDENT,
    UNEMPLOYED,
    percent_profile,
)
from population.targets.published import PERCENT, as_array, ratio, target_share
from population.targets.reconciliation import PERCENT_LIMIT, Ledger
from sources import Sources
from sources.categories import (
    AGE_BANDS,
    FIRST_WORKING_AGE,
    LAST_WORKING_AGE,
    OCCUPATIONS,
    SEXES,
    STATES,
)
from sources.errors import InputError

HOURS = ("full time", "part time")
EMPLOYEES = [OEC, FTC, PUBLIC]
ROUNDING_POINTS = 2.0  # how far the shares of an age group may be from summing to 100

SHARES = "occupation_shares"


def by_band(table: np.ndarray) -> np.ndarray:
    """A table by [sex, age, ...] summed into [sex, age band, ...]."""
    return np.array([BANDS.sums(of_sex) for of_sex in table])


def expect_occupations(sources: Sources, states: Floats, ledger: Ledger) -> Floats:
    """Persons by [sex, age band, state, occupation, hours], from those by [sex, age, state]."""
    persons = by_band(states)
    students = persons[..., STUDENT]
    fitted = _fit_shares(sources, np.stack([persons.sum(axis=-1) - students, students], -1), ledger)
    left_school, at_school = np.moveaxis(ratio(fitted, fitted.sum(axis=-1, keepdims=True)), 2, 0)

    shares = np.repeat(left_school[:, :, None], len(STATES), axis=2)
    shares[:, :, STUDENT] = at_school
    working, unemployed = _split_active(sources, persons, left_school, ledger)
    shares[:, :, EMPLOYED] = working[:, :, None]
    shares[:, :, UNEMPLOYED] = unemployed

    employees = states[..., EMPLOYEES].sum(axis=-1)
    profile = percent_profile(sources, "part_time", employees, FIRST_WORKING_AGE)
    part_time = np.zeros_like(persons)
    part_time[..., EMPLOYEES] = ratio(by_band(profile * employees), by_band(employees))[..., None]
    hours = np.stack([1 - part_time, part_time], axis=-1)
    return persons[..., None, None] * shares[..., None] * hours[:, :, :, None]


def occupation_groups(sources: Sources) -> AgeGroups:
    """The age groups of occupation_shares, each made of whole five-year bands."""
    groups = AgeGroups.of_table(sources[SHARES], SHARES, FIRST_WORKING_AGE, LAST_WORKING_AGE)
    for low, high in BANDS.bounds:
        if groups.index[low] != groups.index[high]:
            raise InputError(f"{SHARES} cuts the ages {low}-{high}. Use whole five-year bands.")
    return groups


def _fit_shares(sources: Sources, persons: Floats, ledger: Ledger) -> Floats:
    """Add an occupation axis to persons by [sex, band, at school or not].

    The census, which knows no student's occupation, is the seed for those who have left school.
    """
    axes = {"sex": SEXES, "age_band": AGE_BANDS, "occupation": OCCUPATIONS}
    census = as_array(sources["occupations"], axes, "persons")
    groups = occupation_groups(sources)
    frames = [sources[SHARES].filter(pl.col("occupation") == name) for name in OCCUPATIONS]
    percents = np.array([groups.values(frame, "percent") for frame in frames]).T
    group_of_band = groups.index[[low for low, _ in BANDS.bounds]]

    fitted = np.zeros((*persons.shape, len(OCCUPATIONS)))
    for group in np.unique(group_of_band):
        label, bands = groups.labels[group], np.flatnonzero(group_of_band == group)
        ledger.record(
            SHARES,
            f"percent in all occupations at {label}",
            percents[group].sum(),
            PERCENT,
            against="population_by_age",
            rule="scaled to 100",
            limit=ROUNDING_POINTS,
        )
        shares = percents[group] / percents[group].sum()
        seed = np.stack(np.broadcast_arrays(census[:, bands], shares), axis=2)
        fitted[:, bands] = fit_table(
            ratio(seed, seed.sum(axis=-1, keepdims=True)) * persons[:, bands, :, None],
            [
                Margin(f"{SHARES} at {label}", (3,), shares * persons[:, bands].sum()),
                Margin(
                    "population_by_age (with occupations as seed)", (0, 1, 2), persons[:, bands]
                ),
            ],
            [SEXES, [AGE_BANDS[band] for band in bands], ("left school", "student"), OCCUPATIONS],
        )
    return fitted


def _split_active(sources: Sources, persons: Floats, shares: Floats, ledger: Ledger) -> Floats:
    """Occupation shares by [employed or unemployed, sex, band], from those of the active."""
    active = persons[..., ACTIVE].sum(axis=-1)[..., None] * shares
    by_status = np.array([persons[..., EMPLOYED].sum(axis=-1), persons[..., UNEMPLOYED]])
    sizes = active.sum(axis=(0, 1))
    names = [f"unemployment_rate_{name}" for name in OCCUPATIONS]
    published = np.array([target_share(sources, name) for name in names])
    rates = published * ratio(persons[..., UNEMPLOYED].sum(), published @ sizes)
    for name, before, after in zip(names, published, rates, strict=True):
        ledger.record(
            "calibration_targets",
            name,
            PERCENT * before,
            PERCENT * after,
            against="unemployment_rates",
            rule="scaled in proportion to the survey's number of unemployed",
            limit=PERCENT_LIMIT,
            indicator=name,
        )
    fitted = fit_table(
        by_status[..., None] * shares,
        [
            Margin("calibration_targets", (0, 3), np.array([1 - rates, rates]) * sizes),
            Margin(SHARES, (1, 2, 3), active),
            Margin("unemployment_rates", (0, 1, 2), by_status),
        ],
        [("employed", "unemployed"), SEXES, AGE_BANDS, OCCUPATIONS],
    )
    return ratio(fitted, fitted.sum(axis=-1, keepdims=True))
