"""The cell of our table that a record speaks of."""

import re

from sources.errors import InputError
from sources.layouts import spans, vocabulary
from sources.layouts.recipe import MAPPING_FILE
from sources.layouts.spans import Span
from sources.reading import fold, is_missing, quote
from sources.reading.cells import suggestion
from sources.schema import Category, Classes, Dimension, Key, TableSpec
from sources.tidying.model import ALL, Cell, Label, Record

OPEN_CLASS = "<open>"  # Eurostat's; its first age is known once all the others are


class UnknownLabelError(InputError):
    """A label that we cannot place, as on a row of notes."""


def cell_of(spec: TableSpec, record: Record) -> Cell | None:
    """None for a record to leave out: an unknown age, or a label that `codes` maps to ""."""
    cell = []
    for dimension in spec.dimensions:
        label = _label(dimension, record, is_total_row(spec, record))
        if label is None:
            return None
        cell.append(label)
    return tuple(cell)


def is_total_row(spec: TableSpec, record: Record) -> bool:
    """Whether a label says "total", or there is none, as under a spreadsheet's sum."""
    labels = [record.ours[column] for column in label_columns(spec, record)]
    return not any(labels) or any(map(vocabulary.is_total, labels))


def label_columns(spec: TableSpec, record: Record) -> list[str]:
    names = (d.name + bound for d in spec.dimensions for bound in ("", "_min", "_max"))
    return [name for name in names if name in record.ours]


def recode(record: Record, column: str) -> str | None:
    """What the recipe's `codes` make of the record's label, if they name it."""
    text = fold(record.ours[column])
    codes = record.reading.recipe.codes.get(column, {})
    return next((ours for theirs, ours in codes.items() if fold(theirs) == text), None)


def _label(dimension: Dimension, record: Record, in_total: bool) -> Label | None:
    name = dimension.name
    if isinstance(dimension, Classes) and f"{name}_min" in record.ours:
        return _bounds(name, record, in_total)
    text = recode(record, name)
    if text == "":
        return None
    text = text or record.ours[name]
    if vocabulary.is_total(text) or (in_total and not text):
        return None if isinstance(dimension, Key) else ALL
    if isinstance(dimension, Key):
        return _key(dimension, record, text)
    if name in vocabulary.CATEGORY_NAMES and isinstance(dimension, Category):
        if label := vocabulary.label_of(name, text):
            return label
        raise _unknown(record, name, text, f"one of {', '.join(dimension.labels)}")
    if spans.is_unknown_class(text):
        return None
    if spans.is_open_class(text):
        return OPEN_CLASS
    if span := spans.parse_span(text):
        return span
    raise _unknown(record, name, text, "a whole number or a class, as 37, 15-19 or 65+")


def _bounds(name: str, record: Record, in_total: bool) -> Label:
    first, last = record.ours[f"{name}_min"], record.ours[f"{name}_max"]
    if vocabulary.is_total(first) or (in_total and not first):
        return ALL
    low = spans.parse_span(first)
    if low is None or low.high not in (low.low, None):
        raise _unknown(record, f"{name}_min", first, "a whole number")
    if spans.is_no_limit(last) or is_missing(last):
        return Span(low.low, None)
    high = spans.parse_span(last)
    if high is None or high.high != high.low or high.low < low.low:
        raise _unknown(record, f"{name}_max", last, f"a whole number from {low.low} up, or empty")
    return Span(low.low, high.low)


def _key(key: Key, record: Record, text: str) -> str:
    name = fold(text).replace(" ", "_")
    if name in key.required or (not key.required and re.fullmatch(r"[a-z][a-z0-9_]{0,99}", name)):
        return name
    expected = f"one of {', '.join(key.required)}" if key.required else "a name, as wage_p50"
    raise _unknown(record, key.name, text, expected, suggestion(name, list(key.required)))


def _unknown(
    record: Record, column: str, text: str, expected: str, hint: str = ""
) -> UnknownLabelError:
    if re.fullmatch(r"\d{4}-\d\d-\d\d.*|\d\d?/\d\d?/\d+|\d\d?-[^\W\d]+\.?", text):
        hint = " A spreadsheet may have turned a class into this date."
    return UnknownLabelError(
        f"{record.place}: {column} {quote(text)} is not {expected}.{hint} Correct it, or "
        f"translate it with `codes` in {MAPPING_FILE}."
    )
