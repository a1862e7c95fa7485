"""Unemployment benefit and the RSA (appendix B). Amounts are weekly."""

from simulation.compiling import rule, unsigned
from simulation.labour.law.payroll import gross_wage
from simulation.labour.world.constants import DAYS_PER_WEEK, FULL_TIME_HOURS, WEEKS_PER_MONTH
from simulation.labour.world.records import Record

_CHILDREN_AT_THE_LOWER_RATE = 2
_LARGEST_HOUSING_SIZE = 3


@rule
def reference_weeks(law: Record, age: int) -> float:
    """The period over which past work counts."""
    senior = age >= law.benefit_senior_age
    months = law.benefit_reference_months_senior if senior else law.benefit_reference_months
    return months * WEEKS_PER_MONTH


@rule
def open_benefit_rights(law: Record, person: Record) -> None:
    """Turn past work into weeks of benefit, if there is enough of it, when a job is lost."""
    if person.benefit_weeks > 0:
        qualifies = person.contribution_weeks * person.hours >= law.benefit_recharge_hours
    else:
        qualifies = person.contribution_weeks * DAYS_PER_WEEK >= law.benefit_qualifying_days
    if not qualifies:
        return
    senior = person.age >= law.benefit_senior_age
    longest = law.benefit_maximum_months_senior if senior else law.benefit_maximum_months
    weeks = person.benefit_weeks + person.contribution_weeks * law.benefit_days_per_day_worked
    weeks = max(weeks, law.benefit_minimum_months * WEEKS_PER_MONTH)
    person.benefit_weeks = min(weeks, longest * WEEKS_PER_MONTH)
    person.contribution_weeks = 0


@rule
def unemployment_benefit(
    law: Record, reference_wage: float, hours: float, age: int, weeks_paid: int
) -> float:
    """The better of two formulas, between a floor and a share of the gross reference wage."""
    daily_wage = gross_wage(law, reference_wage) / DAYS_PER_WEEK
    time_share = hours / FULL_TIME_HOURS
    daily = max(
        law.benefit_fixed_part * time_share + law.benefit_rate_with_fixed_part * daily_wage,
        law.benefit_rate * daily_wage,
        law.benefit_floor * time_share,
    )
    daily = min(daily, law.benefit_maximum_rate * daily_wage)
    if (
        weeks_paid * DAYS_PER_WEEK + 1 >= law.benefit_taper_start_days
        and age < law.benefit_taper_age
        and gross_wage(law, reference_wage) * WEEKS_PER_MONTH > law.benefit_taper_wage
    ):
        daily = max(daily * law.benefit_taper_coefficient, min(daily, law.benefit_taper_floor))
    return daily * DAYS_PER_WEEK


@rule
def benefit_due(law: Record, person: Record, weeks_paid: int) -> float:
    if person.benefit_weeks <= 0:
        return 0.0
    return unemployment_benefit(law, person.reference_wage, person.hours, person.age, weeks_paid)


@rule
def rsa_guarantee(law: Record, adults: int, children: int) -> float:
    """The income that the RSA guarantees to a household without earnings."""
    later_children = max(0, children - _CHILDREN_AT_THE_LOWER_RATE)
    others = adults + children - later_children - 1
    units = 1 + later_children * law.rsa_third_child
    units += (law.rsa_second_person + (others - 1) * law.rsa_further_person) * (others > 0)
    size = min(adults + children, _LARGEST_HOUSING_SIZE)
    housed = 1 + law.rsa_second_person * (size > 1) + law.rsa_further_person * (size > 2)
    units -= law.rsa_housing_deduction[unsigned(size - 1)] * housed
    return units * law.rsa_base / WEEKS_PER_MONTH


@rule
def in_work_bonus(law: Record, earnings: float) -> float:
    """What one person's earnings add to the household's guarantee, as in the prime d'activité."""
    hours = earnings / gross_wage(law, law.minimum_hourly_wage) * WEEKS_PER_MONTH
    rise = (hours - law.in_work_bonus_from) / max(
        law.in_work_bonus_full - law.in_work_bonus_from, 1
    )
    return law.in_work_bonus / WEEKS_PER_MONTH * min(1.0, max(0.0, rise))


@rule
def rsa(guarantee: float, earnings_kept: float, earnings: float, transfers: float) -> float:
    return max(0.0, guarantee - (1 - earnings_kept) * earnings - transfers)
