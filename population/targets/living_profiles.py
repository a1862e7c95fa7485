"""The published age profiles of living arrangements, and how far the fit moves them."""

import numpy as np
import polars as pl

from population.model import ADULT_AGE, MAX_AGE, Floats
from population.targets.ages import AgeGroups, flat_shape, smooth_percents
from population.targets.households import TYPE_TABLE
from population.targets.places import COUPLE_CHILD, PARENT, PARTNER, SINGLE
from population.targets.published import PERCENT, ratio
from population.targets.reconciliation import PERCENT_LIMIT, Ledger
from sources import Sources
from sources.categories import FIRST_WORKING_AGE, SEXES
from sources.errors import InputError

COUPLES, ALONE, CHILDREN = "couples_by_age", "living_alone_by_age", "children_of_couples"
LAST_CHILD_AGE = 59  # our assumption: nobody older lives with a parent as a child


def couples_and_alone(sources: Sources, pyramid: Floats) -> tuple[Floats, Floats]:
    """The share in a couple by [sex, age], and the share living alone by age. Adults only."""
    adults, everyone = flat_shape(ADULT_AGE), pyramid.sum(axis=0)
    couples = np.array(
        [
            smooth_percents(_couples(sources, sex), COUPLES, people, adults, MAX_AGE)
            for sex, people in zip(SEXES, pyramid, strict=True)
        ]
    )
    alone = smooth_percents(sources[ALONE], ALONE, everyone, adults, MAX_AGE)
    groups, _ = _percents(sources[ALONE], ALONE)
    taken = groups.sums(((couples + alone) * pyramid).sum(axis=0))
    for label, percent in zip(
        groups.labels, PERCENT * ratio(taken, groups.sums(everyone)), strict=True
    ):
        if percent > PERCENT:
            raise InputError(
                f"{COUPLES} and {ALONE} contradict each other at {label}: together they hold "
                f"{percent:.1f}% of the people, {percent - PERCENT:.1f} points too many. "
                "Correct that age group in one of them."
            )
    return couples, alone


def children_of_couples(sources: Sources, places: float) -> tuple[AgeGroups, Floats]:
    """The table's age groups, and its counts scaled to the places that couples offer."""
    groups = AgeGroups.of_table(sources[CHILDREN], CHILDREN, 0, LAST_CHILD_AGE)
    counts = groups.values(sources[CHILDREN], "persons")
    return groups, places * ratio(counts, counts.sum())


def record_profiles(sources: Sources, persons: Floats, ledger: Ledger) -> None:
    """Set each published profile beside that of `persons` by [sex, age, place]."""

    def record(
        table: str,
        who: str,
        profile: tuple[AgeGroups, Floats],
        people: Floats,
        *places: int,
        **row: str,
    ) -> None:
        groups, before = profile
        sums = groups.sums(people)
        after = PERCENT * ratio(sums[:, places].sum(axis=1), sums.sum(axis=1))
        for label, (low, _), published, reconciled in zip(
            groups.labels, groups.bounds, before, after, strict=True
        ):
            ledger.record(
                table,
                f"percent of {who} aged {label}",
                published,
                reconciled,
                against=f"population_by_age and {TYPE_TABLE}",
                rule="age profile, fitted to the pyramid and the households",
                limit=PERCENT_LIMIT,
                age_min=low,
                **row,
            )

    for sex, people in zip(SEXES, persons, strict=True):
        record(
            COUPLES,
            f"{sex}s",
            _percents(_couples(sources, sex), COUPLES),
            people,
            PARTNER,
            PARENT,
            sex=sex,
        )
    both = persons.sum(axis=0)
    record(ALONE, "people", _percents(sources[ALONE], ALONE), both, SINGLE)
    groups, counts = children_of_couples(sources, both[:, COUPLE_CHILD].sum())
    percents = PERCENT * ratio(counts, groups.sums(both.sum(axis=1)))
    record(CHILDREN, "people", (groups, percents), both, COUPLE_CHILD)


def _couples(sources: Sources, sex: str) -> pl.DataFrame:
    return sources[COUPLES].filter(pl.col("sex") == sex)


def _percents(frame: pl.DataFrame, table: str) -> tuple[AgeGroups, Floats]:
    groups = AgeGroups.of_table(frame, table, FIRST_WORKING_AGE, MAX_AGE)
    return groups, groups.values(frame, "percent")
