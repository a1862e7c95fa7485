"""The steps from published tables to agents."""

import numpy as np

from population.agents.careers import draw_careers
from population.agents.firms import size_units
from population.agents.frames import firms_frame, households_frame, individuals_frame, jobs_frame
from population.agents.households import form_households
from population.agents.jobs import place_workers
from population.agents.workers import assign_work
from population.checks.fit_report import missed_cells, report_fit
from population.methods.integerisation import DrawError
from population.model import Population
from population.rounding.counts import round_targets
from population.rounding.margins import Margins, define_margins
from population.scale import check_scale
from population.targets.country import Targets, reconcile
from population.targets.labour import DIRECTOR, FTC, OEC
from population.targets.published import read_pyramid
from sources import Sources
from sources.blame import blamed
from sources.errors import InputError

# With few agents, a rounding may leave a margin or a family with no solution.
MAX_DRAWS = 12


def build_population(sources: Sources, scale: float, seed: int) -> Population:
    """A population with one agent for `scale` people. The same arguments give the same frames.

    Every cell of its `fit` is within 1 agent or 1% of its target. Raises InputError if the
    tables contradict each other, or if the scale leaves too few agents.
    """
    if seed < 0:
        raise InputError(f"The seed {seed} is negative. Give a whole number of 0 or more.")
    check_scale(scale, float(read_pyramid(sources).sum()))
    try:
        return _fit(sources, scale, seed)
    except InputError as error:
        raise blamed(error, sources) from None


def _fit(sources: Sources, scale: float, seed: int) -> Population:
    targets = reconcile(sources)
    margins = define_margins(sources, targets)
    for draw in range(MAX_DRAWS):
        try:
            return _draw(sources, targets, margins, float(scale), seed, draw)
        except DrawError as error:
            reason = str(error)
    raise InputError(
        f"No population fits the tables at scale {scale:g}: in the last of {MAX_DRAWS} draws, "
        f"{reason}. Use a smaller scale number, which gives more agents; if that fails too, "
        "give household tables of the same year and field as population_by_age."
    )


def _draw(
    sources: Sources, targets: Targets, margins: Margins, scale: float, seed: int, draw: int
) -> Population:
    # A stream for each step, so that a change in one leaves the draws of the others alone.
    streams = np.random.default_rng([seed, draw]).spawn(6)
    rounding, seating, working, living, sizing, hiring = streams
    counts = round_targets(targets, margins, scale, rounding)
    people = form_households(counts, targets, seating)
    workers = assign_work(people, counts, targets.occupations[:, -1].sum(axis=(1, 3)), working)
    careers = draw_careers(sources, people, workers, living)
    by_state = counts.states.sum(axis=(0, 1))
    units = size_units(
        targets.firms, scale, int(by_state[[OEC, FTC]].sum()), int(by_state[DIRECTOR]), sizing
    )
    jobs = place_workers(units, workers, round(targets.vacancies / scale), hiring)

    frames = (
        individuals_frame(people, workers, careers, jobs),
        households_frame(people),
        firms_frame(units, workers, jobs),
        jobs_frame(jobs, workers, careers),
    )
    fit = report_fit(targets, margins, scale, *frames)
    for margin, cell, target, fitted in missed_cells(fit).head(1).iter_rows():
        raise DrawError(f"{margin} ({cell}) has {fitted:,} agents for a target of {target:,.1f}")
    return Population(
        scale, seed, sources.fingerprint, *frames, fit, targets.rates, targets.reconciliation
    )
