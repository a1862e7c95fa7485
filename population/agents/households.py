"""Seat the counted persons in the counted households."""

from dataclasses import dataclass

import numpy as np

from population.agents.matching import match_ages
from population.methods.sampling import listed, midpoints, order_by, quantiles, shuffled, stratified
from population.model import (
    MAX_AGE,
    MAX_MOTHER_GAP,
    MAX_PARTNER_GAP,
    MIN_PARENT_GAP,
    Floats,
    Integers,
)
from population.rounding.counts import Counts
from population.targets.ages import AGES
from population.targets.country import Targets
from population.targets.households import (
    CHILDLESS_COUPLE,
    COUPLE_WITH_CHILDREN,
    LONE_PARENT,
    MAN_ALONE,
    NO_FAMILY,
    SIZES,
    WOMAN_ALONE,
)
from population.targets.places import (
    COUPLE_CHILD,
    FEMALE,
    LONE_CHILD,
    MALE,
    OTHER,
    PARENT,
    PARTNER,
    SINGLE,
    SOLE_PARENT,
)

# Our assumptions.
FAMILY_SIZE_NOISE = 0.7  # standard deviation of the log score that ranks parents for large families
LEAST_SIBLING_GAP, MEAN_SIBLING_GAP = 1.0, 3.2  # years
HOUSEMATE_AGE_SD = 8.0  # years

CHILD_AGE_QUANTILES = 256
COUPLE = 2


@dataclass(frozen=True)
class People:
    """Persons sorted by household, and the households' own columns."""

    household: Integers
    sex: Integers
    age: Integers
    place: Integers
    household_type: Integers
    household_size: Integers


def form_households(counts: Counts, targets: Targets, rng: np.random.Generator) -> People:
    """Households in random order; in each, adults come first, then children or other members."""
    builder = _Builder(counts, targets, rng)
    builder.seat_singles()
    builder.seat_childless_couples()
    builder.seat_couples_with_children()
    builder.seat_lone_parents()
    builder.seat_others()
    return builder.people


class _Builder:
    def __init__(self, counts: Counts, targets: Targets, rng: np.random.Generator) -> None:
        self.counts, self.targets, self.rng = counts.places, targets, rng
        order = shuffled(int(counts.households.sum()), rng)
        kinds = listed(counts.households, 0)[order]
        sizes = SIZES.astype(np.uint8)[listed(counts.households, 1)[order]]
        household = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
        sex, age, place = (np.zeros(len(household), dtype=np.uint8) for _ in range(3))
        self.people = People(household, sex, age, place, kinds, sizes)
        self.first_rows = np.cumsum(sizes, dtype=np.int32) - sizes

    def seat_singles(self) -> None:
        for kind, sex in ((MAN_ALONE, MALE), (WOMAN_ALONE, FEMALE)):
            rows, _ = self._of_type(kind)
            self._seat(rows, SINGLE, sex, self._ages(sex, SINGLE))

    def seat_childless_couples(self) -> None:
        rows, _ = self._of_type(CHILDLESS_COUPLE)
        self._seat_couples(rows, PARTNER, self._ages(FEMALE, PARTNER))

    def seat_couples_with_children(self) -> None:
        rows, sizes = self._of_type(COUPLE_WITH_CHILDREN)
        mothers = self._ages(FEMALE, PARENT)
        mothers = mothers[self._parents_for(sizes, mothers)]
        fathers = self._seat_couples(rows, PARENT, mothers)
        youngest, oldest = mothers - MAX_MOTHER_GAP, np.minimum(mothers, fathers) - MIN_PARENT_GAP
        self._seat_children(rows + COUPLE, sizes - COUPLE, COUPLE_CHILD, mothers, youngest, oldest)

    def seat_lone_parents(self) -> None:
        rows, sizes = self._of_type(LONE_PARENT)
        table = self.counts[..., SOLE_PARENT]
        sexes, ages = listed(table, 0), listed(table, 1).astype(np.int16)
        # A lone father's children are those of a woman who is younger by the usual gap.
        gap = round(self.targets.rates.age_gap_mean)
        mothers = np.clip(np.where(sexes == MALE, ages - gap, ages), 0, MAX_AGE)
        order = self._parents_for(sizes, mothers)
        sexes, ages, mothers = sexes[order], ages[order], mothers[order]
        self._seat(rows, SOLE_PARENT, sexes, ages)
        youngest, oldest = mothers - MAX_MOTHER_GAP, ages - MIN_PARENT_GAP
        self._seat_children(rows + 1, sizes - 1, LONE_CHILD, mothers, youngest, oldest)

    def seat_others(self) -> None:
        """Housemates are of similar ages; those who live with a couple are of any age."""
        rows, sizes = self._of_type(NO_FAMILY)
        housemates = np.repeat(rows, sizes) + _ranks(sizes)
        rows, sizes = self._of_type(CHILDLESS_COUPLE)
        lodgers = np.repeat(rows + COUPLE, sizes - COUPLE) + _ranks(sizes - COUPLE)

        table = self.counts[..., OTHER]
        sexes, ages = listed(table, 0), listed(table, 1)
        lodging, sharing = np.split(shuffled(len(ages), self.rng), [len(lodgers)])
        sharing = sharing[order_by(ages[sharing] + HOUSEMATE_AGE_SD * self._noise(len(sharing)))]
        self._seat(lodgers, OTHER, sexes[lodging], ages[lodging])
        self._seat(housemates, OTHER, sexes[sharing], ages[sharing])

    def _of_type(self, kind: int) -> tuple[Integers, Integers]:
        """The first row and the size of each household of a type, in random order."""
        households = self.rng.permutation(np.flatnonzero(self.people.household_type == kind))
        return self.first_rows[households], self.people.household_size[households].astype(np.int16)

    def _ages(self, sex: int, place: int) -> Integers:
        return np.repeat(AGES.astype(np.int16), self.counts[sex, :, place])

    def _noise(self, count: int) -> Floats:
        return self.rng.standard_normal(count, dtype=np.float32)

    def _seat(self, rows: Integers, place: int, sex: Integers | int, age: Integers) -> None:
        self.people.place[rows], self.people.sex[rows], self.people.age[rows] = place, sex, age

    def _parents_for(self, sizes: Integers, mothers: Integers) -> Integers:
        """A parent for each family: large ones go to the ages with most children at home."""
        children = self.targets.children_per_woman.sum(axis=1)
        score = np.log(np.maximum(children, children[children > 0].min()))
        parents = np.empty(len(sizes), dtype=np.int32)
        parents[order_by(sizes)] = order_by(
            score[mothers] + FAMILY_SIZE_NOISE * self._noise(len(sizes))
        )
        return parents

    def _seat_couples(self, rows: Integers, place: int, women: Integers) -> Integers:
        wished = women + self.targets.rates.age_gap_sd * self._noise(len(women))
        youngest, oldest = women - MAX_PARTNER_GAP, women + MAX_PARTNER_GAP
        men = match_ages(self.counts[MALE, :, place], wished, youngest, oldest, self.rng)
        self._seat(rows, place, FEMALE, women)
        self._seat(rows + 1, place, MALE, men)
        return men

    def _seat_children(
        self,
        rows: Integers,
        sizes: Integers,
        place: int,
        mothers: Integers,
        youngest: Integers,
        oldest: Integers,
    ) -> None:
        """Siblings wish for ages spaced around one that is likely for their mother's age."""
        levels = midpoints(CHILD_AGE_QUANTILES)
        likely = np.zeros((len(AGES), CHILD_AGE_QUANTILES), dtype=np.float32)
        for age, children in enumerate(self.targets.children_per_woman):
            if children.any():
                likely[age] = quantiles(children, levels)
        middle = likely[mothers, self.rng.integers(CHILD_AGE_QUANTILES, size=len(mothers))]
        middle += self.rng.random(len(mothers), dtype=np.float32)
        spacing = LEAST_SIBLING_GAP + self.rng.exponential(
            MEAN_SIBLING_GAP - LEAST_SIBLING_GAP, len(mothers)
        )
        ranks = _ranks(sizes)
        last_born = np.abs(middle - spacing * (sizes - 1) / 2)  # nobody wishes for an age below 0
        wished = np.repeat(last_born, sizes) + np.repeat(spacing, sizes) * ranks

        table = self.counts[..., place].T
        ages = match_ages(
            table.sum(axis=1),
            wished,
            np.repeat(youngest, sizes),
            np.repeat(oldest, sizes),
            self.rng,
        )
        by_age = stratified(ages, self.rng)
        self._seat((np.repeat(rows, sizes) + ranks)[by_age], place, listed(table, 1), ages[by_age])


def _ranks(sizes: Integers) -> Integers:
    """0, 1, ... within each of these successive groups."""
    starts = np.cumsum(sizes, dtype=np.int32) - sizes
    return np.arange(sizes.sum(), dtype=np.int32) - np.repeat(starts, sizes)
