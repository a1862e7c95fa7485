"""Estimates from paired replications, with 95% intervals."""

import numpy as np
from scipy.special import stdtr, stdtrit

__all__ = ["paired_difference", "ratio_of_means"]

UPPER_QUANTILE = 0.975


def paired_difference(reference: np.ndarray, variant: np.ndarray) -> dict[str, np.ndarray]:
    """Student's paired test on each column of [replication, quantity].

    A pair counts only if both sides are defined. What cannot be estimated is NaN.
    """
    both = np.isfinite(reference) & np.isfinite(variant)
    pairs = both.sum(axis=0)

    def total(values: np.ndarray) -> np.ndarray:
        return np.where(both, values, 0).sum(axis=0)

    with np.errstate(divide="ignore", invalid="ignore"):
        difference = total(variant - reference) / pairs
        error = np.sqrt(total((variant - reference - difference) ** 2) / (pairs - 1) / pairs)
        margin = stdtrit(pairs - 1, UPPER_QUANTILE) * error
        statistic = np.where(difference == 0, 0, np.abs(difference) / error)
        return {
            "reference": total(reference) / pairs,
            "variant": total(variant) / pairs,
            "difference": difference,
            "ci_low": difference - margin,
            "ci_high": difference + margin,
            "p_value": 2 * stdtr(pairs - 1, -statistic),
            "pairs": pairs,
        }


def ratio_of_means(above: np.ndarray, below: np.ndarray) -> tuple[float, float, float] | None:
    """The ratio and Fieller's interval, or None if the mean below cannot be told from zero.

    The interval would then be unbounded, and the ratio any number at all.
    """
    count = len(above)
    if count == 1:
        return None
    slack = stdtrit(count - 1, UPPER_QUANTILE) ** 2 * np.cov(above, below) / count
    top, bottom = above.mean(), below.mean()
    square = bottom**2 - slack[1, 1]
    if not square > 0:
        return None
    cross = top * bottom - slack[0, 1]
    reach = np.sqrt(max(cross**2 - square * (top**2 - slack[0, 0]), 0))
    return top / bottom, (cross - reach) / square, (cross + reach) / square
