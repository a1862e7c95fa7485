"""The laws of working life (chapter, section 8.2.3), where no survey is given.

Tables 8.5 to 8.7 are used as printed. Entry and retirement are only pictured, so they are the
national curves by age, moved for each profession to pass through the figures that the text quotes.
"""

from dataclasses import dataclass

import numpy as np

from population.methods.fitting import Margin, fit_table
from population.model import Floats
from population.territory import Territory
from population.territory.activity import unemployment_risks
from sources.territory.figures import chapter, section
from sources.territory.labels import AGES, EMPLOYED, NONE, PROFESSIONS, UNEMPLOYED

# Our assumptions.
LAST_STUDENT_AGE = 30
USUAL_ENTRY_AGE = np.array([20, 21, 25, 23, 20, 18])  # by profession
ENTRY_AGE_SD = 3.0
JOB_LOSS = 0.03  # share of the employed who are unemployed a year later
FIRST_ENTRY_AGE = 14  # on 1 January, so 15 at the year's end
RETIRING_AGES = range(55, 65)
LONGEST_DELAY = 3.0  # of retirement, in years either way

_AGE = np.arange(AGES)


@dataclass(frozen=True)
class ActivityLaws:
    """Yearly probabilities, by age at the start of the year."""

    entry: Floats  # [parent's profession, age]; the last row is for an unknown parent
    first_profession: Floats  # [age, profession]
    retirement: Floats  # [profession, age]
    employed_to_inactive: Floats  # [profession]
    employed_to_unemployed: Floats  # [profession]; not in the chapter
    unemployed_to_inactive: Floats  # [profession]
    inactive_to_unemployed: Floats  # [age, profession sought]
    unemployed_search: Floats  # [profession, profession sought]
    employed_search: Floats  # [age, profession, profession sought]; a row sums to less than 1


def default_laws(territory: Territory, own_trends: bool = False) -> ActivityLaws:
    retirement = _by_profession(territory.national.retired, "retirement", len(PROFESSIONS))
    entered = np.where(_AGE < LAST_STUDENT_AGE, 1 - territory.national.student, 1)
    entry = _by_profession(entered, "entry", rows=len(PROFESSIONS) + 1)
    entry[:, :FIRST_ENTRY_AGE] = 0
    sought = chapter("unemployed_search", "sought")
    young, old = chapter("employed_search", "sought")
    seniority = np.interp(_AGE, chapter("employed_search", "first_ages"), [0, 1])[:, None, None]
    return ActivityLaws(
        entry=entry,
        first_profession=_first_professions(entered, territory),
        retirement=delayed(retirement, _later_retirement(territory) if own_trends else 0),
        employed_to_inactive=chapter("inactivity", "employed_to_inactive"),
        employed_to_unemployed=JOB_LOSS * unemployment_risks(),
        unemployed_to_inactive=chapter("inactivity", "unemployed_to_inactive"),
        inactive_to_unemployed=np.tile(chapter("inactivity", "inactive_to_unemployed"), (AGES, 1)),
        unemployed_search=sought / sought.sum(axis=1, keepdims=True),  # printed rows are rounded
        employed_search=young + seniority * (old - young),
    )


def delayed(hazards: Floats, years: float) -> Floats:
    return np.array([np.interp(_AGE - years, _AGE, row) for row in hazards])


def _later_retirement(territory: Territory) -> float:
    """The extra years of work that keep a territory as active as it starts, against France."""
    people = territory.individuals
    actives = np.isin(people["status"], (EMPLOYED, UNEMPLOYED)).sum()
    extra = actives - territory.national.active[people["age"]].sum()
    cohort = np.isin(people["age"], RETIRING_AGES).sum() / len(RETIRING_AGES)
    return float(np.clip(extra / max(cohort, 1), -LONGEST_DELAY, LONGEST_DELAY))


def _by_profession(share_done: Floats, law: str, rows: int) -> Floats:
    """Hazards that reproduce a curve of the share who have made the step, by age."""
    share_done = np.maximum.accumulate(share_done)
    anchor = section("chapter", law)
    delays = np.zeros(rows)
    for profession, share in anchor["share"].items():
        delays[PROFESSIONS.index(profession)] = anchor["age"] - np.interp(share, share_done, _AGE)
    left = 1 - np.interp(np.arange(AGES + 1) - delays[:, None], _AGE, share_done)
    before, after = left[:, :-1], left[:, 1:]
    return 1 - np.divide(after, before, out=np.zeros_like(after), where=before > 0)


def _first_professions(entered: Floats, territory: Territory) -> Floats:
    """Later entrants aim higher, and all together they have the professions of today's actives."""
    ages = _AGE[FIRST_ENTRY_AGE:LAST_STUDENT_AGE]
    entrants = np.diff(np.maximum.accumulate(entered))[ages] + 1e-6
    held = territory.individuals["profession"]
    wanted = np.bincount(held[held != NONE], minlength=len(PROFESSIONS)) + 1.0
    seed = np.exp(-0.5 * ((ages[:, None] + 1 - USUAL_ENTRY_AGE) / ENTRY_AGE_SD) ** 2)
    margins = [
        Margin("professions", (1,), wanted / wanted.sum()),
        Margin("ages of entry", (0,), entrants / entrants.sum()),
    ]
    table = fit_table(seed, margins, [list(map(str, ages)), PROFESSIONS], tolerance=1e-4)
    return (table / table.sum(axis=1, keepdims=True))[np.clip(_AGE - ages[0], 0, len(ages) - 1)]
