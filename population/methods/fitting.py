"""Iterative proportional fitting, with margins checked before and residuals after.

ipfn reports success on margins that contradict each other, so only its sweep is used:
the checks and the stopping rule are here.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from population.model import Floats
from sources.errors import InputError

TOLERANCE = 1e-7
MAX_SWEEPS = 1000

Labels = Sequence[Sequence[str]]


@dataclass(frozen=True)
class Margin:
    """The wanted sums of a table over every axis but `axes`, which are in increasing order."""

    table: str  # the source, as errors name it
    axes: tuple[int, ...]
    totals: Floats


def fit_table(
    seed: Floats,
    margins: Sequence[Margin],
    labels: Labels,
    tolerance: float = TOLERANCE,
    max_sweeps: int = MAX_SWEEPS,
) -> Floats:
    """The table nearest to `seed` that has these margins. `labels[axis]` names its categories.

    The last margin is met exactly and the others within the relative `tolerance`.
    Raises InputError, naming tables, category and gap, where no such table exists.
    """
    # Imported late: it loads pandas, which workers that only receive a population never need.
    from ipfn.ipfn import ipfn

    table = np.array(seed, dtype=np.float64)
    _check_values(table, margins, labels)
    for first, second in combinations(margins, 2):
        _check_agreement(first, second, labels, tolerance)
    _check_support(table, margins, labels)

    totals = [np.asarray(margin.totals, dtype=np.float64) for margin in margins]
    axes = [list(margin.axes) for margin in margins]
    fitter = ipfn(table, totals, axes)
    for _ in range(max_sweeps):
        with np.errstate(divide="ignore", invalid="ignore"):  # ipfn divides by zero targets
            table, _ = fitter.ipfn_np(table, totals, axes)
        if all(_relative_gaps(table, margin).max() <= tolerance for margin in margins):
            return table
    raise _residual_error(table, margins, labels)


def _sums(table: Floats, axes: Sequence[int]) -> Floats:
    return np.asarray(table.sum(axis=tuple(a for a in range(table.ndim) if a not in axes)))


def _relative_gaps(table: Floats, margin: Margin) -> Floats:
    gaps = np.abs(_sums(table, margin.axes) - margin.totals)
    return gaps / np.where(margin.totals > 0, margin.totals, 1.0)


def _worst(scores: np.ndarray, axes: Sequence[int], labels: Labels) -> tuple[tuple, str]:
    """The cell with the highest score, and its name."""
    cell = np.unravel_index(np.argmax(scores), scores.shape)
    name = ", ".join(str(labels[axis][int(index)]) for axis, index in zip(axes, cell, strict=True))
    return cell, name or "the total"


def _check_values(seed: Floats, margins: Sequence[Margin], labels: Labels) -> None:
    for margin in (Margin("the seed table", tuple(range(seed.ndim)), seed), *margins):
        shape = tuple(seed.shape[axis] for axis in margin.axes)
        if margin.totals.shape != shape or list(margin.axes) != sorted(set(margin.axes)):
            raise ValueError(f"{margin.table}: expected shape {shape} on increasing axes")
        wrong = ~np.isfinite(margin.totals) | (margin.totals < 0)
        if wrong.any():
            cell, name = _worst(wrong, margin.axes, labels)
            raise InputError(
                f"{margin.table}: {name} is {margin.totals[cell]:g}. Give a count of 0 or more."
            )


def _check_agreement(first: Margin, second: Margin, labels: Labels, tolerance: float) -> None:
    shared = [axis for axis in first.axes if axis in second.axes]
    one, other = (
        _sums(margin.totals, [margin.axes.index(axis) for axis in shared])
        for margin in (first, second)
    )
    excess = np.asarray(np.abs(one - other) - tolerance * np.maximum(one, other))
    if (excess > 0).any():
        cell, name = _worst(excess, shared, labels)
        raise InputError(
            f"{first.table} and {second.table} contradict each other on {name}: "
            f"{one[cell]:,.1f} against {other[cell]:,.1f}, a gap of "
            f"{abs(one[cell] - other[cell]):,.1f}. Give tables of the same year and field."
        )


def _check_support(seed: Floats, margins: Sequence[Margin], labels: Labels) -> None:
    usable = seed > 0
    for margin in margins:
        others = tuple(axis for axis in range(seed.ndim) if axis not in margin.axes)
        usable &= np.expand_dims(margin.totals > 0, others)
    for margin in margins:
        stranded = np.where(_sums(seed * usable, margin.axes) > 0, 0.0, margin.totals)
        if stranded.any():
            cell, name = _worst(stranded, margin.axes, labels)
            raise InputError(
                f"{margin.table} asks for {stranded[cell]:,.1f} in {name}, which no cell can "
                f"carry given {_names(margins, margin)}. Correct that category in one of them."
            )


def _residual_error(table: Floats, margins: Sequence[Margin], labels: Labels) -> InputError:
    margin = max(margins, key=lambda each: _relative_gaps(table, each).max())
    cell, name = _worst(_relative_gaps(table, margin), margin.axes, labels)
    wanted, reached = margin.totals[cell], _sums(table, margin.axes)[cell]
    return InputError(
        f"{margin.table} cannot be met together with {_names(margins, margin)}: {name} reaches "
        f"{reached:,.1f} for a target of {wanted:,.1f}, a gap of {abs(reached - wanted):,.1f}. "
        "Give tables of the same year and field."
    )


def _names(margins: Sequence[Margin], but: Margin) -> str:
    names = dict.fromkeys(margin.table for margin in margins if margin is not but)
    return " and ".join(names) or "the seed table"
