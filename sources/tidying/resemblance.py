"""Doubts about a table's figures, from how far they are from the embedded ones.

The bounds leave room for France in any year from 2008 to 2024, and catch a slip: a cell in another
unit, a zero for a missing value, two labels exchanged, the figures of a region.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from statistics import median

from sources.layouts.spans import Span, parse_span
from sources.layouts.vocabulary import CATEGORY_NAMES
from sources.schema import Category, Classes, Dimension, Measure, Steps
from sources.tables import EMBEDDED, SourceTable
from sources.tidying.model import Cell, Label, describe_cell, show_number

LEVEL_FACTOR = 2  # for a whole table
CELL_FACTOR = 7  # for one cell: under 10, so that a digit too many or too few shows
SINGLE_FIGURE_FACTOR = 9  # sources define these in different ways
WAGE_FACTOR = 2.5
VANISHING_FACTOR = 50  # for a cell so small that the other factors would take it for noise
CELL_POINTS = 30  # for a percentage
FINER_CLASS_SLACK = 4  # how much lower a part of one of our classes may be than the class
ADULT_AGE = 20  # below it, a part of a class may well be empty
# Labels look exchanged if exchanging them back leaves this share of the squared gaps, or less.
EXCHANGE_SHARE = 1 / 4
# The gap between the sexes is small here, and changes sign from year to year.
EXCHANGE_SHARES = {"unemployment_rates": 1 / 25}
EXCHANGE_BALANCE = 1 / 10  # the least that one exchanged label moves, over what the other does
SEX_LABELS = (("female", "male"), ("man_alone", "woman_alone"), ("_men_", "_women_"))
OVERSEAS_SHARES = (0.02, 0.04)  # what the overseas departments add to the pyramid: 3.3% in 2014
FLOORS = {"percent": 0.1, "births_per_10000": 5.0}  # births may be rounded to 1 in 1,000
LISTED_CELLS = 3


@dataclass(frozen=True)
class Pair:
    """A user's figure, and the least and the most that the embedded table suggests for it."""

    cell: Cell
    measure: Measure
    place: str
    value: float
    low: float
    high: float
    usual: float
    floor: float  # figures of this size are noise

    def log_ratio(self) -> float:
        return math.log((self.value + self.floor) / (self.usual + self.floor))


def doubts(table: SourceTable, embedded: SourceTable, is_france: bool) -> list[str]:
    """The level of a table is only judged if it is meant to be that of France."""
    pairs = list(_pairs(table, embedded))
    level = _level(table, pairs)
    if exchanged := next(_exchanges(table, pairs, level), None):
        return [exchanged]
    found = (is_france and _odd_level(table, level)) or _odd_cells(table, pairs, level)
    return [found] if found else []


def stray_cells(table: SourceTable, embedded: SourceTable) -> str | None:
    """The few cells that stand out, if the rest of the table is like ours."""
    pairs = list(_pairs(table, embedded))
    if not 0 < sum(_is_odd(table, pair, 1.0) for pair in pairs) <= LISTED_CELLS:
        return None
    return _odd_cells(table, pairs, 1.0)


def totals(table: SourceTable, embedded: SourceTable) -> str:
    """A pyramid's total beside ours, which tells its field better than its file often does."""
    theirs, ours = (float(each.frame["persons"].sum()) for each in (table, embedded))
    text = (
        f"It holds {theirs:,.0f} persons, against {ours:,.0f} in the embedded table "
        f"({embedded.spec.field}, {embedded.year})."
    )
    least, most = OVERSEAS_SHARES
    if table.year == embedded.year and least < theirs / ours - 1 < most:
        text += " It seems to include the overseas departments."
    return text


def _level(table: SourceTable, pairs: list[Pair]) -> float:
    """The table's usual ratio to the embedded one."""
    ratios = [pair.value / pair.usual for pair in pairs if pair.usual > 10 * pair.floor]
    return median(ratios) if ratios and not table.spec.key else 1.0


def _odd_level(table: SourceTable, level: float) -> str | None:
    if 1 / LEVEL_FACTOR <= level <= LEVEL_FACTOR:
        return None
    return (
        f"{table.origin}: its figures are about {level:.2g} times those of France in the embedded "
        f"{table.spec.name}. Check that they are of all France, in {table.spec.unit}."
    )


def _odd_cells(table: SourceTable, pairs: list[Pair], level: float) -> str | None:
    odd = [pair for pair in pairs if _is_odd(table, pair, level)]
    if not odd:
        return None
    shown = "; ".join(
        f"{pair.place}: {describe_cell(table.spec, pair.cell)} has {show_number(pair.value)}, "
        f"against about {show_number(float(f'{pair.usual:.3g}'))}"
        for pair in odd[:LISTED_CELLS]
    )
    more = f" {len(odd) - LISTED_CELLS} more stand out." if len(odd) > LISTED_CELLS else ""
    remedy = "Check the figure and its unit."
    if any(pair.value == 0 for pair in odd):
        remedy = "If 0 stands for a missing value, give a figure."
    return f"{shown} in the embedded {table.spec.name}.{more} {remedy}"


def _is_odd(table: SourceTable, pair: Pair, level: float) -> bool:
    measure, factor = pair.measure, float(CELL_FACTOR)
    value = pair.value / (level or 1)
    if table.spec.key:
        factor = SINGLE_FIGURE_FACTOR
    elif not measure.count and not measure.per:
        factor = WAGE_FACTOR
    is_percent = measure.per == 100 or str(pair.cell[0]).endswith("_percent")
    if is_percent and pair.low == pair.high and abs(pair.value - pair.usual) > CELL_POINTS:
        return True
    if pair.low > 2 * pair.floor and value < pair.low / VANISHING_FACTOR:
        return True
    low, high = (bound + pair.floor for bound in (pair.low, pair.high))
    return not low / factor <= value + pair.floor <= high * factor


def _exchanges(table: SourceTable, pairs: list[Pair], level: float) -> Iterator[str]:
    """Two labels look exchanged if the gap between their figures is the reverse of ours."""
    by_cell = {(pair.cell, pair.measure): pair for pair in pairs}
    share = EXCHANGE_SHARES.get(table.spec.name, EXCHANGE_SHARE)
    for one, other in _rivals(table):
        couples = [
            (pair, by_cell[twin, pair.measure])
            for pair in pairs
            if (twin := _relabelled(pair.cell, one, other)) != pair.cell
            and (twin, pair.measure) in by_cell
            and min(pair.value, by_cell[twin, pair.measure].value) > 0
        ]
        gaps = [a.log_ratio() - b.log_ratio() for a, b in couples]
        usual = [math.log((a.usual + a.floor) / (b.usual + b.floor)) for a, b in couples]
        if_exchanged = sum((gap + 2 * ours) ** 2 for gap, ours in zip(gaps, usual, strict=True))
        if if_exchanged < share * sum(gap**2 for gap in gaps) and _both_moved(couples, level):
            a, b = max(couples, key=lambda couple: abs(couple[0].usual - couple[1].usual))
            who = "the sexes" if (one, other) in SEX_LABELS else f"{one} and {other}"
            yield (
                f"{a.place}: {who} look exchanged, here and throughout. It has "
                f"{show_number(a.value)} for {describe_cell(table.spec, a.cell)} and "
                f"{show_number(b.value)} for {describe_cell(table.spec, b.cell)}, where the "
                f"embedded {table.spec.name} has {show_number(round(a.usual, 1))} and "
                f"{show_number(round(b.usual, 1))}. Check the labels."
            )


def _both_moved(couples: list[tuple[Pair, Pair]], level: float) -> bool:
    """A slip in one cell may reverse a gap too, but leaves the other label where it was."""
    least, most = sorted(
        sum(abs(pair.log_ratio() - math.log(level or 1)) for pair in side)
        for side in zip(*couples, strict=True)
    )
    return least > EXCHANGE_BALANCE * most


def _rivals(table: SourceTable) -> Iterator[tuple[str, str]]:
    if table.spec.key:
        yield "_men_", "_women_"
    for dimension in table.spec.dimensions:
        if isinstance(dimension, Category) and dimension.name in CATEGORY_NAMES:
            yield from combinations(dimension.labels, 2)


def _relabelled(cell: Cell, old: str, new: str) -> Cell:
    if old.startswith("_"):  # a part of an indicator's name
        return (str(cell[0]).replace(old, new),)
    return tuple(new if label == old else label for label in cell)


def _pairs(table: SourceTable, embedded: SourceTable) -> Iterator[Pair]:
    theirs, ours = _cells(table), _cells(embedded)
    for measure in (measure for measure in table.spec.measures if not measure.optional):
        figures = dict(zip(ours, embedded.frame[measure.name], strict=True))
        floor = _floor(table, measure, max(figures.values()))
        for cell, place, value in zip(theirs, table.places, table.frame[measure.name], strict=True):
            bounds = (figures[cell],) * 3 if cell in figures else _bounds(cell, measure, figures)
            if bounds and bounds[-1] + floor > 0 and place != EMBEDDED:
                low, high, usual = bounds
                yield Pair(cell, measure, place, value, low, high, usual, floor)


def _floor(table: SourceTable, measure: Measure, largest: float) -> float:
    if table.spec.key:
        return 0.0
    if measure.count:  # A census has a handful of retired teenagers, and few firms are large.
        return largest / 300 if measure.name == "persons" else 10.0
    return FLOORS.get(measure.name, 1.0)


def _bounds(
    cell: Cell, measure: Measure, figures: dict[Cell, float]
) -> tuple[float, float, float] | None:
    """Least, most and likeliest figure for a class that is none of ours, from those it meets."""
    span = next((label for label in cell if isinstance(label, Span)), None)
    met = {
        label: figure
        for ours, figure in figures.items()
        for label in ours
        if span
        and isinstance(label, Span)
        and label.overlaps(span)
        and tuple(span if each == label else each for each in ours) == cell
    }
    if not span or not met:
        return None
    whole = [figure for label, figure in met.items() if span.contains(label)]
    if measure.count:
        usual = sum(figure * _share_of(label, span) for label, figure in met.items())
        is_even = measure.name == "persons" and span.low >= ADULT_AGE
        least = usual / FINER_CLASS_SLACK if is_even else 0.0
        return max(sum(whole), least), sum(met.values()), usual
    least = min(met.values())
    if not whole:
        is_young = measure.per and span.high is not None and span.high < ADULT_AGE
        least = 0.0 if is_young else least / FINER_CLASS_SLACK
    return least, max(met.values()), sum(met.values()) / len(met)


def _share_of(ours: Span, theirs: Span) -> float:
    """How much of our class lies in theirs. Of an open class we only know the whole."""
    if ours.high is None:
        return float(theirs.contains(ours))
    top = ours.high if theirs.high is None else min(ours.high, theirs.high)
    return (top - max(ours.low, theirs.low) + 1) / (ours.high - ours.low + 1)


def _cells(table: SourceTable) -> list[Cell]:
    return list(zip(*(_labels(table, each) for each in table.spec.dimensions), strict=True))


def _labels(table: SourceTable, dimension: Dimension) -> list[Label]:
    frame, name = table.frame, dimension.name
    if isinstance(dimension, Classes):
        return [Span(*bounds) for bounds in frame.select(f"{name}_min", f"{name}_max").rows()]
    if isinstance(dimension, Steps):
        top = frame[name].max() if dimension.open_ended else None
        return [Span(step, None if step == top else step) for step in frame[name]]
    return [parse_span(label) or label for label in frame[name]]
