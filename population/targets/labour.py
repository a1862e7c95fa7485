"""Expected persons by sex, age and labour-market state."""

import numpy as np
import polars as pl

from population.model import ADULT_AGE, Floats
from population.targets.ages import (
    AGES,
    BANDS,
    WORKING,
    AgeGroups,
    flat_shape,
    smooth_percents,
    smooth_rates,
)
from population.targets.published import (
    PERCENT,
    as_array,
    figure,
    figure_share,
    ratio,
    target_share,
)
from population.targets.reconciliation import PERCENT_LIMIT, Ledger
from sources import Sources
from sources.catalogue import CENSUS_STATUSES
from sources.categories import AGE_BANDS, FIRST_WORKING_AGE, LAST_WORKING_AGE, SEXES, STATES
from sources.errors import InputError

OEC, FTC, PUBLIC, DIRECTOR, UNEMPLOYED, INACTIVE, STUDENT, RETIRED, OUTSIDE = (
    STATES.index(state)
    for state in (
        "oec",
        "ftc",
        "public",
        "director",
        "unemployed",
        "inactive",
        "student",
        "retired",
        "outside",
    )
)
EMPLOYED = [OEC, FTC, PUBLIC, DIRECTOR]
ACTIVE = [*EMPLOYED, UNEMPLOYED]

LEAST_ACTIVITY = 0.001  # the survey may find workers at an age where the census has none


def expect_states(sources: Sources, pyramid: Floats, field: float, ledger: Ledger) -> Floats:
    """Persons by [sex, age, state]."""
    axes = {"sex": SEXES, "age": range(len(AGES)), "status": CENSUS_STATUSES}
    census = as_array(sources["students_and_retirees"], axes, "persons")
    students, retirees, others, workers = np.moveaxis(census, -1, 0)
    census_activity = np.maximum(ratio(workers, census.sum(axis=-1)), LEAST_ACTIVITY)
    activity = _survey_rates(sources, "activity_rates", pyramid, census_activity)
    active = pyramid * activity
    any_age = np.tile(flat_shape(FIRST_WORKING_AGE), (len(SEXES), 1))
    unemployed = active * _survey_rates(sources, "unemployment_rates", active, any_age)

    # Nobody returns to school or from retirement. What that rule removes becomes `inactive`.
    not_active = students + retirees + others
    student = np.minimum.accumulate(
        (ratio(students, not_active) * (1 - activity))[:, WORKING], axis=1
    )
    retired = (ratio(retirees, not_active) * (1 - activity))[:, WORKING]
    retired = np.minimum.accumulate(retired[:, ::-1], axis=1)[:, ::-1]

    states = np.zeros((*pyramid.shape, len(STATES)))
    states[..., EMPLOYED] = _by_contract(sources, active - unemployed, field, ledger)
    states[..., UNEMPLOYED] = unemployed
    states[:, WORKING, STUDENT] = student * pyramid[:, WORKING]
    states[:, WORKING, RETIRED] = retired * pyramid[:, WORKING]
    rest = np.maximum(pyramid - states.sum(axis=-1), 0)
    states[..., INACTIVE] = np.where(BANDS.index >= 0, rest, 0)
    states[..., OUTSIDE] = np.where(BANDS.index >= 0, 0, rest)
    return states


def percent_profile(sources: Sources, table: str, people: Floats, first_age: int) -> Floats:
    """Shares by [sex, age] from a table of percentages by sex and age group."""
    frames = [sources[table].filter(pl.col("sex") == sex) for sex in SEXES]
    return np.array(
        [
            smooth_percents(frame, table, by_age, flat_shape(first_age), LAST_WORKING_AGE)
            for frame, by_age in zip(frames, people, strict=True)
        ]
    )


def _survey_rates(sources: Sources, table: str, people: Floats, shapes: Floats) -> Floats:
    rates = as_array(sources[table], {"sex": SEXES, "age_band": AGE_BANDS}, "percent") / PERCENT
    return np.array(
        [smooth_rates(BANDS, *each, table) for each in zip(rates, people, shapes, strict=True)]
    )


def _by_contract(sources: Sources, employed: Floats, field: float, ledger: Ledger) -> Floats:
    """The employed by [sex, age, contract]: one table gives each level, another its profile."""

    def levelled(table: str, profile: Floats, base: Floats, level: float, origin: str) -> Floats:
        mean = float(ratio((profile * base).sum(), base.sum()))
        ledger.record(
            table,
            "percent at all ages",
            PERCENT * mean,
            PERCENT * level,
            against=origin,
            rule=f"age profile, scaled to {origin}",
            limit=PERCENT_LIMIT if mean else 0,
        )
        return base * profile * (level / mean if mean else 0)

    if not employed.any():
        raise InputError("activity_rates and unemployment_rates leave nobody in work. Check both.")
    figures = "employment_figures"
    directors = levelled(
        "self_employment",
        percent_profile(sources, "self_employment", employed, ADULT_AGE),
        employed,
        figure_share(sources, figures, "self_employed_percent"),
        f"{figures} (self_employed_percent)",
    )
    public = levelled(
        "public_employment",
        percent_profile(sources, "public_employment", employed, FIRST_WORKING_AGE),
        employed,
        field * figure(sources, figures, "public_employees") / employed.sum(),
        f"{figures} (public_employees)",
    )
    private = employed - directors - public
    _check_remainder(private, "self_employment and public_employment")
    fixed_term = levelled(
        "contracts",
        _fixed_term_profile(sources, private.sum(axis=0)),
        private,
        target_share(sources, "ftc_share"),
        "calibration_targets (ftc_share)",
    )
    _check_remainder(private - fixed_term, "contracts and calibration_targets (ftc_share)")
    return np.stack([private - fixed_term, fixed_term, public, directors], axis=-1)


def _fixed_term_profile(sources: Sources, employees: Floats) -> Floats:
    frame = sources["contracts"]
    groups = AgeGroups.of_table(frame, "contracts", FIRST_WORKING_AGE, LAST_WORKING_AGE)
    fixed, open_ended = (
        groups.values(frame.filter(pl.col("contract") == name), "persons")
        for name in ("ftc", "oec")
    )
    rates = ratio(fixed, fixed + open_ended)
    return smooth_rates(groups, rates, employees, flat_shape(FIRST_WORKING_AGE), "contracts")


def _check_remainder(remainder: Floats, tables: str) -> None:
    if remainder.min() < 0:
        sex, age = np.unravel_index(remainder.argmin(), remainder.shape)
        raise InputError(
            f"{tables} hold {-remainder.min():,.0f} more {SEXES[sex]}s aged {age} than "
            "activity_rates leaves in work. Lower their shares at that age."
        )
