"""No result is lost or half written, whatever other processes, signals or the disk do."""

import signal
from contextlib import contextmanager

import duckdb
import pytest
import warehouse_samples as samples

import warehouse
from warehouse import waiting

# Enough rows for DuckDB to write blocks to the file before it commits.
LARGE = 30_000
WHOLE = (1, LARGE * len(samples.STOCKS), LARGE * len(samples.FLOWS))
ABSENT = (0, 0, 0)


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "worksim.duckdb"
    warehouse.save(path, samples.population(), samples.run("run-earlier"))
    return path


def counts(path, key):
    """Rows of this run in runs, stocks and flows, once whatever waits is loaded."""
    count = "(SELECT count(*) FROM {} WHERE run_id = $1)".format
    sql = f"SELECT {count('runs')} AS a, {count('stocks')} AS b, {count('flows')} AS c"
    return warehouse.query(path, sql, [key]).row(0)


def assert_sound(path):
    """What was there is still there, and a later run lands and clears any leftover."""
    warehouse.save(path, samples.run("run-later"))
    for key in ("run-earlier", "run-later"):
        assert counts(path, key) == (1, len(samples.STOCKS), len(samples.FLOWS))
    assert not waiting.folder(path).exists()


# The process signals itself on the nth call of a function, which fixes the moment exactly.
MOMENTS = {
    "while writing the waiting files": ("warehouse.waiting.given_columns", 2, ABSENT),
    "before the waiting files are renamed": ("os.fsync", 1, ABSENT),
    "between two tables of the transaction": ("warehouse.store.select_rows", 2, WHOLE),
    "after the commit": ("warehouse.waiting.discard", 1, WHOLE),
}


@pytest.mark.parametrize(
    ("moment", "death"),
    [(moment, signal.SIGKILL) for moment in MOMENTS]
    + [(moment, signal.SIGINT) for moment in list(MOMENTS)[::2]],
)
def test_a_run_is_whole_or_absent_after_a_signal(path, moment, death):
    function, call, expected = MOMENTS[moment]
    writer = samples.start(
        f"""
        signal.signal(signal.SIGINT, signal.default_int_handler)
        original, calls = {function}, []
        def signalling(*arguments):
            calls.append(1)
            if len(calls) == {call}:
                signal.raise_signal({int(death)})
            return original(*arguments)
        {function} = signalling
        warehouse.save(path, samples.run("run-a", replications={LARGE}))
        """,
        path,
    )
    writer.communicate()
    assert writer.returncode == -death
    with warehouse.connection.reading(path) as plain_client:
        seen = plain_client.sql("SELECT count(*) FROM stocks WHERE run_id = 'run-a'").fetchall()
    assert seen[0][0] == (WHOLE[1] if moment == "after the commit" else 0)
    assert counts(path, "run-a") == expected
    assert_sound(path)


def test_a_process_killed_while_creating_the_file_leaves_no_broken_one(tmp_path):
    path = tmp_path / "worksim.duckdb"
    script = """
        warehouse.migrations._declare = lambda *_: signal.raise_signal(signal.SIGKILL)
        warehouse.save(path, samples.run("run-earlier"))
    """
    samples.start(script, path).communicate()
    assert not path.exists()
    assert_sound(path)


@pytest.mark.parametrize(
    ("room", "message", "expected"),
    [
        ("2000", "could not be written beside", ABSENT),
        ("path.stat().st_size", "Finished results are kept", WHOLE),
    ],
    ids=["for the waiting files", "for the warehouse"],
)
def test_a_full_disk_gives_a_message_and_spoils_nothing(path, room, message, expected):
    writer = samples.start(
        f"""
        import resource
        run = samples.run("run-a", replications={LARGE})
        resource.setrlimit(resource.RLIMIT_FSIZE, ({room}, {room}))
        try:
            warehouse.save(path, run)
        except warehouse.WarehouseError as error:
            print(error)
        """,
        path,
    )
    said, complaints = writer.communicate()
    assert message in said, complaints
    assert counts(path, "run-a") == expected
    assert_sound(path)


@contextmanager
def notebook(path, read_only):
    holder = samples.start(
        f"held = duckdb.connect(path, {read_only}); print(flush=True); sys.stdin.read()", path
    )
    holder.stdout.readline()
    try:
        yield holder
    finally:
        holder.communicate()


@pytest.mark.parametrize("read_only", [True, False])
def test_results_wait_while_another_program_holds_the_file(
    path, read_only, worksim, caplog, monkeypatch
):
    monkeypatch.setattr("warehouse.connection.PATIENCE_SECONDS", 0)
    with notebook(path, read_only) as holder:
        assert not warehouse.save(path, samples.population(), samples.run("run-a"))
        assert f"PID {holder.pid}" in caplog.text
        assert "Close that connection" in caplog.text
        assert warehouse.recall(path, "runs", "run-a")
        with warehouse.connect_to_result(path, "run-a") as connection:
            hires = "SELECT persons FROM flows WHERE run_id = 'run-a' AND reason = 'hire'"
            assert connection.sql(hires).fetchall() == [(200.0,)]
        asked = worksim("sql", "SELECT run_id FROM runs", "--format", "csv")
        assert f"PID {holder.pid}" in asked.stderr
        assert (asked.returncode, asked.stdout) == (
            (0, "run_id\nrun-earlier\n") if read_only else (2, "")
        )
    asked = worksim("sql", "SELECT run_id FROM runs ORDER BY ALL", "--format", "csv")
    assert asked.stdout.split() == ["run_id", "run-a", "run-earlier"]
    assert_sound(path)


def test_results_wait_for_a_connection_of_the_same_process(path, caplog, monkeypatch):
    monkeypatch.setattr("warehouse.connection.PATIENCE_SECONDS", 0)
    with duckdb.connect(path):
        assert not warehouse.save(path, samples.run("run-a"))
    assert "this very program" in caplog.text
    assert counts(path, "run-a")[0] == 1


def test_runs_at_once_all_land_in_a_file_that_none_had_made(tmp_path):
    path = tmp_path / "worksim.duckdb"
    script = f"""
        run = samples.run("{{}}", replications={LARGE})
        print(flush=True); sys.stdin.read()
        assert warehouse.save(path, samples.population(), run)
    """
    writers = [samples.start(script.format(key), path) for key in ("run-a", "run-b", "run-a")]
    for writer in writers:
        writer.stdout.readline()
    for writer in writers:
        writer.stdin.close()
    assert [writer.wait() for writer in writers] == [0, 0, 0]
    assert not waiting.deliveries(path)
    assert counts(path, "run-a") == counts(path, "run-b") == WHOLE
    assert warehouse.query(path, "SELECT count(*) FROM households").item() == 1
