"""Compiling every phase once, or loading them from the cache."""

from functools import cache
from pathlib import Path

from filelock import FileLock

from simulation.compiling import cache_directory
from simulation.labour.measures.survey import survey
from simulation.labour.start.allocation import empty_world
from simulation.labour.start.firms import install_staff
from simulation.labour.stepping.stepper import Stepper
from simulation.labour.timetable import run_week

_CACHE = cache_directory(Path(__file__).parent)
_COMPLETE = _CACHE / "complete"


def is_compiled() -> bool:
    return _COMPLETE.exists()


@cache
def compile_engine() -> None:
    """Run one week of a world with nobody in it, which calls each phase."""
    if is_compiled():
        _call_each_phase()
        return
    _CACHE.mkdir(parents=True, exist_ok=True)
    with FileLock(_CACHE / "lock"):  # a second process waits, then loads what the first made
        _call_each_phase()
        _COMPLETE.touch()


def _call_each_phase() -> None:
    stepper = Stepper(empty_world(people=0, jobs=0, firms=1), threads=1)
    stepper.world.clock["usual_workforce"] = 1
    stepper.run(install_staff)
    run_week(stepper)
    stepper.run(survey)
    stepper.count_jobs()
