"""Tell detail from subtotals, and see that the detail covers every cell of the table."""

from dataclasses import replace
from itertools import product

from sources.errors import InputError
from sources.layouts.recipe import MAPPING_FILE
from sources.layouts.spans import Span, parse_span
from sources.schema import Category, Classes, Key, Steps, TableSpec
from sources.tidying.model import ALL, Findings, Label, Row, describe_cell, show_number

LISTED_CELLS = 3
MAX_CLASSES = 500
# INSEE's pyramid ends at a bare 99 that holds everyone older, without saying so.
CUSTOMARY_LAST_AGE = 99


def split_totals(spec: TableSpec, rows: list[Row], origin: str) -> tuple[list[Row], list[Row]]:
    """Detail and totals. A class that holds another class is a subtotal."""
    wide: set[Label] = {ALL}
    spans = {label for row in rows for label in row.cell if isinstance(label, Span)}
    if len(spans) > MAX_CLASSES:
        raise InputError(
            f"{spec.name}: {origin} has {len(spans):,} ages or classes. Check its columns."
        )
    wide |= {span for span in spans if any(span != s and span.contains(s) for s in spans)}
    detail = [row for row in rows if wide.isdisjoint(row.cell)]
    return detail, [row for row in rows if not wide.isdisjoint(row.cell)]


def cover(spec: TableSpec, detail: list[Row], origin: str, findings: Findings) -> list[Row]:
    """Exactly one row for each cell of the table, in the table's order."""
    axes = [_axis(spec, index, detail, origin) for index in range(len(spec.dimensions))]
    by_cell = {row.cell: row for row in detail}
    cells = list(product(*axes))
    if missing := [describe_cell(spec, cell) for cell in cells if cell not in by_cell]:
        more = f" and {len(missing) - LISTED_CELLS} more" if len(missing) > LISTED_CELLS else ""
        zeros = ", with 0 where there is nobody" if spec.measures[0].count else ""
        raise InputError(
            f"{spec.name}: {origin} is missing {'; '.join(missing[:LISTED_CELLS])}{more}. "
            f"Add the rows{zeros}."
        )
    rows = [by_cell[cell] for cell in cells]
    for row in rows:
        _check_values(spec, row)
    for index, dimension in enumerate(spec.dimensions):
        outside = {row.cell[index] for row in detail} - set(axes[index])
        if outside:
            spans = sorted((s for s in outside if isinstance(s, Span)), key=lambda s: s.low)
            shown = ", ".join(map(str, spans))
            if len(spans) > LISTED_CELLS:
                shown = f"{len(spans)} classes, from {spans[0]} to {spans[-1]}"
            findings.note(f"Outside the table's range, and not used: {dimension.name} {shown}.")
        if isinstance(dimension, Steps) and dimension.open_ended:
            rows = _close_top(spec, index, dimension, rows, findings)
    return rows


def _axis(spec: TableSpec, index: int, detail: list[Row], origin: str) -> list[Label]:
    dimension = spec.dimensions[index]
    found = {row.cell[index]: row for row in detail}
    if isinstance(dimension, Key):
        return list(dimension.required or found)
    if isinstance(dimension, Category):
        return [parse_span(label) or label for label in dimension.labels]
    spans = sorted((s for s in found if isinstance(s, Span)), key=lambda span: span.low)
    if isinstance(dimension, Steps):
        return _steps(spec, dimension, spans, found)
    return _classes(spec, dimension, spans, origin)


def _steps(spec: TableSpec, steps: Steps, spans: list[Span], rows: dict[Label, Row]) -> list[Label]:
    end = None if steps.open_ended else steps.limit or steps.last
    used = [span for span in spans if Span(steps.first, end).overlaps(span)]
    for span in used:
        is_top = span.high is None and span.low >= steps.last
        is_top &= steps.open_ended or steps.limit is not None
        if (span.low != span.high and not is_top) or span.low > MAX_CLASSES:
            raise InputError(
                f"{rows[span].place}: {spec.name} needs each {steps.name} from {steps.first} to "
                f"{steps.last} at least, but the file gives {span}. Use a file by single "
                f"{steps.name}."
            )
    top = max(steps.last, used[-1].low) if used else steps.last
    by_start = {span.low: span for span in used}
    return [by_start.get(step, Span(step, step)) for step in range(steps.first, top + 1)]


def _classes(spec: TableSpec, classes: Classes, spans: list[Span], origin: str) -> list[Label]:
    whole = Span(classes.first, classes.last)
    used = [span for span in spans if whole.overlaps(span)]
    start = f"{spec.name}: in {origin}, {classes.name}"
    expected: int | None = whole.low
    for span in used:
        if not whole.contains(span):
            raise InputError(
                f"{start} {span} reaches outside {whole}. Cut the class, or let it stand for "
                f"its part within that range with `codes` in {MAPPING_FILE}."
            )
        if expected is None or span.low < expected:
            raise InputError(f"{start} {span} overlaps the class before it. Correct the bounds.")
        if span.low > expected:
            raise InputError(f"{start} {Span(expected, span.low - 1)} is missing. Add the class.")
        expected = None if span.high is None else span.high + 1
    if expected is not None and (whole.high is None or expected <= whole.high):
        remedy = "" if whole.high else ", or leave the last class without an upper bound"
        raise InputError(f"{start} {Span(expected, whole.high)} is missing. Add the class{remedy}.")
    return list(used)


def _check_values(spec: TableSpec, row: Row) -> None:
    for measure in spec.measures:
        value = row.values[measure.name]
        start = f"{spec.name}: {measure.name} for {describe_cell(spec, row.cell)} ({row.place})"
        if value is None and not measure.optional:
            raise InputError(
                f"{start} is missing. An empty, secret or unavailable figure is never taken for "
                "zero: give a figure, or choose another year."
            )
        may_be_negative = row.cell == ("mean_age_gap",)
        if value is not None and value < 0 and not may_be_negative:
            raise InputError(f"{start} is negative: {show_number(value)}. Correct it.")


def _close_top(
    spec: TableSpec, index: int, steps: Steps, rows: list[Row], findings: Findings
) -> list[Row]:
    """Add what lies above the table's last step to that step."""
    name = spec.measures[0].name
    limit = steps.limit or steps.last
    closed: dict[tuple[Label, ...], Row] = {}
    for row in rows:
        cell = row.cell
        if step_of(row, index) >= limit:
            cell = (*cell[:index], Span(limit, None), *cell[index + 1 :])
        if cell in closed:
            findings.note(f"{steps.name.capitalize()} {limit} takes in all those above it.")
            total = closed[cell].figure(name) + row.figure(name)
            row = replace(row, values={name: total})
        closed[cell] = replace(row, cell=cell)
    _check_not_cut_short(spec, index, steps, list(closed.values()))
    return list(closed.values())


def step_of(row: Row, index: int) -> int:
    span = row.cell[index]
    assert isinstance(span, Span)
    return span.low


def _check_not_cut_short(spec: TableSpec, index: int, steps: Steps, rows: list[Row]) -> None:
    """A last age that holds everyone older is marked so, or outnumbers the age before it."""
    last, before = rows[-1], rows[-2]
    top = step_of(last, index)
    name = spec.measures[0].name
    is_marked = last.cell[index] == Span(top, None)
    if not is_marked and top < CUSTOMARY_LAST_AGE and last.figure(name) < before.figure(name):
        raise InputError(
            f"{spec.name}: {steps.name} stops at {top} ({last.place}), so those above are "
            f'missing. Add them, or write "{top}+" if that row holds them all.'
        )
