"""Standards of living, and the deciles by which a reform's effects are told apart."""

import numpy as np

from simulation.compiling import inlined, phase
from simulation.labour.economics.household import Situation, present_income, situation_of
from simulation.labour.speed.packing import Packed, unpack
from simulation.labour.stepping.stepper import Stepper
from simulation.labour.world.constants import DECILES
from simulation.labour.world.records import Records, World
from simulation.labour.world.states import states_that_are

POVERTY_LINE = 0.6  # of the median
# INSEE's consumption units, after the first adult's 1.
_FURTHER_UNIT, _CHILD_UNIT, _CHILD_AGE = 0.5, 0.3, 14


@inlined
def standard_of_living(world: World, slot: int, situation: Situation) -> float:
    """The household's weekly income after tax, for each consumption unit."""
    person, law, units = world.people[slot], world.laws[world.clock.regime], 1 - _FURTHER_UNIT
    other = slot
    while True:
        units += _CHILD_UNIT if world.people[other].age < _CHILD_AGE else _FURTHER_UNIT
        other = world.people[other].next_member
        if other == slot:
            return present_income(law, situation, person) * (1 - law.income_tax_rate) / units


@phase
def standards_of_living(packed: Packed, standards: Records) -> None:
    world = unpack(packed)
    for slot in range(world.clock.people):
        if world.people[slot].alive:
            standards[slot] = standard_of_living(world, slot, situation_of(world, slot))


def rank_people(stepper: Stepper) -> None:
    """Fix each person's decile and the poverty line, among those aged 15 to 64 now."""
    world = stepper.world
    people = world.people[: world.clock["people"]]
    standards = np.zeros(len(people), np.float32)
    stepper.run(standards_of_living, standards)
    counted = standards[np.isin(people["state"], states_that_are("counted"))]
    if len(counted):
        limits = np.quantile(counted, np.arange(1, DECILES) / DECILES)
        people["decile"] = np.searchsorted(limits, standards)
        world.clock["poverty_line"] = POVERTY_LINE * np.median(counted)
