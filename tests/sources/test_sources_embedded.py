"""The embedded figures against the tidied publications from which they were taken."""

import csv
from collections import Counter

import pytest
from source_samples import embedded

from sources import CATALOGUE, load_sources

SEX = {"women": "female", "men": "male"}
METROPOLITAN_2014 = {"geo": "metropolitan_france", "year": "2014"}
BANDS = [f"{age}-{age + 4}" for age in range(15, 65, 5)]


@pytest.fixture(scope="module")
def published(shared):
    def rows(name, **where):
        (path,) = (shared / "data").glob(f"**/{name}.csv")
        with path.open(encoding="utf-8") as file:
            return [row for row in csv.DictReader(file) if where.items() <= row.items()]

    return rows


def ours(table, keys=None):
    """Figures by their labels, as text."""
    rows = embedded(table).rows()
    return {tuple("" if c is None else str(c) for c in row[: keys or -1]): row[-1] for row in rows}


def summed(pairs):
    totals = Counter()
    for key, figure in pairs:
        totals[key] += float(figure)
    return dict(totals)


def test_every_table_says_where_it_comes_from():
    provenance = load_sources().provenance().drop("warnings")
    assert provenance["table_name"].to_list() == list(CATALOGUE)
    assert all(all(row) for row in provenance.rows())
    assert embedded("population_by_age")["persons"].sum() == 64_027_958


@pytest.mark.parametrize(
    ("table", "file", "where", "columns"),
    [
        ("population_by_age", "population_by_age_sex", METROPOLITAN_2014, "sex age population"),
        ("death_rates", "death_probability_2014", {}, "sex age_reached_in_year deaths_per_100000"),
        ("birth_rates", "fertility_by_age_2014", {}, "age_reached_in_year births_per_10000_women"),
        (
            "households_by_size",
            "households_by_size_2014",
            {},
            "household_size percent_of_households",
        ),
        (
            "living_alone_by_age",
            "living_alone_by_age_2014",
            {},
            "age_min age_max percent_living_alone",
        ),
        ("children_of_couples", "children_of_couples_by_age_2014", {}, "age_min age_max children"),
        (
            "households_by_type",
            "households_by_type",
            {"year": "2014"},
            "household_type households persons",
        ),
    ],
)
def test_demographic_tables(published, table, file, where, columns):
    *labels, figure = columns.split()
    pairs = (
        (tuple(row[c].rstrip("+") for c in labels), row[figure]) for row in published(file, **where)
    )
    found = {tuple(label.removesuffix(".0") for label in key): v for key, v in ours(table).items()}
    assert found == summed(pairs)


def test_couples_lie_on_the_line_between_2006_and_2020(published):
    def percent(year, sex, age):
        rows = published("in_couple_by_age_sex", year=year, sex=sex, age_min=age)
        persons = summed((row["in_couple"], row["persons"]) for row in rows)
        return 100 * persons["1"] / sum(persons.values())

    for (sex, age), ours_2014 in ours("couples_by_age", keys=2).items():
        line = (6 * percent("2006", sex, age) + 8 * percent("2020", sex, age)) / 14
        assert ours_2014 == pytest.approx(line, abs=0.05)


@pytest.mark.parametrize("indicator", ["activity_rate", "unemployment_rate"])
def test_survey_rates(published, indicator):
    rows = published("labour_status_by_sex_age", year="2014", indicator=indicator)
    kept = (row for row in rows if row["sex"] in SEX and row["age"] in BANDS)
    assert ours(f"{indicator}s") == summed(((SEX[r["sex"]], r["age"]), r["value"]) for r in kept)


def test_census_statuses(published):
    active = {"employed": "active", "unemployed": "active"}
    counts = summed(
        ((SEX[r["sex"]], r["age"], active.get(r["status"], r["status"])), r["persons"])
        for r in published("census_2013_status_by_sex_age")
    )
    table = ours("students_and_retirees")
    assert table == {cell: counts.get(cell, 0) for cell in table}


def test_census_occupations(published):
    groups = {
        "manual_workers": "blue_collar",
        "clerical_service_workers": "blue_collar",
        "intermediate_occupations": "middle",
        "managers_professionals": "manager",
    }
    assert ours("occupations") == summed(
        ((SEX[r["sex"]], r["age"], groups[r["occupation"]]), r["persons"])
        for r in published("census_2013_occupation_by_sex_age")
        if r["occupation"] in groups and r["age"] in BANDS
    )


def test_contracts(published):
    for (low, high, contract), persons in ours("contracts").items():
        kind = {"oec": "permanent", "ftc": "temporary"}[contract]
        (row,) = published("employees_by_contract_age_2014", age=f"{low}-{high}", contract=kind)
        assert persons == pytest.approx(1000 * float(row["thousands"]))


@pytest.mark.parametrize(
    ("table", "dimension", "counted", "others"),
    [
        ("part_time", "working_time", "part_time", "full_time"),
        ("self_employment", "employment_status", "self_employed family_worker", "employee"),
        (
            "public_employment",
            "employer",
            "state local_government public_hospitals",
            "private not_applicable_or_missing",
        ),
    ],
)
def test_shares_of_the_employed(published, table, dimension, counted, others):
    rows = published("lfs_2012q4_status_parttime_sector_by_sex_age", dimension=dimension)
    thousands = summed(((SEX[r["sex"]], r["age"], r["category"]), r["thousands"]) for r in rows)
    for (sex, low, high), percent in ours(table).items():
        some, rest = (
            sum(thousands.get((sex, f"{low}-{high}", name), 0) for name in names.split())
            for names in (counted, others)
        )
        assert percent == pytest.approx(100 * some / (some + rest), abs=0.051)


def test_firm_sizes(published):
    rows = published("establishments_by_size_2014", field="metropolitan France")
    counts = [float(row["establishments"]) for row in rows if row["employees"][0].isdigit()]
    assert embedded("firm_sizes")["establishments"].to_list() == counts


@pytest.mark.parametrize(
    ("figure", "file", "indicator", "group", "factor"),
    [
        ("mean_age_gap", "couple_age_gap", "mean_gap_man_minus_woman", "", 1),
        ("mean_absolute_age_gap", "couple_age_gap", "mean_absolute_gap", "", 1),
        ("unions_per_year", "couple_formation_separation", "new_unmarried_unions", "", 1),
        ("separations_per_year", "couple_formation_separation", "separations", "25-60", 1),
        ("with_parents_18_24_percent", "leaving_home", "living_with_parents", "18-24", 1),
        ("with_parents_25_29_percent", "leaving_home", "living_with_parents", "25-29", 1),
        (
            "lone_mothers_percent",
            "families_by_children_partial",
            "children_live_with_mother",
            "",
            1,
        ),
        (
            "large_families_percent",
            "families_by_children_partial",
            "families_with_3_or_more_children",
            "all",
            1,
        ),
        ("public_employees", "other_employment_figures", "public_service_employees", "", 1000),
        (
            "self_employed_percent",
            "other_employment_figures",
            "self_employed_share_of_employment",
            "",
            1,
        ),
        (
            "oec_tenure_over_one_year_percent",
            "other_employment_figures",
            "share_of_open_ended_private_employees_with_one_year_tenure_or_more",
            "",
            1,
        ),
    ],
)
def test_single_figures(published, figure, file, indicator, group, factor):
    row = next(row for row in published(file, indicator=indicator) if group in row.get("group", ""))
    figures = ours("family_figures") | ours("employment_figures")
    assert figures[figure,] == factor * float(row["value"])


def test_targets_and_the_tables_taken_from_them(published):
    figures = ("france_2014", "paper_target", "paper_result")
    rows = published("targets")
    assert embedded("calibration_targets").rows() == [
        (row["indicator"], row["unit"], *(float(row[c]) if row[c] else None for c in figures))
        for row in rows
    ]
    targets = {row["indicator"]: float(row["france_2014"]) for row in rows}
    for (occupation, low, high), wage in ours("wages").items():
        assert wage == targets[f"wage_{occupation}_{low}_{high}"]
    for (low, high, occupation), share in ours("occupation_shares").items():
        assert share == targets[f"{occupation}_share_{low}_{high}"]


def test_quarterly_exits_from_unemployment(published):
    figures = dict(embedded("flow_targets")["indicator", "value"].rows())
    rows = published(
        "labour_market_transitions", period="2016", age="15-64", from_state="unemployed"
    )
    assert {name: v for name, v in figures.items() if name.endswith("_quarterly")} == {
        f"unemployed_to_{row['to_state']}_quarterly": float(row["percent_of_origin"])
        for row in rows
        if row["to_state"] != "unemployed"
    }
