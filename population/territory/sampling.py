"""Random draws that keep a total exact."""

import numpy as np

from population.model import Floats, Integers

NEARLY = 1e-9


def spread(weights: Floats, total: int, rng: np.random.Generator) -> Integers:
    """Whole numbers that sum to `total`; any run of cells is within 1 of its share.

    Largest remainders would give a village of 30 only the 30 commonest ages.
    """
    if total == 0:
        return np.zeros(len(weights), dtype=np.int64)
    cumulated = np.cumsum(weights)
    reached = np.floor(cumulated / cumulated[-1] * total + rng.random() * (1 - NEARLY))
    return np.diff(reached, prepend=0).astype(np.int64)


def choose(chances: Floats, count: int, rng: np.random.Generator) -> Integers:
    """Exactly `count` positions, as if all the odds were scaled to give that many."""
    chances = np.clip(chances, NEARLY, 1 - NEARLY)
    scores = rng.logistic(size=len(chances)) - np.log(chances / (1 - chances))
    return np.argsort(scores, kind="stable")[:count]


def draw_rows(weights: Floats, rng: np.random.Generator) -> Integers:
    """One column for each row, in proportion to the row's weights."""
    cumulated = np.cumsum(weights, axis=1)
    return np.asarray((cumulated <= rng.random((len(weights), 1)) * cumulated[:, -1:]).sum(axis=1))


def shuffled_labels(counts: Integers, rng: np.random.Generator) -> Integers:
    """Label i, `counts[i]` times, in random order."""
    return rng.permutation(np.repeat(np.arange(len(counts)), counts))
