"""Find the parameters that bring any noisy model's residuals nearest to zero, within a budget."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from simulation.calibration.checkpoint import read_checkpoint, write_checkpoint
from simulation.calibration.cma_es import CmaEs
from simulation.calibration.gauss_newton import GaussNewton
from simulation.calibration.loss import Loss
from simulation.calibration.method import Method
from simulation.calibration.space import Dimension, values_at
from sources.errors import InputError

__all__ = ["Dimension", "Generation", "Loss", "SearchResult", "SearchSettings", "Trial", "search"]

METHODS: dict[str, Callable[..., Method]] = {"cma-es": CmaEs, "gauss-newton": GaussNewton}
SMALLEST_GENERATION = 4
LARGEST_STEP = 0.3


@dataclass(frozen=True)
class SearchSettings:
    """`budget` counts runs of the model. `step` is a share of each parameter's range."""

    method: str = "cma-es"
    budget: int = 2000
    step: float = 0.1
    generation_size: int | None = None
    replications: int = 1
    seed: int = 0

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise InputError(f"There is no method {self.method!r}: give {' or '.join(METHODS)}.")
        if not 0 < self.step <= LARGEST_STEP:
            raise InputError(f"step is {self.step}: give more than 0 and at most {LARGEST_STEP}.")
        least = {"generation_size": SMALLEST_GENERATION, "replications": 1, "seed": 0}
        for name, minimum in least.items():
            if (value := getattr(self, name)) is not None and value < minimum:
                raise InputError(f"{name} is {value}: give {minimum} or more.")


@dataclass(frozen=True)
class Trial:
    """One run to make. Trials with the same `draw` must use the same random numbers."""

    values: dict[str, float]
    draw: int


@dataclass(frozen=True)
class Generation:
    """The best candidate (CMA-ES) or the centre (Gauss-Newton), and the runs spent so far."""

    number: int
    runs: int
    loss: float
    values: dict[str, float]
    residuals: np.ndarray


@dataclass(frozen=True)
class SearchResult:
    values: dict[str, float]
    history: list[Generation]


def search(
    space: Sequence[Dimension],
    evaluate: Callable[[list[Trial]], np.ndarray],
    settings: SearchSettings,
    loss: Loss | None = None,
    checkpoint: Path | None = None,
    resume: bool = False,
    on_generation: Callable[[SearchResult], None] | None = None,
    problem: Mapping[str, Any] | None = None,
) -> SearchResult:
    """`evaluate` returns residuals [trial, residual], of the order of relative errors.

    A NaN is a failure and costs a large error; a masked entry was not measured and costs nothing.
    The default loss is the mean absolute residual. `on_generation` sees the result so far.
    `problem` (plain values) describes the model and targets, which a resumed search must share.
    """
    method = _start(space, settings)
    identity: dict[str, Any] = {"free parameters": [asdict(dimension) for dimension in space]}
    identity |= asdict(settings) | {"budget": None} | dict(problem or {})
    record: dict[str, list[Any]] = {"points": [], "residuals": [], "losses": []}
    if checkpoint is not None and _check_resume(checkpoint, resume):
        arrays = read_checkpoint(checkpoint, identity)
        record = {name: list(arrays.pop(f"history_{name}")) for name in record}
        with threadpool_limits(1):
            method.restore(arrays)

    def result() -> SearchResult:
        history = [
            Generation(n, n * method.runs_per_generation, float(cost), values_at(space, at), errors)
            for n, (at, errors, cost) in enumerate(zip(*record.values(), strict=True), start=1)
        ]
        return SearchResult(values_at(space, method.answer()), history)

    for generation in range(len(record["losses"]), settings.budget // method.runs_per_generation):
        # Linear algebra on one thread rounds the same way on any number of cores.
        with threadpool_limits(1):
            design = method.ask(generation)
        trials = [Trial(values_at(space, at), int(draw)) for at, draw in zip(*design, strict=True)]
        residuals = _marked(evaluate(trials))
        loss = loss or Loss.mean_absolute(residuals.shape[1])
        with threadpool_limits(1):
            assessment = method.tell(design, residuals, loss)
        record["points"].append(assessment.point)
        record["residuals"].append(assessment.residuals)
        record["losses"].append(loss(assessment.residuals))
        if checkpoint is not None:
            history = {f"history_{name}": np.array(rows) for name, rows in record.items()}
            write_checkpoint(checkpoint, identity, method.state() | history)
        if on_generation is not None:
            on_generation(result())
    return result()


def _start(space: Sequence[Dimension], settings: SearchSettings) -> Method:
    if not space:
        raise InputError("No parameter is free: name at least one.")
    start = np.array([dimension.position(dimension.start) for dimension in space])
    method = METHODS[settings.method](
        start, settings.step, settings.generation_size, settings.replications, settings.seed
    )
    if settings.budget < method.runs_per_generation:
        raise InputError(
            f"A budget of {settings.budget} runs is less than one generation: "
            f"give {method.runs_per_generation} or more."
        )
    return method


def _check_resume(checkpoint: Path, resume: bool) -> bool:
    if resume and not checkpoint.exists():
        raise InputError(f"There is no checkpoint {checkpoint} to resume: leave out --resume.")
    if checkpoint.exists() and not resume:
        raise InputError(
            f"{checkpoint} holds an earlier search. Go on with it (--resume), delete it, "
            "or choose another folder."
        )
    return resume


def _marked(residuals: np.ndarray) -> np.ndarray:
    """In the convention of `loss`: infinite where the model failed, NaN where not measured."""
    values = np.ma.getdata(residuals)
    marked = np.where(np.isfinite(values), values, np.inf)
    return np.where(np.ma.getmaskarray(residuals), np.nan, marked)
