"""Everything that Dagster knows about. The UI and the command line both start from here."""

import dagster as dg

from pipelines.assets import (
    calibration,
    experiments,
    history,
    population,
    report,
    simulation,
    sources,
    storage,
    tables,
    territory,
    territory_calibration,
)
from pipelines.assets.checks import CHECKS
from pipelines.assets.resources import ui_resources
from pipelines.jobs.experiments import EXPERIMENT_JOBS
from pipelines.jobs.runs import JOBS
from pipelines.jobs.sensors import runs_ended_elsewhere, source_files_changed
from sources.errors import InputError
from warehouse import WarehouseError

ASSETS = (
    *sources.ASSETS,
    *population.ASSETS,
    *simulation.ASSETS,
    *tables.ASSETS,
    *storage.ASSETS,
    *report.ASSETS,
    *experiments.ASSETS,
    *history.ASSETS,
    *calibration.ASSETS,
    *territory.ASSETS,
    *territory_calibration.ASSETS,
)


@dg.failure_hook
def say_why(context: dg.HookContext) -> None:
    """Repeat a user's mistake in one line, clear of the stack trace."""
    if isinstance(context.op_exception, InputError | WarehouseError):
        context.log.error(str(context.op_exception))


definitions = dg.Definitions(
    assets=[asset.with_hooks({say_why}) for asset in ASSETS],
    asset_checks=CHECKS,
    jobs=[*JOBS, *EXPERIMENT_JOBS, territory.JOB, territory_calibration.JOB],
    sensors=[source_files_changed, runs_ended_elsewhere],
    resources=ui_resources(),
    # A process for each step would spend longer importing than working.
    executor=dg.in_process_executor,
)
