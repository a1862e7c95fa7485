"""The world as phases receive it: numba is slow to read a bare record, and quick with an array."""

from typing import TypeAlias

from simulation.compiling import spliced
from simulation.labour.records import World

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
