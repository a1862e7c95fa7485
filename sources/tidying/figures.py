"""Read a record's numbers, and bring them to our units."""

from collections.abc import Hashable
from typing import Literal

from sources.errors import InputError
from sources.layouts import sdmx
from sources.layouts.recipe import MAPPING_FILE
from sources.layouts.units import PERCENT, SHARE, UNITS, Unit, unit_in, unit_of, units_in
from sources.layouts.vocabulary import UNIT, code_of
from sources.reading import NumberReader, fold, quote
from sources.schema import Measure, TableSpec
from sources.tidying.model import Findings, Record

LARGEST_FIGURE = 1e15


class FigureReader:
    """Reads the measures of the records that one recipe selected."""

    def __init__(self, spec: TableSpec, records: list[Record], findings: Findings):
        self.spec = spec
        self.findings = findings
        cells: dict[int, list[str]] = {}
        for record in records:
            texts = (record.ours.get(measure.name, "") for measure in spec.measures)
            cells.setdefault(id(record.reading), []).extend(texts)
        readings = {id(record.reading): record.reading for record in records}
        self._numbers = {
            key: NumberReader(cells[key], sheet.grid.typed, recipe.decimal, sheet.grid.written)
            for key, (sheet, recipe) in readings.items()
        }
        self._units: dict[tuple[int, str, str], Unit | None] = {}
        self._values: dict[Hashable, float | None] = {}

    def read(self, record: Record, measure: Measure, row_unit: str = "") -> float | None:
        """`row_unit` is our unit for this row, in a table of single figures."""
        text, unit = record.ours.get(measure.name, ""), record.ours.get(UNIT, "")
        if sdmx.is_marked_missing(record.theirs, text):
            return None
        multiplier = sdmx.multiplier(record.theirs, record.place)
        key = (id(record.reading), measure.name, text, unit, row_unit, multiplier)
        if key not in self._values:
            self._values[key] = self._read(record, measure, row_unit, multiplier)
        return self._values[key]

    def _read(
        self, record: Record, measure: Measure, row_unit: str, multiplier: Unit | None
    ) -> float | None:
        ours = unit_in(row_unit) if self.spec.key else unit_of(measure)
        text = record.ours.get(measure.name, "")
        if "%" in text:
            theirs: Unit | None = PERCENT
        elif multiplier and not record.reading.recipe.unit:
            theirs = multiplier
            self.findings.unit_is_declared = True
        elif self.spec.key:
            theirs = self._figure_unit(record, row_unit)
        else:
            theirs = self._unit(record, measure)
        numbers = self._numbers[id(record.reading)]
        value = numbers.read(text, record.place, self._doubtful(theirs or ours))
        if numbers.guessed == text and not self._has_told_of_guess():
            self.findings.note(
                f"No cell shows the decimal mark: {quote(text)} is read as {value:.12g}, and "
                f"others likewise. `decimal` in {MAPPING_FILE} overrides this."
            )
        if value is not None and abs(value) > LARGEST_FIGURE:
            raise InputError(f"{record.place}: {quote(text)} is far too large. Correct the cell.")
        if value is None or theirs is None or theirs == ours:
            return value
        if self.spec.shares_over and not theirs.is_rate:
            self.findings.counts_for_shares = True
            return value
        if ours is None and theirs == multiplier:  # euros
            return theirs.convert(value, UNITS)
        if ours is None or ours.is_rate != theirs.is_rate:
            raise InputError(
                f"{record.place}: the figure is in {theirs}, but {self.spec.name} needs "
                f"{row_unit or self.spec.unit}. Choose another column, or correct the unit."
            )
        self.findings.note(f"Converted from {theirs} to {ours}.")
        if not theirs.is_rate:
            self.findings.rounding = max(self.findings.rounding, theirs.size)
        return theirs.convert(value, ours)

    def _has_told_of_guess(self) -> bool:
        return any(note.startswith("No cell shows") for note in self.findings.notes)

    def _doubtful(self, unit: Unit | None) -> Literal["thousands", "decimals"] | None:
        """What 1,234 must be: no share reaches a thousand, and persons come whole."""
        if unit in (PERCENT, SHARE):
            return "decimals"
        if self.spec.key or (unit and not unit.is_rate and unit != UNITS):
            return None
        return "thousands"

    def _figure_unit(self, record: Record, row_unit: str) -> Unit | None:
        if declared := record.reading.recipe.unit:
            self.findings.unit_is_declared = True
            return unit_in(declared)
        written = record.ours.get(UNIT, "")
        if not written or not row_unit or fold(written) == fold(row_unit):
            return None
        if code_of(written) == "eur" and row_unit.startswith("euros"):
            return None
        if unit_in(written) is None:
            raise InputError(
                f"{record.place}: the unit is {quote(written)}, but the model measures this in "
                f"{row_unit}. Convert the figure."
            )
        return unit_in(written)

    def _unit(self, record: Record, measure: Measure) -> Unit | None:
        key = (id(record.reading), measure.name, record.ours.get(UNIT, ""))
        if key not in self._units:
            self._units[key] = self._find_unit(record, measure)
        return self._units[key]

    def _find_unit(self, record: Record, measure: Measure) -> Unit | None:
        """The mapping's word, else the row's, else the header's, else that of a title."""
        sheet, recipe = record.reading
        ours = unit_of(measure)
        if recipe.unit:
            self.findings.unit_is_declared = True
            return None if ours is None and unit_in(recipe.unit) == UNITS else unit_in(recipe.unit)
        if ours is None:
            return None
        header = record.headers.get(measure.name, "")
        unit = unit_in(record.ours.get(UNIT, ""))
        if unit is None and header != measure.name:
            unit = unit_in(header)
        if unit is None and not (ours.is_rate and header == measure.name):
            notes = [line for line in sheet.footnotes if fold(line).startswith("unit")]
            stated = {u for line in (*sheet.titles, *notes) for u in units_in(line)}
            stated = {u for u in stated if u.is_rate == ours.is_rate} - {UNITS, SHARE}
            unit = stated.pop() if len(stated) == 1 else None
        if unit and (unit != ours or fold(header).endswith(("units", "unites"))):
            self.findings.unit_is_declared = True
        return unit
