"""Keep the records that the table is made of: one year, one country, one unit."""

from collections.abc import Iterator

from sources.catalogue import REFERENCE_YEAR
from sources.errors import InputError
from sources.layouts import vocabulary
from sources.layouts.places import PREFERRED, elsewhere_in, france_named
from sources.layouts.recipe import MAPPING_FILE
from sources.layouts.units import unit_in, unit_of
from sources.layouts.vocabulary import GEO, UNIT, YEAR
from sources.reading import fold, quote
from sources.reading.cells import listing
from sources.schema import TableSpec
from sources.tidying.binding import MissingColumnError, bind, find_field, spread_across
from sources.tidying.labels import is_total_row, label_columns
from sources.tidying.model import Findings, Reading, Record


def select(
    spec: TableSpec, readings: list[Reading], year: int | None, findings: Findings
) -> list[Record]:
    """The records of those sheets that have the table's columns. At least one must."""
    records: list[Record] = []
    faults = []
    for reading in readings:
        try:
            records += list(_records(spec, spread_across(reading), findings))
        except MissingColumnError as fault:
            faults.append(fault)
    if faults and not records:
        raise faults[0]
    file = readings[0].sheet.grid.file
    if not any(record.has_figure(spec) for record in records):
        raise InputError(
            f"{file} holds no figure for {spec.name}. Check the file, and any `where` or "
            f"`exclude` in {MAPPING_FILE}."
        )
    records = _one_year(spec, records, readings[0].recipe.year or year, findings)
    return _one_unit(spec, _one_country(spec, _one_territory(records, findings), findings))


def _records(spec: TableSpec, reading: Reading, findings: Findings) -> Iterator[Record]:
    sheet, recipe = reading
    headers = bind(spec, reading)
    filters = [
        (find_field(sheet, name), {fold(value) for value in values}, wanted)
        for rules, wanted in ((recipe.where, True), (recipe.exclude, False))
        for name, values in rules.items()
    ]
    for name, values in recipe.exclude.items():
        findings.note(f"Rows whose {name} is {listing(values)} are left out.")
    columns = [d.name for d in spec.dimensions if not spec.key] + [YEAR, GEO]
    merged = [headers[c] for c in columns if headers.get(c) in sheet.stubs]
    above: dict[str, str] = {}
    first: dict[str, str] = {}
    for row, theirs in sheet.records():
        first = first or theirs
        ours = {column: theirs.get(field, "") for column, field in headers.items()} | recipe.set
        record = Record(reading, row, ours, theirs, headers)
        if not all(theirs[field] for field in merged):
            _mark_total(spec, record, first)
            _fill_down(spec, record, merged, above)
        above |= {field: theirs[field] for field in merged if theirs[field]}
        if all((fold(theirs.get(f, "")) in values) == wanted for f, values, wanted in filters):
            yield record


def _mark_total(spec: TableSpec, record: Record, first: dict[str, str]) -> None:
    """INSEE may write "Total" under the year of birth, and leave the age beside it empty."""
    stubs = record.reading.sheet.stubs
    labels = [c for c in label_columns(spec, record) if record.headers.get(c) in stubs]
    labels = [column for column in labels if not column.endswith("_max")]
    last = max(labels, key=lambda column: stubs[record.headers[column]], default=None)
    if last is None or record.ours[last]:
        return
    before = (field for field, column in stubs.items() if column < stubs[record.headers[last]])
    for field in set(before) - set(record.headers.values()):
        if vocabulary.is_total(record.theirs[field]) and not vocabulary.is_total(first[field]):
            record.ours[last] = record.theirs[field]


def _fill_down(spec: TableSpec, record: Record, merged: list[str], above: dict[str, str]) -> None:
    """A label written once for several rows, as in merged cells, holds for them all."""
    in_total = is_total_row(spec, record)
    for column, field in record.headers.items():
        is_blank = field in merged and not record.theirs[field] and record.has_figure(spec)
        if is_blank and (column in (YEAR, GEO) or not in_total):
            record.ours[column] = record.theirs[field] = above.get(field, "")


def _one_year(
    spec: TableSpec, records: list[Record], wanted: int | None, findings: Findings
) -> list[Record]:
    by_year: dict[int | None, list[Record]] = {}
    for record in records:
        text, period = record.ours.get(YEAR), record.period
        if period or text is None:
            by_year.setdefault(period.year if period else None, []).append(record)
        elif record.has_figure(spec) and not (
            vocabulary.is_total(text) or is_total_row(spec, record)
        ):
            raise InputError(
                f"{record.place}: {quote(text)} is not a year, quarter or month. Correct it."
            )
    undated = by_year.pop(None, [])
    years = sorted(y for y, held in by_year.items() if y and any(r.has_figure(spec) for r in held))
    if not years:
        return undated
    chosen = years[0] if len(years) == 1 else wanted or REFERENCE_YEAR
    if chosen not in years:
        held = ", ".join(map(str, years))
        if len(years) == years[-1] - years[0] + 1:
            held = f"{years[0]} to {years[-1]}"
        raise InputError(
            f"{records[0].reading.sheet.grid.file} has no figures of {chosen} for {spec.name}: it "
            f"holds {held}. Choose one with --year, or for this table alone with `year` in "
            f"{MAPPING_FILE}."
        )
    if len(years) > 1 and not wanted:
        findings.note(
            f"{chosen} is taken from the file's {len(years)} years; --year picks another."
        )
    if wanted not in (None, chosen):
        findings.note(f"The file holds {chosen} only, which is used in place of {wanted}.")
    findings.years.add(chosen)
    return by_year[chosen] + undated


def _one_territory(records: list[Record], findings: Findings) -> list[Record]:
    """Of sheets that each cover a territory, keep those of the model's."""
    sheets = list(dict.fromkeys(record.reading.sheet for record in records))
    best = next((place for place in PREFERRED for s in sheets if s.territory == place), None)
    others = [
        sheet
        for sheet in sheets
        if sheet.territory != best and (sheet.territory or any(map(elsewhere_in, sheet.headings)))
    ]
    if not best or not others:
        return records
    names = listing(sheet.grid.sheet or sheet.grid.file for sheet in others)
    findings.note(f"Figures are those of {best}, and not those of {names}.")
    return [record for record in records if record.reading.sheet not in others]


def _one_country(spec: TableSpec, records: list[Record], findings: Findings) -> list[Record]:
    recipe = records[0].reading.recipe if records else None
    places = {r.ours[GEO]: r for r in records if GEO in r.ours and r.has_figure(spec)}
    if not places or not recipe:
        return records
    field = next(iter(places.values())).headers.get(GEO, GEO)
    if {GEO, fold(field)} & set(map(fold, recipe.sum_over)):
        return records
    found = [p for wanted in PREFERRED for p in places if france_named(p) == wanted]
    if len(places) > 1 and not found:
        raise InputError(
            f"{records[0].reading.sheet.grid.file} has figures for {listing(places)}, and none "
            f'for France. Choose one with where.geo = "..." in {MAPPING_FILE}.'
        )
    chosen = (found or list(places))[0]
    findings.note(f"Figures are those of {quote(chosen)}.")
    return [record for record in records if record.ours.get(GEO, chosen) == chosen]


def _one_unit(spec: TableSpec, records: list[Record]) -> list[Record]:
    """Where a file gives both counts and rates, keep the kind that the table holds."""
    ours = unit_of(spec.measures[0])
    units = [unit_in(record.ours.get(UNIT, "")) for record in records]
    if ours is None or not any(unit and unit.is_rate == ours.is_rate for unit in units):
        return records
    return [r for r, u in zip(records, units, strict=True) if not u or u.is_rate == ours.is_rate]
