"""Closed forms for the discounted sums of equation 15, over weeks `after` + 1 to `until`."""

from simulation.compiling import rule, unsigned
from simulation.labour.constants import WEEKS_PER_YEAR
from simulation.labour.records import Record


@rule
def discounted_line(
    parameters: Record, level: float, slope: float, after: int, until: int
) -> float:
    """The discounted sum of level + slope * week."""
    first, last = unsigned(after), unsigned(until)
    flat = parameters.discount_sum[last] - parameters.discount_sum[first]
    dated = parameters.dated_discount_sum[last] - parameters.dated_discount_sum[first]
    return level * flat + slope * dated


@rule
def discounted_positive_part(
    parameters: Record, level: float, slope: float, after: int, until: int
) -> float:
    """The same over the weeks in which the line is above zero."""
    first, last = level + slope * (after + 1), level + slope * until
    if first <= 0 and last <= 0:
        return 0.0
    if last < 0:
        until = int(-level / slope)
    elif first < 0:
        after = int(-level / slope)
    return discounted_line(parameters, level, slope, after, until)


@rule
def discounted_sales(
    parameters: Record, output: float, growth: float, margin: float, change: float, weeks: int
) -> float:
    """The discounted sum of max(0, min(output, demand)), the revenue of equation 14.

    Output grows in a straight line. Demand does so for a year, then stays where it is.
    """
    ramp = min(weeks, WEEKS_PER_YEAR)
    if min(margin, margin + change * ramp) >= output + growth * weeks:  # all is sold
        return discounted_line(parameters, output, growth, 0, weeks)
    sales = discounted_positive_part(parameters, margin, change, 0, ramp)
    sales -= discounted_positive_part(parameters, margin - output, change - growth, 0, ramp)
    settled = margin + change * ramp
    if weeks > ramp and settled > 0:
        sales += discounted_line(parameters, settled, 0.0, ramp, weeks)
        sales -= discounted_positive_part(parameters, settled - output, -growth, ramp, weeks)
    return sales
