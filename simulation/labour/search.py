"""Looking at job offers (paragraph 2.33)."""

from simulation.compiling import inlined, rule
from simulation.labour.constants import (
    FTC,
    FULL_TIME_HOURS,
    HALF_TIME_HOURS,
    MANAGER,
    NOBODY,
    TEAMS_PER_FIRM,
    UNEMPLOYED,
    Draw,
)
from simulation.labour.job_ads import offered_wage, random_ad
from simulation.labour.luck import luck
from simulation.labour.productivity import carried_capital
from simulation.labour.records import Record, World
from simulation.labour.utility import Situation, job_reward, reward_needed, utility
from simulation.randomness import poisson, uniform


@inlined
def prospected_utility(world: World, slot: int, situation: Situation) -> float:
    """UTNEW: the utility of the average of a few vacancies. Zero if there are none."""
    parameters, law, person = world.parameters, world.laws[world.clock.regime], world.people[slot]
    segment, key = world.segments[person.occupation], luck(world.clock, Draw.PROSPECTING, slot)
    if segment.ads == 0:
        return 0.0
    pay = hours = amenity = stability = 0.0
    for draw in range(int(parameters.offers_noticed)):
        ad = random_ad(world, segment, key, draw)
        pay += offered_wage(
            parameters, law, ad, person.occupation, person.general, person.occupational
        )
        hours += ad.hours
        amenity += ad.amenity
        stability += ad.stability
    weight = 1 / parameters.offers_noticed
    reward = job_reward(
        parameters, law, situation, pay * weight, amenity * weight, stability * weight
    )
    return utility(situation, reward, hours * weight)


@inlined
def first_acceptable_job(world: World, slot: int, situation: Situation, least: float) -> int:
    """Among a Poisson number of offers, the first whose utility exceeds `least`."""
    parameters, law, person = world.parameters, world.laws[world.clock.regime], world.people[slot]
    key, employed = luck(world.clock, Draw.OFFERS, slot), person.state != UNEMPLOYED
    occupation = person.occupation + 0
    if occupation < MANAGER and uniform(key, 0) < parameters.upward_search_probability:
        occupation += 1
    segment = world.segments[occupation]
    usual = parameters.offers_employed if employed else parameters.offers_unemployed
    offers = poisson(key, 1, usual * segment.tightness_factor)
    if offers == 0 or segment.ads == 0:
        return NOBODY

    occupational = carried_capital(parameters, person, occupation)
    full_time = reward_needed(situation, least, FULL_TIME_HOURS)
    for offer in range(offers):
        ad = random_ad(world, segment, key, 2 + offer)
        if employed and ad.team // TEAMS_PER_FIRM == person.team // TEAMS_PER_FIRM:
            continue
        if person.state == FTC and ad.contract == FTC:
            continue  # only an OEC frees a worker from a fixed term
        pay = offered_wage(parameters, law, ad, occupation, person.general, occupational)
        reward = job_reward(parameters, law, situation, pay, ad.amenity, ad.stability)
        if ad.hours == FULL_TIME_HOURS:
            if reward > full_time:
                return ad.job
        elif reward > reward_needed(situation, least, HALF_TIME_HOURS):
            return ad.job
    return NOBODY


@rule
def revised_reservation(
    parameters: Record, reservation: float, unemployed_utility_change: float
) -> float:
    """Equation 13."""
    decayed = reservation * (1 - parameters.reservation_utility_decay)
    return decayed + parameters.reservation_income_response * unemployed_utility_change
