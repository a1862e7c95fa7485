"""From selected records to one row for each cell: nothing is counted twice."""

from collections.abc import Hashable
from math import fsum

from sources.errors import InputError
from sources.layouts.periods import Period
from sources.layouts.recipe import MAPPING_FILE
from sources.layouts.spans import Span
from sources.layouts.vocabulary import UNIT
from sources.schema import TableSpec
from sources.tidying.figures import FigureReader
from sources.tidying.labels import (
    OPEN_CLASS,
    UnknownLabelError,
    cell_of,
    is_total_row,
    label_columns,
)
from sources.tidying.model import ALL, Cell, Findings, Record, Row, describe_cell, show_number
from sources.tidying.repeats import Placed, duplicate_error, records_by_cell


def rows_of(
    spec: TableSpec, records: list[Record], units: dict[str, str], findings: Findings
) -> list[Row]:
    """`units` gives our unit for each name, in a table of single figures."""
    placed = _close_open_class(_place(spec, records, units, findings))
    parts = records_by_cell(spec, placed, findings)
    reader = FigureReader(spec, [record for held in parts.values() for record in held], findings)
    rows = []
    for cell, held in parts.items():
        unit = units.get(str(cell[0]), "")
        values = {}
        place = held[0].place
        for measure in spec.measures:
            figures = [reader.read(record, measure, unit) for record in held]
            if len(held) > 1:
                _check_parts(held, figures)
            if None in figures and not measure.optional:
                place = held[figures.index(None)].place
            values[measure.name] = _combine(spec, cell, held, figures, findings)
        texts = {name: held[0].ours.get(name, "") for name in spec.texts}
        rows.append(Row(cell, values, texts | ({UNIT: unit} if unit else {}), place, tuple(held)))
    return rows


def _place(
    spec: TableSpec, records: list[Record], units: dict[str, str], findings: Findings
) -> list[Placed]:
    placed = []
    cells: dict[Hashable, Cell | None] = {}
    for record in records:
        labels = (id(record.reading), *(record.ours[c] for c in label_columns(spec, record)))
        try:
            if labels not in cells:
                cells[labels] = cell_of(spec, record)
        except UnknownLabelError:
            if record.has_figure(spec) and not is_total_row(spec, record):
                raise
            continue  # a subtitle, a note, or a total that has added up the ages too
        cell = cells[labels]
        if cell is None:
            findings.rows_left_out = True
        elif record.has_figure(spec) or (str(cell[0]) in units if spec.key else ALL not in cell):
            placed.append((cell, record))
    return placed


def _close_open_class(placed: list[Placed]) -> list[Placed]:
    ages = (label for cell, _ in placed for label in cell if isinstance(label, Span))
    top = Span(max((age.low for age in ages if age.low == age.high), default=0) + 1, None)
    return [
        (tuple(top if label == OPEN_CLASS else label for label in cell), record)
        for cell, record in placed
    ]


def _check_parts(records: list[Record], figures: list[float | None]) -> None:
    """A sum would hide a negative term."""
    for record, figure in zip(records, figures, strict=True):
        if figure is not None and figure < 0:
            raise InputError(f"{record.place}: {show_number(figure)} is negative. Correct it.")


def _combine(
    spec: TableSpec,
    cell: Cell,
    records: list[Record],
    figures: list[float | None],
    findings: Findings,
) -> float | None:
    periods = {record.period for record in records}
    how = records[0].reading.recipe.periods
    _check_periods(spec, cell, records, periods)
    adds = spec.measures[0].count or spec.shares_over or spec.key
    if len(records) > len(periods) and not adds:
        places = (record.place for record in records[:2])
        raise duplicate_error(spec, cell, places, "Rates and means cannot be added: keep one.")
    known = [figure for figure in figures if figure is not None]
    if len(known) < len(figures):
        return None
    if len(periods) > 1:
        findings.note(f"The year's figure is the {how} of its {len(periods)} periods.")
    return fsum(known) / (len(periods) if how == "mean" else 1)


def _check_periods(
    spec: TableSpec, cell: Cell, records: list[Record], periods: set[Period | None]
) -> None:
    period = records[0].period
    how = records[0].reading.recipe.periods
    if len(periods) > 1 and not how:
        raise InputError(
            f"{records[0].place}: {describe_cell(spec, cell)} has {len(periods)} figures in the "
            f'year. Say how to combine them in {MAPPING_FILE}: periods = "mean" or "sum".'
        )
    if how and period and len(periods) != period.parts:
        raise InputError(
            f"{records[0].place}: {describe_cell(spec, cell)} has {len(periods)} of the "
            f"{period.parts} periods of {period.year}. Choose a complete year."
        )
