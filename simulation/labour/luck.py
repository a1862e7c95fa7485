"""This week's random streams."""

from simulation.compiling import inlined, phase
from simulation.labour.constants import Draw
from simulation.labour.packing import Packed, unpack
from simulation.labour.records import Record
from simulation.randomness import Key, stream, substream


@phase
def begin_week(packed: Packed) -> None:
    clock = unpack(packed).clock
    clock.week += 1
    key = stream(clock.seed, clock.replication, clock.week, 0)
    for draw in range(len(clock.keys)):
        clock.keys[draw] = substream(key, draw)


@inlined
def luck(clock: Record, draw: Draw, agent: int) -> Key:
    """The key from which one agent draws for one decision this week."""
    return substream(clock.keys[draw.value], agent)
