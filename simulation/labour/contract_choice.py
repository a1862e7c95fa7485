"""Which contract promises most for a job, judged on a sample of job seekers (paragraph 2.15)."""

import math
from typing import NamedTuple

from simulation.compiling import inlined, rule, unsigned
from simulation.labour.constants import FTC, FTC_TERMS, LONGEST_CAREER_WEEKS, OEC, OPEN_ENDED
from simulation.labour.outlook import Outlook
from simulation.labour.productivity import base_wage
from simulation.labour.profit import Candidate, anticipate, expected_profit, newcomer
from simulation.labour.records import Record, World
from simulation.randomness import Key, pick

_LONGEST_TERM = max(FTC_TERMS)


class Appraisal(NamedTuple):
    """The positive profits per period that the prospects promise."""

    total: float
    profitable: int
    lowest: float
    highest: float


@inlined
def best_contract(
    world: World, job: Record, outlook: Outlook, key: Key, grace_left: int
) -> tuple[int, Appraisal]:
    """The term with the greatest total. An FTC counts for less if it must wait."""
    parameters, law = world.parameters, world.laws[world.clock.regime]
    renewals = int(law.ftc_renewals)
    ideal = ideal_prospect(world, job, key, OEC, outlook.oec_weeks)
    wait, cost = wait_and_cost(world, job, OEC)
    total, _ = expected_profit(parameters, law, outlook, ideal, OPEN_ENDED, 0, wait, cost)
    # If the ideal is unprofitable, only those who will retire in the job have a chance.
    retiring_within = outlook.oec_weeks if total <= 0 else LONGEST_CAREER_WEEKS
    choice, best = OPEN_ENDED, appraise(world, job, outlook, key, OPEN_ENDED, retiring_within)
    if not law.ftc_allowed or (grace_left > 0 and best.profitable == 0):
        return choice, best

    to_beat = best.total
    ideal = ideal_prospect(world, job, key, FTC, _LONGEST_TERM * (renewals + 1))
    first_retirement = LONGEST_CAREER_WEEKS
    for number in range(int(parameters.prospects)):
        first_retirement = min(first_retirement, prospect(world, job, key, FTC, number).weeks_left)
    for term in FTC_TERMS:
        if term > law.ftc_maximum_weeks:
            break
        share = term / (term + grace_left)
        if first_retirement >= term * (renewals + 1):  # or else it opens other lengths
            total, _ = expected_profit(parameters, law, outlook, ideal, term, renewals, 0, 0.0)
            if parameters.prospects * total * share <= to_beat * parameters.discount_sum[term]:
                continue
        appraisal = appraise(world, job, outlook, key, term, LONGEST_CAREER_WEEKS)
        if appraisal.total * share > to_beat:
            choice, best, to_beat = term, appraisal, appraisal.total * share
    return choice, best


@inlined
def wait_and_cost(world: World, job: Record, contract: int) -> tuple[int, float]:
    """How long such a vacancy usually lasts, and what it costs a week."""
    cost = vacancy_cost(world.parameters, world.teams[job.team], job.hours, contract)
    return world.segments[job.occupation].vacancy_weeks[contract], cost


@inlined
def prospect(world: World, job: Record, key: Key, contract: int, number: int) -> Record:
    """One of NPros people who last applied for this kind of contract."""
    draw = contract * int(world.parameters.prospects) + number
    slot = pick(key, draw, world.segments[job.occupation].prospects[contract])
    return world.prospects[job.occupation, unsigned(contract), unsigned(slot)]


@inlined
def prospect_on_job(world: World, job: Record, key: Key, contract: int, number: int) -> Candidate:
    seeker = prospect(world, job, key, contract, number)
    return newcomer(world, job, 1.0, seeker.general, seeker.occupational, seeker.weeks_left)


@inlined
def appraise(
    world: World, job: Record, outlook: Outlook, key: Key, term: int, retiring_within: int
) -> Appraisal:
    parameters, law = world.parameters, world.laws[world.clock.regime]
    contract = OEC if term == OPEN_ENDED else FTC
    wait, cost = wait_and_cost(world, job, contract)
    total, count, lowest, highest = 0.0, 0, math.inf, 0.0
    for number in range(int(parameters.prospects)):
        candidate = prospect_on_job(world, job, key, contract, number)
        if candidate.weeks_left > retiring_within:
            continue
        _, profit = expected_profit(
            parameters, law, outlook, candidate, term + 0, int(law.ftc_renewals), wait, cost
        )
        if profit > 0:
            total, count = total + profit, count + 1
            lowest, highest = min(lowest, profit), max(highest, profit)
    return Appraisal(total, count, lowest, highest)


@inlined
def expected_output(world: World, job: Record, key: Key) -> float:
    parameters, law, output = world.parameters, world.laws[world.clock.regime], 0.0
    for number in range(int(parameters.prospects)):
        candidate = prospect_on_job(world, job, key, OEC, number)
        output += anticipate(parameters, law, candidate, 0)[0] / parameters.prospects
    return output


@inlined
def ideal_prospect(world: World, job: Record, key: Key, contract: int, weeks: int) -> Candidate:
    """Someone whom no prospect can beat in so many weeks. Most contracts fail even with them."""
    first = prospect(world, job, key, contract, 0)
    least = most = (first.general, first.occupational)
    for number in range(1, int(world.parameters.prospects)):
        seeker = prospect(world, job, key, contract, number)
        least = min(least[0], seeker.general), min(least[1], seeker.occupational)
        most = max(most[0], seeker.general), max(most[1], seeker.occupational)
    novice = newcomer(world, job, 1.0, least[0], least[1], LONGEST_CAREER_WEEKS + 1)
    expert = newcomer(world, job, 1.0, most[0], most[1], LONGEST_CAREER_WEEKS + 1)
    return best_of_both(world.parameters, world.laws[world.clock.regime], novice, expert, weeks)


@rule
def best_of_both(
    parameters: Record, law: Record, novice: Candidate, expert: Candidate, weeks: int
) -> Candidate:
    """Paid as the novice, trained as the expert, and as productive as the expert will become."""
    gain = anticipate(parameters, law, expert, weeks)[0] / anticipate(parameters, law, novice, 0)[0]
    return Candidate(
        novice.occupation,
        novice.hours,
        novice.small_firm,
        novice.customary,
        novice.base_output * gain,
        novice.base_wage,
        novice.general,
        novice.occupational,
        novice.specific,
        novice.tenure,
        novice.weeks_left,
        expert.training_cost,
    )


@rule
def vacancy_cost(parameters: Record, team: Record, hours: float, contract: int) -> float:
    """Vac of equation 18, a week."""
    share = parameters.vacancy_cost_oec if contract == OEC else parameters.vacancy_cost_ftc
    return share * base_wage(parameters, team.base_output * hours)
