"""The folder, beside the warehouse, for Dagster's settings, history and last values."""

import json
from importlib.resources import files
from pathlib import Path

import dagster as dg

from pipelines import identity, options
from pipelines.assets.cases import CUSTOM, SCALES
from pipelines.ui import history
from warehouse.connection import beside

SCALES_OFFERED = [f"1/{options.DEFAULT_SCALE}", "1/1000", CUSTOM]


def home_of(warehouse: Path) -> Path:
    return beside(warehouse, "dagster")


def prepare(home: Path) -> Path:
    """Make it ready for the UI, whatever became of the last one. Returns its workspace file."""
    home.mkdir(exist_ok=True)
    (home / "dagster.yaml").write_bytes((files(__package__) / "dagster.yaml").read_bytes())
    with dg.DagsterInstance.from_config(str(home)) as instance:
        instance.add_dynamic_partitions(SCALES, SCALES_OFFERED)
        history.fail_dead_runs(instance, starting_up=True)
        history.take_in_commands(instance)
    module = {
        "module_name": "pipelines.definitions",
        "location_name": "worksim",
        "working_directory": str(identity.PACKAGES),
    }
    workspace = home / "workspace.yaml"
    workspace.write_text(json.dumps({"load_from": [{"python_module": module}]}), encoding="utf-8")
    return workspace
