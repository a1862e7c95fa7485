"""The report."""

from pathlib import Path

import dagster as dg
from pydantic import Field

from pipelines.assets.resources import WarehouseFile
from pipelines.assets.storage import GROUP, stored_run
from pipelines.options import DEFAULT_REPORT


class ReportConfig(dg.Config):
    ids: list[str] = Field([], description="The results to show; the latest of each kind if empty.")
    output: str = Field(
        str(DEFAULT_REPORT), description="The HTML file, from the warehouse's folder."
    )


@dg.asset(group_name=GROUP, deps=[stored_run], kinds={"html"})
def report(config: ReportConfig, warehouse: WarehouseFile) -> dg.MaterializeResult:
    """One page with the latest run, comparison, sweep and territory, from the warehouse alone."""
    from warehouse.report import write_report  # matplotlib would slow every command's start.

    path = Path(warehouse.path)
    output = path.resolve().parent / Path(config.output).expanduser()
    write_report(path, output, config.ids)
    return dg.MaterializeResult(metadata={"file": dg.MetadataValue.path(output)})


ASSETS = (report,)
