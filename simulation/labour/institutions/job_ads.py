"""JobAds: the list of vacancies, and the list of those who applied (paragraph 2.3)."""

from simulation.compiling import inlined, unsigned
from simulation.labour.economics.productivity import base_wage, skill_factor, tenure_factor, wage
from simulation.labour.economics.utility import contract_stability
from simulation.labour.speed.packing import stage
from simulation.labour.world.constants import NOBODY, TEAMS_PER_FIRM, VACANT
from simulation.labour.world.records import Record, World
from simulation.labour.world.states import FTC, OEC
from simulation.randomness import Key, pick


@stage
def publish_ads(world: World) -> None:
    """List the vacancies, occupation by occupation."""
    for occupation in range(TEAMS_PER_FIRM):
        segment = world.segments[occupation]
        segment.ads = segment.vacancies[OEC] = segment.vacancies[FTC] = 0
    for index in range(world.clock.open_jobs):
        job = world.jobs[world.open_jobs[index]]
        if job.status == VACANT:
            world.segments[job.occupation].vacancies[job.contract] += 1
    listed = 0
    for occupation in range(TEAMS_PER_FIRM):
        segment = world.segments[occupation]
        segment.first_ad = listed
        listed += int(segment.vacancies[OEC] + segment.vacancies[FTC])
    for index in range(world.clock.open_jobs):
        if world.jobs[world.open_jobs[index]].status == VACANT:
            write_ad(world, world.open_jobs[index])


@inlined
def write_ad(world: World, slot: int) -> None:
    parameters, job = world.parameters, world.jobs[slot]
    segment = world.segments[job.occupation]
    ad = world.ads[segment.first_ad + segment.ads]
    segment.ads += 1
    ad.job, ad.firm = slot, job.team // TEAMS_PER_FIRM
    ad.hours, ad.contract = job.hours, job.contract
    base = base_wage(parameters, world.teams[job.team].base_output * job.hours)
    ad.base_wage = base * job.wage_factor * tenure_factor(parameters, job.required_specific)
    ad.required_general, ad.required_occupational = job.required_general, job.required_occupational
    ad.amenity = world.firms[ad.firm].amenity
    ad.stability = contract_stability(parameters, job.term)
    job.best_applicant = NOBODY


@inlined
def random_ad(world: World, segment: Record, key: Key, draw: int) -> Record:
    return world.ads[unsigned(segment.first_ad + pick(key, draw, segment.ads))]


@inlined
def offered_wage(
    parameters: Record,
    law: Record,
    ad: Record,
    occupation: int,
    general: float,
    occupational: float,
) -> float:
    """Equation 7, for a person with this human capital once trained."""
    general = max(general, ad.required_general)
    skill = skill_factor(
        parameters, occupation, general, max(occupational, ad.required_occupational)
    )
    return wage(law, ad.hours, ad.base_wage, skill)


@inlined
def list_prospect(
    world: World,
    occupation: int,
    contract: int,
    general: float,
    occupational: float,
    weeks_left: int,
) -> None:
    """Firms sample the applicants of the last week in which there were any."""
    segment = world.segments[occupation]
    if segment.prospects_week[contract] != world.clock.week:
        segment.prospects_week[contract], segment.prospects[contract] = world.clock.week, 0
    prospect = world.prospects[occupation, contract, segment.prospects[contract]]
    segment.prospects[contract] += 1
    prospect.general, prospect.occupational, prospect.weeks_left = general, occupational, weeks_left
