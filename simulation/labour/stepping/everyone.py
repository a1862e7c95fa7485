"""Loops that hand each person of a range to the rule for their case.

People are independent here, so any range of them can run on any thread.
"""

import numpy as np

from simulation.compiling import inlined, phase, unsigned
from simulation.labour.economics.effort import chooses_effort
from simulation.labour.economics.household import situation_of
from simulation.labour.firms.hiring import worth_of_applicant
from simulation.labour.people.in_work import as_employee
from simulation.labour.people.out_of_work import as_jobless
from simulation.labour.people.participation import as_inactive, as_unemployed
from simulation.labour.people.work import week_at_school_or_retired, week_at_work, week_without_work
from simulation.labour.stepping.rosters import enrol
from simulation.labour.world.constants import TEAMS_PER_FIRM, WEEKS_BETWEEN_LOOKS, Intent
from simulation.labour.world.records import BLOCK, World
from simulation.labour.world.sharing import put_on_agenda
from simulation.labour.world.states import (
    INACTIVE,
    RETIRED,
    STUDENT,
    UNEMPLOYED,
    is_active,
    is_employed,
    is_jobless,
    is_private,
    may_search,
)
from sources.categories import AGE_BANDS, STATES

_BAND_COUNT, _STATE_COUNT = len(AGE_BANDS), len(STATES)


@phase
def live_week(world: World, first: int, last: int) -> None:
    rosters = world.desk.rosters
    workers, jobless, resting = rosters[0], rosters[1], rosters[2]
    for block in range(first, last, BLOCK):
        at_work = without_work = at_rest = 0
        for slot in range(np.uint32(block), np.uint32(min(block + BLOCK, last))):
            state = world.people[slot].state
            at_work = enrol(workers, at_work, slot, is_employed(state))
            without_work = enrol(jobless, without_work, slot, is_jobless(state))
            at_rest = enrol(resting, at_rest, slot, (state == STUDENT) | (state == RETIRED))
        for slot in workers[:at_work]:
            week_at_work(world, slot)
        for slot in jobless[:without_work]:
            week_without_work(world, slot)
        for slot in resting[:at_rest]:
            week_at_school_or_retired(world, slot)


@phase
def decide(world: World, first: int, last: int) -> None:
    """Searchers decide weekly, others monthly. Nobody acts yet."""
    rosters = world.desk.rosters
    unemployed, employees, inactive = rosters[0], rosters[1], rosters[2]
    effort, all_posts = chooses_effort(world.parameters), world.parameters.open_posts > 0
    for block in range(first, last, BLOCK):
        searching = at_work = out = 0
        listed = world.desk.listed
        end = min(block + BLOCK, last)
        for slot in range(np.uint32(block), np.uint32(end)):
            person = world.people[slot]
            searching = enrol(unemployed, searching, slot, person.state == UNEMPLOYED)
            at_work = enrol(employees, at_work, slot, person.searching)
        first_look = block + -(block + world.clock.week) % WEEKS_BETWEEN_LOOKS
        for slot in range(np.uint32(first_look), np.uint32(end), np.uint32(WEEKS_BETWEEN_LOOKS)):
            person = world.people[slot]
            state = person.state
            mobile = is_private(state) | (is_employed(state) & all_posts)
            at_work = enrol(employees, at_work, slot, mobile & (not person.searching))
            out = enrol(inactive, out, slot, (state == INACTIVE) & (not effort))
            searching = enrol(
                unemployed, searching, slot, may_search(state) & (not is_active(state)) & effort
            )
        for slot in unemployed[:searching]:
            if effort:
                intend(world, slot, as_jobless(world, slot))
            else:
                intend(world, slot, as_unemployed(world, slot, situation_of(world, slot)))
        for slot in employees[:at_work]:
            intend(world, slot, as_employee(world, slot, situation_of(world, slot)))
        for slot in inactive[:out]:
            intend(world, slot, as_inactive(world, slot, situation_of(world, slot)))
        for slot in world.agenda[listed : world.desk.listed]:
            slip = world.slips[slot]
            if slip.intent == Intent.APPLY.value:
                slip.worth = worth_of_applicant(world, slot, world.jobs[slip.application])


@inlined
def intend(world: World, slot: int, intent: Intent) -> None:
    world.slips[slot].intent = intent.value
    put_on_agenda(world, slot, intent != Intent.STAY)


@phase
def count_people(world: World, first: int, last: int) -> None:
    stocks = world.desk.stocks
    stocks.fill(0)
    for slot in range(np.uint32(first), np.uint32(last)):
        person = world.people[slot]
        group = (person.sex * _BAND_COUNT + person.band) * TEAMS_PER_FIRM + person.occupation
        stocks.flat[unsigned(group * _STATE_COUNT + person.state)] += 1


@phase
def count_jobs(world: World, first: int, last: int) -> None:
    stocks = world.desk.job_stocks
    stocks.fill(0)
    for job in world.jobs[first:last]:
        stocks[job.occupation, job.contract, job.status] += 1
