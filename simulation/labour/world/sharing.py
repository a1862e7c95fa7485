"""What a phase may use when threads share its agents, so that results do not depend on them.

It changes only what belongs to its own agents, and lists the rest for a serial phase.
"""

import numpy as np

from simulation.compiling import inlined, unsigned
from simulation.labour.world.records import World

_UNITS_PER_EURO = 4096  # whole numbers add up alike in any order


@inlined
def put_on_agenda(world: World, slot: int, wanted: bool) -> None:
    world.agenda[unsigned(world.desk.listed)] = slot
    world.desk.listed += wanted


@inlined
def add_to_team(world: World, team: int, one: float, other: float) -> None:
    sums = world.team_sums[unsigned(world.desk.thread), unsigned(team)]
    sums[0] += np.int64(one * _UNITS_PER_EURO)
    sums[1] += np.int64(other * _UNITS_PER_EURO)


@inlined
def take_team_sums(world: World, team: int) -> tuple[float, float]:
    """What was added since the last call."""
    one = other = 0
    for thread in range(len(world.team_sums)):
        sums = world.team_sums[thread, team]
        one, other = one + sums[0], other + sums[1]
        sums[0] = sums[1] = 0
    return one / _UNITS_PER_EURO, other / _UNITS_PER_EURO
