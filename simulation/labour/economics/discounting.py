"""Closed forms for the discounted sums of equation 15, over weeks `after` + 1 to `until`."""

from simulation.compiling import rule
from simulation.labour.speed.lanes import Lanes, every, look_up, where
from simulation.labour.world.constants import WEEKS_PER_YEAR
from simulation.labour.world.records import Record


@rule
def discounted_line(
    parameters: Record, level: Lanes, slope: Lanes, after: int, until: Lanes
) -> Lanes:
    """The discounted sum of level + slope * week."""
    flat, dated = parameters.discount_sum, parameters.dated_discount_sum
    steady = level * (look_up(flat, until) - look_up(flat, after))
    return steady + slope * (look_up(dated, until) - look_up(dated, after))


@rule
def discounted_positive_part(
    parameters: Record, level: Lanes, slope: Lanes, after: int, until: int
) -> Lanes:
    """The same over the weeks in which the line is above zero."""
    first, last = level + slope * (after + 1), level + slope * until
    whole = discounted_line(parameters, level, slope, after, until)
    if every(first * last >= 0):
        return max(0.0, whole)
    crossing = where(first * last < 0, -level / slope, after)
    before = discounted_line(parameters, level, slope, after, crossing)
    return max(0.0, before) + max(0.0, whole - before)


@rule
def discounted_sales(
    parameters: Record, output: Lanes, growth: Lanes, margin: float, change: float, weeks: int
) -> Lanes:
    """The discounted sum of max(0, min(output, demand)), the revenue of equation 14.

    Output grows in a straight line. Demand does so for a year, then stays where it is.
    """
    ramp = min(weeks, WEEKS_PER_YEAR)
    settled = margin + change * ramp
    if every(min(margin, settled) >= output + growth * weeks):  # all is sold
        return discounted_line(parameters, output, growth, 0, weeks)
    demand = discounted_positive_part(parameters, margin, change, 0, ramp)
    sales = demand - discounted_positive_part(parameters, margin - output, change - growth, 0, ramp)
    if weeks > ramp and settled > 0:
        sales += discounted_line(parameters, settled, 0.0, ramp, weeks)
        sales -= discounted_positive_part(parameters, settled - output, -growth, ramp, weeks)
    return sales
