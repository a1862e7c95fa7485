import polars as pl
import pytest
from population_samples import edited, embedded, france, with_tables

from population import build_population, impossible_households, parse_scale
from sources import read_table
from sources.errors import InputError


@pytest.mark.parametrize("text", ["4700", "1/4700", "1:4700", " 1 / 4 700 ", "1/4,700", "4700.0"])
def test_a_scale_is_read_as_people_type_it(text):
    assert parse_scale(text) == 4700


@pytest.mark.parametrize("text", ["", "0", "0.5", "-3", "2/4700", "1/0", "nan", "4,7", "9" * 400])
def test_other_scales_are_refused(text):
    with pytest.raises(InputError, match="1/4700"):
        parse_scale(text)


@pytest.mark.parametrize(
    ("scale", "seed", "message"),
    [
        (1e5, 0, "64027 or less"),
        (0.5, 0, "1 or more"),
        (float("nan"), 0, "1 or more"),
        (4700, -1, "negative"),
    ],
)
def test_settings_that_cannot_work_are_refused(scale, seed, message):
    with pytest.raises(InputError, match=message):
        build_population(embedded(), scale, seed)


@pytest.mark.parametrize(
    ("table", "column", "value", "where", "message"),
    [
        (
            "population_by_age",
            "persons",
            pl.col("persons") * 2,
            {},
            "households_by_type contradicts population_by_age on all persons.*gap of 63,635,530",
        ),
        (
            "households_by_type",
            "persons",
            5e6,
            {"household_type": "man_alone"},
            "man_alone.*gap of 703,745",
        ),
        (
            "households_by_size",
            "percent",
            70,
            {"size": 1},
            "households_by_size contradicts households_by_type on percent of size 1",
        ),
        (
            "living_alone_by_age",
            "percent",
            60,
            {"age_min": 40},
            "couples_by_age and living_alone_by_age contradict each other at 40-54",
        ),
        (
            "couples_by_age",
            "percent",
            80,
            {"age_min": 15},
            "couples_by_age asks for 80.0% at 15-19.*no cell can carry",
        ),
        ("part_time", "age_max", 30, {"age_min": 25}, "part_time: age 31 is in 0 age groups"),
        (
            "occupation_shares",
            "percent",
            10,
            {"age_min": 25},
            "occupation_shares.*25-49.*gap of 70",
        ),
        (
            "employment_figures",
            "value",
            3,
            {"figure": "self_employed_percent"},
            "firm_sizes needs .* directors.*gap of",
        ),
        (
            "employment_figures",
            "value",
            2e7,
            {"figure": "public_employees"},
            r"public_employment contradicts employment_figures \(public_employees\)",
        ),
        (
            "firm_sizes",
            "establishments",
            pl.col("establishments") / 1000,
            {},
            "firm_sizes contradicts population_by_age",
        ),
        (
            "calibration_targets",
            "france_2014",
            8e5,
            {"indicator": "vacancies"},
            "vacancies.*in thousands",
        ),
        (
            "calibration_targets",
            "france_2014",
            None,
            {"indicator": "ftc_share"},
            "calibration_targets.*ftc_share",
        ),
        ("activity_rates", "percent", 0, {}, "nobody in work"),
        (
            "family_figures",
            "value",
            1,
            {"figure": "mean_absolute_age_gap"},
            "mean_absolute_age_gap",
        ),
    ],
)
def test_a_contradiction_names_tables_category_and_gap(table, column, value, where, message):
    sources = with_tables(**{table: edited(table, column, value, **where)})
    with pytest.raises(InputError, match=message):
        build_population(sources, 4700, 0)


def test_differences_of_field_and_rounding_are_recorded():
    record = france(4700).reconciliation
    assert record.filter(category="all persons")["published", "reconciled"].row(0) == (
        64_420_386,
        64_027_958,
    )
    sizes = record.filter(table_name="households_by_size")
    assert (sizes["published"].sum(), sizes["reconciled"].sum()) == pytest.approx((99.9, 100))


def test_households_published_in_round_thousands_are_reconciled():
    rounded = edited("households_by_type", "persons", 4_297_000, household_type="man_alone")
    population = build_population(with_tables(households_by_type=rounded), 4700, 0)
    record = population.reconciliation.filter(category="persons in man_alone")
    assert record["published", "reconciled"].rows() == [(4_297_000, 4_296_255)]
    assert population.individuals.height == 13_623


def test_a_smaller_country_needs_only_its_own_counts():
    sources = with_tables(
        population_by_age=edited("population_by_age", "persons", pl.col("persons") / 6),
        households_by_type=embedded()["households_by_type"].with_columns(
            pl.col("households", "persons") / 6
        ),
        firm_sizes=edited("firm_sizes", "establishments", pl.col("establishments") / 6),
        employment_figures=edited(
            "employment_figures", "value", 940_000, figure="public_employees"
        ),
        family_figures=edited("family_figures", "value", 48_000, figure="separations_per_year"),
        calibration_targets=edited(
            "calibration_targets", "france_2014", 130, indicator="vacancies"
        ),
    )
    people = build_population(sources, 1000, 0).individuals
    assert people.height == 10_671
    assert impossible_households(people).is_empty()


def test_rates_of_0_and_100_are_met():
    sources = with_tables(
        activity_rates=edited("activity_rates", "percent", 100, age_band="35-39"),
        unemployment_rates=edited("unemployment_rates", "percent", 0, age_band="35-39"),
        part_time=edited("part_time", "percent", 0),
        calibration_targets=edited("calibration_targets", "france_2014", 0, indicator="vacancies"),
        employment_figures=edited("employment_figures", "value", 0, figure="public_employees"),
    )
    population = build_population(sources, 4700, 0)
    people = population.individuals
    assert set(people.filter(pl.col("age").is_between(35, 39))["state"]) == {
        "oec",
        "ftc",
        "director",
    }
    assert population.jobs["status", "hours"].unique().rows() == [("filled", 35)]


@pytest.mark.parametrize("year", [1975, 1995, 2019])
def test_another_years_pyramid_and_activity_rates(shared, year):
    pyramid, activity = (
        read_table(table, shared / "data" / file, year).frame
        for table, file in (
            ("population_by_age", "demography/raw/donnees_pyramide_act_fm.csv"),
            ("activity_rates", "labour/raw/t101.csv"),
        )
    )
    people = build_population(
        with_tables(population_by_age=pyramid, activity_rates=activity), 500, 0
    ).individuals
    assert people.height == round(pyramid["persons"].sum() / 500)
    assert impossible_households(people).is_empty()
    women = people.filter(pl.col("age").is_between(55, 59), sex="female")
    active = 1 - women["state"].is_in(["inactive", "student", "retired"]).mean()
    assert 100 * active == pytest.approx(
        activity.filter(sex="female", age_band="55-59")["percent"].item(), abs=0.1
    )
