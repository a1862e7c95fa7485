"""CMA-ES (Hansen and Ostermeier 2001), which needs nothing but a ranking of candidates."""

import math
import warnings
from collections.abc import Mapping

import numpy as np

from simulation.calibration.loss import Loss, average
from simulation.calibration.method import Assessment, Design

__all__ = ["CmaEs"]

LEAST_DIMENSIONS = 2  # cma does not work in one: a lone parameter gets an idle companion


class CmaEs:
    """Every candidate of a generation runs on the same `replications` draws."""

    def __init__(
        self, start: np.ndarray, step: float, size: int | None, replications: int, seed: int
    ) -> None:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about plotting libraries that we do not use
            import cma  # late, since it is slow to import and a plain run has no need of it

        generator = np.random.default_rng(seed)
        options = {
            "bounds": [0, 1],
            "randn": lambda *shape: generator.standard_normal(shape),
            "seed": math.nan,  # leaves numpy's global generator alone
            "verbose": -9,
        }
        if size is not None:
            options["popsize"] = size
        self._dimensions = len(start)
        padded = np.append(start, [0.5] * (LEAST_DIMENSIONS - len(start)))
        self._strategy = cma.CMAEvolutionStrategy(padded, step, options)
        self._replications = replications
        self._candidates: list[np.ndarray] = []
        self._told: list[np.ndarray] = []
        self._losses: list[np.ndarray] = []
        self.runs_per_generation = self._strategy.popsize * replications

    def ask(self, generation: int) -> Design:
        self._candidates = self._strategy.ask()
        points = np.array(self._candidates)[:, : self._dimensions]
        draws = generation * self._replications + np.arange(self._replications)
        return Design(points.repeat(self._replications, axis=0), np.tile(draws, len(points)))

    def tell(self, design: Design, residuals: np.ndarray, loss: Loss) -> Assessment:
        """The generation is represented by its best candidate."""
        by_candidate = [average(runs) for runs in np.split(residuals, len(self._candidates))]
        losses = np.array([loss(candidate) for candidate in by_candidate])
        self._learn(np.array(self._candidates), losses)
        best = int(losses.argmin())
        return Assessment(design.points[best * self._replications], by_candidate[best])

    def answer(self) -> np.ndarray:
        """The distribution's mean: under noise, the best candidate is mostly the luckiest."""
        return self._strategy.to_phenotype(self._strategy.mean)[: self._dimensions]

    def state(self) -> dict[str, np.ndarray]:
        return {"candidates": np.array(self._told), "losses": np.array(self._losses)}

    def restore(self, state: Mapping[str, np.ndarray]) -> None:
        """Replay the past rankings, so that no internal of cma need be saved."""
        for candidates, losses in zip(state["candidates"], state["losses"], strict=True):
            self._strategy.ask()
            self._learn(candidates, losses)

    def _learn(self, candidates: np.ndarray, losses: np.ndarray) -> None:
        self._strategy.tell(list(candidates.copy()), losses.tolist())
        self._told.append(candidates)
        self._losses.append(losses)
