"""What a person's situation is worth to them: equation 12, over the household's income."""

import math
from typing import NamedTuple

from simulation.compiling import inlined, rule
from simulation.labour.constants import (
    ADULT_AGE,
    DIRECTOR,
    FEMALE,
    OPEN_ENDED,
    UNEMPLOYED,
    WAKING_HOURS,
)
from simulation.labour.records import Record, World
from simulation.labour.welfare import rsa, rsa_guarantee
from sources.categories import FIRST_WORKING_AGE

CHILD_CONSUMPTION_UNIT = 0.5  # paragraph 2.30
YOUNG_CHILD_AGE = 12  # our assumption
YOUNG_MOTHER_AGE = 25
SENIOR_AGE = 50
LEAST_FREE_HOURS = 1.0
HIGHEST_PREFERENCE = 0.99


class Situation(NamedTuple):
    """All that enters a person's utility and that they do not choose."""

    others_earnings: float
    others_transfers: float
    consumption_units: float
    rsa_guarantee: float
    free_time_preference: float  # α
    stability_value: float  # of an OEC, as a share of the wage


@rule
def free_time_preference(parameters: Record, person: Record, young_children: int) -> float:
    """α. The paper's factors multiply its odds, which keeps it below 1."""
    odds = parameters.free_time_preference * math.exp(
        parameters.free_time_spread * person.free_time_taste
    )
    odds *= 1 + parameters.free_time_age_effect * (person.age - FIRST_WORKING_AGE)
    odds *= 1 + parameters.free_time_senior_effect * max(0, person.age - SENIOR_AGE)
    if person.sex == FEMALE:
        odds *= 1 + parameters.free_time_women_effect
        if young_children > 0 and not person.is_child:
            odds *= 1 + parameters.free_time_child_effect * young_children
            if person.age < YOUNG_MOTHER_AGE:
                odds *= 1 + parameters.free_time_young_mother_effect
    return min(odds / (1 + odds), HIGHEST_PREFERENCE)


@inlined
def situation_of(world: World, slot: int) -> Situation:
    law, parameters, person = world.laws[world.clock.regime], world.parameters, world.people[slot]
    earnings, transfers, units = 0.0, 0.0, 0.0
    adults, children, young_children, entitled = 0, 0, 0, False
    other = slot
    while True:
        member = world.people[other]
        if other != slot:
            earnings += member.income * (member.state <= DIRECTOR)
            transfers += member.income * (member.state > DIRECTOR)
        dependant = member.is_child & (member.age < law.rsa_minimum_age)
        children += dependant
        adults += not dependant
        young_children += member.age < YOUNG_CHILD_AGE
        units += CHILD_CONSUMPTION_UNIT if member.age < ADULT_AGE else 1.0
        entitled |= dependant | (member.age >= law.rsa_minimum_age)
        entitled |= member.general >= law.rsa_young_worker_weeks
        other = member.next_member
        if other == slot:
            break
    years = person.age - FIRST_WORKING_AGE
    return Situation(
        earnings,
        transfers,
        units,
        rsa_guarantee(law, adults, children) if entitled else 0.0,
        free_time_preference(parameters, person, young_children),
        parameters.stability_value * (1 + parameters.stability_age_effect * years),
    )


@rule
def contract_stability(parameters: Record, term: int) -> float:
    """The stability of a contract, from 0 to that of an OEC, 1."""
    return 1.0 if term == OPEN_ENDED else term / (term + parameters.stability_half_weeks)


@rule
def income_per_unit(
    parameters: Record, law: Record, situation: Situation, earnings: float, transfers: float
) -> float:
    earnings += situation.others_earnings
    transfers += situation.others_transfers
    total = earnings + transfers + rsa(law, situation.rsa_guarantee, earnings, transfers)
    return max(total / situation.consumption_units, parameters.subsistence_income)


@rule
def job_reward(
    parameters: Record,
    law: Record,
    situation: Situation,
    wage: float,
    amenity: float,
    stability: float,
) -> float:
    """Income + amenity + stability. The last two are the worker's own, and are not shared."""
    income = income_per_unit(parameters, law, situation, wage, 0.0)
    perks = wage * (amenity + stability * situation.stability_value)
    return max(income + perks, parameters.subsistence_income)


@rule
def free_hours(busy_hours: float) -> float:
    return max(WAKING_HOURS - busy_hours, LEAST_FREE_HOURS)


@rule
def utility(situation: Situation, reward: float, busy_hours: float) -> float:
    """Equation 12: reward^(1 - α) times free time^α."""
    ratio = free_hours(busy_hours) / reward
    return reward * math.exp(situation.free_time_preference * math.log(ratio))


@rule
def reward_needed(situation: Situation, target: float, busy_hours: float) -> float:
    """Equation 12 inverted, so that many offers can be compared without a power each."""
    alpha = situation.free_time_preference
    return target * math.exp(alpha / (1 - alpha) * math.log(target / free_hours(busy_hours)))


@rule
def inactive_utility(parameters: Record, law: Record, situation: Situation) -> float:
    """UTINAC."""
    return utility(situation, income_per_unit(parameters, law, situation, 0.0, 0.0), 0.0)


@rule
def unemployed_utility(
    parameters: Record, law: Record, situation: Situation, benefit: float
) -> float:
    """UTUEM."""
    income = income_per_unit(parameters, law, situation, 0.0, benefit)
    return utility(situation, income, parameters.offers_unemployed * parameters.hours_per_offer)


@rule
def employed_utility(
    parameters: Record, law: Record, situation: Situation, person: Record
) -> float:
    """UTEMP."""
    reward = job_reward(parameters, law, situation, person.income, person.amenity, person.stability)
    return utility(situation, reward, person.hours)


@rule
def present_utility(parameters: Record, law: Record, situation: Situation, person: Record) -> float:
    if person.state <= DIRECTOR:
        return employed_utility(parameters, law, situation, person)
    if person.state == UNEMPLOYED:
        return unemployed_utility(parameters, law, situation, person.income)
    return utility(situation, income_per_unit(parameters, law, situation, 0.0, person.income), 0.0)
