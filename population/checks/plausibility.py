"""Find households that could not exist."""

import numpy as np
import polars as pl

from population.model import (
    ADULT_AGE,
    MAX_MOTHER_GAP,
    MAX_PARTNER_GAP,
    MIN_PARENT_GAP,
)

CHUNK = 4_000_000  # households at a time, which bounds memory at full scale


def impossible_households(individuals: pl.DataFrame) -> pl.DataFrame:
    """One row (household_id, problem) for each rule that a household breaks."""
    people = individuals.select("household_id", pl.col("age").cast(pl.Int16), "sex", "role")
    last = int(np.max(people["household_id"].to_numpy(), initial=0))
    return pl.concat(
        _problems(people.lazy().filter(pl.col("household_id").is_between(first, first + CHUNK - 1)))
        for first in range(0, last + 1, CHUNK)
    )


def _problems(people: pl.LazyFrame) -> pl.DataFrame:
    age, role = pl.col("age"), pl.col("role")
    is_parent = role.is_in(["partner", "lone_parent"])

    def age_if(condition: pl.Expr) -> pl.Expr:
        return pl.when(condition).then(age)

    households = (
        people.with_columns(
            parent_age=age_if(is_parent),
            mother_age=age_if(is_parent & (pl.col("sex") == "female")),
            child_age=age_if(role == "child"),
            independent_age=age_if(role != "child"),
            **{name: role == name for name in ("single", "partner", "lone_parent", "child")},
        )
        .group_by("household_id")
        .agg(
            pl.col("single", "partner", "lone_parent", "child").sum(),
            size=pl.len(),
            youngest_independent=pl.col("independent_age").min(),
            younger_parent=pl.col("parent_age").min(),
            older_parent=pl.col("parent_age").max(),
            mother=pl.col("mother_age").max(),
            youngest_child=pl.col("child_age").min(),
            eldest_child=pl.col("child_age").max(),
        )
        .collect()
    )
    column = pl.col
    rules = {
        "a minor lives without a parent": column("youngest_independent") < ADULT_AGE,
        "a child has no parent": (column("child") > 0) & column("younger_parent").is_null(),
        "the partners are not two": ~column("partner").is_in([0, 2]),
        "a lone parent has no child, or is not the only parent": (column("lone_parent") > 0)
        & ((column("child") == 0) | (column("lone_parent") + column("partner") > 1)),
        "the role single and living alone disagree": (column("single") > 0)
        != (column("size") == 1),
        "the partners' ages are too far apart": column("older_parent") - column("younger_parent")
        > MAX_PARTNER_GAP,
        "a parent is too young for a child": column("younger_parent") - column("eldest_child")
        < MIN_PARENT_GAP,
        "the mother is too old for a child": column("mother") - column("youngest_child")
        > MAX_MOTHER_GAP,
    }
    found = (
        households.filter(broken).select("household_id", problem=pl.lit(text))
        for text, broken in rules.items()
    )
    return pl.concat(found).sort("household_id", "problem")
