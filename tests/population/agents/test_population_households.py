from collections import defaultdict

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal
from population_samples import FRANCE, embedded, france

from population import build_population, impossible_households, missed_cells
from population.checks.fit_report import report_fit
from population.rounding.margins import define_margins
from population.targets.country import reconcile

CASES = [(4700, 0), (4700, 1), (1000, 0), (100, 0), (12_345.6, 2), *((50_000, s) for s in range(4))]


@pytest.mark.parametrize(("scale", "seed"), CASES)
def test_the_total_and_every_cell_are_met_by_possible_households(scale, seed):
    population = france(scale, seed)
    assert population.individuals.height == pytest.approx(FRANCE / scale, rel=0.001)
    target, fitted = population.fit["target"].to_numpy(), population.fit["fitted"].to_numpy()
    assert (np.abs(fitted - target) <= np.maximum(1, 0.01 * target)).all()
    assert impossible_households(population.individuals).is_empty()


def test_each_household_is_what_its_type_says():
    population = france(1000)
    members = defaultdict(lambda: defaultdict(list))
    for home, role, sex, age in population.individuals["household_id", "role", "sex", "age"].rows():
        members[home][role].append((sex, age))
    assert list(members) == list(range(population.households.height))
    for home, kind, size in population.households.rows():
        roles = members[home]
        assert sum(map(len, roles.values())) == size
        assert (
            set(roles)
            in {
                "man_alone": [{"single"}],
                "woman_alone": [{"single"}],
                "several_persons_no_family": [{"other"}],
                "couple_without_children": [{"partner"}, {"partner", "other"}],
                "couple_with_children": [{"partner", "child"}],
                "lone_parent": [{"lone_parent", "child"}],
            }[kind]
        )
        if kind.startswith("couple"):
            assert [sex for sex, _ in roles["partner"]] == ["female", "male"]
        if kind.endswith("alone"):
            assert roles["single"][0][0] == ("male" if kind == "man_alone" else "female")
        for sex, age in roles["partner"] + roles["lone_parent"]:
            assert age >= 18
            for _, child in roles["child"]:
                assert 15 <= age - child <= (50 if sex == "female" else 70)


def test_the_agents_match_the_published_tables_themselves():
    population, sources = france(100), embedded()
    people = population.individuals
    counted = people.group_by("sex", "age").len()
    published = {(sex, age): persons for sex, age, persons in sources["population_by_age"].rows()}
    assert counted.height == len(published)
    assert all(abs(agents - published[sex, age] / 100) < 1 for sex, age, agents in counted.rows())

    types = dict(population.households["household_type"].value_counts().rows())
    for kind, households, _ in sources["households_by_type"].rows():
        assert abs(types[kind] - households * FRANCE / 64_420_386 / 100) < 1
    sizes = dict(population.households["size"].clip(upper_bound=6).value_counts().rows())
    for size, percent in sources["households_by_size"].rows():
        assert 100 * sizes[size] / population.households.height == pytest.approx(percent, abs=1)
    for sex, low, high, percent in sources["couples_by_age"].rows():
        group = people.filter(pl.col("sex") == sex, pl.col("age").is_between(low, high or 110))
        assert 100 * (group["role"] == "partner").mean() == pytest.approx(percent, abs=3)


def test_ages_within_families_are_likely():
    people = france(100).individuals.with_columns(pl.col("age").cast(pl.Int16))
    women, men = (people.filter(role="partner", sex=sex) for sex in ("female", "male"))
    gaps = men["age"] - women["age"]
    assert gaps.mean() == pytest.approx(2.5, abs=0.5)
    assert gaps.abs().mean() == pytest.approx(4.0, abs=0.5)
    babies = people.filter(age=0).join(women, on="household_id", suffix="_of_mother")
    assert 29 < babies["age_of_mother"].mean() < 33


def test_a_seed_decides_everything():
    again = build_population(embedded(), 4700, 0)
    for name in ("individuals", "households", "firms", "jobs", "fit"):
        assert_frame_equal(getattr(again, name), getattr(france(4700), name), check_exact=True)
    assert not france(4700, 1).individuals.equals(again.individuals)


def test_the_fit_is_counted_from_the_agents():
    population, targets = france(4700), reconcile(embedded())
    spoilt = population.individuals.with_columns(pl.col("age").replace(30, 31))
    others = (population.households, population.firms, population.jobs)
    fit = report_fit(targets, define_margins(embedded(), targets), 4700, spoilt, *others)
    assert missed_cells(fit)["cell"].to_list() == ["female 30", "female 31", "male 30", "male 31"]


@pytest.mark.parametrize(
    ("members", "problem"),
    [
        ("female 65 partner, male 45 partner, male 15 child, male 30 child", None),
        ("male 70 lone_parent, male 10 child", None),
        ("male 17 single", "a minor"),
        ("female 17 partner, male 20 partner", "a minor"),
        ("male 9 child, male 40 other", "no parent"),
        ("female 30 partner, male 30 other", "not two"),
        ("female 30 partner, male 51 partner", "too far apart"),
        ("female 30 lone_parent, male 30 other", "lone parent"),
        ("female 30 single, male 30 other", "single"),
        ("female 40 partner, male 24 partner, male 10 child", "too young"),
        ("female 24 lone_parent, male 30 child", "too young"),
        ("female 61 lone_parent, male 10 child", "too old"),
    ],
)
def test_each_kind_of_impossible_household_is_found(members, problem):
    rows = [(7, *member.split()) for member in members.split(", ")]
    people = pl.DataFrame(rows, schema=["household_id", "sex", "age", "role"], orient="row")
    found = impossible_households(people.cast({"age": pl.UInt8}))
    assert [(home, problem in text) for home, text in found.rows()] == (
        [(7, True)] if problem else []
    )
