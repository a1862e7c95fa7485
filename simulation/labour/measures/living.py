"""Standards of living, and the deciles by which a reform's effects are told apart."""

import numpy as np

from simulation.compiling import inlined, phase, step
from simulation.labour.economics.household import (
    Situation,
    claims_apart,
    present_income,
    shares_of_rsa,
    situation_of,
)
from simulation.labour.stepping.stepper import Stepper
from simulation.labour.world.constants import DECILES
from simulation.labour.world.records import Records, World
from simulation.labour.world.states import is_counted, states_that_are

POVERTY_LINE = 0.6  # of the median
# INSEE's consumption units, after the first adult's 1.
FURTHER_UNIT, CHILD_UNIT, CHILD_AGE = 0.5, 0.3, 14


@step
def income_at_home(world: World, slot: int, situation: Situation) -> float:
    """The household's weekly income before tax, with the RSA of those in it who claim apart."""
    person, law = world.people[slot], world.laws[world.clock.regime]
    income, other = present_income(law, situation, person), person.next_member
    while other != slot:
        member = world.people[other]
        if is_counted(member.state) and (claims_apart(law, person) or claims_apart(law, member)):
            income += shares_of_rsa(law, situation_of(world, other), member)[0]
        other = member.next_member
    return income


@inlined
def standard_of_living(world: World, slot: int, situation: Situation) -> float:
    """The household's weekly income after tax, for each consumption unit."""
    law, units = world.laws[world.clock.regime], 1 - FURTHER_UNIT
    other = slot
    while True:
        units += CHILD_UNIT if world.people[other].age < CHILD_AGE else FURTHER_UNIT
        other = world.people[other].next_member
        if other == slot:
            return income_at_home(world, slot, situation) * (1 - law.income_tax_rate) / units


@phase
def standards_of_living(world: World, first: int, last: int, standards: Records) -> None:
    for slot in range(first, last):
        if world.people[slot].alive:
            standards[slot] = standard_of_living(world, slot, situation_of(world, slot))


def rank_people(stepper: Stepper) -> None:
    """Fix each person's decile and the poverty line, among those aged 15 to 64 now."""
    world = stepper.world
    people = world.people[: world.clock["people"]]
    standards = np.zeros(len(people), np.float32)
    stepper.share("people", standards_of_living, standards)
    counted = standards[np.isin(people["state"], states_that_are("counted"))]
    if len(counted):
        limits = np.quantile(counted, np.arange(1, DECILES) / DECILES)
        people["decile"] = np.searchsorted(limits, standards)
        world.clock["poverty_line"] = POVERTY_LINE * np.median(counted)
