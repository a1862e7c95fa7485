"""Materialise assets for the command line: in this process, passing values in memory."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import dagster as dg

from pipelines import console
from pipelines.assets.checks import CHECKS
from pipelines.assets.resources import Compute, WarehouseFile
from pipelines.definitions import ASSETS
from warehouse import check_usable

# Dagster's own log would bury our messages, and print a traceback for each user's mistake.
QUIET = {"console": {"config": {"log_level": "CRITICAL"}}}


def materialise(
    asset: str,
    config: Mapping[str, dg.Config],
    warehouse: Path,
    workers: int | None = None,
    cluster: str | None = None,
) -> dg.ExecuteInProcessResult:
    """Materialise an asset and all that it needs, with their checks. `config` is by asset name."""
    check_usable(warehouse)
    resources: dict[str, Any] = {
        "io_manager": dg.mem_io_manager,
        "warehouse": WarehouseFile(path=str(warehouse)),
        "compute": Compute(workers=workers, cluster=cluster),
    }
    try:
        with dg.DagsterInstance.ephemeral(settings={"telemetry": {"enabled": False}}) as instance:
            result = dg.materialize(
                [*ASSETS, *CHECKS],
                selection=dg.AssetSelection.assets(asset).upstream(),
                resources=resources,
                run_config=dg.RunConfig(ops=dict(config), loggers=QUIET),
                instance=instance,
            )
    except dg.DagsterExecutionInterruptedError:
        raise KeyboardInterrupt from None
    for check in result.get_asset_check_evaluations():
        if not check.passed:
            console.say(f"Warning: {check.description}.", style="yellow")
    return result
