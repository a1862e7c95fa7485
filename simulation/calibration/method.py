"""What a search asks of an optimisation method."""

from collections.abc import Mapping
from typing import NamedTuple, Protocol

import numpy as np

from simulation.calibration.loss import Loss

__all__ = ["Assessment", "Design", "Method"]


class Design(NamedTuple):
    """The runs of a generation: where in the unit cube, and on which random numbers."""

    points: np.ndarray
    draws: np.ndarray


class Assessment(NamedTuple):
    """The point that stands for a generation, and the residuals measured there."""

    point: np.ndarray
    residuals: np.ndarray


class Method(Protocol):
    runs_per_generation: int

    def ask(self, generation: int) -> Design:
        """Generations count from 0, and no two share a draw."""

    def tell(self, design: Design, residuals: np.ndarray, loss: Loss) -> Assessment:
        """Learn from the residuals [run, residual] of the last design."""

    def answer(self) -> np.ndarray:
        """The best estimate so far."""

    def state(self) -> dict[str, np.ndarray]:
        """All that `restore` needs to bring a new instance to where this one is."""

    def restore(self, state: Mapping[str, np.ndarray]) -> None: ...
