"""Storing, repeating and deleting results."""

import shutil

import polars as pl
import pytest
import warehouse_samples as samples

import warehouse
from warehouse import WarehouseError, waiting


@pytest.fixture
def path(tmp_path):
    return tmp_path / "worksim.duckdb"


def rows(path, sql):
    return warehouse.query(path, sql).rows()


def test_a_stored_run_has_its_key_its_settings_and_persons_at_its_scale(path):
    assert warehouse.save(path, samples.population(), samples.run())
    assert rows(path, "SELECT run_id, agents, persons FROM flows WHERE reason = 'hire'") == [
        ("run-a", 2, 200.0)
    ]
    assert rows(path, "SELECT settings->>'$.values.demand_factor' FROM runs") == [("0.9",)]
    assert not waiting.folder(path).exists()


def test_a_repeat_is_not_stored_twice_but_becomes_the_latest_run(path):
    warehouse.save(path, samples.population(), samples.run("run-a"))
    warehouse.save(path, samples.population(), samples.run("run-b"))
    assert rows(path, "SELECT latest_run()") == [("run-b",)]
    warehouse.save(path, samples.population(), samples.run("run-a"))
    assert rows(path, "SELECT latest_run()") == [("run-a",)]
    assert warehouse.recall(path, "runs", "run-b")
    assert rows(path, "SELECT latest_run()") == [("run-b",)]
    assert not warehouse.recall(path, "runs", "run-c")
    assert rows(path, "SELECT count(*) FROM stocks") == [(2 * len(samples.STOCKS),)]
    assert rows(path, "SELECT count(*) FROM households") == [(1,)]


def test_an_undefined_indicator_is_null_so_that_averages_skip_it(path):
    values = pl.DataFrame({"replication": [0, 1], "indicator": "x", "value": [3.0, float("nan")]})
    warehouse.save(path, samples.run(indicators=values))
    assert rows(path, "SELECT avg(value), count(value) FROM indicators") == [(3.0, 1)]


def test_quotes_and_wildcards_in_names_are_only_text(tmp_path):
    path = tmp_path / "l'été [1]* x=1" / "week=9.csv"
    path.parent.mkdir()
    name = "'); DROP TABLE runs; --"
    warehouse.save(path, samples.run(name, scenario=name))
    assert rows(path, "SELECT run_id, scenario FROM runs") == [(name, name)]
    assert rows(path, "SELECT max(week) FROM stocks") == [(2,)]


def test_frames_that_do_not_match_the_schema_are_refused():
    with pytest.raises(ValueError, match="indicators lacks the columns"):
        samples.run(indicators=pl.DataFrame({"indicator": ["x"]}))
    with pytest.raises(ValueError, match="no table households"):
        samples.run(households=samples.population().tables["households"])


def test_a_value_that_cannot_load_stores_nothing_and_blocks_no_later_run(path):
    values = pl.DataFrame({"replication": ["first"], "indicator": "x", "value": 1.0})
    with pytest.raises(WarehouseError, match="are not in it"):
        warehouse.save(path, samples.population(), samples.run(indicators=values))
    warehouse.save(path, samples.run("run-b"))
    assert rows(path, "SELECT run_id FROM runs") == [("run-b",)]
    assert rows(path, "FROM populations") == []


@pytest.mark.parametrize("damage", ["truncated", "missing", "manifest"])
def test_damaged_waiting_files_are_set_aside(path, damage, caplog):
    delivery = waiting.deliver(path, [samples.run("run-a")])
    flows = delivery / "0-flows.parquet"
    if damage == "truncated":
        flows.write_bytes(flows.read_bytes()[:100])
    elif damage == "missing":
        flows.unlink()
    else:
        (delivery / waiting.MANIFEST).write_text("{")
    warehouse.save(path, samples.run("run-b"))
    assert rows(path, "SELECT DISTINCT run_id FROM stocks") == [("run-b",)]
    assert "set aside" in caplog.text


def test_results_left_waiting_by_a_newer_version_are_left_for_it(path):
    ours = waiting.deliver(path, [samples.run("run-a")])
    theirs = ours.rename(ours.with_name("1-format-999.ready"))
    warehouse.save(path, samples.run("run-b"))
    assert rows(path, "SELECT run_id FROM runs") == [("run-b",)]
    theirs.rename(ours)
    assert rows(path, "SELECT count(*) FROM runs") == [(2,)]


def test_the_file_alone_holds_everything(path, tmp_path):
    warehouse.save(path, samples.run())
    copy = shutil.copy(path, tmp_path / "sent.duckdb")
    assert rows(copy, "SELECT count(*) FROM flows") == [(len(samples.FLOWS),)]


def test_deleting_a_run_takes_its_rows_and_no_others(path, worksim):
    warehouse.save(path, samples.population(), samples.run("run-a"), samples.run("run-b"))
    assert worksim("runs", "delete", "run-a").returncode == 0
    for table in ("runs", "stocks", "flows"):
        assert rows(path, f"SELECT DISTINCT run_id FROM {table}") == [("run-b",)]
    listing = worksim("runs").stdout
    assert "run-b" in listing
    assert "pop-a" in listing
    assert "run-a" not in listing


def test_a_warehouse_named_before_the_subcommand_is_the_one_used(path, worksim):
    other = path.with_name("other.duckdb")
    for each in (path, other):
        warehouse.save(each, samples.run())
    assert worksim("runs", "--warehouse", other, "delete", "run-a").returncode == 0
    assert rows(other, "FROM runs") == []
    assert len(rows(path, "FROM runs")) == 1


def test_a_refused_deletion_deletes_nothing(path):
    warehouse.save(path, samples.population(), samples.run("run-a"), samples.run("run-b"))
    with pytest.raises(WarehouseError, match="pop-a is used by run-b"):
        warehouse.delete(path, ["pop-a", "run-a"])
    with pytest.raises(WarehouseError, match="no result 'run-z'"):
        warehouse.delete(path, ["run-a", "run-z"])
    assert rows(path, "SELECT count(DISTINCT run_id) FROM stocks") == [(2,)]
    warehouse.delete(path, ["pop-a", "run-a", "run-b"])
    assert rows(path, "FROM households") == []
