"""The state machine of figure 3: to search, to apply, to give up, to quit."""

from simulation.compiling import inlined
from simulation.labour.economics.productivity import skill_factor
from simulation.labour.economics.utility import (
    Living,
    Situation,
    beats,
    employed_living,
    inactive_living,
    unemployed_living,
    utility,
)
from simulation.labour.people.search import (
    first_acceptable_job,
    prospected_living,
    revised_reservation,
    sees_vacancies,
)
from simulation.labour.world.constants import (
    BLUE_COLLAR,
    NOBODY,
    WEEKS_BETWEEN_LOOKS,
    WEEKS_PER_YEAR,
    Draw,
    Intent,
)
from simulation.labour.world.luck import luck
from simulation.labour.world.records import Record, World
from simulation.labour.world.states import OEC
from simulation.randomness import uniform


@inlined
def as_unemployed(world: World, slot: int, situation: Situation) -> Intent:
    parameters, law, person = world.parameters, world.laws[world.clock.regime], world.people[slot]
    living = unemployed_living(parameters, law, situation, person.income)
    unemployed = utility(situation, living)
    if person.reservation == 0:
        if not sees_vacancies(world, person):
            return Intent.STAY
        prospect = utility(situation, prospected_living(world, slot, situation))
        person.reservation = parameters.entrant_reservation_share * prospect
    elif person.last_unemployed_utility > 0:
        change = unemployed - person.last_unemployed_utility
        person.reservation = revised_reservation(parameters, person.reservation, change)
    person.last_unemployed_utility = unemployed

    least = max(person.reservation, unemployed)
    if beats(situation, inactive_living(parameters, law, situation), living, least / unemployed):
        return Intent.GIVE_UP  # note 29
    if has_failed_too_long(parameters, person, world.clock.week):
        return Intent.DOWNGRADE
    return apply(world, slot, situation, least)


@inlined
def as_inactive(world: World, slot: int, situation: Situation) -> Intent:
    searches = wants_to_search(world, slot, situation, world.parameters.change_cost)
    return Intent.START_SEARCH if searches else Intent.STAY


@inlined
def looks_around(clock: Record, slot: int) -> bool:
    return (slot + clock.week) % WEEKS_BETWEEN_LOOKS == 0


@inlined
def wants_to_search(world: World, slot: int, situation: Situation, change_cost: float) -> bool:
    """UTNEW > ICHANG × UTINAC, for someone employable. Sets the first reservation utility."""
    parameters, person = world.parameters, world.people[slot]
    skill = skill_factor(parameters, person.occupation, person.general, person.occupational)
    if person.kernel * person.condition * skill < parameters.employability_threshold:
        return False
    if not sees_vacancies(world, person):
        return False
    inactive = inactive_living(parameters, world.laws[world.clock.regime], situation)
    prospect = prospected_living(world, slot, situation)
    if not beats(situation, prospect, inactive, change_cost):
        return False
    person.reservation = max(
        change_cost * utility(situation, inactive),
        parameters.entrant_reservation_share * utility(situation, prospect),
    )
    person.last_unemployed_utility = 0
    return True


@inlined
def has_failed_too_long(parameters: Record, person: Record, week: int) -> bool:
    """True each time that another FailT weeks of unemployment have passed."""
    weeks, delay = week - person.since, parameters.downgrading_delay
    return person.occupation > BLUE_COLLAR and weeks >= delay and weeks % delay < 1


@inlined
def as_employee(world: World, slot: int, situation: Situation) -> Intent:
    parameters, law, person = world.parameters, world.laws[world.clock.regime], world.people[slot]
    living = employed_living(parameters, law, situation, person)
    if looks_around(world.clock, slot):
        intent = take_stock(world, slot, situation, living)
        if intent != Intent.STAY:
            return intent
    if not person.searching:
        return Intent.STAY
    present = utility(situation, living)
    person.reservation = revised_reservation(parameters, person.reservation, 0.0)
    person.searching = person.reservation > present
    return apply(world, slot, situation, max(person.reservation, present))


@inlined
def take_stock(world: World, slot: int, situation: Situation, living: Living) -> Intent:
    """An employee's monthly look around. A fixed term cannot be broken by quitting."""
    parameters, law, person = world.parameters, world.laws[world.clock.regime], world.people[slot]
    if person.state == OEC:
        risk = parameters.misconduct_rate * WEEKS_BETWEEN_LOOKS / WEEKS_PER_YEAR
        if uniform(luck(world.clock, Draw.MISCONDUCT, slot), 0) < risk:
            return Intent.MISBEHAVE
        inactive = inactive_living(parameters, law, situation)
        if beats(situation, inactive, living, parameters.change_cost):
            return Intent.QUIT_WORK
    if person.searching or not sees_vacancies(world, person):
        return Intent.STAY
    prospect = prospected_living(world, slot, situation)
    if not beats(situation, prospect, living, parameters.on_the_job_search_cost):
        return Intent.STAY
    # UTQUI: a spell without benefit, then the job prospected, weighed equally.
    spell, present = unemployed_living(parameters, law, situation, 0.0), utility(situation, living)
    quitting = (utility(situation, spell) + utility(situation, prospect)) / 2
    if person.state == OEC and quitting > parameters.on_the_job_search_cost * present:
        return Intent.QUIT_TO_SEARCH
    person.searching = True
    person.reservation = present * (1 + parameters.on_the_job_reservation_markup)
    return Intent.STAY


@inlined
def apply(world: World, slot: int, situation: Situation, least: float) -> Intent:
    job = first_acceptable_job(world, slot, situation, least)
    world.slips[slot].application = job
    return Intent.STAY if job == NOBODY else Intent.APPLY
