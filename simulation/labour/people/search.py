"""Looking at job offers (paragraph 2.33)."""

from simulation.compiling import inlined, rule
from simulation.labour.economics.productivity import carried_capital
from simulation.labour.economics.utility import (
    Living,
    Situation,
    free_hours,
    job_reward,
    rewards_needed,
)
from simulation.labour.institutions.job_ads import offered_wage, random_ad
from simulation.labour.speed.lanes import where
from simulation.labour.world.constants import FULL_TIME_HOURS, MANAGER, NOBODY, TEAMS_PER_FIRM, Draw
from simulation.labour.world.luck import luck
from simulation.labour.world.records import Record, World
from simulation.labour.world.states import FTC, UNEMPLOYED
from simulation.randomness import poisson, uniform


@inlined
def prospected_living(world: World, slot: int, situation: Situation) -> Living:
    """The average of a few vacancies, of which there must be some. Its utility is UTNEW."""
    parameters, law, person = world.parameters, world.laws[world.clock.regime], world.people[slot]
    segment, key = world.segments[person.occupation], luck(world.clock, Draw.PROSPECTING, slot)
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
    return Living(reward, free_hours(hours * weight))


@inlined
def sees_vacancies(world: World, person: Record) -> bool:
    return world.segments[person.occupation].ads > 0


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
    full_time, half_time = rewards_needed(situation, least)
    employer, accepted = person.team // TEAMS_PER_FIRM if employed else NOBODY, NOBODY
    for offer in range(offers - 1, -1, -1):  # from the last: cheaper than guessing where to stop
        ad = random_ad(world, segment, key, 2 + offer)
        pay = offered_wage(parameters, law, ad, occupation, person.general, occupational)
        reward = job_reward(parameters, law, situation, pay, ad.amenity, ad.stability)
        good_enough = reward > where(ad.hours == FULL_TIME_HOURS, full_time, half_time)
        free = (person.state != FTC) | (ad.contract != FTC)  # only an OEC ends a fixed term early
        accepted = where(good_enough & free & (ad.firm != employer), ad.job, accepted)
    return accepted


@rule
def revised_reservation(
    parameters: Record, reservation: float, unemployed_utility_change: float
) -> float:
    """Equation 13."""
    decayed = reservation * (1 - parameters.reservation_utility_decay)
    return decayed + parameters.reservation_income_response * unemployed_utility_change
