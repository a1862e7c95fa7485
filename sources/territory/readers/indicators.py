"""Ratios computed from the census by the ptod territorial observatory: by IRIS, by département."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np
import polars as pl

from sources.reading import Grid
from sources.territory.labels import MAX_AGE, PROFESSIONS, SECTORS
from sources.territory.model import WHOLE_TERRITORY
from sources.territory.readers.sheet import Column, facts, find_sheet, full_year, in_area, shares

PERCENT = 100.0
_IRIS_COLUMN = r"P\d\d_POP|(MEN|DMV?|DSP|LOG|SOC|ECO)_\w+_\d\d"
_AGE_BANDS = {
    "DM_0014_PCT": "0-14",
    "DM_1524_PCT": "15-24",
    "DM_2554_PCT": "25-54",
    "DM_5564_PCT": "55-64",
    "DM_6579_PCT": "65-79",
    "DM_80P_PCT": f"80-{MAX_AGE}",
}
_HOUSEHOLD_TYPES = {
    "MEN_SEUL_PCT": "single",
    "MEN_COUPSENF_PCT": "couple",
    "MEN_COUPAENF_PCT": "couple_with_children",
    "MEN_MONO_PCT": "lone_parent",
}
_PROFESSIONS = ("AGRI", "ARTIS", "CADRES", "PROFINT", "EMPLOYES", "OUVRIERS")
_YEARLY_RATES = {
    "dm_sma_vtcam": "net_migration",
    "eco_emp_vtcam": "job_growth",
}
_MIGRATION = {"dmf_pe_pct": "entries", "dmf_ps_pct": "exits"}
_SECTORS = (("agri",), ("indus",), ("const",), ("servi", "admin"))


def read_iris(grid: Grid, departements: Collection[str]) -> list[pl.DataFrame] | None:
    """Ratios become counts, so that a commune's districts can be added up."""
    sheet = find_sheet(grid, "COM", r"P\d\d_POP", r"MEN_TOT_STOCK_\d\d")
    if sheet is None:
        return None
    sheet = sheet.only(in_area(sheet.codes("COM"), departements))
    if "CODE" in sheet:
        sheet.check_unique(sheet.text("CODE"))
    codes = sheet.codes("COM")
    numbers = sheet.numbers((match[0] for match in sheet.matching(_IRIS_COLUMN)), signed=True)
    years = sorted((match[1] for match in sheet.matching(r"P(\d\d)_POP")), key=full_year)
    # Earlier years of a merged commune hold only one of its parts: good ratios, wrong counts.
    latest = {"": numbers[f"P{years[-1]}_POP"]}
    tables = [facts(grid.file, codes, "population", full_year(years[-1]), latest, None)]
    for year in years:
        columns = {name[:-3]: column for name, column in numbers.items() if name.endswith(year)}
        for topic, values, base in _iris_counts(columns, numbers[f"P{year}_POP"]):
            tables.append(facts(grid.file, codes, topic, full_year(year), values, base))
    return tables


def _iris_counts(
    columns: Mapping[str, Column], persons: Column
) -> Iterator[tuple[str, dict[str, Column], Column]]:
    def share(name: str) -> Column:
        return columns.get(name, np.full(len(persons), np.nan)) / PERCENT

    def over(part: Column, whole: Column) -> Column:
        return part / np.where(whole > 0, whole, np.nan)

    households = share("MEN_TOT_STOCK") * PERCENT
    yield "households", {"": households}, persons
    vacant = households * over(share("LOG_VAC_PCT"), share("LOG_RP_PCT"))
    yield "vacant_dwellings", {"": vacant}, households
    types = {label: share(name) for name, label in _HOUSEHOLD_TYPES.items() if name in columns}
    if types:
        yield "household_types", {k: each * households for k, each in types.items()}, households

    old, oldest = share("DMV_65P_PCT"), share("DMV_75P_PCT")
    young = over(old, share("DMV_IV_IND"))
    ages = {"0-19": young, "65-74": old - oldest, f"75-{MAX_AGE}": oldest}
    if _AGE_BANDS.keys() <= columns.keys():
        ages = {band: share(name) for name, band in _AGE_BANDS.items()}
    yield "ages", {band: each * persons for band, each in ages.items()}, persons

    # The number aged 15-64 is not given. Those under 65 weigh the districts nearly as well.
    weight, jobless = persons * (1 - old), share("SOC_TXCHOM_1564")
    active = weight * np.minimum(over(share("ECO_TXEMP_1564"), 1 - jobless), 1)
    yield "active", {"": active}, weight
    yield "unemployed", {"": active * jobless}, active
    professions = [persons * share(f"DSP_CSP_{name}_PCT") for name in _PROFESSIONS]
    yield "professions", dict(zip(PROFESSIONS, professions, strict=True)), np.sum(professions, 0)


def read_departement(file: str, record: Mapping[str, Any]) -> list[pl.DataFrame]:
    """One JSON record of percentages for the whole département."""
    figures = {
        name: np.array([float(value)])
        for name, value in record.items()
        if type(value) in (int, float) and np.isfinite(value)
    }
    whole, hundred = [WHOLE_TERRITORY], np.array([PERCENT])
    tables = {}
    for name in sorted(figures):  # of two periods with the same end, the shorter comes last
        stem, _, digits = name.rpartition("_")
        if stem in _YEARLY_RATES and re.fullmatch(r"\d{4}", digits):
            topic, start, end = _YEARLY_RATES[stem], full_year(digits[:2]), full_year(digits[2:])
            tables[topic, end] = facts(
                file, whole, topic, end, {str(start): figures[name]}, hundred
            )
        elif stem in _MIGRATION and re.fullmatch(r"\d\d", digits):
            topic, year = _MIGRATION[stem], full_year(digits)
            tables[topic, year] = facts(file, whole, topic, year, {"": figures[name]}, hundred)
        elif stem == "eco_sectagri_pct" and re.fullmatch(r"\d\d", digits):
            missing = np.array([np.nan])
            values = {
                sector: np.sum(
                    [figures.get(f"eco_sect{p}_pct_{digits}", missing) for p in parts], 0
                )
                for sector, parts in zip(SECTORS, _SECTORS, strict=True)
            }
            topic, year = "territory_job_sectors", full_year(digits)
            tables[topic, year] = shares(file, whole, topic, year, values)
    return list(tables.values())


def is_departement_record(content: Any) -> bool:
    stems = (*_YEARLY_RATES, *_MIGRATION)
    return isinstance(content, dict) and any(name.startswith(stems) for name in content)
