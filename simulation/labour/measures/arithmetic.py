"""What every indicator is made with: units, ratios that are NaN over nobody, and groups."""

import math

import numpy as np

from sources.categories import BAND_YEARS, FIRST_WORKING_AGE

Indicator = tuple[str, str, float]  # name, unit, value

PERCENT, THOUSANDS, MONTHLY_EUROS = "percent", "thousands", "euros per month"
YEARLY_MILLIONS = "million euros per year"


def age_bands(*spans: tuple[int, int]) -> dict[str, slice]:
    return {
        f"{low}_{high}": slice(
            (low - FIRST_WORKING_AGE) // BAND_YEARS, (high + 1 - FIRST_WORKING_AGE) // BAND_YEARS
        )
        for low, high in spans
    }


def ratio(part: float, whole: float) -> float:
    return float(part / whole) if whole else math.nan


def percent(part: float, whole: float) -> float:
    return 100 * ratio(part, whole)


def quantile(histogram: np.ndarray, share: float) -> float:
    """In bins, from the left edge of the first, by interpolation."""
    cumulated = np.cumsum(histogram)
    if not cumulated[-1]:
        return math.nan
    rank = share * cumulated[-1]
    index = int(np.searchsorted(cumulated, rank))
    return float(index + 1 - (cumulated[index] - rank) / histogram[index])
