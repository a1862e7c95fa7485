"""The laws of working life, estimated from a weighted survey extract (chapter, section 8.2.3).

Each probability is the weight of those who made a move over that of those who could have.
"""

from dataclasses import asdict
from pathlib import Path

import numpy as np
import polars as pl

from population.model import Floats, Integers
from simulation.territory.laws.activity_laws import ActivityLaws
from sources.categories import BAND_YEARS
from sources.errors import InputError
from sources.territory.labels import (
    AGES,
    EMPLOYED,
    INACTIVE,
    NONE,
    PROFESSIONS,
    RETIRED,
    STUDENT,
    UNEMPLOYED,
)
from sources.territory.readers.survey import read_survey

FEWEST_ANSWERS = 20  # behind a probability; our choice

_COUNT = len(PROFESSIONS)
_BAND_OF_AGE = np.arange(AGES) // BAND_YEARS
_BANDS = int(_BAND_OF_AGE[-1]) + 1
# What each axis of a law is.
_AXES = {
    "entry": ("profession", "age"),
    "first_profession": ("age", "to_profession"),
    "retirement": ("profession", "age"),
    "employed_to_inactive": ("profession",),
    "employed_to_unemployed": ("profession",),
    "unemployed_to_inactive": ("profession",),
    "inactive_to_unemployed": ("age", "to_profession"),
    "unemployed_search": ("profession", "to_profession"),
    "employed_search": ("age", "profession", "to_profession"),
}


def read_laws(path: Path) -> ActivityLaws:
    laws = estimate_laws(read_survey(path))
    if all(np.isnan(table).all() for table in asdict(laws).values()):
        raise InputError(
            f"{path.name} gives no probability: each needs {FEWEST_ANSWERS} answers of the same "
            "status and age or profession. Pool more years or regions."
        )
    return laws


def estimate_laws(answers: np.ndarray) -> ActivityLaws:
    """From `read_survey`'s records. NaN where too few people answered."""
    now, before = answers["status"], answers["previous_status"]
    sought, weight = answers["sought_profession"], answers["weight"]
    age = np.maximum(answers["age"] - 1, 0)  # a year before
    held = _first_known(answers["previous_profession"], answers["profession"])
    taken = np.where(
        now == EMPLOYED, answers["profession"], _first_known(sought, answers["profession"])
    )
    is_active = np.isin(now, (EMPLOYED, UNEMPLOYED))

    def shares(
        who: np.ndarray, outcome: Integers, outcomes: int, *axes: tuple[Integers, int]
    ) -> Floats:
        who = who & (now != NONE) & (outcome != NONE) & (weight > 0)
        cells = [(codes[who], size) for codes, size in axes]
        return _shares(weight[who], outcome[who], outcomes, cells)

    def chance(who: np.ndarray, happened: np.ndarray, *axes: tuple[Integers, int]) -> Floats:
        return shares(who, happened.astype(np.int64), 2, *axes)[..., 1]

    def by_profession(who: np.ndarray, happened: np.ndarray, profession: Integers) -> Floats:
        """[profession, age], and a last row for all professions, which thin cells borrow."""
        own = chance(who, happened, (profession, _COUNT), (age, AGES))
        pooled = chance(who, happened, (age, AGES))
        return np.vstack([_or_else(own, pooled), pooled])

    def move(old: int, new: int) -> Floats:
        """The model draws retirement first, so this is among those who do not retire."""
        return chance((before == old) & (now != RETIRED), now == new, (held, _COUNT))

    band = (_BAND_OF_AGE[age], _BANDS)
    was_inactive = (before == INACTIVE) & (now != RETIRED)
    returning = was_inactive & is_active
    return_to = _or_else(shares(returning, taken, _COUNT, band), shares(returning, taken, _COUNT))
    looks_for = np.where(sought == NONE, _COUNT, sought)  # the last outcome is not to look
    workers = (now == EMPLOYED) & (sought != NONE).any()  # without that column, nobody was asked
    current = ((_BAND_OF_AGE[answers["age"]], _BANDS), (answers["profession"], _COUNT))
    could_retire = np.isin(before, (EMPLOYED, UNEMPLOYED, INACTIVE))
    return ActivityLaws(
        entry=by_profession(before == STUDENT, now != STUDENT, answers["parent_profession"]),
        first_profession=shares((before == STUDENT) & is_active, taken, _COUNT, (age, AGES)),
        retirement=by_profession(could_retire, now == RETIRED, held)[:-1],
        employed_to_inactive=move(EMPLOYED, INACTIVE),
        employed_to_unemployed=move(EMPLOYED, UNEMPLOYED),
        unemployed_to_inactive=move(UNEMPLOYED, INACTIVE),
        inactive_to_unemployed=(chance(was_inactive, is_active, band)[:, None] * return_to)[
            _BAND_OF_AGE
        ],
        unemployed_search=shares(
            now == UNEMPLOYED, sought, _COUNT, (_first_known(answers["profession"], held), _COUNT)
        ),
        employed_search=shares(workers, looks_for, _COUNT + 1, *current)[_BAND_OF_AGE, :, :-1],
    )


def complete_laws(estimated: ActivityLaws, defaults: ActivityLaws) -> ActivityLaws:
    fallback = asdict(defaults)
    return ActivityLaws(**{law: _or_else(t, fallback[law]) for law, t in asdict(estimated).items()})


def laws_table(laws: ActivityLaws) -> pl.DataFrame:
    """law, age, profession, to_profession, probability: null where it is not estimated."""
    frames = []
    for law, table in asdict(laws).items():
        places = dict(zip(_AXES[law], np.indices(table.shape).reshape(table.ndim, -1), strict=True))
        frame = pl.DataFrame(places | {"probability": table.ravel()})
        frames.append(frame.with_columns(law=pl.lit(law)))
    names = dict(enumerate((*PROFESSIONS, "any")))
    return pl.concat(frames, how="diagonal").select(
        "law",
        "age",
        pl.col("profession", "to_profession").replace_strict(names, default=None),
        pl.col("probability").fill_nan(None),
    )


def _shares(
    weight: Floats, outcome: Integers, outcomes: int, axes: list[tuple[Integers, int]]
) -> Floats:
    """[*axes, outcome]. Answers that lack one of the axes are left out."""
    known = np.all([codes != NONE for codes, _ in (*axes, (outcome, outcomes))], axis=0)
    cells = (*(codes[known] for codes, _ in axes), outcome[known])
    weights, answers = np.zeros((2, *(size for _, size in axes), outcomes))
    np.add.at(weights, cells, weight[known])
    np.add.at(answers, cells, 1)
    enough = answers.sum(axis=-1, keepdims=True) >= FEWEST_ANSWERS
    return np.asarray(weights / np.where(enough, weights.sum(axis=-1, keepdims=True), np.nan))


def _first_known(codes: Integers, others: Integers) -> Integers:
    return np.where(codes == NONE, others, codes)


def _or_else(estimate: Floats, fallback: Floats) -> Floats:
    return np.where(np.isnan(estimate), fallback, estimate)
