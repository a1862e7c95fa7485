"""The state machine of figure 3: to search, to apply, to give up, to quit."""

from simulation.compiling import inlined, phase, step
from simulation.labour.constants import (
    BLUE_COLLAR,
    FTC,
    INACTIVE,
    NOBODY,
    OEC,
    UNEMPLOYED,
    WEEKS_BETWEEN_LOOKS,
    WEEKS_PER_YEAR,
    Draw,
    Intent,
)
from simulation.labour.luck import luck
from simulation.labour.packing import Packed, unpack
from simulation.labour.productivity import skill_factor
from simulation.labour.records import Record, World
from simulation.labour.search import first_acceptable_job, prospected_utility, revised_reservation
from simulation.labour.utility import (
    Situation,
    employed_utility,
    inactive_utility,
    situation_of,
    unemployed_utility,
)
from simulation.randomness import uniform


@phase
def decide(packed: Packed, first: int, last: int) -> None:
    """Searchers decide weekly, others monthly. Nobody acts yet, so threads can share the work."""
    world = unpack(packed)
    week = world.clock.week
    for slot in range(first, last):
        person, intent = world.people[slot], Intent.STAY
        looks = ((slot + week) % WEEKS_BETWEEN_LOOKS == 0) & (
            (person.state <= FTC) | (person.state == INACTIVE)
        )
        if looks | person.searching | (person.state == UNEMPLOYED):
            situation = situation_of(world, slot)
            if person.state == UNEMPLOYED:
                intent = as_unemployed(world, slot, situation)
            elif person.state != INACTIVE:
                intent = as_employee(world, slot, situation, looks)
            elif wants_to_search(world, slot, situation, world.parameters.change_cost):
                intent = Intent.START_SEARCH
        world.slips[slot].intent = intent.value


@inlined
def wants_to_search(world: World, slot: int, situation: Situation, change_cost: float) -> bool:
    """UTNEW > ICHANG × UTINAC, for someone employable. Sets the first reservation utility."""
    parameters, person = world.parameters, world.people[slot]
    skill = skill_factor(parameters, person.occupation, person.general, person.occupational)
    if person.kernel * person.condition * skill < parameters.employability_threshold:
        return False
    least = change_cost * inactive_utility(parameters, world.laws[world.clock.regime], situation)
    prospect = prospected_utility(world, slot, situation)
    person.reservation = max(least, parameters.entrant_reservation_share * prospect)
    person.last_unemployed_utility = 0
    return prospect > least


@inlined
def as_unemployed(world: World, slot: int, situation: Situation) -> Intent:
    parameters, law, person = world.parameters, world.laws[world.clock.regime], world.people[slot]
    unemployed = unemployed_utility(parameters, law, situation, person.income)
    if person.reservation == 0:
        prospect = prospected_utility(world, slot, situation)
        if prospect == 0:
            return Intent.STAY
        person.reservation = parameters.entrant_reservation_share * prospect
    elif person.last_unemployed_utility > 0:
        change = unemployed - person.last_unemployed_utility
        person.reservation = revised_reservation(parameters, person.reservation, change)
    person.last_unemployed_utility = unemployed

    least = max(person.reservation, unemployed)
    if least < inactive_utility(parameters, law, situation):
        return Intent.GIVE_UP  # note 29
    if has_failed_too_long(parameters, person, world.clock.week):
        return Intent.DOWNGRADE
    return apply(world, slot, situation, least)


@inlined
def has_failed_too_long(parameters: Record, person: Record, week: int) -> bool:
    """True each time that another FailT weeks of unemployment have passed."""
    weeks, delay = week - person.since, parameters.downgrading_delay
    return person.occupation > BLUE_COLLAR and weeks >= delay and weeks % delay < 1


@inlined
def as_employee(world: World, slot: int, situation: Situation, looks: bool) -> Intent:
    parameters, law, person = world.parameters, world.laws[world.clock.regime], world.people[slot]
    present = employed_utility(parameters, law, situation, person)
    if looks:
        intent = take_stock(world, slot, situation, present)
        if intent != Intent.STAY:
            return intent
    if not person.searching:
        return Intent.STAY
    person.reservation = revised_reservation(parameters, person.reservation, 0.0)
    person.searching = person.reservation > present
    return apply(world, slot, situation, max(person.reservation, present))


@inlined
def take_stock(world: World, slot: int, situation: Situation, present: float) -> Intent:
    """An employee's monthly look around. A fixed term cannot be broken by quitting."""
    parameters, law, person = world.parameters, world.laws[world.clock.regime], world.people[slot]
    if person.state == OEC:
        risk = parameters.misconduct_rate * WEEKS_BETWEEN_LOOKS / WEEKS_PER_YEAR
        if uniform(luck(world.clock, Draw.MISCONDUCT, slot), 0) < risk:
            return Intent.MISBEHAVE
        if inactive_utility(parameters, law, situation) > parameters.change_cost * present:
            return Intent.QUIT_WORK
    if person.searching:
        return Intent.STAY
    prospect = prospected_utility(world, slot, situation)
    if prospect <= parameters.on_the_job_search_cost * present:
        return Intent.STAY
    # UTQUI: a spell without benefit, then the job prospected, weighed equally.
    quitting = (unemployed_utility(parameters, law, situation, 0.0) + prospect) / 2
    if person.state == OEC and quitting > parameters.on_the_job_search_cost * present:
        return Intent.QUIT_TO_SEARCH
    person.searching = True
    person.reservation = present * (1 + parameters.on_the_job_reservation_markup)
    return Intent.STAY


@step
def apply(world: World, slot: int, situation: Situation, least: float) -> Intent:
    job = first_acceptable_job(world, slot, situation, least)
    world.slips[slot].application = job
    return Intent.STAY if job == NOBODY else Intent.APPLY
