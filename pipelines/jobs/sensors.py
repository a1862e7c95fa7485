"""Notice that a source file was edited, so that the UI shows what depends on it as stale."""

import dagster as dg

from pipelines.assets.sources import SourcesConfig, folder_stamp, source_key
from pipelines.jobs.runs import read_sources
from sources import CATALOGUE

LOOK_EVERY_SECONDS = 5


@dg.sensor(
    job=read_sources,
    minimum_interval_seconds=LOOK_EVERY_SECONDS,
    default_status=dg.DefaultSensorStatus.RUNNING,
)
def source_files_changed(context: dg.SensorEvaluationContext) -> dg.RunRequest | dg.SkipReason:
    """Reads the sources again when a file changes in the folder from which they were last read."""
    keys = [source_key(name) for name in CATALOGUE]  # Dagster goes through them twice.
    events = context.instance.get_latest_materialization_events(keys)
    latest = max(filter(None, events.values()), key=lambda event: event.timestamp, default=None)
    if latest is None or latest.asset_materialization is None:
        return dg.SkipReason("The sources have not been read yet.")
    reading = latest.asset_materialization.metadata["read with"].value
    assert isinstance(reading, dict)
    stamp = folder_stamp(SourcesConfig(**reading["config"]).folder)
    if stamp == reading["stamp"]:
        return dg.SkipReason("No file has changed.")
    # The key keeps a file that cannot be read from being tried again before it is mended.
    return dg.RunRequest(
        run_key=f"{latest.run_id} {stamp}",
        run_config={"ops": {"sources": {"config": reading["config"]}}},
    )
