"""Full time or half time: the holder of a full-time post chooses, unless studies take the rest."""

from simulation.compiling import rule, step
from simulation.labour.economics.household import Situation, situation_of
from simulation.labour.economics.utility import Living, beats, employed_living, job_living
from simulation.labour.jobs.posts import count_in_staff
from simulation.labour.world.constants import FULL_TIME_HOURS, HALF_TIME_HOURS
from simulation.labour.world.records import Record, World

WORTH_CHANGING = 1.01  # our assumption: nobody changes hours for less than 1% of utility


@rule
def prefers_other_hours(
    parameters: Record, law: Record, situation: Situation, person: Record, present: Living
) -> bool:
    if not person.may_choose_hours or person.studying:
        return person.may_choose_hours and person.hours == FULL_TIME_HOURS
    hours = FULL_TIME_HOURS + HALF_TIME_HOURS - person.hours
    pay, amenity = person.income * hours / person.hours, person.amenity + person.liking
    other = job_living(parameters, law, situation, pay, hours, amenity, person.stability)
    return beats(situation, other, present, WORTH_CHANGING)


@step
def choose_hours(world: World, slot: int) -> None:
    """Pay and output follow. A firm that needs the other half of the job creates another."""
    parameters, law, person = world.parameters, world.laws[world.clock.regime], world.people[slot]
    if not person.may_choose_hours:
        return
    situation = situation_of(world, slot)
    present = employed_living(parameters, law, situation, person)
    if not prefers_other_hours(parameters, law, situation, person, present):
        return
    job, slip = world.jobs[person.job], world.slips[slot]
    ratio = (FULL_TIME_HOURS + HALF_TIME_HOURS - person.hours) / person.hours
    count_in_staff(world, job, -1)
    job.expected_output *= ratio
    count_in_staff(world, job, +1)
    job.hours = person.hours = person.hours * ratio
    person.base_output *= ratio
    person.base_wage *= ratio
    person.income *= ratio
    world.teams[job.team].output += slip.output * (ratio - 1)
    slip.output *= ratio
