"""The institute's quarterly survey: wages, durations, hours, utility, taxes and transfers."""

from simulation.compiling import inlined, phase
from simulation.labour.constants import (
    DIRECTOR,
    FTC,
    FULL_TIME_HOURS,
    OUTSIDE,
    PUBLIC,
    TEAMS_PER_FIRM,
    UNEMPLOYED,
    WEEKS_PER_YEAR,
)
from simulation.labour.ledger import monthly_full_time_wage
from simulation.labour.packing import Packed, unpack
from simulation.labour.payroll import charge_reduction
from simulation.labour.records import LARGEST_UNIT_COUNTED, WAGE_STEP, WAGE_STEPS, Record, World
from simulation.labour.utility import Situation, present_utility, situation_of
from simulation.labour.welfare import rsa


@phase
def survey(packed: Packed) -> None:
    world = unpack(packed)
    tally, law = world.tally, world.laws[world.clock.regime]
    tally.surveys += 1
    for index in range(len(world.firms) - 1):
        tally.units_by_size[min(world.firms[index].employees, LARGEST_UNIT_COUNTED)] += 1
    for slot in range(world.clock.people):
        person = world.people[slot]
        if person.state == OUTSIDE:
            continue
        group, situation = (person.sex, person.band, person.occupation), situation_of(world, slot)
        tally.surveyed[person.sex, person.band, person.occupation, person.state] += 1
        tally.utility[group] += present_utility(world.parameters, law, situation, person)
        tally.welfare += share_of_rsa(world, slot, situation)
        if person.state == UNEMPLOYED:
            tally.long_term[group] += world.clock.week - person.since >= WEEKS_PER_YEAR
            tally.never_worked[person.occupation] += not person.has_worked
            tally.benefits += person.income
        elif person.state <= DIRECTOR:
            survey_worker(world, person)


@inlined
def survey_worker(world: World, person: Record) -> None:
    tally, law = world.tally, world.laws[person.regime]
    tally.searching += person.searching
    tally.part_time += person.state <= PUBLIC and person.hours < FULL_TIME_HOURS
    if person.state == PUBLIC:
        return
    pay, hours = person.income, person.hours
    tally.contributions += pay * (law.employee_contribution_rate + law.employer_contribution_rate)
    if person.state <= FTC:  # directors have no right to the reduction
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
    earns = person.state <= DIRECTOR
    earnings = situation.others_earnings + person.income * earns
    transfers = situation.others_transfers + person.income * (not earns)
    allowance = rsa(law, situation.rsa_guarantee, earnings, transfers)
    members, other = 1, person.next_member
    while allowance > 0 and other != slot:
        members += world.people[other].state != OUTSIDE
        other = world.people[other].next_member
    return allowance / members
