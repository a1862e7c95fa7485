"""Notice what happens outside the UI: an edited source file, a command, a killed run."""

import dagster as dg

from pipelines.assets.sources import SourcesConfig, folder_stamp, last_reading
from pipelines.jobs.runs import read_sources
from pipelines.ui import history

LOOK_EVERY_SECONDS = 5


@dg.sensor(
    job=read_sources,
    minimum_interval_seconds=LOOK_EVERY_SECONDS,
    default_status=dg.DefaultSensorStatus.RUNNING,
)
def source_files_changed(context: dg.SensorEvaluationContext) -> dg.RunRequest | dg.SkipReason:
    """Reads the sources again when a file changes in the folder from which they were last read."""
    if (reading := last_reading(context.instance)) is None:
        return dg.SkipReason("The sources have not been read yet.")
    if reading.config != SourcesConfig().completed(context.instance):
        return dg.SkipReason("The UI was started on other sources, and has not read them yet.")
    stamp = folder_stamp(reading.config.folder)
    if stamp == reading.stamp:
        return dg.SkipReason("No file has changed.")
    # The key keeps a file that cannot be read from being tried again before it is mended.
    return dg.RunRequest(
        run_key=f"{reading.run_id} {stamp}",
        run_config={"ops": {"sources": {"config": reading.config.model_dump(exclude_none=True)}}},
    )


@dg.sensor(
    minimum_interval_seconds=LOOK_EVERY_SECONDS, default_status=dg.DefaultSensorStatus.RUNNING
)
def runs_ended_elsewhere(context: dg.SensorEvaluationContext) -> dg.SkipReason:
    """Adds the runs of the command line to the history, and marks killed runs as failed."""
    history.fail_dead_runs(context.instance)
    return dg.SkipReason(f"{history.take_in_commands(context.instance)} command(s) taken in.")
