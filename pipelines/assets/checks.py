"""The checks of the stages, as asset checks. A blocking one stops what comes after it."""

from typing import Any

import dagster as dg
import polars as pl

from pipelines.assets import previews
from pipelines.stages.checking import POPULATION_CHECKS, RUN_CHECKS, Check


def verdict(
    faults: pl.DataFrame, what: str, blocking: bool = True, name: str | None = None
) -> dg.AssetCheckResult:
    return dg.AssetCheckResult(
        check_name=name,
        passed=faults.is_empty(),
        description=f"{faults.height} {what}",
        metadata={} if faults.is_empty() else {"faults": previews.table(faults)},
        severity=dg.AssetCheckSeverity.ERROR if blocking else dg.AssetCheckSeverity.WARN,
    )


def _asset_check(asset: str, check: Check[Any]) -> dg.AssetChecksDefinition:
    @dg.asset_check(
        asset=asset,
        name=check.name,
        description=check.meaning,
        blocking=check.blocking,
    )
    def evaluate(subject: Any) -> dg.AssetCheckResult:
        return verdict(check.faults(subject), check.wording, check.blocking)

    return evaluate


# The checks of single tables are run by the assets of those tables.
CHECKS = (
    *(_asset_check("population", check) for check in POPULATION_CHECKS if not check.table),
    *(_asset_check("simulation", check) for check in RUN_CHECKS if not check.table),
)
