"""One job for each employed person, and the vacancies, in firms."""

from dataclasses import dataclass

import numpy as np

from population.agents.firms import Units
from population.agents.workers import Workers
from population.methods.sampling import even_uniforms, order_by, stratified
from population.model import Integers
from population.targets.labour import DIRECTOR, FTC, OEC, PUBLIC

# Our assumption: the share of a firm's jobs that are in its main occupation whatever chance
# gives, from nearly all in the smallest firms down to a third in large ones.
SMALL_FIRM_FOCUS, LARGE_FIRM_FOCUS, FOCUS_HALVING_SIZE = 0.85, 0.3, 10.0


@dataclass(frozen=True)
class Jobs:
    """Jobs sorted by firm: the director's, the employees', then the vacancies."""

    firm: Integers
    person: Integers  # the holder; for a vacancy, the employee whose job it copies
    is_vacant: np.ndarray
    directors: Integers  # one for each private firm


def place_workers(units: Units, workers: Workers, vacancies: int, rng: np.random.Generator) -> Jobs:
    """Workers sorted by occupation fill posts sorted by the occupation that their firm wants."""

    def by_occupation(*states: int) -> Integers:
        rows = np.flatnonzero(np.isin(workers.state, states)).astype(np.int32)
        return rows[stratified(workers.occupation[rows], rng)]

    private = len(units.employees)
    leaning = np.empty(private, dtype=np.float32)
    leaning[order_by(units.employees)] = next(even_uniforms(private, rng))
    directors = np.empty(private, dtype=np.int32)
    directors[order_by(leaning)] = by_occupation(DIRECTOR)

    firm = np.repeat(np.arange(private, dtype=np.int32), units.employees)
    fading = FOCUS_HALVING_SIZE / (FOCUS_HALVING_SIZE + units.legal_size)
    focus = LARGE_FIRM_FOCUS + (SMALL_FIRM_FOCUS - LARGE_FIRM_FOCUS) * fading
    is_focused = rng.random(len(firm), dtype=np.float32) < focus[firm]
    wanted = np.where(is_focused, leaning[firm], rng.random(len(firm), dtype=np.float32))
    employees = np.empty(len(firm), dtype=np.int32)
    employees[order_by(wanted)] = by_occupation(OEC, FTC)

    # A systematic sample of the filled posts gives each firm vacancies in proportion to its staff.
    copied = ((np.arange(vacancies) + rng.random()) * (len(firm) / max(vacancies, 1))).astype(
        np.int64
    )
    public = np.flatnonzero(workers.state == PUBLIC).astype(np.int32)
    firms = np.concatenate(
        [np.arange(private), firm, firm[copied], np.full(len(public), private)], dtype=np.int32
    )
    persons = np.concatenate([directors, employees, employees[copied], public])
    is_vacant = np.repeat([False, True, False], [private + len(firm), vacancies, len(public)])
    order = np.argsort(firms, kind="stable")  # merges four sorted runs, in linear time
    return Jobs(firms[order], persons[order], is_vacant[order], directors)
