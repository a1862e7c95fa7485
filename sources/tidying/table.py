"""Draw one of our tables from the user's sheets: the steps of tidying, in order."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import polars as pl

from sources.catalogue import PYRAMID
from sources.errors import InputError
from sources.layouts.places import france_in
from sources.layouts.recipe import MAPPING_FILE
from sources.layouts.spans import Span
from sources.schema import Classes, Steps, TableSpec
from sources.tables import SourceTable
from sources.tidying import field, plausibility, resemblance
from sources.tidying.ages import settle_ages
from sources.tidying.coverage import cover, split_totals
from sources.tidying.model import Cell, Findings, Part, Row
from sources.tidying.repeats import duplicate_error
from sources.tidying.rows import rows_of
from sources.tidying.selection import select
from sources.tidying.single_figures import complete_figures, figure_units
from sources.tidying.totals import check_totals, settle_shares

SIGNIFICANT_DIGITS = 12  # drops the noise that a change of unit leaves


def tidy(embedded: SourceTable, parts: list[Part], year: int | None) -> SourceTable:
    """The table that `parts` supply together. `embedded` is the one that it replaces."""
    spec = embedded.spec
    findings = Findings()
    origin = ", ".join(dict.fromkeys(r.sheet.grid.file for part in parts for r in part))
    rows = _read(embedded, parts, year, findings)
    if spec.key:
        rows = complete_figures(embedded, parts, rows, origin, findings)
    detail, totals = split_totals(spec, rows, origin)
    rows = cover(spec, detail, origin, findings)
    check_totals(spec, detail, totals, findings)
    if spec.shares_over:
        with _naming_stray_cells(embedded, rows, origin):
            rows = settle_shares(spec, rows, origin, findings)
    plausibility.check_rates(spec, rows)
    rows = settle_ages(spec, rows, findings)
    frame = _frame(spec, rows)
    if frame.is_empty():
        raise InputError(f"{origin} holds no row of {spec.name}. Check the file.")
    with _naming_stray_cells(embedded, rows, origin):
        plausibility.check_magnitude(spec, frame, embedded.frame, origin, findings)
        if "sex" in spec.columns:
            plausibility.check_sexes_agree(spec, frame, embedded.frame, origin)
    is_ours = frame.equals(embedded.frame)
    years = findings.years or ({spec.year} if is_ours else set())
    if len(years) > 1:
        findings.note(f"Its files are of {' and '.join(map(str, sorted(years)))}.")
    held = next(iter(years)) if len(years) == 1 else None
    places = tuple(row.place for row in rows)
    covered = field.stated(rows) or (spec.field if is_ours else None)
    table = SourceTable(spec, frame, origin, held, field=covered, places=places)
    warnings = [*field.doubts(spec, rows), *findings.warnings]
    if not is_ours:
        declared = parts[0][0].recipe.field
        warnings += resemblance.doubts(table, embedded, not declared or bool(france_in(declared)))
        if spec.name == PYRAMID:
            findings.note(resemblance.totals(table, embedded))
    return replace(table, notes=tuple(findings.notes), warnings=tuple(warnings))


def _read(
    embedded: SourceTable, parts: list[Part], year: int | None, findings: Findings
) -> list[Row]:
    spec = embedded.spec
    rows: dict[Cell, Row] = {}
    for part in parts:
        records = select(spec, part, year, findings)
        for row in rows_of(spec, records, figure_units(embedded), findings):
            if row.cell in rows:
                places = (rows[row.cell].place, row.place)
                raise duplicate_error(spec, row.cell, places, f"Keep one in {MAPPING_FILE}.")
            rows[row.cell] = row
    return list(rows.values())


@contextmanager
def _naming_stray_cells(embedded: SourceTable, rows: list[Row], origin: str) -> Iterator[None]:
    """One cell can spoil a whole table's sum or mean: the error then leads to its line."""
    try:
        yield
    except InputError as error:
        spec, places = embedded.spec, tuple(row.place for row in rows)
        table = SourceTable(spec, _frame(spec, rows), origin, None, places=places)
        if stray := resemblance.stray_cells(table, embedded):
            raise InputError(f"{error} See {stray}") from None
        raise


def _frame(spec: TableSpec, rows: list[Row]) -> pl.DataFrame:
    return pl.DataFrame([_columns(spec, row) for row in rows], schema=spec.columns)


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
