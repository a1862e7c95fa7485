"""What a vector of residuals costs.

Inside a search, an infinite residual is one that the model failed to produce, and NaN one that
was not asked of that run.
"""

from dataclasses import dataclass

import numpy as np

__all__ = ["FAILED_RESIDUAL", "Loss", "average", "capped"]

FAILED_RESIDUAL = 5.0


@dataclass(frozen=True)
class Loss:
    """The sum of weight x |residual|, and of surcharge x whatever exceeds a tolerance.

    Tolerances and surcharges are [tier, residual], so that a residual can have several.
    """

    weights: np.ndarray
    tolerances: np.ndarray
    surcharges: np.ndarray

    @classmethod
    def mean_absolute(cls, residuals: int) -> "Loss":
        no_tier = np.empty((0, residuals))
        return cls(np.full(residuals, 1 / residuals), no_tier, no_tier)

    def __call__(self, residuals: np.ndarray) -> float:
        size = np.abs(capped(residuals))
        excess = np.maximum(size - self.tolerances, 0)
        return float(np.nansum(self.weights * size) + np.nansum(self.surcharges * excess))

    def kinks(self) -> tuple[np.ndarray, np.ndarray]:
        """(places, slopes), each [kink, residual]: the loss as a sum of slope x |residual - place|.

        It holds up to a constant, since max(|r| - t, 0) = (|r - t| + |r + t|) / 2 - t.
        """
        places = np.vstack([np.zeros_like(self.weights), self.tolerances, -self.tolerances])
        return places, np.vstack([self.weights, self.surcharges / 2, self.surcharges / 2])


def capped(residuals: np.ndarray) -> np.ndarray:
    """With failures replaced by a large finite error."""
    return np.where(np.isinf(residuals), FAILED_RESIDUAL, residuals)


def average(runs: np.ndarray) -> np.ndarray:
    """The mean of [run, residual] over the runs that produced each; a failure if half failed."""
    produced = np.isfinite(runs).sum(axis=0)
    failed = np.isinf(runs).sum(axis=0)
    total = np.where(np.isfinite(runs), runs, 0).sum(axis=0)
    mean = np.where(produced > 0, total / np.maximum(produced, 1), np.nan)
    return np.where(failed >= np.maximum(produced, 1), np.inf, mean)
