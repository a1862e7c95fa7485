"""The finished agents as polars frames."""

import numpy as np
import polars as pl

from population.agents.careers import Careers
from population.agents.firms import Units
from population.agents.households import People
from population.agents.jobs import Jobs
from population.agents.workers import Workers
from population.model import (
    FULL_TIME_HOURS,
    PART_TIME_HOURS,
    SECTORS,
    Integers,
    labelled,
)
from population.targets.labour import PUBLIC
from population.targets.places import ROLE_OF_PLACE
from sources.catalogue import HOUSEHOLD_TYPES
from sources.categories import (
    CONTRACTS,
    FIRST_WORKING_AGE,
    JOB_STATUSES,
    OCCUPATIONS,
    ROLES,
    SEXES,
    STATES,
)


def individuals_frame(
    people: People, workers: Workers, careers: Careers, jobs: Jobs
) -> pl.DataFrame:
    job = np.full(len(people.age), -1, dtype=np.int32)
    job[jobs.person[~jobs.is_vacant]] = np.flatnonzero(~jobs.is_vacant)
    return pl.DataFrame(
        {
            "individual_id": _ids(len(job)),
            "household_id": people.household,
            "sex": labelled(people.sex, SEXES),
            "age": people.age,
            "role": labelled(ROLE_OF_PLACE[people.place], ROLES),
            "state": labelled(workers.state, STATES),
            "occupation": _unless(
                people.age < FIRST_WORKING_AGE, labelled(workers.occupation, OCCUPATIONS)
            ),
            "job_id": _unless(job < 0, pl.Series(job)),
            "has_worked": careers.has_worked,
            "experience_weeks": careers.experience_weeks,
            "occupation_weeks": careers.occupation_weeks,
            "tenure_weeks": careers.tenure_weeks,
            "jobless_weeks": careers.jobless_weeks,
            "benefit_weeks": careers.benefit_weeks,
            "wage": careers.wage,
        }
    )


def households_frame(people: People) -> pl.DataFrame:
    return pl.DataFrame(
        {
            "household_id": _ids(len(people.household_size)),
            "household_type": labelled(people.household_type, HOUSEHOLD_TYPES),
            "size": people.household_size,
        }
    )


def firms_frame(units: Units, workers: Workers, jobs: Jobs) -> pl.DataFrame:
    public_staff = np.count_nonzero(workers.state == PUBLIC)
    is_public = np.arange(len(units.employees) + 1) == len(units.employees)
    return pl.DataFrame(
        {
            "firm_id": _ids(len(is_public)),
            "sector": labelled(is_public.astype(np.uint8), SECTORS),
            "employees": np.append(units.employees, public_staff).astype(np.int32),
            "legal_size": np.append(units.legal_size, public_staff).astype(np.int32),
            "director_id": pl.Series(jobs.directors).extend_constant(None, 1).rechunk(),
        }
    )


def jobs_frame(jobs: Jobs, workers: Workers, careers: Careers) -> pl.DataFrame:
    filled, vacant = (np.uint8(JOB_STATUSES.index(name)) for name in ("filled", "vacant"))
    hours = np.array([FULL_TIME_HOURS, PART_TIME_HOURS], dtype=np.float32)
    return pl.DataFrame(
        {
            "job_id": _ids(len(jobs.firm)),
            "firm_id": jobs.firm,
            "status": labelled(np.where(jobs.is_vacant, vacant, filled), JOB_STATUSES),
            "contract": labelled(workers.state[jobs.person], CONTRACTS),
            "occupation": labelled(workers.occupation[jobs.person], OCCUPATIONS),
            "hours": hours[workers.part_time[jobs.person].view(np.uint8)],
            "contract_weeks": careers.contract_weeks[jobs.person],
            "individual_id": _unless(jobs.is_vacant, pl.Series(jobs.person)),
        }
    )


def _ids(count: int) -> Integers:
    return np.arange(count, dtype=np.int32)


def _unless(is_null: np.ndarray, column: pl.Series) -> pl.Series:
    return pl.select(pl.when(~pl.Series(is_null)).then(column)).to_series()
