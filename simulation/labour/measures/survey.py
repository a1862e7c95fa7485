"""The institute's quarterly survey: wages, durations, hours, utility, taxes and transfers."""

from simulation.compiling import inlined
from simulation.labour.economics.utility import Situation, present_utility, situation_of
from simulation.labour.law.payroll import charge_reduction
from simulation.labour.law.welfare import rsa
from simulation.labour.speed.packing import stage
from simulation.labour.world.constants import FULL_TIME_HOURS, TEAMS_PER_FIRM, WEEKS_PER_YEAR
from simulation.labour.world.ledger import monthly_full_time_wage
from simulation.labour.world.records import (
    LARGEST_UNIT_COUNTED,
    WAGE_STEP,
    WAGE_STEPS,
    Record,
    World,
)
from simulation.labour.world.states import (
    FTC,
    PUBLIC,
    UNEMPLOYED,
    is_counted,
    is_employed,
    is_private,
    is_salaried,
)


@stage
def survey(world: World) -> None:
    tally, law = world.tally, world.laws[world.clock.regime]
    tally.surveys += 1
    for index in range(len(world.firms) - 1):
        tally.units_by_size[min(world.firms[index].employees, LARGEST_UNIT_COUNTED)] += 1
    for slot in range(world.clock.people):
        person = world.people[slot]
        if not is_counted(person.state):
            continue
        group, situation = (person.sex, person.band, person.occupation), situation_of(world, slot)
        tally.surveyed[person.sex, person.band, person.occupation, person.state] += 1
        tally.utility[group] += present_utility(world.parameters, law, situation, person)
        tally.welfare += share_of_rsa(world, slot, situation)
        if person.state == UNEMPLOYED:
            tally.long_term[group] += world.clock.week - person.since >= WEEKS_PER_YEAR
            tally.never_worked[person.occupation] += not person.has_worked
            tally.benefits += person.income
        elif is_employed(person.state):
            survey_worker(world, person)


@inlined
def survey_worker(world: World, person: Record) -> None:
    tally, law = world.tally, world.laws[person.regime]
    tally.searching += person.searching
    tally.part_time += is_salaried(person.state) and person.hours < FULL_TIME_HOURS
    if person.state == PUBLIC:
        return
    pay, hours = person.income, person.hours
    tally.contributions += pay * (law.employee_contribution_rate + law.employer_contribution_rate)
    if is_private(person.state):  # directors have no right to the reduction
        reduction = charge_reduction(law, pay, hours, person.small_firm)
        tally.contributions -= reduction
        tally.charge_reductions += reduction
        monthly = monthly_full_time_wage(person)
        tally.wages[person.sex, person.band, person.occupation] += monthly
        tally.wage_histogram[min(int(monthly / WAGE_STEP), WAGE_STEPS - 1)] += 1
    if person.state == FTC:
        tally.customary += world.firms[person.team // TEAMS_PER_FIRM].customary


@inlined
def share_of_rsa(world: World, slot: int, situation: Situation) -> float:
    """The household's RSA, split equally between its members of working age."""
    person, law = world.people[slot], world.laws[world.clock.regime]
    earns = is_employed(person.state)
    earnings = situation.others_earnings + person.income * earns
    transfers = situation.others_transfers + person.income * (not earns)
    allowance = rsa(law, situation.rsa_guarantee, earnings, transfers)
    members, other = 1, person.next_member
    while allowance > 0 and other != slot:
        members += is_counted(world.people[other].state)
        other = world.people[other].next_member
    return allowance / members
