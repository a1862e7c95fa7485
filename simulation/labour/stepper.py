"""Runs compiled phases on a world: on threads where agents are independent, and timed."""

from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import pairwise
from time import perf_counter
from typing import Any

import numba
import numpy as np

from simulation.labour.institute import count_jobs, count_people
from simulation.labour.packing import pack
from simulation.labour.records import Record, World
from simulation.labour.rosters import empty_rosters
from sources.categories import CONTRACTS, JOB_STATUSES, OCCUPATIONS

Phase = Callable[..., None]

LEAST_PER_THREAD = 20_000  # below this many slots, waking a thread costs more than it saves
_MACHINE_CODE: dict[Phase, Phase] = {}


def machine_code(phase: Any, *arguments: Any) -> Phase:
    """The compiled phase itself. numba's own dispatch would inspect the world at every call."""
    if phase not in _MACHINE_CODE:
        _MACHINE_CODE[phase] = phase.compile(tuple(map(numba.typeof, arguments)))
    return _MACHINE_CODE[phase]


@cache
def _pool(threads: int) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(threads)


class Stepper:
    def __init__(self, world: World, threads: int) -> None:
        self.world, self._packed = world, pack(world)
        self.threads = threads
        self.seconds: defaultdict[str, float] = defaultdict(float)

    def replace(self, **records: Record) -> None:
        self.world = self.world._replace(**records)
        self._packed = pack(self.world)

    def run(self, phase: Phase) -> None:
        code = machine_code(phase, self._packed)
        start = perf_counter()
        code(self._packed)
        self.seconds[phase.__name__] += perf_counter() - start

    def run_for_everyone(self, phase: Phase) -> None:
        ranges = self._ranges(self.world.clock["people"])
        self._timed(phase, [(self._packed, *span, empty_rosters()) for span in ranges])

    def count_people(self) -> None:
        clock = self.world.clock
        clock["stocks"] = self._count(count_people, clock["people"], clock["stocks"].shape)

    def count_jobs(self) -> np.ndarray:
        shape = (len(OCCUPATIONS), len(CONTRACTS), len(JOB_STATUSES))
        return self._count(count_jobs, self.world.clock["jobs"], shape)

    def _count(self, phase: Phase, slots: int, shape: tuple[int, ...]) -> np.ndarray:
        calls = [(self._packed, *span, np.zeros(shape, np.int64)) for span in self._ranges(slots)]
        self._timed(phase, calls)
        return sum((call[-1] for call in calls[1:]), calls[0][-1])

    def _ranges(self, slots: int) -> list[tuple[int, int]]:
        parts = min(self.threads, int(slots) // LEAST_PER_THREAD)
        if parts <= 1:
            return [(0, int(slots))]
        return list(pairwise(int(slots) * part // parts for part in range(parts + 1)))

    def _timed(self, phase: Phase, calls: list[tuple[Any, ...]]) -> None:
        code = machine_code(phase, *calls[0])
        start = perf_counter()
        others = [_pool(self.threads).submit(code, *arguments) for arguments in calls[1:]]
        code(*calls[0])
        for other in others:
            other.result()
        self.seconds[phase.__name__] += perf_counter() - start
