"""`worksim history` and `--as-of`, as a user types them."""

import re

import pytest
from typer.testing import CliRunner

import warehouse
import worksim as notebook
from pipelines.cli import app
from sources.errors import InputError
from warehouse.report.contents import read_contents

SMALL = ("--scale", 9400, "--warmup", 4, "--replications", 2, "--workers", 1)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("history") / "worksim.duckdb"


def shown(path, *arguments):
    words = [*map(str, (*arguments, *SMALL, "--warehouse", path))]
    result = CliRunner().invoke(app, words, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return " ".join(result.stdout.split())


def test_history_is_stored_scored_and_reported(path):
    text = shown(path, "history", "--until", 2022)
    rows = warehouse.query(path, "FROM history WHERE indicator = 'unemployment_rate' ORDER BY year")
    assert rows["year"].to_list() == list(range(2014, 2023))
    assert rows["observed"].is_null().to_list() == [False] * 6 + [True] * 3
    error = (rows["simulated_change"] - rows["observed_change"])[1:].abs().mean()
    assert re.search(rf"unemployment_rate 2015-2019 {error:.2f} ", text)

    [section] = [each for each in read_contents(path, []).sections if each.name == "history"]
    [chart] = [each for each in section.parts if getattr(each, "title", "") == "Unemployment rate"]
    assert set(chart.data["series"]) == {"Simulated", "Observed", "Statistical rule"}

    population = notebook.build_population(9400, warehouse=path)
    again = notebook.history(population, until=2022, replications=2, warmup=4)
    assert again.id == rows["run_id"][0]


def test_causes_are_printed_and_drawn(tmp_path):
    path = tmp_path / "worksim.duckdb"
    text = shown(path, "history", "--until", 2015, "--causes")
    assert re.search(r"demand [+-].* renewals-2015 [+-].* interactions [+-]", text)
    [section] = [each for each in read_contents(path, []).sections if each.name == "history"]
    [chart] = [
        each for each in section.parts if getattr(each, "name", "") == "causes-activity-rate"
    ]
    assert chart.data["label"].gather([0, -1]).to_list() == ["demand", "interactions"]


def test_a_comparison_as_of_2024_is_in_its_law_and_its_euros(path):
    text = shown(path, "compare", "minimum-wage-plus-10", "--as-of", 2024, "--weeks", 13)
    assert "amounts are in euros of 2024" in text
    assert "minimum_wage goes from 1398.7 in 2024 to 1538.57" in text
    value = "SELECT value, status FROM comparison_values WHERE name = 'minimum_wage'"
    assert warehouse.query(path, value).row(0) == (1398.7, "law")
    lowest = "SELECT variant FROM effects WHERE indicator = 'wage_p10' AND year IS NULL"
    assert warehouse.query(path, lowest).item() > 1520


def test_a_later_run_is_not_set_beside_the_targets_of_2014(path):
    text = shown(path, "run", "--as-of", 2016, "--weeks", 13, "--set", "minimum_wage=1500")
    assert "target" not in text
    own = "JOIN runs USING (run_id) WHERE as_of = 2016"
    assert warehouse.query(path, f"SELECT count(target) FROM target_fit {own}").item() == 0
    lowest = f"SELECT mode(round(full_time_wage)) FROM final_individuals {own}"
    assert warehouse.query(path, lowest).item() == 1500
    assert "fit" not in [each.name for each in read_contents(path, []).sections]


@pytest.mark.parametrize(
    "arguments",
    [
        ("history", "--until", 2025),
        ("run", "--as-of", 2013),
        ("compare", "no-ftc", "--as-of", 2030),
        ("sweep", "rsa_base", 600, "--as-of", 0),
    ],
)
def test_a_year_outside_the_range_is_refused(path, arguments):
    with pytest.raises(InputError, match=f"{arguments[-2]} is {arguments[-1]}: .*2014 to 2024"):
        shown(path, *arguments)
