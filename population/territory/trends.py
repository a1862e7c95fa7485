"""The outside forces that the reference scenario prolongs: migration, jobs, building."""

import numpy as np

from population.model import Floats
from population.territory.evidence import Evidence, complete_years
from population.territory.model import Trends

EXIT_RATE = 0.025  # our assumption, without a table
TREND_YEARS = 10
# Our assumption: the past growth of a commune of this size is half luck, and counts for half.
TREND_POPULATION = 100


def find_trends(evidence: Evidence) -> Trends:
    exits = evidence.overall("exits")
    exit_rate = EXIT_RATE if exits is None else exits
    entry_rate = evidence.overall("entries")
    if entry_rate is None:
        entry_rate = max(exit_rate + (evidence.overall("net_migration") or 0), 0)
    job_growth = evidence.overall("job_growth") or 0.0
    return Trends(entry_rate, exit_rate, job_growth, _relative_growth(evidence))


def trend_start(evidence: Evidence) -> int | None:
    """The earlier census from which a past trend is measured."""
    earlier = [year for year in complete_years(evidence.sources) if year < evidence.year]
    return min(earlier, key=lambda year: abs(evidence.year - TREND_YEARS - year), default=None)


def _relative_growth(evidence: Evidence) -> Floats:
    now, since = evidence.population(evidence.year), trend_start(evidence)
    if since is None:
        return np.zeros(len(now))
    before = evidence.population(since)
    growth = np.log((now + 1) / (before + 1)) - np.log((now.sum() + 1) / (before.sum() + 1))
    return np.asarray(growth / (evidence.year - since) * now / (now + TREND_POPULATION))
