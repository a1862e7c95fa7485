"""A mishap heals, or gets one line that names the cause and the remedy."""

import stat
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest
import warehouse_samples as samples

import warehouse
from warehouse import WarehouseError, waiting


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setattr("warehouse.connection.PATIENCE_SECONDS", 0)
    path = tmp_path / "worksim.duckdb"
    warehouse.save(path, samples.population(), samples.run("run-a"))
    return path


def stored(path):
    return warehouse.query(path, "SELECT run_id FROM runs ORDER BY ALL")["run_id"].to_list()


def overwrite(file, offset, content):
    with file.open("r+b") as handle:
        handle.seek(offset)
        handle.write(content)


@pytest.mark.parametrize(("has_checksums", "zeros"), [(True, 1), (True, 200), (False, 200)])
def test_only_the_damaged_delivery_is_set_aside(path, caplog, has_checksums, zeros):
    damaged, _ = (waiting.deliver(path, [samples.run(key)]) for key in ("run-b", "run-c"))
    overwrite(damaged / "0-stocks.parquet", 4, bytes(zeros))
    if not has_checksums:
        (damaged / waiting.CHECKSUMS).unlink()
    assert not warehouse.recall(path, "runs", "run-b")
    assert stored(path) == ["run-a", "run-c"]
    assert "0-stocks.parquet is damaged" in caplog.text
    assert damaged.with_suffix(".unreadable").is_dir()


@pytest.mark.parametrize("name", ["worksim.duckdb", "link.duckdb"])
def test_a_notebook_keeps_its_lock_and_is_told_what_an_answer_leaves_out(path, caplog, name):
    path.with_name("link.duckdb").symlink_to(path)
    with duckdb.connect(path.with_name(name), read_only=True):
        assert not warehouse.save(path, samples.run("run-b"))
        assert warehouse.query(path, "SELECT latest_run()").item() == "run-a"
        assert "leave out what still waits: run-b" in caplog.text
        _, complaint = samples.start("duckdb.connect(path)", path).communicate()
        assert "Could not set lock" in complaint
    assert stored(path) == ["run-a", "run-b"]


def test_a_connection_that_may_write_is_told_to_be_read_only(path):
    with duckdb.connect(path), pytest.raises(WarehouseError, match="read_only=True"):
        stored(path)


def test_a_question_mark_is_refused_before_any_work(tmp_path):
    (tmp_path / "why?").mkdir()
    with pytest.raises(WarehouseError, match=r"because of the \?"):
        warehouse.check_usable(tmp_path / "why?" / "worksim.duckdb")


def test_anyone_may_take_the_lock(path):
    assert path.with_name("worksim.duckdb.lock").stat().st_mode & stat.S_IWOTH


def test_a_corrupt_block_names_the_file(path):
    warehouse.save(path, samples.run("run-b", replications=30_000))
    with duckdb.connect(path, read_only=True) as connection:
        blocks = "SELECT max(block_id) FROM pragma_storage_info('flows')"
        [(block,)] = connection.execute(blocks).fetchall()
    overwrite(path, 3 * 4096 + block * 2**18 + 100, b"x" * 64)
    with pytest.raises(WarehouseError, match=r"worksim\.duckdb is damaged.*Restore a copy"):
        warehouse.query(path, "FROM flows")


@pytest.mark.parametrize("loss", ["DROP TABLE households", "ALTER TABLE households DROP size"])
def test_a_lost_table_is_refused_before_any_work_and_the_rest_is_read(path, loss):
    with duckdb.connect(path) as connection:
        connection.execute(loss)
    with pytest.raises(WarehouseError, match=r"worksim\.duckdb has lost .* table households"):
        warehouse.check_usable(path)
    assert stored(path) == ["run-a"]


def test_a_lost_view_is_made_again(path):
    with duckdb.connect(path) as connection:
        connection.execute("DROP VIEW flow_matrix")
    assert warehouse.query(path, "FROM flow_matrix").height == 3


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("arguments", [["runs"], ["sql", "FROM runs", "--format", "csv"]])
def test_a_full_standard_output_is_one_line(path, arguments):
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-P", "-m", "pipelines", *arguments]
        done = subprocess.run(command, cwd=path.parent, stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)
    assert b"No space left" in done.stderr
