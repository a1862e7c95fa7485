"""One asset for each published table."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import dagster as dg
from pydantic import Field

from pipelines.assets import previews
from pipelines.assets.resources import ui_default, ui_number
from pipelines.identity import content_id
from sources import CATALOGUE, Sources, SourceTable, load_sources
from sources.folder import files_of

GROUP = "sources"
READ_WITH = "read with"


class SourcesConfig(dg.Config):
    directory: str | None = Field(
        default=None,
        description="A folder of tables that replace the embedded ones. Empty for none. If not "
        "set: the folder last read since the UI started, or else that of `worksim ui --sources`.",
    )
    year: int | None = Field(
        default=None, description="The year to take from files that hold several."
    )

    @classmethod
    def of(cls, folder: Path | None, year: int | None) -> "SourcesConfig":
        return cls(directory=str(folder.absolute()) if folder else "", year=year)

    @property
    def folder(self) -> Path | None:
        return Path(self.directory).expanduser() if self.directory else None

    def completed(self, instance: dg.DagsterInstance) -> "SourcesConfig":
        """What is left unsaid stays as it was, so that no job undoes an earlier choice."""
        if self.directory is not None:
            return self
        before = SourcesConfig(directory=ui_default("sources") or "", year=ui_number("year"))
        reading = last_reading(instance)
        if reading is not None and reading.when > float(ui_default("started") or 0):
            before = reading.config
        return SourcesConfig(directory=before.directory, year=self.year or before.year)

    def load(self) -> Sources:
        return load_sources(self.folder, self.year)


@dataclass(frozen=True)
class Reading:
    run_id: str
    when: float
    config: SourcesConfig
    stamp: str


def last_reading(instance: dg.DagsterInstance) -> Reading | None:
    keys = [source_key(name) for name in CATALOGUE]  # Dagster goes through them twice.
    events = instance.get_latest_materialization_events(keys)
    latest = max(filter(None, events.values()), key=lambda event: event.timestamp, default=None)
    if latest is None or latest.asset_materialization is None:
        return None
    noted = latest.asset_materialization.metadata[READ_WITH].value
    assert isinstance(noted, dict)
    return Reading(
        latest.run_id, latest.timestamp, SourcesConfig(**noted["config"]), noted["stamp"]
    )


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
    config = config.completed(context.instance)
    stamp = folder_stamp(config.folder)
    for name, table in config.load().tables.items():
        if source_key(name) not in context.selected_asset_keys:
            continue
        metadata: dict[str, Any] = {
            "origin": table.origin,
            "year": table.year,
            "notes": " ".join([*table.notes, *(f"Warning: {each}" for each in table.warnings)]),
            "dagster/row_count": table.frame.height,
            READ_WITH: {"config": config.model_dump(exclude_none=True), "stamp": stamp},
        }
        if previews.wanted(context):
            metadata["preview"] = previews.table(table.frame)
        # The version is that of the figures, so only a real change makes the population stale.
        version = dg.DataVersion(table.fingerprint)
        yield dg.Output(table, name, metadata=metadata, data_version=version)


SOURCE_INPUTS = {name: dg.AssetIn(source_key(name)) for name in CATALOGUE}

ASSETS = (source_tables,)
