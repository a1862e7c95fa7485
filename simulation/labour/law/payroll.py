"""From a net wage to the cost of labour: contributions and the Fillon reduction (appendix B)."""

from simulation.compiling import rule
from simulation.labour.world.records import Record


@rule
def gross_wage(law: Record, net: float) -> float:
    return net * (1 + law.employee_contribution_rate)


@rule
def charge_reduction(law: Record, net: float, hours: float, small_firm: bool) -> float:
    """Greatest at the minimum wage, and falling in a straight line to zero at the ceiling."""
    rate = law.charge_reduction_rate_small_firms if small_firm else law.charge_reduction_rate
    ceiling = law.charge_reduction_ceiling * law.minimum_hourly_wage * hours
    eligible = min(net, max(0.0, ceiling - net) * law.charge_reduction_slope)
    return min(rate * gross_wage(law, eligible), net * law.employer_contribution_rate)


@rule
def labour_cost(law: Record, net: float, hours: float, small_firm: bool) -> float:
    employer_part = net * law.employer_contribution_rate
    return gross_wage(law, net) + employer_part - charge_reduction(law, net, hours, small_firm)


@rule
def legal_size(firm: Record) -> int:
    return firm.employees + firm.other_staff


@rule
def is_small(law: Record, firm: Record) -> bool:
    return legal_size(firm) < law.charge_reduction_small_firm_size
