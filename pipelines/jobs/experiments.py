"""Jobs for experiments and calibration. Each launch form opens on an example that runs."""

from typing import Any

import dagster as dg

from pipelines import options
from pipelines.assets.cases import UNPICKED_TAGS

REPORTED = ("comparison", "sweep", "history")


def _job(name: str, asset: str, description: str, example: dict[str, Any]) -> Any:
    selection: dg.AssetSelection = dg.AssetSelection.assets(asset).upstream()
    if asset in REPORTED:
        selection |= dg.AssetSelection.assets("report")
    return dg.define_asset_job(
        name,
        selection,
        description=description,
        run_tags=None if asset == "calibration" else UNPICKED_TAGS,
        config={"ops": {asset: {"config": example}}},
    )


EXPERIMENT_JOBS = (
    _job(
        "compare",
        "comparison",
        "What `worksim compare` does: set scenarios against the reference.",
        {"example": "el-khomri"},
    ),
    _job(
        "sweep_a_value",
        "sweep",
        "What `worksim sweep` does: give a parameter or a legal value several levels.",
        {"name": "reservation_utility_decay", "levels": [0, 0.5, 2], "times": True},
    ),
    _job(
        "run_history",
        "history",
        "What `worksim history` does: run France from 2014, and score the model.",
        {"until": options.DEFAULT_UNTIL, "causes": False},
    ),
    _job(
        "screen",
        "screening",
        "What `worksim screen` does: find which parameters drive which indicators.",
        {"trajectories": options.DEFAULT_TRAJECTORIES},
    ),
    _job(
        "calibrate",
        "calibration",
        "What `worksim calibrate` does: fit the parameters to targets.",
        {"targets": options.DEFAULT_TARGETS, "resume": False},
    ),
)
