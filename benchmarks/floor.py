"""The floor: the least that any WorkSim does for one person in one week, compiled.

A hashed normal draw, the walk of the condition, three human capitals and the output. Nobody
decides anything. It shares no code with the engine, so that a slower engine cannot lower the bar.
"""

from time import perf_counter

import numba
import numpy as np
from scipy.special import ndtri

SHOCK, WORST_CONDITION, BEST_CONDITION = 0.09, 0.8, 1.2
GENERAL_RETURN, GENERAL_CURVATURE, OCCUPATIONAL_RETURN, TENURE_RETURN = 4e-3, 6e-7, 2e-3, 1e-3

_TRAITS = ["condition", "kernel", "general", "occupational", "specific", "output"]
# As wide as a person with a whole life's attributes, so that as much memory goes by.
_WORKER = np.dtype({"names": _TRAITS, "formats": ["f4"] * len(_TRAITS), "itemsize": 128})
_TABLE_BITS = 12
_NORMALS = ndtri((np.arange(2**_TABLE_BITS) + 0.5) / 2**_TABLE_BITS).astype("f4")


@numba.njit
def _hash(number: np.uint64) -> np.uint64:
    """The finaliser of SplitMix64 (Steele, Lea and Flood 2014)."""
    number ^= number >> np.uint64(30)
    number *= np.uint64(0xBF58476D1CE4E5B9)
    number ^= number >> np.uint64(27)
    number *= np.uint64(0x94D049BB133111EB)
    return number ^ (number >> np.uint64(31))


@numba.njit
def _live(workers: np.ndarray, normals: np.ndarray, weeks: int) -> None:
    for week in range(1, weeks + 1):
        this_week = _hash(np.uint64(week))
        for slot in range(len(workers)):
            worker = workers[slot]
            draw = normals[_hash(this_week + np.uint64(slot)) >> np.uint64(64 - _TABLE_BITS)]
            walked = worker.condition + SHOCK * draw
            worker.condition = min(BEST_CONDITION, max(WORST_CONDITION, walked))
            worker.general += 1
            worker.occupational += 1
            worker.specific += 1
            general = GENERAL_RETURN * worker.general - GENERAL_CURVATURE * worker.general**2
            skill = 1 + general + OCCUPATIONAL_RETURN * worker.occupational
            tenure = 1 + TENURE_RETURN * worker.specific
            worker.output = worker.condition * worker.kernel * skill * tenure


def floor_seconds(persons: int, weeks: int) -> float:
    workers = np.ones(persons, _WORKER)
    _live(workers, _NORMALS, 1)  # compiles, and brings the people into the cache
    start = perf_counter()
    _live(workers, _NORMALS, weeks)
    return perf_counter() - start
