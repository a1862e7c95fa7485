"""The free parameters, and their mapping onto the unit cube in which searches move."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sources.errors import InputError

__all__ = ["Dimension", "values_at"]


@dataclass(frozen=True)
class Dimension:
    """A free parameter. With `log`, equal steps multiply it by equal factors."""

    name: str
    low: float
    high: float
    start: float
    log: bool = False

    def __post_init__(self) -> None:
        bounds = f"The bounds of {self.name}, {self.low:g} and {self.high:g},"
        if not self.low < self.high:
            raise InputError(f"{bounds} leave no room: give a low below the high.")
        if self.log and self.low <= 0:
            raise InputError(f"{bounds} must be above zero on a log scale: set log = false.")
        if not self.low <= self.start <= self.high:
            raise InputError(f"{bounds} leave out its start, {self.start:g}: change either.")

    def position(self, value: float) -> float:
        """0 at the low bound, 1 at the high one."""
        if self.log:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def value(self, position: float) -> float:
        if self.log:
            value = self.low * (self.high / self.low) ** position
        else:
            value = self.low + (self.high - self.low) * position
        return min(max(float(value), self.low), self.high)  # rounding may overshoot


def values_at(space: Sequence[Dimension], point: np.ndarray) -> dict[str, float]:
    return {
        dimension.name: dimension.value(position)
        for dimension, position in zip(space, point, strict=True)
    }
