"""From selected records to one row for each cell: nothing is counted twice."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from math import fsum

from sources.errors import InputError
from sources.layouts import vocabulary
from sources.layouts.periods import Period, parse_period
from sources.layouts.recipe import MAPPING_FILE
from sources.layouts.spans import Span
from sources.layouts.vocabulary import UNIT, YEAR
from sources.reading import is_number, quote
from sources.reading.cells import listing
from sources.schema import TableSpec
from sources.tidying.binding import ACROSS_HEADER, find_field
from sources.tidying.figures import FigureReader
from sources.tidying.labels import OPEN_CLASS, UnknownLabelError, cell_of, label_columns, recode
from sources.tidying.model import ALL, Cell, Findings, Record, Row, describe_cell, show_number
from sources.tidying.selection import has_figure

Placed = tuple[Cell, Record]


def rows_of(
    spec: TableSpec, records: list[Record], units: dict[str, str], findings: Findings
) -> list[Row]:
    """`units` gives our unit for each name, in a table of single figures."""
    placed = _close_open_class(_place(spec, records, units, findings))
    parts = _distinct(spec, placed, findings)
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
        rows.append(Row(cell, values, texts | ({UNIT: unit} if unit else {}), place))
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
            if has_figure(spec, record):
                raise
            continue  # a subtitle or a note
        cell = cells[labels]
        if cell is None:
            findings.rows_left_out = True
        elif not spec.key or str(cell[0]) in units or has_figure(spec, record):
            placed.append((cell, record))
    return placed


def _close_open_class(placed: list[Placed]) -> list[Placed]:
    ages = (label for cell, _ in placed for label in cell if isinstance(label, Span))
    top = Span(max((age.low for age in ages if age.low == age.high), default=0) + 1, None)
    return [
        (tuple(top if label == OPEN_CLASS else label for label in cell), record)
        for cell, record in placed
    ]


def _distinct(
    spec: TableSpec, placed: list[Placed], findings: Findings
) -> dict[Cell, list[Record]]:
    """The records that make up each cell: several only where the recipe adds or averages them."""
    repeats: dict[tuple[Cell, Hashable], list[Record]] = defaultdict(list)
    summed: dict[int, list[str]] = {}
    for cell, record in placed:
        sheet, recipe = record.reading
        if id(sheet) not in summed:
            summed[id(sheet)] = [find_field(sheet, name) for name in recipe.sum_over]
        terms = [record.theirs.get(field, "") for field in summed[id(sheet)]]
        if all(term and not vocabulary.is_total(term) for term in terms):
            recoded = (
                record.ours[c] for c in recipe.codes if c in record.ours and recode(record, c)
            )
            header = record.theirs[ACROSS_HEADER] if recipe.across else ""
            repeats[cell, (_period(record), header, *terms, *recoded)].append(record)
    parts: dict[Cell, list[Record]] = defaultdict(list)
    for (cell, _), records in repeats.items():
        if len(records) == 1:
            parts[cell].append(records[0])
        elif ALL not in cell or not _is_repeated_label(records):
            parts[cell].append(_choose(spec, cell, records, findings))
    return parts


def _is_repeated_label(records: list[Record]) -> bool:
    """Subtotals that are all called "Total": they cannot be checked, and are not needed."""
    return not any(vocabulary.is_total(t) for f in _varying(records) for t in _texts(records, f))


def _texts(records: list[Record], field: str) -> list[str]:
    return [record.theirs.get(field, "") for record in records]


def _varying(records: list[Record]) -> list[str]:
    """The file's other columns of labels that tell these records apart."""
    others = (f for f in records[0].theirs if f not in records[0].headers.values())
    return [field for field in others if len(set(_texts(records, field))) > 1]


def _choose(spec: TableSpec, cell: Cell, records: list[Record], findings: Findings) -> Record:
    for field in _varying(records):
        is_flag = "flag" in field.lower() or "status" in field.lower()  # "e": estimated
        totals = [r for r in records if vocabulary.is_total(r.theirs.get(field, ""))]
        if totals and not is_flag:
            findings.note(f"The total over {quote(field)} is taken, not its detail.")
            records = totals
    if len(records) == 1:
        return records[0]
    if repeated := records[0].reading.recipe.repeated:
        findings.note(f"Of repeated cells, the {repeated} is taken.")
        return records[0 if repeated == "first" else -1]
    remedy = f'Remove one, or set repeated = "first" in {MAPPING_FILE}.'
    if varying := _varying(records):
        field = min(varying, key=lambda field: all(map(is_number, _texts(records, field))))
        remedy = (
            f"They differ in {quote(field)} ({listing(_texts(records, field))}): choose with "
            f"`where`, or add them up with `sum_over`, in {MAPPING_FILE}."
        )
    raise duplicate_error(spec, cell, (record.place for record in records[:2]), remedy)


def duplicate_error(spec: TableSpec, cell: Cell, places: Iterable[str], remedy: str) -> InputError:
    return InputError(
        f"{spec.name}: {describe_cell(spec, cell)} is duplicated, in {' and in '.join(places)}. "
        + remedy
    )


def _period(record: Record) -> Period | None:
    return parse_period(record.ours.get(YEAR, ""))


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
    periods = {_period(record) for record in records}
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
    period = _period(records[0])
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
