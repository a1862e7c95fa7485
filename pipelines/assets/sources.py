"""One asset for each published table."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import dagster as dg
from pydantic import Field

from pipelines.assets import previews
from pipelines.assets.resources import ui_default
from pipelines.identity import content_id
from sources import CATALOGUE, SourceTable, load_sources
from sources.folder import files_of

GROUP = "sources"
_UI_YEAR = ui_default("year")


class SourcesConfig(dg.Config):
    directory: str = Field(
        default=ui_default("sources") or "",
        description="A folder of tables that replace the embedded ones. Empty for none.",
    )
    year: int | None = Field(
        default=int(_UI_YEAR) if _UI_YEAR else None,
        description="The year to take from files that hold several.",
    )

    @property
    def folder(self) -> Path | None:
        return Path(self.directory).expanduser() if self.directory else None


def source_key(name: str) -> dg.AssetKey:
    return dg.AssetKey([GROUP, name])


def folder_stamp(folder: Path | None) -> str:
    """Changes whenever a file of the sources is saved, added or removed, and reads no table."""
    stamps = {}
    for file in files_of(folder) if folder else []:
        with suppress(OSError):  # an editor removes the file for an instant as it saves it
            status = file.stat()
            stamps[str(file)] = (status.st_mtime_ns, status.st_size)
    return content_id("files", stamps)


@dg.multi_asset(
    name="sources",
    outs={
        name: dg.AssetOut(
            key=source_key(name),
            group_name=GROUP,
            is_required=False,
            description=spec.description,
            metadata={
                "unit": spec.unit,
                "embedded figures": f"{spec.publisher}, {spec.table}, {spec.year}",
                "field": spec.field,
                "dagster/column_schema": dg.TableSchema.from_name_type_dict(
                    {column: kind.base_type().__name__ for column, kind in spec.columns.items()}
                ),
            },
        )
        for name, spec in CATALOGUE.items()
    },
    can_subset=True,
)
def source_tables(
    context: dg.AssetExecutionContext, config: SourcesConfig
) -> Iterator[dg.Output[SourceTable]]:
    stamp = folder_stamp(config.folder)
    for name, table in load_sources(config.folder, config.year).tables.items():
        if source_key(name) not in context.selected_asset_keys:
            continue
        metadata: dict[str, Any] = {
            "origin": table.origin,
            "year": table.year,
            "notes": " ".join([*table.notes, *(f"Warning: {each}" for each in table.warnings)]),
            "dagster/row_count": table.frame.height,
            "read with": {"config": config.model_dump(exclude_none=True), "stamp": stamp},
        }
        if previews.wanted(context):
            metadata["preview"] = previews.table(table.frame)
        # The version is that of the figures, so only a real change makes the population stale.
        version = dg.DataVersion(table.fingerprint)
        yield dg.Output(table, name, metadata=metadata, data_version=version)


SOURCE_INPUTS = {name: dg.AssetIn(source_key(name)) for name in CATALOGUE}

ASSETS = (source_tables,)
