"""Views and macros, on the story in `warehouse_samples`, worked out by hand."""

import polars as pl
import pytest
import warehouse_samples as samples
from warehouse_samples import FLOWS, STOCKS, YOUNG

import warehouse
from sources.categories import STATES


def ask(record, sql):
    with warehouse.in_memory(record) as connection:
        return connection.sql(sql).fetchall()


@pytest.mark.parametrize("replications", [1, 3])
def test_the_flow_matrix_is_yearly_and_a_mean_over_replications(replications):
    matrix = ask(
        samples.run(replications=replications),
        "SELECT * EXCLUDE run_id FROM flow_matrix ORDER BY ALL",
    )
    # One agent in two weeks is 100 x 26 people a year. Rates are over the weeks spent at risk.
    assert matrix == [
        ("ftc", "ftc", 2600, pytest.approx(52 * 1 / 2)),
        ("oec", "outside", 2600, pytest.approx(52 * 1 / (5 + 4))),
        ("unemployed", "ftc", 5200, pytest.approx(52 * 2 / (10 + 8))),
    ]


IMBALANCES = "SELECT week, age_band, state, gap FROM worker_imbalances ORDER BY ALL"


def test_a_sound_run_has_no_imbalance():
    assert ask(samples.run(replications=2), IMBALANCES) == []


def test_an_unrecorded_move_shows_in_both_its_cells():
    assert ask(samples.run(flows=FLOWS[:-1]), IMBALANCES) == [
        (2, "20-24", "unemployed", -1),
        (2, "25-29", "unemployed", 1),
    ]


def test_a_cell_that_vanishes_shows_in_that_week_and_the_next():
    stocks = [row for row in STOCKS if row != (1, *YOUNG, "ftc", 2)]
    assert ask(samples.run(stocks=stocks), IMBALANCES) == [
        (1, "20-24", "ftc", -2),
        (2, "20-24", "ftc", 2),
    ]


@pytest.mark.parametrize(
    ("converted_to", "expected"), [("oec", []), ("ftc", [(2, "ftc", -1), (2, "oec", 1)])]
)
def test_jobs_balance_through_creation_and_conversion(converted_to, expected):
    cell = {"replication": 0, "occupation": "middle", "agents": 1, "week": [1, 2]}
    stocks = pl.DataFrame(cell | {"contract": ["ftc", "oec"], "status": ["vacant", "filled"]})
    flows = pl.DataFrame(
        cell
        | {"contract": "ftc", "to_contract": ["ftc", converted_to], "reason": "any"}
        | {"from_status": ["none", "vacant"], "to_status": ["vacant", "filled"]}
    )
    run = samples.run(job_stocks=stocks, job_flows=flows)
    assert ask(run, "SELECT week, contract, gap FROM job_imbalances ORDER BY ALL") == expected


@pytest.mark.parametrize(
    ("group", "expected"),
    [
        ("sex := 'male'", [("oec", "outside", 2600)]),
        ("occupation := 'manager', ages := '50-64'", [("oec", "outside", 2600)]),
        ("ages := '15-24'", [("ftc", "ftc", 2600), ("unemployed", "ftc", 5200)]),
        ("ages := '25-59'", []),
        ("sex := 'female', occupation := 'manager'", []),
    ],
)
def test_the_matrix_of_a_group(group, expected):
    sql = f"SELECT from_state, to_state, persons_per_year FROM group_matrix(latest_run(), {group})"
    assert sorted(ask(samples.run(), sql)) == expected


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("'run-a', sex := 'women'", "female or male"),
        ("'run-a', ages := '18-24'", "whole five-year bands"),
        ("'run-a', ages := '50-24'", "whole five-year bands"),
        ("'run-a', occupation := 'cadre'", "blue_collar, middle or manager"),
        ("'run-z'", "No such run"),
    ],
)
def test_a_group_that_the_tables_cannot_give_is_an_error(stored, arguments, message):
    with pytest.raises(warehouse.WarehouseError, match=message):
        warehouse.query(stored, f"FROM wide_matrix({arguments})")


def test_the_wide_matrix_has_the_states_in_order_and_zeros(stored):
    wide = warehouse.query(stored, "FROM wide_matrix('run-a')")
    assert wide.columns == ["from_state", *STATES]
    assert wide.select("from_state", "ftc", "outside").rows() == [
        ("oec", 0, 2600),
        ("ftc", 2600, 0),
        ("unemployed", 5200, 0),
    ]


def test_reasons_and_weekly_rates():
    run = samples.run(replications=2)
    assert ask(run, "SELECT persons_per_year FROM flow_reasons WHERE reason = 'hire'") == [(5200,)]
    rates = "SELECT DISTINCT COLUMNS('_rate') FROM weekly_rates WHERE week = 1"
    assert ask(run, rates) == [pytest.approx((100 * 8 / 14, 100 * 6 / 14, 100))]
    assert ask(run, "SELECT DISTINCT ftc_share FROM weekly_rates WHERE week = 1") == [(200 / 6,)]


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    path = tmp_path_factory.mktemp("views") / "worksim.duckdb"
    for key, values in {"run-a": [10.0, 12.0, 14.0], "run-b": [11.0, 15.0, None]}.items():
        frame = pl.DataFrame({"replication": [0, 1, 2], "indicator": "x", "value": values})
        warehouse.save(path, samples.run(key, indicators=frame))
    return path


def test_means_and_differences_come_with_their_standard_errors(stored):
    means = "SELECT mean, standard_error FROM indicator_means WHERE run_id = 'run-a'"
    assert warehouse.query(stored, means).row(0) == pytest.approx((12, 2 / 3**0.5))
    # The pairs differ by 1 and 3: a standard deviation of sqrt(2), over sqrt(2) pairs.
    compared = warehouse.query(stored, "FROM compare_runs('run-a', 'run-b')")
    assert compared.row(0)[1:] == pytest.approx((11, 13, 2, 1, 2))
