"""Draws that take linear time and add little noise."""

import math
from collections.abc import Iterator

import numpy as np

from population.model import Floats, Integers

KEY_LEVELS = np.iinfo(np.uint16).max
# Square roots of distinct primes are independent irrationals: their multiples fill the cube evenly.
STEPS = tuple(math.sqrt(prime) % 1 for prime in (2, 3, 5, 7, 11, 13, 17, 19, 23, 29))


def shuffled(count: int, rng: np.random.Generator) -> Integers:
    """The numbers below `count` in random order."""
    order = np.arange(count, dtype=np.int32)
    rng.shuffle(order)
    return order


def order_by(keys: Floats | Integers) -> Integers:
    """The positions that sort `keys`, to 16 bits of precision, for which numpy sorts by radix."""
    if keys.dtype.kind == "f" and len(keys):
        low, span = keys.min(), np.ptp(keys) or 1
        keys = (keys - low) * (KEY_LEVELS / span)
    return np.argsort(keys.astype(np.uint16), kind="stable").astype(np.int32)


def stratified(strata: Integers, rng: np.random.Generator) -> Integers:
    """Positions sorted by stratum, and in random order within each."""
    order = shuffled(len(strata), rng)
    return order[order_by(strata[order])]


def listed(counts: Integers, axis: int) -> Integers:
    """For the agents of a table, listed cell by cell, their position on one axis."""
    positions = np.indices(counts.shape, dtype=np.uint8)[axis]
    return np.repeat(positions.ravel(), counts.ravel())


def even_uniforms(count: int, rng: np.random.Generator) -> Iterator[Floats]:
    """Successive columns of uniform numbers, unrelated to each other.

    Any run of neighbouring rows covers (0, 1) evenly, so agents sorted by stratum get a
    systematic sample in each stratum.
    """
    for step in STEPS:
        column = np.arange(count, dtype=np.float64)
        column *= step
        column += rng.random()
        column -= np.floor(column)
        margin = np.finfo(np.float32).eps
        yield np.clip(column.astype(np.float32), margin, 1 - margin)


def quantiles(weights: Floats, uniforms: Floats) -> Integers:
    """The category in which each uniform number falls."""
    return np.searchsorted(np.cumsum(weights)[:-1] / weights.sum(), uniforms, side="right")


def midpoints(count: int) -> Floats:
    """The middles of `count` equal parts of (0, 1)."""
    return (np.arange(count) + 0.5) / max(count, 1)
