"""Keep the UI's history true: take in the runs of the command line, and close those that died.

A command runs on a history in memory and leaves it in a file. So it never waits for the UI's
database, and takes no place in its queue.
"""

import gzip
import time
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

import dagster as dg
import psutil
from dagster._core.debug import DebugRunPayload

from pipelines.assets.cases import PARTITION_TAG, SCALES

INBOX = "command-line"
RUNS_KEPT = 20  # for a UI that may never be opened
Status = dg.DagsterRunStatus


def leave_for_the_ui(instance: dg.DagsterInstance, run_id: str, home: Path) -> None:
    """The results are stored by now, so a history that cannot be written is no failure."""
    run = instance.get_run_by_id(run_id)
    assert run is not None
    text = dg.serialize_value(DebugRunPayload.build(instance, run))
    draft = home / INBOX / f"{time.time_ns()}-{run_id}.draft"
    with suppress(OSError):
        draft.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(gzip.compress(text.encode(), compresslevel=1))
        draft.replace(draft.with_suffix(".gz"))
        for old in sorted(draft.parent.iterdir())[:-RUNS_KEPT]:
            old.unlink()


def take_in_commands(instance: dg.DagsterInstance) -> int:
    """Returns how many there were."""
    files = sorted((Path(instance.root_directory) / INBOX).glob("*.gz"))
    for file in files:
        try:
            left = dg.deserialize_value(
                gzip.decompress(file.read_bytes()).decode(), DebugRunPayload
            )
        except Exception:  # Damaged, or from another Dagster. The warehouse still has the results.
            left = None
        if left is not None and not instance.has_run(left.dagster_run.run_id):
            _add(instance, left)
        file.unlink(missing_ok=True)
    return len(files)


def _add(instance: dg.DagsterInstance, left: DebugRunPayload) -> None:
    run = left.dagster_run
    if case := run.tags.get(PARTITION_TAG):
        instance.add_dynamic_partitions(SCALES, [case.partition("|")[0]])
    instance.add_snapshot(left.job_snapshot)
    instance.add_snapshot(left.execution_plan_snapshot)
    instance.add_run(run)
    for entry in left.event_list:
        event = entry.dagster_event
        instance.store_event(entry)
        if event is not None and event.is_job_event:
            when = datetime.fromtimestamp(entry.timestamp, UTC)
            instance.run_storage.handle_run_event(run.run_id, event, when)


def fail_dead_runs(instance: dg.DagsterInstance, starting_up: bool = False) -> None:
    """A run whose process was killed would hold the queue for ever.

    One that has no process yet is dead only if the UI that was starting it is gone.
    """
    statuses = [Status.STARTED, Status.CANCELING, *([Status.STARTING] if starting_up else [])]
    for run in instance.get_runs(dg.RunsFilter(statuses=statuses)):
        starts = instance.all_logs(run.run_id, dg.DagsterEventType.RUN_START)
        dead = not _is_alive(starts[-1]) if starts else starting_up
        now = instance.get_run_by_id(run.run_id)  # It may have ended well in the meantime.
        if dead and now is not None and not now.is_finished:
            instance.report_run_failed(run, "Its process was killed. Launch it again.")


def _is_alive(start: dg.EventLogEntry) -> bool:
    try:
        process = psutil.Process(start.get_dagster_event().pid)
        # A later process may have been given the same number.
        return process.create_time() <= start.timestamp and process.status() != psutil.STATUS_ZOMBIE
    except psutil.Error:
        return False
