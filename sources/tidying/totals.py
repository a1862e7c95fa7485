"""Sums within one table: published totals against their detail, and shares against 100."""

from collections import defaultdict
from dataclasses import replace
from math import fsum

from sources.errors import InputError
from sources.layouts.spans import Span
from sources.schema import Category, Classes, Dimension, Steps, TableSpec
from sources.tidying.model import ALL, Cell, Findings, Label, Row, describe_cell, show_number

TOTAL_TOLERANCE = 0.001  # of the total, on top of half a last digit for each term
POINTS_PER_SHARE = 0.5  # what rounding to whole percents can lose


def check_totals(spec: TableSpec, detail: list[Row], totals: list[Row], findings: Findings) -> None:
    """The detail is what we use. A total that disagrees with it means that something is wrong."""
    if totals:
        findings.note("Totals and subtotals are set aside, and only their detail is used.")
    largest_gap = 0.0
    for measure in (m.name for m in spec.measures if m.count):
        for total in totals:
            terms = [row.values[measure] for row in detail if _holds(total.cell, row.cell)]
            published = total.values[measure]
            known = [term for term in terms if term is not None]
            if published is None or not known or len(known) < len(terms):
                continue
            gap = published - fsum(known)
            if abs(gap) <= TOTAL_TOLERANCE * published + findings.rounding * len(known) / 2:
                largest_gap = max(largest_gap, abs(gap))
            elif gap < 0 or not (findings.rows_left_out or _may_hold_more(spec, total, detail)):
                raise InputError(
                    f"{spec.name}: {measure} for {describe_cell(spec, total.cell)} is "
                    f"{show_number(published)} ({total.place}), but its detail adds up to "
                    f"{show_number(fsum(known))}, a gap of {show_number(gap)}. Correct the "
                    "figures, or remove the total."
                )
    if gap := round(largest_gap, 3):
        findings.note(f"Totals differ from their detail by rounding, {show_number(gap)} at most.")


def _holds(total: Cell, cell: Cell) -> bool:
    return all(map(_label_holds, total, cell))


def _label_holds(wide: Label, label: Label) -> bool:
    if isinstance(wide, Span) and isinstance(label, Span):
        return wide.contains(label)
    return wide in (ALL, label)


def _may_hold_more(spec: TableSpec, total: Row, detail: list[Row]) -> bool:
    """Whether the total may count ages that the file does not detail, as 65 and over."""
    for index, dimension in enumerate(spec.dimensions):
        label = total.cell[index]
        spans = [span for row in detail if isinstance(span := row.cell[index], Span)]
        if not spans or _covers_everyone(dimension):
            continue
        highs = [span.high for span in spans if span.high is not None]
        detailed = Span(min(s.low for s in spans), max(highs) if len(highs) == len(spans) else None)
        if label == ALL or (isinstance(label, Span) and not detailed.contains(label)):
            return True
    return False


def _covers_everyone(dimension: Dimension) -> bool:
    match dimension:
        case Steps():
            return dimension.open_ended
        case Classes():
            return dimension.first == 0 and dimension.last is None
    return not isinstance(dimension, Category)


def settle_shares(spec: TableSpec, rows: list[Row], origin: str, findings: Findings) -> list[Row]:
    """Shares must add up to 100, within rounding. Counts are turned into shares."""
    over = [dimension.name for dimension in spec.dimensions].index(str(spec.shares_over))
    name = spec.measures[0].name
    groups: dict[Cell, list[Row]] = defaultdict(list)
    for row in rows:
        groups[(*row.cell[:over], ALL, *row.cell[over + 1 :])].append(row)
    settled: dict[Cell, Row] = {}
    for cell, group in groups.items():
        total = fsum(row.figure(name) for row in group)
        if findings.counts_for_shares and total:
            findings.note("Counts are turned into percentages.")
            group = [replace(row, values={name: 100 * row.figure(name) / total}) for row in group]
        elif abs(total - 100) > POINTS_PER_SHARE * len(group):
            raise InputError(
                f"{spec.name}: in {origin}, the percentages for {describe_cell(spec, cell)} add "
                f"up to {show_number(total)}, a gap of {show_number(total - 100)} from 100. "
                'Correct them, or declare unit = "share" or "units" if they are not percentages.'
            )
        settled |= {row.cell: row for row in group}
    return [settled[row.cell] for row in rows]
