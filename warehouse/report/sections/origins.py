"""The sources, assumptions and settings behind a run or a comparison."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

import polars as pl

from warehouse.captions.dates import starting_point
from warehouse.captions.effects import run_financing
from warehouse.report.parts import Section, Table
from warehouse.report.stored import Stored
from warehouse.report.wording import counted, number
from warehouse.schema import SCHEMA

VALUE_TABLES = {"runs": "run_values", "comparisons": "comparison_values"}
STATUSES = {
    "changed": "Values that are not the default",
    "assumption": "Our assumptions",
    "calibrated": "Calibrated parameters",
    "published": "Parameters as the paper gives them",
    "law": "The law",
}


def section(run: Stored) -> Section:
    changes = json.loads(run.row["settings"]).get("changes", [])
    text = "All that decides the run. The same figures, settings and version give the same tables."
    text = " ".join([text, *run_financing(run.connection, run.id)])
    parts = [
        *changes_table(f"What scenario “{run.row['scenario']}” changes", changes),
        *tables(run),
    ]
    return Section("origins", "Sources and settings", text, parts)


def protocol(result: Stored) -> str:
    row = result.row
    return (
        f"{counted(row['replications'], 'replication')} of {counted(row['weeks'], 'week')}, after "
        f"{row['warmup_weeks']} of warm-up, with one agent for {number(row['scale'])} people "
        f"and seed {row['seed']}."
    ) + starting_point(row["as_of"])


def changes_table(title: str, changes: Sequence[dict[str, Any]]) -> Iterator[Table]:
    rows = [
        (
            name,
            _exact(value),
            change["week"],
            "new contracts" if change["new_contracts_only"] else "all",
        )
        for change in changes
        for name, value in change["values"].items()
    ]
    if rows:
        columns = ["Name", "New value", "From week", "Applies to"]
        yield Table("changes", title, pl.DataFrame(rows, columns, orient="row"))


def settings_table(result: Stored) -> Table:
    register = SCHEMA.registers[result.register]
    rows = [
        (column.name, _exact(result.row[column.name]), column.comment)
        for column in register.columns
        if column.name not in ("settings", "requested_at") and result.row[column.name] is not None
    ]
    settings = pl.DataFrame(rows, ["Setting", "Value", "Meaning"], orient="row")
    return Table("settings", "Settings", settings, folded=True)


def tables(result: Stored) -> Iterator[Table]:
    key = SCHEMA.registers[result.register].key
    yield settings_table(result)
    sources = result.ask(f"""
        SELECT table_name AS "Table", year AS "Year", publisher AS "Publisher",
            publication AS "Publication", field AS "Field"
        FROM source_tables JOIN {result.register} USING (population_id) WHERE {key} = $id
        ORDER BY table_name
    """)
    yield Table("sources", f"Source tables ({sources.height})", sources, folded=True)
    doubts = result.ask(f"""
        SELECT table_name AS "Table", warnings AS "Warning"
        FROM source_tables JOIN {result.register} USING (population_id)
        WHERE {key} = $id AND warnings IS NOT NULL ORDER BY table_name
    """)
    if doubts.height:
        yield Table("source-warnings", "Source tables that drew a warning", doubts)
    values = result.ask(f"FROM {VALUE_TABLES[result.register]} WHERE {key} = $id")
    for status, title in STATUSES.items():
        rows = [
            {"Name": row["name"], "Value": _exact(row["value_list"] or row["value"])}
            | {"Unit": row["unit"], "Meaning": row["description"]}
            | ({"Source": row["source"]} if status == "law" else {})
            for row in values.filter(status=status).iter_rows(named=True)
        ]
        if rows:
            heading = f"{title} ({len(rows)})"
            yield Table(f"values-{status}", heading, pl.DataFrame(rows), folded=status != "changed")


def _exact(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(_exact, value))
    return f"{value:.7g}" if isinstance(value, float) else str(value)
