"""Whether to create a job, and under which contract (paragraphs 2.14, 2.15, 2.22 and 2.23)."""

import math

from simulation.compiling import inlined, phase, rule, step
from simulation.labour.constants import (
    FTC,
    FTC_TERMS,
    HALF_TIME_HOURS,
    NOBODY,
    OEC,
    OPEN_ENDED,
    TEAMS_PER_FIRM,
    VACANT,
    Draw,
    Reason,
)
from simulation.labour.demand import demand_margin, margin_threshold
from simulation.labour.ledger import move_job
from simulation.labour.luck import luck
from simulation.labour.outlook import Outlook, outlook_for
from simulation.labour.packing import Packed, unpack
from simulation.labour.positions import discard_draft, draft_job
from simulation.labour.productivity import base_wage
from simulation.labour.profit import anticipate, expected_profit, newcomer
from simulation.labour.records import Record, World
from simulation.randomness import Key, pick, substream, uniform

TERMS = (OPEN_ENDED, *FTC_TERMS)


@phase
def create_jobs(packed: Packed) -> None:
    """Each team adds jobs while its demand margin exceeds DT and they promise a profit."""
    world = unpack(packed)
    parameters = world.parameters
    for index in range(len(world.firms) - 1):
        for occupation in range(TEAMS_PER_FIRM):
            team_slot = index * TEAMS_PER_FIRM + occupation
            team, attempt = world.teams[team_slot], 0
            threshold = margin_threshold(parameters, world.segments[occupation], team)
            while demand_margin(team) > threshold:
                key = substream(luck(world.clock, Draw.NEW_JOB, team_slot), attempt)
                if world.firms[index].freeze_week == world.clock.week:
                    break
                if not create_job(world, team_slot, key):
                    break
                attempt += 1


@step
def create_job(world: World, team_slot: int, key: Key) -> bool:
    slot = draft_job(world, team_slot, team_slot % TEAMS_PER_FIRM)
    if slot == NOBODY:
        return False
    job, parameters = world.jobs[slot], world.parameters
    if uniform(key, 0) < parameters.part_time_probability:
        job.hours = HALF_TIME_HOURS
    job.required_general = parameters.required_general * uniform(key, 1)
    job.required_occupational = parameters.required_occupational * uniform(key, 2)
    job.required_specific = parameters.required_specific * uniform(key, 3)
    if not advertise(world, job, substream(key, 4), 0, Reason.JOB_CREATION):
        discard_draft(world, slot)
        return False
    world.open_jobs[world.clock.open_jobs] = slot
    world.clock.open_jobs += 1
    return True


@step
def advertise(world: World, job: Record, key: Key, grace_left: int, reason: Reason) -> bool:
    """Post a new or pending job under its most profitable contract, if it has one.

    During a grace period only an OEC may be posted, and it must beat waiting for an FTC.
    """
    clock, team, segment = world.clock, world.teams[job.team], world.segments[job.occupation]
    job.wage_factor = segment.wage_factor
    outlook = outlook_for(world, job.team, demand_margin(team) + job.expected_output)
    output = appraise_contracts(world, job, outlook, key)
    choice, best = 0, clock.profit_sum[0]
    for index in range(1, len(TERMS)):
        profit = clock.profit_sum[index] * TERMS[index] / (TERMS[index] + grace_left)
        if profit > best:
            choice, best = index, profit
    if best <= 0 or (choice > 0 and grace_left > 0):
        return False

    job.term, job.since = TERMS[choice], clock.week
    job.norm = hiring_norm(
        world.parameters,
        clock.profit_sum[choice] / clock.profit_count[choice],
        clock.profit_high[choice] - clock.profit_low[choice],
        outlook.oec_weeks if job.term == OPEN_ENDED else job.term,
        segment.tightness_factor,
    )
    team.planned_output += output - job.expected_output
    job.expected_output = output
    contract = OEC if job.term == OPEN_ENDED else FTC
    if reason == Reason.JOB_CREATION:
        job.contract = contract
    move_job(world, job, VACANT, contract, reason)
    return True


@inlined
def appraise_contracts(world: World, job: Record, outlook: Outlook, key: Key) -> float:
    """Sum, for each contract, the positive profits per period that NPros prospects promise.

    Return the output to expect from the job.
    """
    parameters, clock, law = world.parameters, world.clock, world.laws[world.clock.regime]
    segment, renewals = world.segments[job.occupation], int(law.ftc_renewals)
    for index in range(len(TERMS)):
        clock.profit_sum[index] = clock.profit_count[index] = clock.profit_high[index] = 0
        clock.profit_low[index] = math.inf
    output, prospects = 0.0, int(parameters.prospects)
    for draw in range(prospects * (2 if law.ftc_allowed else 1)):
        contract = OEC if draw < prospects else FTC
        slot = pick(key, draw, segment.prospects[contract])
        seeker = world.prospects[job.occupation, contract, slot]
        candidate = newcomer(
            world, job, 1.0, seeker.general, seeker.occupational, seeker.weeks_left
        )
        if contract == OEC:
            output += anticipate(parameters, law, candidate, 0)[0] / prospects
        wait = segment.vacancy_weeks[contract]
        cost = vacancy_cost(parameters, world.teams[job.team], job.hours, contract)
        for index in range(contract, 1 if contract == OEC else len(TERMS)):
            term = TERMS[index]
            if term > law.ftc_maximum_weeks:
                break
            _, profit = expected_profit(
                parameters, law, outlook, candidate, term, renewals, wait, cost
            )
            if profit > 0:
                clock.profit_sum[index] += profit
                clock.profit_count[index] += 1
                clock.profit_low[index] = min(clock.profit_low[index], profit)
                clock.profit_high[index] = max(clock.profit_high[index], profit)
    return output


@rule
def vacancy_cost(parameters: Record, team: Record, hours: float, contract: int) -> float:
    """Vac of equation 18, a week."""
    share = parameters.vacancy_cost_oec if contract == OEC else parameters.vacancy_cost_ftc
    return share * base_wage(parameters, team.base_output * hours)


@rule
def hiring_norm(
    parameters: Record, mean_profit: float, spread: float, weeks: int, tightness_factor: float
) -> float:
    """Equation 8."""
    strictness = parameters.norm_base + parameters.norm_per_week * weeks
    return (mean_profit + parameters.norm_spread_weight * spread) * strictness / tightness_factor
