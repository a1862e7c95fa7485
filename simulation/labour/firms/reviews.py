"""Evaluations that fall due: probation, anniversaries, the end of a fixed term (2.20)."""

from simulation.compiling import step
from simulation.labour.firms.demand import demand_margin
from simulation.labour.firms.dismissal import (
    consider_personal_dismissal,
    dismiss,
    end_notice,
    evaluate,
    underproduces,
)
from simulation.labour.firms.outlook import outlook_for
from simulation.labour.firms.profit import expected_profit, incumbent, newcomer
from simulation.labour.firms.recruitment import wait_and_cost
from simulation.labour.jobs.holders import become_unemployed
from simulation.labour.jobs.posts import count_in_staff
from simulation.labour.law.contracts import ftc_end_bonus, grace_weeks
from simulation.labour.law.payroll import is_small
from simulation.labour.speed.packing import stage
from simulation.labour.world.constants import (
    CONFIRMED,
    FILLED,
    NOTICE,
    OPEN_ENDED,
    PENDING,
    PROBATION,
    TEAMS_PER_FIRM,
    WEEKS_PER_YEAR,
    Reason,
)
from simulation.labour.world.ledger import change_state, move_job, spend
from simulation.labour.world.records import Record, World
from simulation.labour.world.states import FTC, OEC

MOST_RENEWALS_COUNTED = 255


@stage
def review_employees(world: World) -> None:
    week = world.clock.week
    for job in world.jobs[: world.clock.jobs]:
        if job.review_week == week:
            review(world, job)


@step
def review(world: World, job: Record) -> None:
    if job.stage == NOTICE:
        end_notice(world, job)
    elif job.contract == FTC and job.end_week <= world.clock.week:
        settle_fixed_term(world, job)
    elif job.stage == PROBATION:
        tolerance = world.parameters.probation_tolerance
        if underproduces(world, job, evaluate(world, job), tolerance):
            dismiss(world, job.person, Reason.PROBATION_END)
        else:
            confirm(world, job)
    else:
        confirm(world, job)
        consider_personal_dismissal(world, job)


@step
def confirm(world: World, job: Record) -> None:
    """Keep the holder until the end of the term, or until the next anniversary."""
    week, person = world.clock.week, world.people[job.person]
    anniversary = week + WEEKS_PER_YEAR - (week - job.since) % WEEKS_PER_YEAR
    job.stage, job.review_week = CONFIRMED, job.end_week if job.contract == FTC else anniversary
    person.small_firm = is_small(world.laws[person.regime], world.firms[job.team // TEAMS_PER_FIRM])


@step
def settle_fixed_term(world: World, job: Record) -> None:
    """Compare an OEC, a renewal, and hiring someone else once the grace period is over."""
    parameters, person, team = world.parameters, world.people[job.person], world.teams[job.team]
    law, signed_under = world.laws[world.clock.regime], world.laws[person.regime]
    margin = demand_margin(team) + world.slips[job.person].output
    count_in_staff(world, job, -1)  # a job is no cushion for itself
    outlook = outlook_for(world, job.team, margin)
    count_in_staff(world, job, +1)
    holder = incumbent(world, job.person, evaluate(world, job))
    grace = 0 if holder.customary else grace_weeks(signed_under, holder.tenure)

    _, converting = expected_profit(parameters, law, outlook, holder, OPEN_ENDED, 0, 0, 0.0)
    renewing = replacing = 0.0
    renewals, room = int(signed_under.ftc_renewals), int(signed_under.ftc_maximum_weeks)
    if holder.customary:
        renewals, room = renewals + 1, job.term
    else:
        renewals, room = renewals - job.renewals, min(job.term, room - holder.tenure)
    if law.ftc_allowed:
        if renewals > 0 and room > 0:
            _, renewing = expected_profit(
                parameters, signed_under, outlook, holder, room, renewals - 1, 0, 0.0
            )
        peer = newcomer(world, job, 1.0, person.general, person.occupational, outlook.oec_weeks)
        wait, cost = wait_and_cost(world, job, FTC)
        _, replacing = expected_profit(
            parameters, law, outlook, peer, job.term + 0, int(law.ftc_renewals), wait, cost
        )
        replacing = max(0.0, replacing) * holder.tenure / (holder.tenure + grace)

    if converting > max(renewing, parameters.conversion_hurdle * replacing):
        convert(world, job)
    elif renewing > replacing:
        renew(world, job, room)
    else:
        if not holder.customary:
            spend(world, job.team, ftc_end_bonus(signed_under, holder.tenure, person.income))
        leave_pending(world, job, grace)


@step
def convert(world: World, job: Record) -> None:
    """Seniority carries over, and there is no new probation."""
    person = world.people[job.person]
    count_in_staff(world, job, -1)
    move_job(world, job, FILLED, OEC, Reason.CONVERSION)
    count_in_staff(world, job, +1)
    job.term = OPEN_ENDED
    person.stability, person.regime = 1, world.clock.regime
    person.converted, person.searching = True, False
    change_state(world, job.person, OEC, Reason.CONVERSION)
    confirm(world, job)


@step
def renew(world: World, job: Record, weeks: int) -> None:
    job.renewals = min(job.renewals + 1, MOST_RENEWALS_COUNTED)
    job.end_week = world.clock.week + weeks
    move_job(world, job, FILLED, FTC, Reason.RENEWAL)
    change_state(world, job.person, FTC, Reason.RENEWAL)
    confirm(world, job)


@step
def leave_pending(world: World, job: Record, grace: int) -> None:
    clock = world.clock
    world.open_jobs[clock.open_jobs] = become_unemployed(world, job.person, Reason.FTC_END)
    clock.open_jobs += 1
    move_job(world, job, PENDING, FTC, Reason.FTC_END)
    job.since, job.end_week = clock.week, clock.week + grace
    world.teams[job.team].planned_output += job.expected_output
