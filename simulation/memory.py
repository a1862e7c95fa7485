"""Estimate memory before a run: refuse what cannot fit, and use fewer workers when it is short."""

import bisect
from pathlib import Path

import psutil

from simulation.labour import engine_bytes
from simulation.runner import count_workers
from sources.errors import InputError

__all__ = ["available_bytes", "check_memory", "workers_that_fit"]

GIGABYTE = 1e9
INHABITANTS = 64_027_958
INTERPRETER_BYTES = 400_000_000  # Python with polars, numba and the compiled engine
POPULATION_BYTES_PER_PERSON = 45
SYNTHESIS_BYTES_PER_PERSON = 150  # the peak while the population is built
COARSEST_SCALE = 1_000_000
CONTAINER_LIMITS = (
    Path("/sys/fs/cgroup/memory.max"),
    Path("/sys/fs/cgroup/memory/memory.limit_in_bytes"),
)


def available_bytes() -> int:
    """What this process can still take, within its container's limit if it has one."""
    available = psutil.virtual_memory().available
    for path in CONTAINER_LIMITS:
        try:
            limit = int(path.read_text())
        except (OSError, ValueError):  # no such file, or "max"
            continue
        available = min(available, limit - psutil.Process().memory_info().rss)
    return available


def check_memory(scale: float, workers: int | None = None) -> int:
    """Before building a population: how many workers will fit. Refuses if not even one does."""
    available = available_bytes()
    if _peak_bytes(scale) > available:
        raise InputError(
            f"A run at 1/{scale:g} needs about {_peak_bytes(scale) / GIGABYTE:.1f} GB of memory "
            f"and {available / GIGABYTE:.1f} GB are free. {_remedy(available)}"
        )
    return _fitting(scale, count_workers(workers), 1, available - _population_bytes(scale))


def workers_that_fit(scale: float, workers: int, markets: int = 1) -> int:
    """With the population in memory: how many of `workers` can each hold `markets` markets."""
    available = available_bytes()
    needed = markets * engine_bytes(scale)
    if needed > available:
        raise InputError(
            f"Simulating at 1/{scale:g} needs about {needed / GIGABYTE:.1f} GB more memory and "
            f"{available / GIGABYTE:.1f} GB are free. Close other programs or raise --scale."
        )
    return _fitting(scale, workers, markets, available)


def _fitting(scale: float, workers: int, markets: int, available: float) -> int:
    simulating = markets * engine_bytes(scale)
    packed = _population_bytes(scale)  # the copy that travels, held at both ends
    each_helper = INTERPRETER_BYTES + packed + _population_bytes(scale) + simulating
    helpers = int((available - simulating - packed) // each_helper)
    return max(1, min(workers, 1 + helpers))


def _population_bytes(scale: float) -> float:
    return POPULATION_BYTES_PER_PERSON * INHABITANTS / scale


def _peak_bytes(scale: float) -> float:
    building = SYNTHESIS_BYTES_PER_PERSON * INHABITANTS / scale
    return INTERPRETER_BYTES + max(building, _population_bytes(scale) + engine_bytes(scale))


def _remedy(available: int) -> str:
    scales = range(1, COARSEST_SCALE)
    first = bisect.bisect_left(scales, True, key=lambda scale: _peak_bytes(scale) <= available)
    if first == len(scales):
        return "No scale fits: close other programs."
    return f"The finest scale that fits is --scale {scales[first]}."
