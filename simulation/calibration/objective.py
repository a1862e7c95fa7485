"""One trial of the labour model, as the residuals that a search brings to zero."""

from dataclasses import dataclass

import numpy as np

from population import Population
from simulation.calibration.elasticities import ELASTICITIES, measure_elasticities
from simulation.calibration.plan import Plan
from simulation.calibration.search import Trial
from simulation.labour import Market
from simulation.labour.world.constants import WEEKS_PER_YEAR
from sources.errors import InputError

__all__ = ["FIRST_SEARCH_SEED", "Objective", "first_window", "residuals", "run_trial"]

FIRST_SEARCH_SEED = 1_000_000_000  # far from the seeds on which people check a fit
LINEAR_WITHIN = 0.5
LOG_FLOOR = 0.05  # share of the target added before a logarithm, since a flow can be zero


@dataclass(frozen=True)
class Objective:
    plan: Plan
    populations: tuple[Population, ...]


def run_trial(objective: Objective, trial: Trial) -> np.ma.MaskedArray:
    """Residuals of the targets, then of later years: masked unless this draw runs that long."""
    try:
        return _run(objective, trial)
    except InputError:  # values under which the market outgrows its room are a failed trial
        return np.ma.array(np.full(len(objective.plan.loss.weights), np.nan))


def _run(objective: Objective, trial: Trial) -> np.ma.MaskedArray:
    plan, file = objective.plan, objective.plan.file
    turn, which = divmod(trial.draw, len(objective.populations))
    population = objective.populations[which]
    market = Market(population, plan.start | trial.values, population.seed, trial.draw)
    fitted = first_window(plan, market, plan.start | trial.values)
    errors = residuals([fitted[name] for name in plan.targets], list(plan.targets.values()))
    drift = np.ma.masked_all(len(plan.drifting) + len(plan.late))
    if len(drift) and (turn + which) % file.drift.every == 0:
        years = file.drift.years - file.weeks // WEEKS_PER_YEAR
        last = market.measure(years * WEEKS_PER_YEAR, tables=False).yearly[-file.drift.last_years :]
        late = [
            float(np.mean([year[name] for year in last])) for name in (*plan.drifting, *plan.late)
        ]
        aims = [fitted[name] for name in plan.drifting] + [plan.targets[name] for name in plan.late]
        drift[:] = residuals(late, aims)
    return np.ma.concatenate([errors, drift])


def first_window(plan: Plan, market: Market, values: dict[str, float]) -> dict[str, float]:
    """Warm a market up, and measure its indicators and the elasticities among the targets."""
    market.warm_up(plan.file.warmup)
    wanted = [name for name in plan.targets if name in ELASTICITIES]
    elasticities = measure_elasticities(market, values, wanted)
    return market.measure(plan.file.weeks, tables=False).indicators | elasticities


def residuals(simulated: list[float], targets: list[float]) -> np.ndarray:
    """Signed relative errors. Beyond a half they go on smoothly as logarithms.

    A flow ten times its target then neither swamps the rest nor escapes a linear model, and
    one that has dried up still pulls.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        error = (np.array(simulated) - targets) / np.abs(targets)
    core = error.clip(-LINEAR_WITHIN, LINEAR_WITHIN)
    tail = error.clip(-1, None) - core
    base = 1 + LOG_FLOOR + core
    wrong_sign = np.minimum(error + 1, 0)
    return core + base * np.log1p(tail / base) + wrong_sign
