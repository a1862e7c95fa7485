"""Catch a wrong unit: thousands for persons, shares for percentages, years for months."""

import polars as pl

from sources.categories import SEXES
from sources.errors import InputError
from sources.layouts.recipe import MAPPING_FILE
from sources.layouts.units import PERCENT, unit_in
from sources.schema import Measure, Steps, TableSpec
from sources.tidying.model import Findings, Row, describe_cell, show_number

# Lowest and highest ratio to the embedded table. Declaring the unit waives the lowest.
COUNT_RATIOS = (1 / 500, 50)  # Iceland and India pass; thousands do not
RATE_RATIOS = (1 / 5, 8)  # a base wrong by a factor of ten does not pass
WAGE_RATIOS = (1 / 20, 8)  # nor do hourly or yearly wages
FIGURE_RATIOS = (1 / 50, 50)  # nor a share for a percentage, in a single figure
SEX_RATIO_FACTOR = 20  # how far men against women may be from the embedded table's ratio
UNBOUNDED_PERCENTS = ("entry_rate", "exit_rate")  # a job can be filled many times a year


def check_rates(spec: TableSpec, rows: list[Row]) -> None:
    for measure in spec.measures:
        for row in rows:
            base = _base(spec, measure, row)
            value = row.values[measure.name]
            if base and value is not None and value > base:
                raise InputError(
                    f"{spec.name}: {measure.name} for {describe_cell(spec, row.cell)} is "
                    f"{show_number(value)} ({row.place}), above {base:,}. Correct the figure or "
                    "its unit."
                )


def _base(spec: TableSpec, measure: Measure, row: Row) -> int | None:
    if not spec.key:
        return measure.per
    name = str(row.cell[0])
    is_percent = unit_in(row.texts.get("unit") or name) == PERCENT
    return PERCENT.size if is_percent and not name.startswith(UNBOUNDED_PERCENTS) else None


def check_magnitude(
    spec: TableSpec, frame: pl.DataFrame, embedded: pl.DataFrame, origin: str, findings: Findings
) -> None:
    for measure in (m for m in spec.measures if not m.optional):
        name = measure.name
        if spec.key:
            pairs = frame.join(embedded, on=spec.key.name, maintain_order="left")
            for key, value, usual in pairs.select(spec.key.name, name, f"{name}_right").rows():
                if value and key != "mean_age_gap":
                    _compare(
                        f"{spec.name}: {key} in {origin} is", value, usual, FIGURE_RATIOS, findings
                    )
            continue
        start = f"{spec.name}: in {origin}, {name}"
        theirs, ours = frame[name].to_numpy(), embedded[name].to_numpy()
        if measure.count:
            _compare(f"{start} add up to", theirs.sum(), ours.sum(), COUNT_RATIOS, findings)
        elif measure.per == PERCENT.size:
            if 0 < theirs.max() <= 1 and not findings.unit_is_declared:
                raise InputError(
                    f"{start} never exceeds 1, so it looks like a share. Multiply by 100, name "
                    f'the column "share", or declare unit = "share" or "percent" in {MAPPING_FILE}.'
                )
        else:
            if any(isinstance(dimension, Steps) for dimension in spec.dimensions):
                pairs = frame.join(embedded, on=[dimension.name for dimension in spec.dimensions])
                theirs, ours = pairs[name].to_numpy(), pairs[f"{name}_right"].to_numpy()
            ratios = RATE_RATIOS if measure.per else WAGE_RATIOS
            _compare(f"{start} average", theirs.mean(), ours.mean(), ratios, findings)


def check_sexes_agree(
    spec: TableSpec, frame: pl.DataFrame, embedded: pl.DataFrame, origin: str
) -> None:
    """Each sex often has its own sheet, and so may have its own unit."""
    name = spec.measures[0].name
    (women, men), (usual_women, usual_men) = (
        [table.filter(sex=sex)[name].to_numpy().mean() for sex in SEXES]
        for table in (frame, embedded)
    )
    low, high = sorted((women / usual_women, men / usual_men))
    if low and high > SEX_RATIO_FACTOR * low:
        raise InputError(
            f"{spec.name}: in {origin}, {name} averages {women:,.2f} for women and {men:,.2f} for "
            "men. Give both in the same unit."
        )


def _compare(
    start: str, value: float, usual: float, ratios: tuple[float, float], findings: Findings
) -> None:
    lowest, highest = ratios
    figures = f"{start} {show_number(round(value, 4))}, against {show_number(round(usual, 4))}"
    if value > usual * highest:
        raise InputError(
            f"{figures} in the embedded table. Check the unit, the decimal mark and the column."
        )
    if value < usual * lowest and not findings.unit_is_declared:
        raise InputError(
            f"{figures} in the embedded table. Are they thousands, shares, or rates on another "
            f'base? Convert them, or say which in the header, as "(thousands)" or "(units)", or '
            f"with `unit` in {MAPPING_FILE}."
        )
