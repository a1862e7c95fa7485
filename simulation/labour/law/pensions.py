"""The pension age, as a delay beyond the ages at which people retired in 2014."""

from simulation.compiling import rule
from simulation.labour.world.constants import MONTHS_PER_YEAR, WEEKS_PER_YEAR
from simulation.labour.world.records import Record, Records

BASE_YEAR, FIRST_COHORT = 2014, 1950


@rule
def pension_delay_years(law: Record, age: int, weeks_since_2014: int) -> float:
    cohort = BASE_YEAR + max(0, weeks_since_2014) // WEEKS_PER_YEAR - age
    index = min(max(cohort - FIRST_COHORT, 0), len(law.pension_delay_months) - 1)
    return law.pension_delay_months[index] / MONTHS_PER_YEAR


@rule
def retirement_chance(not_retired: Records, age: int, delay: float) -> float:
    """On a birthday, if the share of each age that has not retired is shifted by the delay."""
    whole, part = int(delay), delay % 1
    now, before = not_retired[age - whole], not_retired[age - whole - 1]
    now, before = (
        now + part * (before - now),
        before + part * (not_retired[age - whole - 2] - before),
    )
    return 1 - now / before if before > 0 else 0.0
