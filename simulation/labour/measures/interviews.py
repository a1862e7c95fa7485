"""The labour force survey's panel: each person's status, a quarter and a year apart."""

from collections.abc import Iterator

from simulation.compiling import phase, rule
from simulation.labour.measures.arithmetic import PERCENT, Indicator, percent
from simulation.labour.speed.lanes import where
from simulation.labour.world.constants import (
    AGENCY,
    APPRENTICESHIP,
    QUARTERS_PER_YEAR,
    WEEKS_PER_QUARTER,
)
from simulation.labour.world.records import Record, World
from simulation.labour.world.states import (
    AGENCY_WORKER,
    APPRENTICE,
    FTC,
    INACTIVE,
    OEC,
    OUTSIDE,
    PUBLIC,
    RETIRED,
    STUDENT,
    UNEMPLOYED,
    UNSEEN,
    states_that_are,
)


@phase
def interview(world: World, first: int, last: int) -> None:
    """It runs through the warm-up too, so that the first year has as many pairs as any."""
    if world.clock.week % WEEKS_PER_QUARTER:
        return
    tally, quarter = world.tally, world.clock.week // WEEKS_PER_QUARTER % QUARTERS_PER_YEAR
    for person in world.people[first:last]:
        status = surveyed_status(person)
        tally.quarterly[person.waves[(quarter + 3) % QUARTERS_PER_YEAR], status] += 1
        tally.yearly[person.waves[quarter], status] += 1
        person.waves[quarter] = status


@rule
def surveyed_status(person: Record) -> int:
    status = where(person.alive, person.state, UNSEEN)
    status = where((status == FTC) & (person.kind == AGENCY), AGENCY_WORKER, status)
    return where((status == FTC) & (person.kind == APPRENTICESHIP), APPRENTICE, status)


def survey_indicators(tally: Record) -> Iterator[Indicator]:
    """Over those aged 15 to 64 at the first interview. Who has turned 65 since is inactive."""
    employed = [*states_that_are("employed"), AGENCY_WORKER, APPRENTICE]
    origins = {
        "employed": employed,
        "unemployed": [UNEMPLOYED],
        "inactive": [INACTIVE, STUDENT, RETIRED],
    }
    ends = origins | {"inactive": [*origins["inactive"], OUTSIDE]}
    alive = [status for statuses in ends.values() for status in statuses]

    def share(horizon: str, first: list[int], second: list[int]) -> float:
        pairs = tally[horizon][first]
        return percent(pairs[:, second].sum(), pairs[:, alive].sum())

    for horizon in ("quarterly", "yearly"):
        for origin, first in origins.items():
            for end, second in ends.items():
                yield f"{origin}_to_{end}_{horizon}", PERCENT, share(horizon, first, second)
    for name, status in {"oec": OEC, "ftc": FTC, "agency": AGENCY_WORKER}.items():
        yield f"{name}_to_unemployed_yearly", PERCENT, share("yearly", [status], [UNEMPLOYED])
        if status != OEC:
            yield f"{name}_to_oec_yearly", PERCENT, share("yearly", [status], [OEC])
    found = tally["quarterly"][UNEMPLOYED]
    temporary = found[[FTC, AGENCY_WORKER, APPRENTICE]].sum()
    yield "temporary_share_of_jobs_found", PERCENT, percent(temporary, found[employed].sum())
    pairs = tally["yearly"][:UNSEEN]
    staff, stayed = pairs[PUBLIC].sum(), pairs[PUBLIC, PUBLIC]
    yield "public_entry_rate", PERCENT, percent(pairs[:, PUBLIC].sum() - stayed, staff)
    yield "public_exit_rate", PERCENT, percent(staff - stayed, staff)
