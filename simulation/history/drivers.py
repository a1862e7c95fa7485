"""Output, money and population over time, as multiples of 2014.

Productivity does not grow in the model, so its trend is taken out of output and of amounts.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from simulation.history.series import DRIVERS, FIRST_YEAR
from simulation.labour.world.constants import AGE_GROUPS

BRIDGED_YEARS = (2020, 2021)  # short-time work held jobs while output fell
_MID_YEAR = 0.5


def productivity(years_since_2014: float) -> float:
    """At the mean growth of the years up to 2014."""
    past = DRIVERS["productivity"].by_year
    first = min(past)
    return (past[FIRST_YEAR] / past[first]) ** (years_since_2014 / (FIRST_YEAR - first))


def euros(year: int) -> float:
    """What one euro of the model is in this year's euros."""
    prices = DRIVERS["prices"].by_year
    return prices[year] / prices[FIRST_YEAR] * productivity(year - FIRST_YEAR)


@cache
def _output_line() -> Callable[[float], float]:
    from scipy.interpolate import make_interp_spline  # Slow to import, and most runs stay in 2014.

    kept = [each for each in DRIVERS["output"].by_year.items() if each[0] not in BRIDGED_YEARS]
    return make_interp_spline(*np.transpose(kept), k=1)


def output(year: float) -> float:
    """Real GDP of a year, on straight lines between those that are not bridged."""
    return float(_output_line()(year)) / DRIVERS["output"].by_year[FIRST_YEAR]


def demand(years_since_2014: float) -> float:
    """Output net of the trend of productivity, over that of 1 January 2014."""
    start = FIRST_YEAR - _MID_YEAR
    return output(start + years_since_2014) / output(start) / productivity(years_since_2014)


def population(year: int) -> np.ndarray:
    """Each age group on 1 January.

    Past their last figures, groups keep their last growth, scaled to that of those aged 20 to 64.
    """
    groups = [DRIVERS[f"population_{low}_{high}"].by_year for low, high in AGE_GROUPS]
    adults = DRIVERS["population_20_64"].by_year

    def sizes(year: int) -> np.ndarray:
        return np.array([group[year] for group in groups])

    last, year = max(groups[0]), min(year, max(adults))
    if year <= last:
        return sizes(year) / sizes(FIRST_YEAR)
    grown = sizes(last) * (sizes(last) / sizes(last - 1)) ** (year - last)
    total = sizes(last).sum() * adults[year] / adults[last]
    return grown * total / grown.sum() / sizes(FIRST_YEAR)
