"""Records that speak of the same cell: terms of a sum, a total and its detail, or duplicates."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable

from sources.errors import InputError
from sources.layouts import vocabulary
from sources.layouts.places import PREFERRED, france_named
from sources.layouts.recipe import MAPPING_FILE
from sources.reading import fold, is_number, quote
from sources.reading.cells import listing
from sources.schema import TableSpec
from sources.tidying.binding import ACROSS_HEADER, find_field
from sources.tidying.labels import recode
from sources.tidying.model import ALL, Cell, Findings, Record, describe_cell

Placed = tuple[Cell, Record]


def records_by_cell(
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
            repeats[cell, (record.period, header, *terms, *recoded)].append(record)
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
        elif not is_flag and (french := _of_france(records, field)):
            findings.note(f"Figures are those of {quote(french[0].theirs[field])}.")
            records = french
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
    elif len(sheets := {record.reading.sheet.grid.sheet for record in records}) > 1:
        remedy = f'Choose among {listing(sorted(sheets))} with sheet = "..." in {MAPPING_FILE}.'
    raise duplicate_error(spec, cell, (record.place for record in records[:2]), remedy)


def _of_france(records: list[Record], field: str) -> list[Record]:
    """In a column that is not known to hold places, a bare F or FM could be anything."""
    named = [r for r in records if re.search("france|metropol", fold(r.theirs.get(field, "")))]
    by_place = ([r for r in named if france_named(r.theirs[field]) == p] for p in PREFERRED)
    return next(filter(None, by_place), [])


def duplicate_error(spec: TableSpec, cell: Cell, places: Iterable[str], remedy: str) -> InputError:
    return InputError(
        f"{spec.name}: {describe_cell(spec, cell)} is duplicated, in {' and in '.join(places)}. "
        + remedy
    )
