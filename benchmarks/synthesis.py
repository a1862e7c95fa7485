"""Time our population beside humanleague's `qis`: python -m benchmarks.synthesis [SCALE].

Ours makes persons, households, firms and jobs from the published tables. `qis` is given the whole
person margins of our result, sex by age and sex by age band by state, and crosses them.
"""

import sys
import time
from dataclasses import dataclass

import numpy as np
import polars as pl

from population import build_population, parse_scale
from population.ages import PYRAMID_BANDS
from population.model import codes_of
from sources import load_sources
from sources.categories import BAND_YEARS, SEXES, STATES

IMPORT_SCALE = 10_000  # a first small build keeps the import of libraries out of the timing


@dataclass(frozen=True)
class SynthesisTimes:
    scale: float
    persons: int
    worksim_seconds: float
    humanleague_seconds: float | None  # None if the `benchmark` extra is not installed


def time_synthesis(scale: float = 100, seed: int = 0) -> SynthesisTimes:
    """Wall-clock seconds of one build by each, one after the other."""
    sources = load_sources()
    build_population(sources, IMPORT_SCALE, seed)
    start = time.perf_counter()
    individuals = build_population(sources, scale, seed).individuals
    seconds = time.perf_counter() - start
    return SynthesisTimes(scale, individuals.height, seconds, _time_humanleague(individuals))


def _time_humanleague(individuals: pl.DataFrame) -> float | None:
    try:
        import humanleague
    except ImportError:
        return None
    band, year = np.divmod(individuals["age"].to_numpy(), BAND_YEARS)
    table = np.zeros((len(SEXES), len(PYRAMID_BANDS.bounds), BAND_YEARS, len(STATES)), np.int64)
    np.add.at(table, (codes_of(individuals["sex"]), band, year, codes_of(individuals["state"])), 1)
    margins = [table.sum(axis=3), table.sum(axis=2)]

    start = time.perf_counter()
    result, _ = humanleague.qis([np.array([0, 1, 2]), np.array([0, 1, 3])], margins)
    seconds = time.perf_counter() - start
    if not all(map(np.array_equal, (result.sum(axis=3), result.sum(axis=2)), margins)):
        raise RuntimeError("humanleague did not meet the margins, so its time means nothing")
    return seconds


if __name__ == "__main__":
    print(time_synthesis(*map(parse_scale, sys.argv[1:2])))
