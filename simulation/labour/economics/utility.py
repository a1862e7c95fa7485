"""What a person's situation is worth to them: equation 12, over the household's income."""

import math
from typing import NamedTuple

import numpy as np

from simulation.compiling import inlined, rule, unsigned
from simulation.labour.law.welfare import rsa, rsa_guarantee
from simulation.labour.world.constants import (
    ADULT_AGE,
    FEMALE,
    FULL_TIME_HOURS,
    HALF_TIME_HOURS,
    OPEN_ENDED,
    WAKING_HOURS,
)
from simulation.labour.world.records import Record, World
from simulation.labour.world.states import UNEMPLOYED, is_employed
from sources.categories import FIRST_WORKING_AGE

CHILD_CONSUMPTION_UNIT = 0.5  # paragraph 2.30
YOUNG_CHILD_AGE = 12  # our assumption
YOUNG_MOTHER_AGE = 25
SENIOR_AGE = 50
LEAST_FREE_HOURS = 1.0
HIGHEST_PREFERENCE = 0.99
_LOG_FREE_HOURS = math.log(WAKING_HOURS - FULL_TIME_HOURS), math.log(WAKING_HOURS - HALF_TIME_HOURS)


class Situation(NamedTuple):
    """All that enters a person's utility and that they do not choose."""

    others_earnings: float
    others_transfers: float
    income_share: float  # one over the consumption units
    rsa_guarantee: float
    free_time_preference: float  # α
    stability_value: float  # of an OEC, as a share of the wage


class Living(NamedTuple):
    """The two terms of utility."""

    reward: float
    free_hours: float


@rule
def free_time_preference(parameters: Record, person: Record, young_children: int) -> float:
    """α. The paper's factors multiply its odds, which keeps it below 1."""
    odds = parameters.free_time_preference * person.free_time_taste
    odds *= 1 + parameters.free_time_age_effect * (person.age - FIRST_WORKING_AGE)
    odds *= 1 + parameters.free_time_senior_effect * max(0, person.age - SENIOR_AGE)
    woman = person.sex == FEMALE
    mother = woman & (young_children > 0) & (not person.is_child)
    odds *= 1 + parameters.free_time_women_effect * woman
    odds *= 1 + parameters.free_time_child_effect * young_children * mother
    odds *= 1 + parameters.free_time_young_mother_effect * (
        mother & (person.age < YOUNG_MOTHER_AGE)
    )
    return min(odds / (1 + odds), HIGHEST_PREFERENCE)


@inlined
def situation_of(world: World, slot: int) -> Situation:
    law, parameters, person = world.laws[world.clock.regime], world.parameters, world.people[slot]
    earnings, transfers, units = 0.0, 0.0, 0.0
    adults, children, young_children, entitled = 0, 0, 0, False
    other = slot
    while True:
        member = world.people[unsigned(other)]
        earnings += member.income * ((other != slot) & is_employed(member.state))
        transfers += member.income * ((other != slot) & (not is_employed(member.state)))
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
        1 / units,
        rsa_guarantee(law, adults, children) * entitled,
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
    return max(total * situation.income_share, parameters.subsistence_income)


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
def log(number: float) -> float:
    """In single precision, as `exp`: it is faster, and utilities are stored with no more."""
    return math.log(np.float32(number))


@rule
def exp(number: float) -> float:
    return math.exp(np.float32(number))


@rule
def utility(situation: Situation, living: Living) -> float:
    """Equation 12: reward^(1 - α) times free time^α."""
    ratio = living.free_hours / living.reward
    return living.reward * exp(situation.free_time_preference * log(ratio))


@rule
def beats(situation: Situation, one: Living, other: Living, factor: float) -> bool:
    """Whether the utility of one exceeds that of the other by this factor.

    A geometric mean is at most the arithmetic one, which mostly settles it without a power.
    """
    richer, freer = one.reward * other.free_hours, one.free_hours * other.reward
    least = factor * other.reward * other.free_hours
    ceiling = richer + situation.free_time_preference * (freer - richer)
    return ceiling > least and utility(situation, Living(richer, freer)) > least


@rule
def rewards_needed(situation: Situation, target: float) -> tuple[float, float]:
    """Equation 12 inverted, for full time and half time: offers then need no power each."""
    alpha, level = situation.free_time_preference, log(target)
    odds = alpha / (1 - alpha)
    return (
        target * exp(odds * (level - _LOG_FREE_HOURS[0])),
        target * exp(odds * (level - _LOG_FREE_HOURS[1])),
    )


@rule
def inactive_living(parameters: Record, law: Record, situation: Situation) -> Living:
    """Its utility is UTINAC."""
    return Living(income_per_unit(parameters, law, situation, 0.0, 0.0), WAKING_HOURS)


@rule
def unemployed_living(
    parameters: Record, law: Record, situation: Situation, benefit: float
) -> Living:
    """Its utility is UTUEM."""
    income = income_per_unit(parameters, law, situation, 0.0, benefit)
    return Living(income, free_hours(parameters.offers_unemployed * parameters.hours_per_offer))


@rule
def employed_living(
    parameters: Record, law: Record, situation: Situation, person: Record
) -> Living:
    """Its utility is UTEMP."""
    reward = job_reward(parameters, law, situation, person.income, person.amenity, person.stability)
    return Living(reward, free_hours(person.hours))


@rule
def present_utility(parameters: Record, law: Record, situation: Situation, person: Record) -> float:
    if is_employed(person.state):
        living = employed_living(parameters, law, situation, person)
    elif person.state == UNEMPLOYED:
        living = unemployed_living(parameters, law, situation, person.income)
    else:
        income = income_per_unit(parameters, law, situation, 0.0, person.income)
        living = Living(income, WAKING_HOURS)
    return utility(situation, living)
