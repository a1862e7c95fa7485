"""A Gauss-Newton search for noisy models. It learns from every residual, not just their sum.

Each generation runs pairs of opposite perturbations around a centre. The two runs of a pair share
their random numbers, so their difference shows slopes with little noise and no curvature. The
centre is run too, on several draws, and then moves by the best step of the linear model.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields

import numpy as np
from scipy.linalg import hadamard

from simulation.calibration.linear_model import Jacobian, best_step, fit_jacobian
from simulation.calibration.loss import Loss, average
from simulation.calibration.method import Assessment, Design

__all__ = ["GaussNewton"]

CENTRE_SHARE = 0.25  # of a generation's runs
SPARE_RUNS = 10  # by default a generation has this many runs more than there are parameters
FORGETTING = 0.97  # weight that a pair keeps from one generation to the next
REMEMBERED_GENERATIONS = 60
PROBE_RANGE = (0.2, 1.5)  # size of a perturbation, in units of `step`
RADIUS_RANGE = (0.1, 2.5)  # the trust region, in units of the perturbation
FIRST_RADIUS = 1.0
WIDEN, NARROW = 1.25, 0.7
DAMPING = 0.1  # cost of moving every parameter by its radius, as a share of the loss
SETBACK = 1.25  # a loss this many times the last one, beyond noise, undoes the step
SETTLED = 1.1  # centres whose loss is within this ratio of the latest ones are averaged
LATEST = 3


@dataclass
class _State:
    centre: np.ndarray
    probes: np.ndarray  # how far each parameter is perturbed
    radii: np.ndarray  # how far each may step, in units of its probe
    last_step: np.ndarray
    # The accepted centres:
    centres: np.ndarray
    losses: np.ndarray
    residuals: np.ndarray  # at the last of them
    # The remembered pairs:
    origins: np.ndarray
    moves: np.ndarray
    responses: np.ndarray


class GaussNewton:
    """A generation has `size` runs, and more if that leaves the centre under `replications`."""

    def __init__(
        self, start: np.ndarray, step: float, size: int | None, replications: int, seed: int
    ) -> None:
        parameters = len(start)
        size = size or parameters + SPARE_RUNS
        self._pairs = int(size * (1 - CENTRE_SHARE)) // 2
        self._centre_runs = max(size - 2 * self._pairs, replications)
        self.runs_per_generation = 2 * self._pairs + self._centre_runs
        self._step = step
        self._seed = seed
        none = np.empty((0, parameters))
        self._now = _State(
            centre=start,
            probes=np.full(parameters, step),
            radii=np.full(parameters, FIRST_RADIUS),
            last_step=np.zeros(parameters),
            centres=none,
            losses=np.empty(0),
            residuals=np.empty(0),
            origins=none,
            moves=none,
            responses=np.empty(0),
        )

    def ask(self, generation: int) -> Design:
        now = self._now
        first_pair = generation * self._pairs
        offsets = now.probes * [self._signs(first_pair + pair) for pair in range(self._pairs)]
        centres = np.tile(now.centre, (self._centre_runs, 1))
        points = np.vstack([now.centre + offsets, now.centre - offsets, centres]).clip(0, 1)
        count = self._pairs + self._centre_runs
        draws = generation * count + np.arange(count)
        return Design(points, np.concatenate([draws[: self._pairs], draws]))

    def tell(self, design: Design, residuals: np.ndarray, loss: Loss) -> Assessment:
        now = self._now
        ahead, behind, at_centre = np.split(residuals, [self._pairs, 2 * self._pairs])
        assessment = Assessment(now.centre, average(at_centre))
        self._remember(design, ahead, behind)
        if self._is_setback(at_centre, loss):
            now.radii = np.maximum(now.radii / 2, RADIUS_RANGE[0])
            now.last_step = np.zeros_like(now.last_step)
            now.centre = now.centres[-1]
            now.losses[-1] *= SETTLED  # or one lucky measure could hold the search for ever
        else:
            now.centres = np.vstack([now.centres, now.centre])
            now.losses = np.append(now.losses, loss(assessment.residuals))
            now.residuals = assessment.residuals
        jacobian = fit_jacobian(now.moves, now.responses, self._relevance())
        self._take_step(jacobian, loss)
        self._balance_probes(jacobian, loss)
        return assessment

    def answer(self) -> np.ndarray:
        """The mean of the centres since the loss settled, which averages their noise away."""
        now = self._now
        recent = slice(len(now.losses) * 2 // 3, None)
        settled = now.losses[recent] <= SETTLED * np.median(now.losses[-LATEST:])
        return np.vstack([now.centres[recent][settled], now.centre]).mean(axis=0)

    def state(self) -> dict[str, np.ndarray]:
        return {field.name: getattr(self._now, field.name) for field in fields(_State)}

    def restore(self, state: Mapping[str, np.ndarray]) -> None:
        self._now = _State(**state)

    def _signs(self, pair: int) -> np.ndarray:
        """Rows of a shuffled Hadamard matrix: successive pairs explore orthogonal directions."""
        parameters = len(self._now.centre)
        order = 1 << (parameters - 1).bit_length()
        block, row = divmod(pair, order)
        generator = np.random.default_rng([self._seed, block])
        signs = hadamard(order)[generator.permutation(order)[row]]
        return generator.permutation(signs)[:parameters] * generator.choice([-1, 1], parameters)

    def _remember(self, design: Design, ahead: np.ndarray, behind: np.ndarray) -> None:
        now = self._now
        forward, backward, _ = np.split(design.points, [self._pairs, 2 * self._pairs])
        with np.errstate(invalid="ignore"):  # two failures give NaN, which the fit skips
            responses = (ahead - behind) / 2
        kept = slice(-REMEMBERED_GENERATIONS * self._pairs, None)
        now.origins = np.vstack([now.origins, (forward + backward) / 2])[kept]
        now.moves = np.vstack([now.moves, (forward - backward) / 2])[kept]
        now.responses = np.vstack([now.responses.reshape(-1, ahead.shape[1]), responses])[kept]

    def _relevance(self) -> np.ndarray:
        """Pairs count less as they age, and as the centre moves away from where they ran."""
        now = self._now
        age = np.arange(len(now.moves))[::-1] // self._pairs
        distance = (((now.origins - now.centre) / now.probes) ** 2).mean(axis=1)
        return FORGETTING**age / (1 + distance / 2) ** 2

    def _is_setback(self, at_centre: np.ndarray, loss: Loss) -> bool:
        if not len(self._now.losses):
            return False
        noise = np.std([loss(run) for run in at_centre]) / np.sqrt(len(at_centre))
        return bool(loss(average(at_centre)) > SETBACK * self._now.losses[-1] + 2 * noise)

    def _take_step(self, jacobian: Jacobian, loss: Loss) -> None:
        """A parameter that keeps its direction may go further; one that turns back, less far."""
        now = self._now
        reach = now.radii * now.probes
        bounds = np.maximum(-reach, -now.centre), np.minimum(reach, 1 - now.centre)
        damping = 2 * DAMPING * now.losses[-1] / (len(reach) * reach**2)
        step = best_step(now.residuals, jacobian, loss, damping, bounds)
        turn = np.sign(step * now.last_step)
        now.radii = (now.radii * np.select([turn > 0, turn < 0], [WIDEN, NARROW], 1)).clip(
            *RADIUS_RANGE
        )
        now.last_step = step
        now.centre = (now.centre + step).clip(0, 1)

    def _balance_probes(self, jacobian: Jacobian, loss: Loss) -> None:
        """Perturb powerful parameters less, so that they do not drown the others."""
        now = self._now
        doubt = np.diagonal(jacobian.covariances, axis1=1, axis2=2)
        power = np.sqrt(loss.weights @ (jacobian.slopes**2 + doubt))
        if power.all():
            wanted = self._step * (np.median(power) / power).clip(*PROBE_RANGE)
            now.probes = np.sqrt(now.probes * wanted)
