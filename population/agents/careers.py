"""Each person's past: experience, tenure, time without work, benefit rights and wage.

All are spread out as in a steady state, so that a simulation does not start with a wave.
Constants here are our assumptions unless a comment says otherwise.
"""

import math
from dataclasses import dataclass, fields

import numpy as np
import polars as pl

from population.agents.households import People
from population.agents.workers import Workers
from population.methods.sampling import even_uniforms, quantiles, stratified
from population.model import Floats, Integers
from population.targets.ages import AGES, TARGET_GROUPS, AgeGroups
from population.targets.labour import (
    EMPLOYED,
    FTC,
    INACTIVE,
    OEC,
    OUTSIDE,
    RETIRED,
    STUDENT,
    UNEMPLOYED,
)
from population.targets.published import figure_share, target_share
from sources import Sources
from sources.categories import FIRST_WORKING_AGE, LAST_WORKING_AGE, OCCUPATIONS, STATES

YEAR = 52  # weeks
START_AGE = np.array([18, 21, 23], dtype=np.float32)  # of a career, by occupation
EARLY_CAREER = 0.3  # those at work before that age have had this share of the time since 15
SHARE_IN_WORK = 0.9  # of a career
PROMOTED_SHARE = 0.25  # of middle-level workers and managers, who began in another occupation
NEVER_WORKED_YEARS = {UNEMPLOYED: 6.0, INACTIVE: 12.0}  # share = exp(-years since 15 / this)
MEAN_INACTIVE_WEEKS = 5 * YEAR
RETIREMENT_AGES = (55, 62)  # retirements are spread evenly between these

FTC_WEEKS = np.array([1, 4, 9, 26, 52, 78], dtype=np.int16)
FTC_STOCK_SHARES = np.array([0.03, 0.05, 0.07, 0.30, 0.35, 0.20])

# Unédic's rules of 2014: 122 days qualify, for at most 24 months, or 36 from the age of 50.
QUALIFYING_WEEKS, BENEFIT_WEEKS, SENIOR_BENEFIT_WEEKS, SENIOR_AGE = 18, 2 * YEAR, 3 * YEAR, 50
FULL_RIGHTS_SHARE = 0.5  # the others lost their job with rights spread evenly from none to full

WAGE_FLOOR = 0.85  # of the lowest mean wage; in 2014, about the net minimum wage
WAGE_LOG_SD = 0.6  # of the part of a wage above the floor

CHUNK = 2_000_000  # people at a time, which bounds the memory of intermediate columns


@dataclass(frozen=True)
class Careers:
    """Columns for every row of `People`."""

    has_worked: np.ndarray
    experience_weeks: Integers
    occupation_weeks: Integers
    tenure_weeks: Integers
    jobless_weeks: Integers
    benefit_weeks: Integers
    contract_weeks: Integers
    wage: Floats

    @classmethod
    def blank(cls, count: int) -> "Careers":
        weeks = {
            column.name: np.zeros(count, dtype=np.int16)
            for column in fields(cls)
            if column.name.endswith("_weeks")
        }
        return cls(np.zeros(count, dtype=bool), wage=np.zeros(count, dtype=np.float32), **weeks)


def draw_careers(
    sources: Sources, people: People, workers: Workers, rng: np.random.Generator
) -> Careers:
    careers = Careers.blank(len(people.age))
    wages = _mean_wages(sources)
    mean_spells = _mean_unemployment_weeks(sources)
    mean_tenure = _mean_tenure_weeks(sources, people, workers)

    grown = np.flatnonzero((people.age >= FIRST_WORKING_AGE) & (workers.state != STUDENT)).astype(
        np.int32
    )
    strata = (workers.state[grown].astype(np.uint16) * len(AGES) + people.age[grown]) * len(
        OCCUPATIONS
    )
    grown = grown[stratified(strata + workers.occupation[grown], rng)]
    for rows in np.array_split(grown, len(grown) // CHUNK + 1):
        age, state, occupation = people.age[rows], workers.state[rows], workers.occupation[rows]
        draws = even_uniforms(len(rows), rng)
        spell, wage, birthday, novice, length, promotion, rights = (next(draws) for _ in range(7))
        exact_age = age + birthday
        weeks_since_15 = (exact_age - FIRST_WORKING_AGE) * YEAR
        career = _career_weeks(exact_age, occupation)
        employed = np.isin(state, EMPLOYED)
        wait = -np.log(spell)

        retired_at = RETIREMENT_AGES[0] + spell * (
            np.minimum(exact_age, RETIREMENT_AGES[1]) - RETIREMENT_AGES[0]
        )
        jobless = np.select(
            [state == UNEMPLOYED, state == INACTIVE, np.isin(state, (RETIRED, OUTSIDE))],
            [
                wait * mean_spells[age],
                wait * MEAN_INACTIVE_WEEKS,
                np.abs(exact_age - retired_at) * YEAR,
            ],
        )
        jobless = np.floor(np.minimum(jobless, weeks_since_15))
        years = np.array([NEVER_WORKED_YEARS.get(code, 0) for code in range(len(STATES))])[state]
        never_worked = (-np.log(novice) * years * YEAR > weeks_since_15) | (jobless >= career)
        has_worked = employed | ~never_worked

        contract = np.where(state == FTC, FTC_WEEKS[quantiles(FTC_STOCK_SHARES, length)], 0)
        tenure = np.where(state == FTC, spell * contract, wait * mean_tenure)
        tenure = np.floor(np.minimum(tenure, career)) * employed
        experience = np.maximum(np.ceil((career - jobless) * SHARE_IN_WORK), tenure) * has_worked
        since_promotion = np.where(occupation > 0, np.minimum(promotion / PROMOTED_SHARE, 1), 1)

        careers.has_worked[rows] = has_worked
        careers.experience_weeks[rows] = experience
        careers.occupation_weeks[rows] = np.maximum(experience * since_promotion, tenure)
        careers.tenure_weeks[rows] = tenure
        careers.jobless_weeks[rows] = jobless
        careers.contract_weeks[rows] = contract
        careers.benefit_weeks[rows] = _rights_left(age, experience, jobless, rights) * (
            state == UNEMPLOYED
        )
        careers.wage[rows] = (
            _wages(wages[occupation, age], WAGE_FLOOR * wages.min(), wage) * has_worked
        )
    return careers


def _career_weeks(exact_age: Floats, occupation: Integers) -> Floats:
    early = EARLY_CAREER * (exact_age - FIRST_WORKING_AGE)
    return np.maximum(exact_age - START_AGE[occupation], early) * YEAR


def _exponential_mean(share_over_a_year: float) -> float:
    """The mean, in weeks, of the exponential law under which this share exceeds a year."""
    almost = float(np.finfo(np.float32).eps)
    return -YEAR / math.log(min(max(share_over_a_year, almost), 1 - almost))


def _mean_unemployment_weeks(sources: Sources) -> Floats:
    """By age, so that the long-term share of each age group is its target."""
    names = [f"long_term_share_{low}_{high}" for low, high in TARGET_GROUPS.bounds]
    return np.array([_exponential_mean(target_share(sources, name)) for name in names])[
        TARGET_GROUPS.index
    ]


def _mean_tenure_weeks(sources: Sources, people: People, workers: Workers) -> float:
    """Such that the published share of OECs is over a year old, though short careers cut it."""
    published = figure_share(sources, "employment_figures", "oec_tenure_over_one_year_percent")
    holders = workers.state == OEC
    first_year_ends = np.minimum(START_AGE + 1, FIRST_WORKING_AGE + 1 / EARLY_CAREER)
    past_it = np.clip(people.age[holders] + 1 - first_year_ends[workers.occupation[holders]], 0, 1)
    return _exponential_mean(published / past_it.mean(dtype=float) if past_it.any() else 0)


def _rights_left(age: Integers, experience: Floats, jobless: Floats, draws: Floats) -> Floats:
    most = np.where(age >= SENIOR_AGE, SENIOR_BENEFIT_WEEKS, BENEFIT_WEEKS)
    earned = np.minimum(most * np.minimum(draws / (1 - FULL_RIGHTS_SHARE), 1), experience)
    return np.where(earned >= QUALIFYING_WEEKS, np.maximum(earned - jobless, 0), 0)


def _mean_wages(sources: Sources) -> Floats:
    """By [occupation, age]. Ages outside the table take the nearest group's wage."""
    nearest = np.clip(AGES, FIRST_WORKING_AGE, LAST_WORKING_AGE)
    means = []
    for occupation in OCCUPATIONS:
        frame = sources["wages"].filter(pl.col("occupation") == occupation)
        groups = AgeGroups.of_table(frame, "wages", FIRST_WORKING_AGE, LAST_WORKING_AGE)
        means.append(groups.values(frame, "euros_per_month")[groups.index[nearest]])
    return np.array(means)


def _wages(means: Floats, floor: float, draws: Floats) -> Floats:
    """A floor plus a log-normal part, which keeps the mean."""
    from scipy.special import ndtri  # imported late, as ipfn is

    return floor + (means - floor) * np.exp(WAGE_LOG_SD * ndtri(draws) - WAGE_LOG_SD**2 / 2)
