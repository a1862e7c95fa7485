"""Cross tables: years, ages, sexes or countries along one or more header rows."""

from typing import NamedTuple

from sources.layouts import vocabulary
from sources.layouts.periods import parse_period
from sources.layouts.places import france_named
from sources.layouts.sheet import Group, Sheet, unique_names
from sources.layouts.spans import parse_span, whole_number
from sources.layouts.vocabulary import GEO, VALUE, YEAR, names_dimension
from sources.reading import Grid, fold, is_missing, is_number

MAX_HEADER_ROWS = 6
MIN_BARE_AGES = 10  # fewer consecutive numbers might be data


class Axis(NamedTuple):
    """A header row of labels of one kind, by column."""

    name: str
    labels: dict[int, str]


def kind_of(text: str) -> str | None:
    """What a label is, if it says so by itself. A bare 2 is neither an age nor a sex."""
    if parse_period(text):
        return YEAR
    if not text or is_number(text):
        return None
    if parse_span(text):
        return "age"
    return next((c for c in vocabulary.CATEGORY_NAMES if vocabulary.label_of(c, text)), None)


def find_axis(grid: Grid, index: int) -> Axis | None:
    """The row as an axis, if it is one."""
    row = grid.rows[index]
    cells = {column: cell for column, cell in enumerate(row) if cell}
    if not cells:
        return None
    first = min(cells)
    rest = {column: cell for column, cell in cells.items() if column != first}
    below = grid.rows[index + 1][first] if index + 1 < len(grid.rows) else ""
    if rest and below == "TIME" and cells[first].endswith(("(Labels)", "(Codes)")):
        return Axis(cells[first], rest)  # a Eurostat workbook with the years down the side
    numbers = {column: cell for column, cell in cells.items() if is_number(cell)}
    if not numbers and (places := _places(cells)):
        return Axis(GEO, places)
    ages = [whole_number(cell) for cell in numbers.values()]
    if (
        len(ages) >= MIN_BARE_AGES
        and ages[0] is not None
        and kind_of(numbers[min(numbers)]) is None
    ):
        return Axis("age", numbers) if ages == list(range(ages[0], ages[0] + len(ages))) else None
    kinds = {column: kind_of(cell) for column, cell in cells.items()}
    if any(kinds[column] is None for column in numbers) or len(set(kinds.values()) - {None}) != 1:
        return None
    kind = next(filter(None, kinds.values()))
    labels = {column: cells[column] for column in cells if kinds[column]}
    if len(labels) == 1:
        stubs = (cell for column, cell in cells.items() if column < min(labels))
        if kind != YEAR or not any(
            names_dimension(cell) and not vocabulary.names(cell, YEAR) for cell in stubs
        ):
            return None
    if kind == YEAR:
        return Axis(kind, labels | {c: "" for c in cells if c > min(labels) and c not in labels})
    others = {
        column: cell
        for column, cell in cells.items()
        if vocabulary.is_total(cell) or (column > min(labels) and not names_dimension(cell))
    }
    return Axis(kind, labels | others)


def _places(cells: dict[int, str]) -> dict[int, str]:
    """The territories of a header that sets France beside another, as metropolitan France."""
    stubs = [column for column, cell in cells.items() if names_dimension(cell)]
    if not stubs and 0 in cells:
        return {}
    labels = {column: cell for column, cell in cells.items() if column > max(stubs, default=0)}
    fields = {france_named(cell) for cell in labels.values() if not kind_of(cell)}
    is_plain = any(map(vocabulary.is_known_header, labels.values()))
    return labels if len(fields) > 1 and not is_plain else {}


def read_crosstab(grid: Grid, index: int, top: Axis) -> Sheet:
    """The sheet whose first header row is `top`, at row `index`."""
    start = min(top.labels)
    end = index + 1
    while end < min(len(grid.rows), index + MAX_HEADER_ROWS) and _is_header(grid, end, start):
        end += 1
    lower = [row for row in range(index + 1, end) if any(grid.rows[row][start:])]
    top = _move_to_left_edge(top, [grid.rows[row] for row in lower])
    start = min(top.labels)
    axes = [top]
    measures = [""] * len(grid.rows[index])
    for row in lower:
        if axis := find_axis(grid, row):
            axes.append(axis)
        else:
            measures = grid.rows[row]
    stubs = [c for c, cell in enumerate(grid.rows[index]) if c < start or names_dimension(cell)]
    names = {column: _stub_name(grid, range(index, end), column) for column in stubs}
    if top.name != YEAR:  # years with no header may also stand to the right of the figures
        last = len(measures) - 1
        if not any(row[last] for row in grid.rows[index:end]) and _holds_years(grid, end, last):
            names[last] = YEAR
    groups = _groups(axes, measures, [c for c in range(start, len(measures)) if c not in names])
    return Sheet(grid, index, end, unique_names({c: n for c, n in names.items() if n}), groups)


def _is_header(grid: Grid, index: int, start: int) -> bool:
    row = grid.rows[index]
    if any(kind_of(cell) or is_number(cell) for cell in row[:start]):
        return False
    has_figures = any(cell and (is_number(cell) or is_missing(cell)) for cell in row[start:])
    names_itself = all(not cell or names_dimension(cell) for cell in row[:start])
    return not has_figures or (names_itself and find_axis(grid, index) is not None)


def _move_to_left_edge(top: Axis, lower: list[list[str]]) -> Axis:
    """INSEE's T302 puts each year over the last column of its group, not the first."""
    columns = sorted(top.labels)
    if not lower or len(columns) == 1:
        return top
    shift = columns[1] - columns[0] - 1
    under, edge = lower[-1], columns[0] - shift
    if shift and edge > 0 and under[edge] and under[edge] == under[columns[0] + 1]:
        return Axis(top.name, {column - shift: label for column, label in top.labels.items()})
    return top


def _stub_name(grid: Grid, header: range, column: int) -> str:
    """The lowest header over a column; failing that, what its cells are."""
    written = [grid.rows[row][column] for row in header if grid.rows[row][column]]
    if written:
        return (list(filter(names_dimension, written)) or written)[-1]
    above = grid.rows[header.start - 1] if header.start else []
    if any(map(names_dimension, above)) and above[column]:  # merged over both rows
        return above[column]
    first = next((row[column] for row in grid.rows[header.stop :] if row[column]), "")
    return kind_of(first) or (f"column {column + 1}" if first else "")


def _holds_years(grid: Grid, first_row: int, column: int) -> bool:
    cells = [row[column] for row in grid.rows[first_row:] if row[column]]
    return bool(cells) and all(map(parse_period, cells))


def _groups(axes: list[Axis], measures: list[str], columns: list[int]) -> tuple[Group, ...]:
    groups: list[Group] = []
    labels: dict[str, str] = {}
    for column in columns:
        written = {axis.name: axis.labels[column] for axis in axes if column in axis.labels}
        if not written and not measures[column]:
            continue  # nothing over it: Eurostat's column of flags
        labels = labels | written  # a merged header holds until the next
        if not all(labels.values()):
            continue  # among the years but not a year, as "Génération 1964"
        name = measures[column] if fold(measures[column]) or "%" in measures[column] else VALUE
        if written or not groups or name in groups[-1].columns:
            groups.append(Group(labels))
        groups[-1].columns[name] = column
    return tuple(groups)
