"""The Dagster instance of one command: in memory, with an event log that is little but a list."""

from typing import Any

import dagster as dg
from dagster._core.instance import InstanceType
from dagster._core.launcher.sync_in_memory_run_launcher import SyncInMemoryRunLauncher
from dagster._core.run_coordinator import DefaultRunCoordinator
from dagster._core.storage.event_log import InMemoryEventLogStorage
from dagster._core.storage.noop_compute_log_manager import NoOpComputeLogManager
from dagster._core.storage.root import TemporaryLocalArtifactStorage
from dagster._core.storage.runs import InMemoryRunStorage

# Most of a run's events. They tell a user nothing, and each takes a write to the UI's database.
PLUMBING = {
    *("STEP_INPUT", "LOADED_INPUT", "STEP_OUTPUT", "HANDLED_OUTPUT", "LOGS_CAPTURED"),
    *("ENGINE_EVENT", "RESOURCE_INIT_STARTED", "RESOURCE_INIT_SUCCESS"),
}


class _EventList(InMemoryEventLogStorage):
    """Only materialisations go through SQL, where later steps look up their inputs' versions."""

    def __init__(self) -> None:
        super().__init__()
        self._entries: list[dg.EventLogEntry] = []

    def store_event(self, event: dg.EventLogEntry) -> None:
        if event.asset_materialization is not None:
            super().store_event(event)
        if event.dagster_event is None or event.dagster_event.event_type_value not in PLUMBING:
            self._entries.append(event)

    def get_logs_for_run(self, *_: Any, **__: Any) -> list[dg.EventLogEntry]:
        return self._entries


def instance_for_one_run() -> dg.DagsterInstance:
    return dg.DagsterInstance(
        instance_type=InstanceType.EPHEMERAL,
        local_artifact_storage=TemporaryLocalArtifactStorage(),
        run_storage=InMemoryRunStorage(),
        event_storage=_EventList(),
        compute_log_manager=NoOpComputeLogManager(),
        run_coordinator=DefaultRunCoordinator(),
        run_launcher=SyncInMemoryRunLauncher(),
        settings={"telemetry": {"enabled": False}},
    )
