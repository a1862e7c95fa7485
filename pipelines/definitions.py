"""Everything that Dagster knows about. The UI and the command line both start from here."""

import warnings

import dagster as dg

from pipelines.assets import (
    calibration,
    experiments,
    population,
    report,
    simulation,
    sources,
    storage,
    territory,
    territory_calibration,
)
from pipelines.assets.checks import CHECKS
from pipelines.assets.resources import ui_resources
from pipelines.jobs.experiments import EXPERIMENT_JOBS
from pipelines.jobs.runs import JOBS
from pipelines.jobs.sensors import source_files_changed

# Dagster is pinned, and its notes on its own interface are of no use to our users.
warnings.filterwarnings("ignore", category=dg.BetaWarning)

ASSETS = (
    *sources.ASSETS,
    *population.ASSETS,
    *simulation.ASSETS,
    *storage.ASSETS,
    *report.ASSETS,
    *experiments.ASSETS,
    *calibration.ASSETS,
    *territory.ASSETS,
    *territory_calibration.ASSETS,
)

definitions = dg.Definitions(
    assets=ASSETS,
    asset_checks=CHECKS,
    jobs=[*JOBS, *EXPERIMENT_JOBS, territory.JOB, territory_calibration.JOB],
    sensors=[source_files_changed],
    resources=ui_resources(),
    # A process for each step would spend longer importing than working.
    executor=dg.in_process_executor,
)
