"""Indicators, from the tally of a period. docs/indicators.md defines each."""

import math
from collections.abc import Iterator

import numpy as np
import polars as pl

from simulation.labour.measures.labels import with_labels
from simulation.labour.values.settings import blank
from simulation.labour.world.constants import (
    FEMALE,
    FTC_TERMS,
    MALE,
    QUARTERS_PER_YEAR,
    WEEKS_PER_YEAR,
    Reason,
)
from simulation.labour.world.records import TALLY, WAGE_STEP, Record
from simulation.labour.world.states import FTC, OEC, UNEMPLOYED, states_that_are
from sources.categories import BAND_YEARS, FIRST_WORKING_AGE, OCCUPATIONS

Indicator = tuple[str, str, float]  # name, unit, value

PERCENT, THOUSANDS, MONTHLY_EUROS = "percent", "thousands", "euros per month"
YEARLY_MILLIONS = "million euros per year"
_ALL = slice(None)
_PRIVATE, _EMPLOYEES = states_that_are("private"), states_that_are("salaried")
_EMPLOYED, _ACTIVE = states_that_are("employed"), states_that_are("active")

_HIRES = [Reason.HIRE, Reason.JOB_CHANGE, Reason.EXTERNAL_PROMOTION]
_STAYS = [Reason.AGEING, Reason.RENEWAL, Reason.CONVERSION, Reason.INTERNAL_PROMOTION]
_EXITS = {
    "ftc_end": [Reason.FTC_END],
    "quit": [*_HIRES, Reason.QUIT, Reason.FIRM_CREATION, Reason.SUCCESSION],
    "economic_dismissal": [Reason.ECONOMIC_DISMISSAL],
    "personal_dismissal": [Reason.PERSONAL_DISMISSAL, Reason.MISCONDUCT],
    "probation_end": [Reason.PROBATION_END],
}
_LOSSES = [*_EXITS["economic_dismissal"], *_EXITS["personal_dismissal"], Reason.PROBATION_END]


def _ages(*spans: tuple[int, int]) -> dict[str, slice]:
    return {
        f"{low}_{high}": slice(
            (low - FIRST_WORKING_AGE) // BAND_YEARS, (high + 1 - FIRST_WORKING_AGE) // BAND_YEARS
        )
        for low, high in spans
    }


_AGES = _ages((15, 24), (25, 49), (50, 64))
_ENTRY_AGES = _ages((15, 29), (30, 49), (50, 64))
_SEXES = {"women": FEMALE, "men": MALE}
# Each suffix, with its index in [sex, age band, occupation].
_GROUPS: dict[str, tuple[slice | int, ...]] = {
    "": (_ALL, _ALL, _ALL),
    **{f"_{name}": (_ALL, bands, _ALL) for name, bands in _AGES.items()},
    **{f"_{name}": (sex, _ALL, _ALL) for name, sex in _SEXES.items()},
    **{f"_{name}": (_ALL, _ALL, code) for code, name in enumerate(OCCUPATIONS)},
}


def _ratio(part: float, whole: float) -> float:
    return float(part / whole) if whole else math.nan


def _percent(part: float, whole: float) -> float:
    return 100 * _ratio(part, whole)


def _quantile(histogram: np.ndarray, share: float) -> float:
    """In bins, from the left edge of the first, by interpolation."""
    cumulated = np.cumsum(histogram)
    if not cumulated[-1]:
        return math.nan
    rank = share * cumulated[-1]
    index = int(np.searchsorted(cumulated, rank))
    return float(index + 1 - (cumulated[index] - rank) / histogram[index])


def _by_state(counts: np.ndarray, group: tuple[slice | int, ...]) -> np.ndarray:
    return np.asarray(counts[group].reshape(-1, counts.shape[-1]).sum(axis=0))


def _states(tally: Record, scale: float) -> Iterator[Indicator]:
    thousands = _ratio(scale / 1000, tally["weeks"])
    for suffix, group in _GROUPS.items():
        people, seen = _by_state(tally["stocks"], group), _by_state(tally["surveyed"], group)
        employed, unemployed = people[_EMPLOYED].sum(), people[UNEMPLOYED]
        yield f"employed{suffix}", THOUSANDS, employed * thousands
        yield f"unemployed{suffix}", THOUSANDS, unemployed * thousands
        yield f"employment_rate{suffix}", PERCENT, _percent(employed, people.sum())
        yield f"activity_rate{suffix}", PERCENT, _percent(employed + unemployed, people.sum())
        if isinstance(occupation := group[-1], int):  # who has never worked has no occupation yet
            unemployed *= 1 - _ratio(tally["never_worked"][occupation], seen[UNEMPLOYED] or 1)
        yield f"unemployment_rate{suffix}", PERCENT, _percent(unemployed, employed + unemployed)
        yield f"ftc_share{suffix}", PERCENT, _percent(people[FTC], people[_PRIVATE].sum())
        long_term, wages = tally["long_term"][group].sum(), tally["wages"][group].sum()
        yield f"long_term_share{suffix}", PERCENT, _percent(long_term, seen[UNEMPLOYED])
        yield f"mean_wage{suffix}", MONTHLY_EUROS, _ratio(wages, seen[_PRIVATE].sum())
        yield f"mean_utility{suffix}", "utility", _ratio(tally["utility"][group].sum(), seen.sum())
    for ages, bands in _AGES.items():
        stocks = tally["stocks"][:, bands]
        for name, sex in _SEXES.items():
            active = _percent(stocks[sex, ..., _ACTIVE].sum(), stocks[sex].sum())
            yield f"activity_rate_{name}_{ages}", PERCENT, active
        for code, name in enumerate(OCCUPATIONS):
            yield f"{name}_share_{ages}", PERCENT, _percent(stocks[:, :, code].sum(), stocks.sum())
            employees = tally["surveyed"][:, bands, code, _PRIVATE].sum()
            wage = _ratio(tally["wages"][:, bands, code].sum(), employees)
            yield f"wage_{name}_{ages}", MONTHLY_EUROS, wage


def _turnover(tally: Record) -> Iterator[Indicator]:
    years = tally["stocks"].sum(axis=(0, 2)) / WEEKS_PER_YEAR  # [age band, state]
    staff, moves = years.take(_PRIVATE, axis=1).sum(), tally["moves"].sum(axis=0)
    entries = tally["moves"][..., _PRIVATE, :][..., _HIRES].sum(axis=(1, 3))  # [age band, contract]
    exits = moves[_PRIVATE].sum(axis=(0, 1))
    all_exits = exits.sum() - exits[_STAYS].sum()
    yield "entry_rate", PERCENT, _percent(entries.sum(), staff)
    yield "entry_rate_oec", PERCENT, _percent(entries[:, OEC].sum(), staff)
    yield "entry_rate_ftc", PERCENT, _percent(entries[:, FTC].sum(), staff)
    for ages, bands in _ENTRY_AGES.items():
        rate = _percent(entries[bands].sum(), years[bands].take(_PRIVATE, axis=1).sum())
        yield f"entry_rate_{ages}", PERCENT, rate
    yield "exit_rate", PERCENT, _percent(all_exits, staff)
    for name, reasons in _EXITS.items():
        yield f"exit_rate_{name}", PERCENT, _percent(exits[reasons].sum(), staff)
    yield "turnover_rate", PERCENT, _percent((entries.sum() + all_exits) / 2, staff)
    yield "ftc_share_of_hires", PERCENT, _percent(entries[:, FTC].sum(), entries.sum())
    terms = entries[:, FTC].sum() + moves[..., Reason.RENEWAL].sum()
    yield "ftc_terms_per_contract", "terms", _ratio(terms, entries[:, FTC].sum())
    for reason in (
        Reason.CONVERSION,
        Reason.INTERNAL_PROMOTION,
        Reason.EXTERNAL_PROMOTION,
        Reason.DOWNGRADING,
    ):
        yield f"{reason.name.lower()}_rate", PERCENT, _percent(moves[..., reason].sum(), staff)

    ended = _percent(tally["oec_hires_ended_within_year"], entries[:, OEC].sum())
    yield "oec_hires_ended_within_year", PERCENT, ended
    yield "oec_median_years", "years", _quantile(tally["oec_ends"], 0.5) / QUARTERS_PER_YEAR
    losses = _ratio(moves[OEC][:, _LOSSES].sum(), years[:, OEC].sum())
    yield "oec_loss_within_year", PERCENT, -100 * math.expm1(-losses)


def _jobs(tally: Record, scale: float) -> Iterator[Indicator]:
    seen, hires = tally["surveyed"].sum(axis=(0, 1, 2)), tally["ftc_hires"]
    week, month = FTC_TERMS[:2]
    yield "ftc_hires_one_week_share", PERCENT, _percent(hires[week], hires.sum())
    yield "ftc_hires_one_month_share", PERCENT, _percent(hires[month], hires.sum())
    yield "ftc_mean_weeks", "weeks", _ratio(hires @ np.arange(len(hires)), hires.sum())
    yield "customary_ftc_share", PERCENT, _percent(tally["customary"], seen[_PRIVATE].sum())
    yield "on_the_job_search_share", PERCENT, _percent(tally["searching"], seen[_EMPLOYED].sum())
    yield "part_time_share", PERCENT, _percent(tally["part_time"], seen[_EMPLOYEES].sum())
    yield "vacancies", THOUSANDS, _ratio(tally["vacancies"] * scale / 1000, tally["weeks"])
    for kind in ("specific", "general"):
        cost = _ratio(tally[f"{kind}_training_cost"], tally[f"{kind}_trainings"])
        yield f"{kind}_training_cost", "euros", cost
    for percentile in (10, 25, 50, 75, 90):
        wage = WAGE_STEP * _quantile(tally["wage_histogram"], percentile / 100)
        yield f"wage_p{percentile}", MONTHLY_EUROS, wage


def _firms_and_state(tally: Record, scale: float) -> Iterator[Indicator]:
    units = tally["units_by_size"]
    staff, firms = units * np.arange(len(units)), _ratio(units.sum(), tally["surveys"])
    yield "employer_share_of_firms", PERCENT, _percent(units[1:].sum(), units.sum())
    yield "median_employee_unit_size", "employees", _quantile(staff, 0.5) - 0.5
    profit = _ratio(tally["sales"] - tally["labour_cost"], tally["weeks"] * firms)
    yield "firm_profit", "euros per week", profit

    millions = scale * WEEKS_PER_YEAR / 1e6
    surveyed = _ratio(millions, tally["surveys"])
    solidarity = _ratio(tally["solidarity_contributions"] * millions, tally["weeks"])
    yield "benefit_spending", YEARLY_MILLIONS, tally["benefits"] * surveyed
    yield "public_spending", YEARLY_MILLIONS, (tally["benefits"] + tally["welfare"]) * surveyed
    yield "public_receipts", YEARLY_MILLIONS, tally["contributions"] * surveyed + solidarity
    yield "charge_reduction_cost", YEARLY_MILLIONS, tally["charge_reductions"] * surveyed


def _all_indicators(tally: Record, scale: float) -> Iterator[Indicator]:
    yield from _states(tally, scale)
    yield from _turnover(tally)
    yield from _jobs(tally, scale)
    yield from _firms_and_state(tally, scale)


INDICATORS = {name: unit for name, unit, _ in _all_indicators(blank(TALLY), 1)}


def compute_indicators(tally: Record, scale: float) -> dict[str, float]:
    """NaN where nobody was there to be counted."""
    return {name: float(value) for name, _, value in _all_indicators(tally, scale)}


def flow_matrix(tally: Record, scale: float) -> pl.DataFrame:
    moves = tally["moves"].sum(axis=(0, -1))
    origins, destinations = cells = np.nonzero(moves)
    yearly = moves[cells] * scale * WEEKS_PER_YEAR / tally["weeks"]
    return with_labels(
        {"from_state": origins, "to_state": destinations, "persons_per_year": yearly}
    )
