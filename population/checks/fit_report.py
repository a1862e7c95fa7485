"""Each reconciled target beside the count of the finished agents."""

from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from population.model import PART_TIME_HOURS, Floats, Integers, codes_of
from population.rounding.margins import Margins
from population.targets.ages import AGES
from population.targets.country import Targets
from population.targets.households import COUPLE_WITH_CHILDREN, LONE_PARENT, SIZES
from population.targets.labour import DIRECTOR
from population.targets.occupations import HOURS, by_band
from population.targets.places import (
    COUPLE_CHILD,
    LONE_CHILD,
    OTHER,
    PARENT,
    PARTNER,
    PLACES,
    ROLE_OF_PLACE,
    SINGLE,
    SOLE_PARENT,
)
from sources.catalogue import HOUSEHOLD_TYPES
from sources.categories import OCCUPATIONS, ROLES, SEXES, STATES

AGENT_TOLERANCE = 1.0
RELATIVE_TOLERANCE = 0.01
CHUNK = 4_000_000  # bincount widens its input to 64 bits

Row = tuple[str, str, float, int]


def report_fit(
    targets: Targets,
    margins: Margins,
    scale: float,
    individuals: pl.DataFrame,
    households: pl.DataFrame,
    firms: pl.DataFrame,
    jobs: pl.DataFrame,
) -> pl.DataFrame:
    """Counts come from the frames alone, so a fault at any step of the synthesis shows here."""
    counted = _count_people(individuals, households, jobs)
    rows = [
        (name, cell, target / scale, round(fitted))
        for table, counts in counted.items()
        for name, grouping in getattr(margins, table).items()
        for cell, target, fitted in zip(
            grouping.labels,
            grouping.sums(getattr(targets, table)),
            grouping.sums(counts),
            strict=True,
        )
        if target or fitted
    ]
    rows += [
        (name, cell, target / scale, fitted)
        for name, cell, target, fitted in _firm_rows(targets, firms, jobs)
    ]
    schema = {"margin": pl.String, "cell": pl.String, "target": pl.Float64, "fitted": pl.Int64}
    return pl.DataFrame(rows, schema=schema, orient="row")


def missed_cells(fit: pl.DataFrame) -> pl.DataFrame:
    """The rows of a fit table that are off by more than 1 agent and more than 1%."""
    gap = (pl.col("fitted") - pl.col("target")).abs()
    return fit.filter((gap > AGENT_TOLERANCE) & (gap > RELATIVE_TOLERANCE * pl.col("target")))


def _cross_tabulate(columns: Sequence[Integers], shape: tuple[int, ...]) -> Floats:
    counts = np.zeros(shape)
    for start in range(0, len(columns[0]), CHUNK):
        cells = np.ravel_multi_index([column[start : start + CHUNK] for column in columns], shape)
        counts += np.bincount(cells, minlength=counts.size).reshape(shape)
    return counts


def _count_people(
    individuals: pl.DataFrame, households: pl.DataFrame, jobs: pl.DataFrame
) -> dict[str, Floats]:
    """The agents on the axes of each table of `Targets`."""
    sex, role, state, occupation = (
        codes_of(individuals[name]) for name in ("sex", "role", "state", "occupation")
    )
    age, household = individuals["age"].to_numpy(), individuals["household_id"].to_numpy()
    kinds = codes_of(households["household_type"])
    sizes = np.bincount(household, minlength=len(kinds))

    # A role tells the place, except that partners and children have two each.
    place_of = np.zeros((len(ROLES), len(HOUSEHOLD_TYPES)), dtype=np.uint8)
    for place in (SINGLE, PARTNER, SOLE_PARENT, COUPLE_CHILD, OTHER):
        place_of[ROLE_OF_PLACE[place]] = place
    for place, kind in ((PARENT, COUPLE_WITH_CHILDREN), (LONE_CHILD, LONE_PARENT)):
        place_of[ROLE_OF_PLACE[place], kind] = place
    holders = jobs["individual_id"].filter(jobs["hours"] == PART_TIME_HOURS).drop_nulls()
    part_time = np.zeros(len(age), dtype=np.uint8)
    part_time[holders.to_numpy()] = 1

    cohorts = (len(SEXES), len(AGES))
    places = _cross_tabulate([sex, age, place_of[role, kinds[household]]], (*cohorts, len(PLACES)))
    work = _cross_tabulate(
        [sex, age, state, occupation, part_time],
        (*cohorts, len(STATES), len(OCCUPATIONS), len(HOURS)),
    )
    return {
        "pyramid": places.sum(axis=-1),
        "households": _cross_tabulate([kinds, sizes - 1], (len(HOUSEHOLD_TYPES), len(SIZES))),
        "places": places,
        "states": work.sum(axis=(3, 4)),
        "occupations": by_band(work),
    }


def _firm_rows(targets: Targets, firms: pl.DataFrame, jobs: pl.DataFrame) -> Iterator[Row]:
    is_private = (firms["sector"] == "private").to_numpy()
    is_employee = (jobs["status"] == "filled") & (jobs["contract"] != "director")
    staff = np.bincount(jobs["firm_id"].filter(is_employee).to_numpy(), minlength=firms.height)
    legal_size = firms["legal_size"].to_numpy()
    yield "private firms", "all", targets.states[..., DIRECTOR].sum(), int(is_private.sum())
    members = [
        is_private & (legal_size >= each.sizes[0]) & (legal_size <= each.sizes[-1])
        for each in targets.firms
    ]
    for each, inside in zip(targets.firms, members, strict=True):
        yield "employer units by legal size", each.label, each.units.sum(), int(inside.sum())
    for each, inside in zip(targets.firms, members, strict=True):
        yield "employees by legal size", each.label, each.employees, int(staff[inside].sum())
    yield "vacancies", "all", targets.vacancies, int((jobs["status"] == "vacant").sum())
