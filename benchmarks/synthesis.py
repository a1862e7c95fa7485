"""Our population beside the persons alone from humanleague's `qis`."""

import time

import numpy as np
import polars as pl

from benchmarks.markdown import NOT_INSTALLED, table
from benchmarks.sizes import Sizes
from population import build_population
from population.model import codes_of
from population.targets.ages import PYRAMID_BANDS
from sources import load_sources
from sources.categories import BAND_YEARS, SEXES, STATES

IMPORT_SCALE = 10_000  # a first small build keeps the import of libraries out of the timing


def synthesis(sizes: Sizes) -> str:
    sources = load_sources()
    build_population(sources, IMPORT_SCALE, 0)
    start = time.perf_counter()
    individuals = build_population(sources, sizes.synthesis_scale, 0).individuals
    ours = time.perf_counter() - start
    theirs = _time_humanleague(individuals)
    peer = [NOT_INSTALLED, ""]
    if theirs is not None:
        peer = [f"{theirs:.2f}", f"{theirs / ours:.2f}"]
    columns = ["worksim, s", "humanleague, s", "Their time over ours"]
    return (
        f"{individuals.height:,} people (1/{sizes.synthesis_scale:g}), one build each. worksim "
        "makes persons, households, firms and jobs from the published tables. humanleague's `qis` "
        "crosses two whole margins of the same persons: sex by age, and sex by age band by "
        f"state.\n\n{table(columns, [[f'{ours:.2f}', *peer]])}"
    )


def _time_humanleague(individuals: pl.DataFrame) -> float | None:
    try:
        import humanleague
    except ImportError:
        return None
    band, year = np.divmod(individuals["age"].to_numpy(), BAND_YEARS)
    cells = np.zeros((len(SEXES), len(PYRAMID_BANDS.bounds), BAND_YEARS, len(STATES)), np.int64)
    np.add.at(cells, (codes_of(individuals["sex"]), band, year, codes_of(individuals["state"])), 1)
    margins = [cells.sum(axis=3), cells.sum(axis=2)]

    start = time.perf_counter()
    result, _ = humanleague.qis([[0, 1, 2], [0, 1, 3]], margins)
    seconds = time.perf_counter() - start
    if not all(map(np.array_equal, (result.sum(axis=3), result.sum(axis=2)), margins)):
        raise RuntimeError("humanleague did not meet the margins, so its time means nothing")
    return seconds
