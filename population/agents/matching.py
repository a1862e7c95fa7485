"""Give each vacant place in a household a person of a suitable age."""

import numpy as np

from population.methods.integerisation import DrawError
from population.methods.sampling import order_by
from population.model import MAX_AGE, Floats, Integers
from population.targets.ages import AGES

MAX_ROUNDS = 2000
NEAR = 0.2  # a swap is sought at the nearest possible age with this probability, else further in
BLIND = 0.1  # the share of swaps sought anywhere, since earlier swaps have moved the ages


def match_ages(
    counts: Integers, wished: Floats, youngest: Integers, oldest: Integers, rng: np.random.Generator
) -> Integers:
    """Deal people, counted by age, to as many places; return the age that each place gets.

    Places are served in the order of the age they wish for. Those left outside their own range,
    from `youngest` to `oldest`, then swap with others until none is.
    """
    order = order_by(wished)
    low, high = youngest[order], oldest[order]
    ages = np.repeat(AGES.astype(np.int16), counts)
    starts = np.concatenate([[0], np.cumsum(counts)])

    def years_off(places: Integers, held: Integers) -> Integers:
        return np.maximum(np.maximum(low[places] - held, held - high[places]), 0)

    wrong: Integers = np.flatnonzero((ages < low) | (ages > high))
    for _ in range(MAX_ROUNDS):
        if not len(wrong):
            matched = np.empty_like(ages)
            matched[order] = ages
            return matched
        nearest = np.clip(ages[wrong], low[wrong], high[wrong])
        sought = nearest + np.sign(nearest - ages[wrong]) * (rng.geometric(NEAR, len(wrong)) - 1)
        sought = np.clip(sought, 0, MAX_AGE)
        other = np.minimum(
            starts[sought] + rng.integers(np.maximum(counts[sought], 1)), len(ages) - 1
        )
        anywhere = rng.integers(len(ages), size=len(wrong))
        other = np.where(rng.random(len(wrong)) < BLIND, anywhere, other)
        before = years_off(wrong, ages[wrong]) + years_off(other, ages[other])
        after = years_off(wrong, ages[other]) + years_off(other, ages[wrong])
        # A swap that only passes the problem on is allowed: a chain may be the only way out.
        one, two = _disjoint(wrong[after <= before], other[after <= before])
        ages[one], ages[two] = ages[two], ages[one]
        touched = np.union1d(wrong, two)
        wrong = touched[years_off(touched, ages[touched]) > 0]
    raise DrawError("some households find no partner or child of a possible age")


def _disjoint(one: Integers, other: Integers) -> tuple[Integers, Integers]:
    """The pairs that no earlier pair touches, so that they can all be swapped at once."""
    places = np.column_stack([one, other]).ravel()
    is_first = np.zeros(len(places), dtype=bool)
    is_first[np.unique(places, return_index=True)[1]] = True
    free = is_first.reshape(-1, 2).all(axis=1)
    return one[free], other[free]
