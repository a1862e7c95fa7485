"""Which results a report shows, and in which sections."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import duckdb

from warehouse.errors import WarehouseError
from warehouse.queries import connect
from warehouse.report.parts import Chart, Section
from warehouse.report.sections import (
    careers,
    comparison,
    fit,
    flows,
    headlines,
    history,
    jobs,
    origins,
    population,
    rates,
    sweep,
    territory,
    wages,
)
from warehouse.report.stored import Stored
from warehouse.report.summary import Finding, findings
from warehouse.schema import SCHEMA

_SINCE_2014 = "run_id IN (SELECT run_id FROM history)"
# Each kind of result, in the report's order: its register, its rows there, and its sections.
KINDS = {
    "comparison": ("comparisons", "swept IS NULL", (comparison,)),
    "sweep": ("comparisons", "swept IS NOT NULL", (sweep,)),
    "history": ("runs", _SINCE_2014, (history,)),
    "run": (
        "runs",
        f"NOT {_SINCE_2014}",
        (headlines, flows, jobs, rates, wages, careers, fit, population, origins),
    ),
    "territory": ("territory_runs", "true", (territory,)),
    "population": ("populations", "true", (population,)),
}


@dataclass(frozen=True)
class Contents:
    summary: list[Finding]
    sections: list[Section]


def read_contents(warehouse: Path, ids: Sequence[str]) -> Contents:
    with connect(warehouse) as connection:
        stored = list(_stored(connection))
        chosen = [_named(stored, each, warehouse) for each in dict.fromkeys(ids)] or _latest(stored)
        if not chosen:
            raise WarehouseError(f"{warehouse} holds nothing to report. Try `worksim run` first.")
        chosen.sort(key=lambda each: list(KINDS).index(each[0]))
        kinds = [kind for kind, _ in chosen]
        sections = []
        for place, (kind, result) in enumerate(chosen):
            rank = kinds[: place + 1].count(kind)
            for module in KINDS[kind][2]:
                if module is fit and result.row["as_of"] not in (None, 2014):
                    continue  # the targets are of 2014
                section = _without_empty_charts(module.section(result))
                sections.append(_numbered(section, rank) if kinds.count(kind) > 1 else section)
        return Contents([found for each in chosen for found in findings(*each)], sections)


def _stored(connection: duckdb.DuckDBPyConnection) -> Iterator[tuple[str, Stored]]:
    """Kind by kind, the one last asked for coming last."""
    for kind, (register, condition, _) in KINDS.items():
        rows = connection.table(register).filter(condition).order("requested_at").pl()
        for row in rows.iter_rows(named=True):
            yield kind, Stored(connection, register, row[SCHEMA.registers[register].key], row)


def _latest(stored: Sequence[tuple[str, Stored]]) -> list[tuple[str, Stored]]:
    latest = dict(stored)
    if "run" in latest:  # whose sections include its own population
        latest.pop("population", None)
    return list(latest.items())


def _named(stored: Sequence[tuple[str, Stored]], key: str, warehouse: Path) -> tuple[str, Stored]:
    for kind, result in stored:
        if result.id == key:
            return kind, result
    raise WarehouseError(
        f"{warehouse} holds no run, comparison, sweep, territory run or population {key!r}. "
        "`worksim runs` lists them."
    )


def _without_empty_charts(section: Section) -> Section:
    kept = [
        part for part in section.parts if not (isinstance(part, Chart) and part.data.is_empty())
    ]
    return replace(section, parts=kept)


def _numbered(section: Section, rank: int) -> Section:
    """Tell apart the sections and charts of several results of one kind."""
    parts = [
        replace(part, name=f"{part.name}-{rank}") if isinstance(part, Chart) else part
        for part in section.parts
    ]
    return Section(f"{section.name}-{rank}", f"{section.title} ({rank})", section.text, parts)
