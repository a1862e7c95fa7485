"""Runs compiled phases on a world: on threads where agents are independent, and timed."""

from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from time import perf_counter
from typing import Any

import numba
import numpy as np

from simulation.labour.speed.handle import Handle
from simulation.labour.stepping.everyone import count_jobs, count_people
from simulation.labour.stepping.rosters import empty_rosters
from simulation.labour.world.records import Record, World
from sources.categories import CONTRACTS, JOB_STATUSES, OCCUPATIONS

Phase = Callable[..., None]

LEAST_PER_THREAD = 20_000  # below this many slots, waking a thread costs more than it saves
_JOB_CELLS = (len(OCCUPATIONS), len(CONTRACTS), len(JOB_STATUSES))
_MACHINE_CODE: dict[str, Phase] = {}


def _machine_code(phase: Any, arguments: tuple[Any, ...]) -> Phase:
    """The compiled phase itself. numba's own dispatch would inspect the world at every call."""
    code = _MACHINE_CODE[phase.__name__] = phase.compile(tuple(map(numba.typeof, arguments)))
    return code


@cache
def _pool(threads: int) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(threads)


class Stepper:
    def __init__(self, world: World, threads: int) -> None:
        self.world, self._handle = world, Handle(world)
        self.threads = threads
        self.seconds: defaultdict[str, float] = defaultdict(float)
        self._rosters = [empty_rosters() for _ in range(threads)]
        self._people = np.zeros((threads, *world.clock["stocks"].shape), np.int64)
        self._jobs = np.zeros((threads, *_JOB_CELLS), np.int64)

    def replace(self, **records: Record) -> None:
        self.world = self.world._replace(**records)
        self._handle = Handle(self.world)

    def run(self, phase: Phase, *extra: Any) -> None:
        name = phase.__name__
        code = _MACHINE_CODE.get(name) or _machine_code(phase, (self._handle, *extra))
        start = perf_counter()
        code(self._handle, *extra)
        self.seconds[name] += perf_counter() - start

    def run_for_everyone(self, phase: Phase) -> None:
        self._share(phase, int(self.world.clock["people"]), self._rosters)

    def count_people(self) -> None:
        clock = self.world.clock
        clock["stocks"] = self._count(count_people, int(clock["people"]), self._people)

    def count_jobs(self) -> np.ndarray:
        return self._count(count_jobs, int(self.world.clock["jobs"]), self._jobs).copy()

    def _count(self, phase: Phase, slots: int, counts: np.ndarray) -> np.ndarray:
        counts.fill(0)
        self._share(phase, slots, counts)
        return counts.sum(axis=0) if self.threads > 1 else counts[0]

    def _share(self, phase: Phase, slots: int, scratch: Any) -> None:
        """Give each thread a range of the slots, and its own part of the scratch."""
        parts = min(self.threads, slots // LEAST_PER_THREAD)
        if parts <= 1:
            self.run(phase, 0, slots, scratch[0])
            return
        code, ends = _MACHINE_CODE[phase.__name__], [slots * n // parts for n in range(parts + 1)]
        start = perf_counter()
        calls = [(self._handle, ends[n], ends[n + 1], scratch[n]) for n in range(parts)]
        others = [_pool(self.threads).submit(code, *arguments) for arguments in calls[1:]]
        code(*calls[0])
        for other in others:
            other.result()
        self.seconds[phase.__name__] += perf_counter() - start
