"""Hires and separations, as DARES counts them: in private firms, and without agency work."""

import math
from collections.abc import Iterator

import numpy as np

from simulation.labour.measures.arithmetic import (
    PERCENT,
    Indicator,
    age_bands,
    percent,
    quantile,
    ratio,
)
from simulation.labour.world.constants import (
    AGENCY,
    KINDS,
    QUARTERS_PER_YEAR,
    WEEKS_PER_YEAR,
    Reason,
)
from simulation.labour.world.records import Record
from simulation.labour.world.states import FTC, OEC, PRIVATE_CONTRACTS

_PRIVATE = list(PRIVATE_CONTRACTS)
_DIRECT = [kind for kind in KINDS if kind != AGENCY]
_ENTRY_AGES = age_bands((15, 29), (30, 49), (50, 64))
_HIRES = [Reason.HIRE, Reason.JOB_CHANGE, Reason.EXTERNAL_PROMOTION, Reason.RECALL]
_EXITS = {
    "ftc_end": [Reason.FTC_END],
    "quit": [*_HIRES, Reason.QUIT, Reason.FIRM_CREATION, Reason.SUCCESSION, Reason.PUBLIC_HIRE],
    "economic_dismissal": [Reason.ECONOMIC_DISMISSAL],
    "personal_dismissal": [Reason.PERSONAL_DISMISSAL, Reason.MISCONDUCT],
    "probation_end": [Reason.PROBATION_END],
    "mutual_termination": [Reason.MUTUAL_TERMINATION],
    "retirement": [Reason.RETIREMENT, Reason.TURNING_65],
}
_LOSSES = [*_EXITS["economic_dismissal"], *_EXITS["personal_dismissal"], Reason.PROBATION_END]


def turnover_indicators(tally: Record, scale: float) -> Iterator[Indicator]:
    years = tally["stocks"].sum(axis=(0, 2)) / WEEKS_PER_YEAR  # [age band, state]
    agency = tally["agency_workers"].sum(axis=(0, 2)) * ratio(
        tally["weeks"] / WEEKS_PER_YEAR, tally["surveys"]
    )
    staff_by_age = years[:, _PRIVATE].sum(axis=1) - agency
    staff, moves = staff_by_age.sum(), tally["moves"].sum(axis=0)
    by_reason = tally["entries"][:, _PRIVATE][:, :, _DIRECT].sum(axis=2)
    entries = by_reason[..., _HIRES].sum(axis=2)  # [age band, contract]
    exits = tally["exits"][_PRIVATE][:, _DIRECT].sum(axis=1)  # [contract, reason]
    exits[:, Reason.INTERNAL_PROMOTION] = 0
    yield "entry_rate", PERCENT, percent(entries.sum(), staff)
    yield "entry_rate_oec", PERCENT, percent(entries[:, OEC].sum(), staff)
    yield "entry_rate_ftc", PERCENT, percent(entries[:, FTC].sum(), staff)
    for ages, bands in _ENTRY_AGES.items():
        yield (
            f"entry_rate_{ages}",
            PERCENT,
            percent(entries[bands].sum(), staff_by_age[bands].sum()),
        )
    yield "exit_rate", PERCENT, percent(exits.sum(), staff)
    for name, reasons in _EXITS.items():
        yield f"exit_rate_{name}", PERCENT, percent(exits[:, reasons].sum(), staff)
    yield "turnover_rate", PERCENT, percent((entries.sum() + exits.sum()) / 2, staff)
    yield "ftc_share_of_hires", PERCENT, percent(entries[:, FTC].sum(), entries.sum())
    yield (
        "recall_share_of_hires",
        PERCENT,
        percent(by_reason[..., Reason.RECALL].sum(), entries.sum()),
    )
    terms = entries[:, FTC].sum() + tally["renewals"]
    yield "ftc_terms_per_contract", "terms", ratio(terms, entries[:, FTC].sum())
    for reason in (
        Reason.CONVERSION,
        Reason.INTERNAL_PROMOTION,
        Reason.EXTERNAL_PROMOTION,
        Reason.DOWNGRADING,
    ):
        yield f"{reason.name.lower()}_rate", PERCENT, percent(moves[..., reason].sum(), staff)
    yield from _open_ended(tally, exits[OEC], entries[:, OEC].sum(), years[:, OEC].sum())

    yearly = ratio(scale / 1000 * WEEKS_PER_YEAR, tally["weeks"])
    for name, reason in {
        "mutual_terminations": Reason.MUTUAL_TERMINATION,
        "firm_births": Reason.FIRM_CREATION,
        "insolvencies": Reason.BANKRUPTCY,
    }.items():
        yield name, "thousands per year", moves[..., reason].sum() * yearly


def _open_ended(
    tally: Record, exits: np.ndarray, hires: float, years: float
) -> Iterator[Indicator]:
    early = tally["early_oec_ends"]
    yield "oec_hires_ended_within_year", PERCENT, percent(early.sum(), hires)
    for name, reasons in _EXITS.items():
        if name != "ftc_end":
            yield f"oec_exit_share_{name}", PERCENT, percent(exits[reasons].sum(), exits.sum())
        if name not in ("ftc_end", "retirement"):
            yield f"oec_hires_ended_by_{name}", PERCENT, percent(early[reasons].sum(), hires)
    yield "oec_median_years", "years", quantile(tally["oec_ends"], 0.5) / QUARTERS_PER_YEAR
    yield "oec_loss_within_year", PERCENT, -100 * math.expm1(-ratio(exits[_LOSSES].sum(), years))
