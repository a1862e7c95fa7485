"""A week in each person's life: condition, output, pay, and human capital gained or lost."""

import numpy as np

from simulation.compiling import inlined, phase, unsigned
from simulation.labour.constants import (
    DIRECTOR,
    INACTIVE,
    OUTSIDE,
    RETIRED,
    UNEMPLOYED,
    WEEKS_PER_YEAR,
    Draw,
)
from simulation.labour.packing import Packed, unpack
from simulation.labour.payroll import labour_cost
from simulation.labour.productivity import human_capital_factor, output_factor, wage
from simulation.labour.records import Record, Records
from simulation.labour.rosters import BLOCK, enrol
from simulation.labour.welfare import benefit_due, reference_weeks
from simulation.randomness import normal

_SOME_TEAMS = 0b111111


@phase
def live_week(packed: Packed, first: int, last: int, rosters: Records) -> None:
    """People are independent here, so any range of them can run on any thread."""
    world = unpack(packed)
    parameters, law = world.parameters, world.laws[world.clock.regime]
    key, week = world.clock.keys[Draw.CONDITION.value], world.clock.week
    workers, jobless, resting = rosters[0], rosters[1], rosters[2]
    # Those out of work add nothing to one of several teams: sums into one would wait on each other.
    any_team = _SOME_TEAMS if len(world.teams) > _SOME_TEAMS else 1
    for block in range(first, last, BLOCK):
        at_work = without_work = at_rest = 0
        for slot in range(np.uint32(block), np.uint32(min(block + BLOCK, last))):
            state, slip = world.people[slot].state, world.slips[slot]
            slip.team, slip.output, slip.cost = slot & any_team, 0, 0
            at_work = enrol(workers, at_work, slot, state <= DIRECTOR)
            without_work = enrol(
                jobless, without_work, slot, (state > DIRECTOR) & (state <= INACTIVE)
            )
            at_rest = enrol(resting, at_rest, slot, (state > INACTIVE) & (state < OUTSIDE))
        for slot in workers[:at_work]:
            person = world.people[slot]
            shift_condition(parameters, person, normal(key, slot))
            work(parameters, world.laws[person.regime], person, world.slips[slot])
            person.contribution_weeks = min(
                person.contribution_weeks + 1, reference_weeks(law, person.age)
            )
        for slot in jobless[:without_work]:
            shift_condition(parameters, world.people[slot], normal(key, slot))
            stay_jobless(parameters, law, world.people[slot], week)
        for slot in resting[:at_rest]:
            person = world.people[slot]
            shift_condition(parameters, person, normal(key, slot))
            person.income = law.pension_rate * person.reference_wage * (person.state == RETIRED)


@inlined
def shift_condition(parameters: Record, person: Record, shock: float) -> None:
    """Equation 1."""
    condition, reach = (
        person.condition + parameters.condition_shock * shock,
        parameters.condition_range,
    )
    person.condition = max(1 - reach, min(1 + reach, condition))


@inlined
def work(parameters: Record, law: Record, person: Record, slip: Record) -> None:
    """Equations 3 and 7, then a week of experience."""
    capital = human_capital_factor(
        parameters, person.occupation, person.general, person.occupational, person.specific
    )
    pay = wage(law, person.hours, person.base_wage, capital)
    slip.team = person.team
    ability = person.kernel * person.condition
    slip.output = person.base_output * ability * output_factor(parameters, capital)
    slip.cost = labour_cost(law, pay, person.hours, person.small_firm)
    person.income = pay
    person.reference_wage += (pay - person.reference_wage) * (1 / WEEKS_PER_YEAR)
    person.general += 1
    person.occupational += 1
    person.specific += 1


@inlined
def stay_jobless(parameters: Record, law: Record, person: Record, week: int) -> None:
    """Skills erode after Txp weeks, past work slides out of the reference period, rights run."""
    if week - person.jobless_since > parameters.skill_loss_delay:
        person.general *= 1 - parameters.skill_loss_rate
        person.occupational *= 1 - parameters.skill_loss_rate
    person.contribution_weeks *= 1 - 1 / reference_weeks(law, person.age)
    if person.state == UNEMPLOYED:
        person.income = benefit_due(law, person, week - person.since - 1)
        person.benefit_weeks = max(0.0, person.benefit_weeks - 1)


@phase
def add_up_work(packed: Packed) -> None:
    world = unpack(packed)
    for index in range(len(world.teams)):
        world.teams[index].output = world.teams[index].cost = 0
    for slip in world.slips[: world.clock.people]:
        team = world.teams[unsigned(slip.team)]
        team.output += slip.output
        team.cost += slip.cost
