"""Whether to create a job, and under which contract (paragraphs 2.14, 2.15, 2.22 and 2.23)."""

from simulation.compiling import phase, rule, step
from simulation.labour.firms.contract_choice import best_contract
from simulation.labour.firms.demand import demand_margin, margin_threshold
from simulation.labour.firms.outlook import outlook_for
from simulation.labour.firms.recruitment import expected_output
from simulation.labour.jobs.posts import discard_draft, draft_job
from simulation.labour.world.constants import (
    HALF_TIME_HOURS,
    NOBODY,
    OPEN_ENDED,
    TEAMS_PER_FIRM,
    VACANT,
    Draw,
    Reason,
)
from simulation.labour.world.ledger import move_job
from simulation.labour.world.luck import luck
from simulation.labour.world.records import Record, World
from simulation.labour.world.states import FTC, OEC
from simulation.randomness import Key, substream, uniform


@phase
def create_jobs(world: World) -> None:
    """Each team adds jobs while its demand margin exceeds DT and they promise a profit."""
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
    term, best = best_contract(world, job, outlook, key, grace_left)
    if best.total <= 0 or (term != OPEN_ENDED and grace_left > 0):
        return False

    job.term, job.since = term, clock.week
    job.norm = hiring_norm(
        world.parameters,
        best.total / best.profitable,
        best.highest - best.lowest,
        outlook.oec_weeks if term == OPEN_ENDED else term,
        segment.tightness_factor,
    )
    output = expected_output(world, job, key)
    team.planned_output += output - job.expected_output
    job.expected_output = output
    contract = OEC if job.term == OPEN_ENDED else FTC
    if reason == Reason.JOB_CREATION:
        job.contract = contract
    move_job(world, job, VACANT, contract, reason)
    return True


@rule
def hiring_norm(
    parameters: Record, mean_profit: float, spread: float, weeks: int, tightness_factor: float
) -> float:
    """Equation 8."""
    strictness = parameters.norm_base + parameters.norm_per_week * weeks
    return (mean_profit + parameters.norm_spread_weight * spread) * strictness / tightness_factor
