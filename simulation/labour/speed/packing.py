"""The world as phases receive it: numba is slow to read a bare record, and quick with an array."""

from collections.abc import Callable
from types import FunctionType
from typing import TypeAlias

from simulation.compiling import phase, spliced
from simulation.labour.world.records import World

Packed: TypeAlias = World  # with each of its four single records in an array of one

_SINGLE_RECORDS = ("parameters", "hazards", "clock", "tally")


def pack(world: World) -> Packed:
    return world._replace(**{name: getattr(world, name).base for name in _SINGLE_RECORDS})


@spliced
def unpack(packed: Packed) -> World:
    return World(
        packed.people,
        packed.slips,
        packed.jobs,
        packed.open_jobs,
        packed.teams,
        packed.firms,
        packed.ads,
        packed.prospects,
        packed.segments,
        packed.laws,
        packed.moves,
        packed.job_moves,
        packed.parameters[0],
        packed.hazards[0],
        packed.clock[0],
        packed.tally[0],
    )


def stage(rule: Callable[[World], None]) -> Callable[[Packed], None]:
    """Make a rule on the whole world an entry point, which Python calls with the packed one."""
    # A function of its own and not a closure, whose cached code numba would never find again.
    names = {"__name__": __name__, "_rule": spliced(rule), "unpack": unpack}
    entry = FunctionType(_entry.__code__, names, rule.__name__)
    entry.__qualname__, entry.__doc__ = rule.__name__, rule.__doc__
    return phase(entry)


_rule: Callable[[World], None]  # each copy of `_entry` has its own


def _entry(packed: Packed) -> None:
    _rule(unpack(packed))  # noqa: F821
