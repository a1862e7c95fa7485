"""Draw one of our tables from the user's sheets: the steps of tidying, in order."""

from dataclasses import replace
from typing import Any

import polars as pl

from sources.errors import InputError
from sources.layouts.recipe import MAPPING_FILE
from sources.layouts.spans import Span
from sources.layouts.units import PERCENT, UNITS
from sources.layouts.vocabulary import UNIT
from sources.reading import fold, is_number
from sources.schema import Classes, Steps, TableSpec
from sources.tables import EMBEDDED, SourceTable
from sources.tidying import plausibility
from sources.tidying.coverage import cover, split_totals
from sources.tidying.life_table import by_age_reached
from sources.tidying.model import Cell, Findings, Reading, Row
from sources.tidying.rows import duplicate_error, rows_of
from sources.tidying.selection import select
from sources.tidying.totals import check_totals, settle_shares

SIGNIFICANT_DIGITS = 12  # drops the noise that a change of unit leaves

Part = list[Reading]  # the sheets of one file that one recipe reads


def tidy(embedded: SourceTable, parts: list[Part], year: int | None) -> SourceTable:
    """The table that `parts` supply together. `embedded` is the one that it replaces."""
    spec = embedded.spec
    findings = Findings()
    origin = ", ".join(dict.fromkeys(r.sheet.grid.file for part in parts for r in part))
    rows = _read(embedded, parts, year, findings)
    if spec.key:
        rows = _complete_figures(embedded, parts, rows, origin, findings)
    detail, totals = split_totals(spec, rows, origin)
    rows = cover(spec, detail, origin, findings)
    check_totals(spec, detail, totals, findings)
    if spec.shares_over:
        rows = settle_shares(spec, rows, origin, findings)
    plausibility.check_rates(spec, rows)
    if spec.name == "households_by_type":
        plausibility.check_household_sizes(rows)
    if spec.name == "death_rates" and parts[0][0].recipe.ages == "completed":
        findings.note("Risks between birthdays are converted to risks by the age reached.")
        rows = by_age_reached(rows)
    frame = pl.DataFrame([_columns(spec, row) for row in rows], schema=spec.columns)
    if frame.is_empty():
        raise InputError(f"{origin} holds no row of {spec.name}. Check the file.")
    plausibility.check_magnitude(spec, frame, embedded.frame, origin, findings)
    years = findings.years or ({spec.year} if frame.equals(embedded.frame) else set())
    if len(years) > 1:
        findings.note(f"Its files are of {' and '.join(map(str, sorted(years)))}.")
    held = next(iter(years)) if len(years) == 1 else None
    return SourceTable(spec, frame, origin, held, tuple(findings.notes), _field(parts))


def _read(
    embedded: SourceTable, parts: list[Part], year: int | None, findings: Findings
) -> list[Row]:
    spec = embedded.spec
    rows: dict[Cell, Row] = {}
    for part in parts:
        records = select(spec, part, year, findings)
        for row in rows_of(spec, records, _units(embedded), findings):
            if row.cell in rows:
                places = (rows[row.cell].place, row.place)
                raise duplicate_error(spec, row.cell, places, f"Keep one in {MAPPING_FILE}.")
            rows[row.cell] = row
    return list(rows.values())


def _units(embedded: SourceTable) -> dict[str, str]:
    """Our unit for each figure of a table of single figures."""
    key, frame = embedded.spec.key, embedded.frame
    if key is None:
        return {}
    if UNIT in frame.columns:
        return dict(frame.select(key.name, UNIT).rows())
    return {
        name: str(PERCENT) if "percent" in name else "years" if "age_gap" in name else str(UNITS)
        for name in key.required
    }


def _complete_figures(
    embedded: SourceTable, parts: list[Part], rows: list[Row], origin: str, findings: Findings
) -> list[Row]:
    """Put single figures in our order, with what the file does not say of them."""
    spec = embedded.spec
    name = spec.dimensions[0].name
    given = {str(row.cell[0]): row for row in rows}
    patches = all(name in part[0].recipe.set for part in parts)
    completed = []
    for ours in embedded.frame.iter_rows(named=True):
        values = {measure.name: ours[measure.name] for measure in spec.measures}
        if row := given.pop(ours[name], None):
            kept = {m.name: values[m.name] for m in spec.measures if m.optional and patches}
            completed.append(replace(row, values=row.values | kept))
        elif patches:
            completed.append(Row((ours[name],), values, {t: ours[t] for t in spec.texts}, EMBEDDED))
    if patches:
        changed = ", ".join(str(row.cell[0]) for row in rows)
        findings.note(f"It supplies {changed}; the other rows are the embedded ones.")
    elif left_out := embedded.frame.height - len(completed):
        findings.note(f"It leaves out {left_out} of the embedded table's rows.")
    completed += [given[key] for key in sorted(given)]
    return [_with_texts(spec, row, origin) for row in completed]


def _with_texts(spec: TableSpec, row: Row, origin: str) -> Row:
    for column in spec.texts:
        text = row.texts.get(column, "")
        if is_number(text) or (column == UNIT and not text):
            raise InputError(
                f"{row.place}: {row.cell[0]} needs words in the column {column}. Add them, and "
                "check that no comma has cut a number in two."
            )
    return replace(row, texts={column: row.texts.get(column) or origin for column in spec.texts})


def _columns(spec: TableSpec, row: Row) -> dict[str, Any]:
    columns: dict[str, Any] = dict(row.texts)
    for dimension, label in zip(spec.dimensions, row.cell, strict=True):
        if isinstance(label, Span) and isinstance(dimension, Classes):
            columns |= {f"{dimension.name}_min": label.low, f"{dimension.name}_max": label.high}
        elif isinstance(label, Span) and isinstance(dimension, Steps):
            columns[dimension.name] = label.low
        else:
            columns[dimension.name] = str(label)
    for name, value in row.values.items():
        columns[name] = None if value is None else float(f"{value:.{SIGNIFICANT_DIGITS}g}")
    return columns


def _field(parts: list[Part]) -> str | None:
    """The population that the file says it covers, in INSEE's footnote "Champ : ..."."""
    notes = (line for part in parts for reading in part for line in reading.sheet.footnotes)
    stated = (line for line in notes if fold(line).startswith(("champ ", "field ")))
    return next((line.partition(":")[2].strip() for line in stated), None)
