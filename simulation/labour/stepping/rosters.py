"""Lists of the people in one block who are in the same case.

A processor cannot guess the state of the next person, and each wrong guess costs as much as a
week's work. Listing them first needs no guess, and neither does going through a list.
"""

from simulation.compiling import rule, unsigned
from simulation.labour.world.records import Records


@rule
def enrol(roster: Records, length: int, slot: int, wanted: bool) -> int:
    """Add the slot to the list if it is wanted, and return the list's length."""
    roster[unsigned(length)] = slot
    return length + wanted
