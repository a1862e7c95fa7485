"""A week in each person's life: condition, output, pay, and human capital gained or lost."""

from simulation.compiling import inlined, phase
from simulation.labour.constants import (
    DIRECTOR,
    INACTIVE,
    NOBODY,
    OUTSIDE,
    RETIRED,
    UNEMPLOYED,
    WEEKS_PER_YEAR,
    Draw,
)
from simulation.labour.packing import Packed, unpack
from simulation.labour.payroll import labour_cost
from simulation.labour.productivity import human_capital_factor, output_factor, wage
from simulation.labour.records import Record
from simulation.labour.welfare import benefit_due, reference_weeks
from simulation.randomness import normal, substream


@phase
def live_week(packed: Packed, first: int, last: int) -> None:
    """People are independent here, so any range of them can run on any thread."""
    world = unpack(packed)
    parameters, law = world.parameters, world.laws[world.clock.regime]
    key = substream(world.clock.key, Draw.CONDITION.value)
    lowest, highest = 1 - parameters.condition_range, 1 + parameters.condition_range
    for slot in range(first, last):
        person, slip = world.people[slot], world.slips[slot]
        slip.team = NOBODY
        if person.state == OUTSIDE:
            continue
        condition = person.condition + parameters.condition_shock * normal(key, slot)
        person.condition = max(lowest, min(highest, condition))  # equation 1
        if person.state <= DIRECTOR:
            work(parameters, world.laws[person.regime], person, slip)
            person.contribution_weeks = min(
                person.contribution_weeks + 1, reference_weeks(law, person.age)
            )
        elif person.state <= INACTIVE:
            stay_jobless(parameters, law, person, world.clock.week)
        elif person.state == RETIRED:
            person.income = law.pension_rate * person.reference_wage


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
    for slot in range(world.clock.people):
        slip = world.slips[slot]
        if slip.team != NOBODY:
            team = world.teams[slip.team]
            team.output += slip.output
            team.cost += slip.cost
