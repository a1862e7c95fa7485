"""One commune's households, built without a sample (chapter, section 8.2.2).

The list of ages and the number of households are exact. Households are filled one at a time
from the people who are left, so types and age gaps are as near as those people allow.
"""

import numpy as np

from population.model import ADULT_AGE, MIN_PARENT_GAP, Floats, Integers
from population.territory.model import CHILD, HEAD, OTHER_ADULT, PARTNER
from population.territory.national import NationalLaws
from population.territory.sampling import choose, spread
from sources.territory.labels import AGES, HOUSEHOLD_TYPES, MAX_AGE

SINGLE, COUPLE, COUPLE_WITH_CHILDREN, LONE_PARENT, COMPLEX = range(len(HOUSEHOLD_TYPES))

# Our assumptions, in years.
PARENT_GAP_MEAN, PARENT_GAP_SD = 31, 5.5
SIBLING_GAP_SD = 3.0
EXTRA_PLACES = 4  # for dependants after the first, unless a commune needs more
PLACE_TAKEN = (0.25, 0.08)  # the chance of each, beside a minor and beside an adult

_AGE = np.arange(AGES)
_GAP = _AGE[None, :] - _AGE[:, None]  # [known age, age drawn]
# An age that suits badly may be the only one left. The nearest such age is then the likeliest.
_LAST_RESORT = 1e-9 * np.exp(-np.abs(_GAP))
_PARENT = np.exp(-0.5 * (_GAP / PARENT_GAP_SD) ** 2) + _LAST_RESORT
_TOO_YOUNG = 1e-30

Member = tuple[int, int, int]  # household, age, role


def build_households(
    ages: Integers, households: int, types: Floats, laws: NationalLaws, rng: np.random.Generator
) -> list[Member]:
    """Group the people counted by age into that many households, from 1 to one each."""
    everyone = _with_enough_adults(np.repeat(_AGE, ages), households)
    adults = int((everyone >= ADULT_AGE).sum())
    counts = feasible_types(spread(types, households, rng), len(everyone), adults)
    couples = counts[COUPLE] + counts[COUPLE_WITH_CHILDREN]

    chance = np.where(everyone < ADULT_AGE, np.inf, laws.with_parents[everyone])
    housed = _minors_then_likely(chance, len(everyone) - households - couples, rng)
    pool = _Adults(np.delete(everyone, housed), laws, rng)
    broods, sharers = _group_dependants(np.sort(everyone[housed]), counts, rng)

    kinds = rng.permutation(np.repeat([COUPLE_WITH_CHILDREN, LONE_PARENT], counts[2:COMPLEX]))
    homes = [
        pool.family(brood, with_partner=kind == COUPLE_WITH_CHILDREN)
        for brood, kind in zip(broods, kinds, strict=True)
    ]
    homes += [pool.couple() for _ in range(counts[COUPLE])]
    homes += [_with_dependants([(pool.anyone(), HEAD)], others) for others in sharers]
    homes += [[(age, HEAD)] for age in pool.remaining()]
    return [(number, age, role) for number, home in enumerate(homes) for age, role in home]


def feasible_types(wanted: Integers, persons: int, adults: int) -> Integers:
    """The counts by type nearest to those wanted that these people can make up."""
    counts = wanted.copy()

    def convert(*steps: tuple[int, int]) -> None:
        old, new = next(step for step in steps if counts[step[0]] > 0)
        counts[old] -= 1
        counts[new] += 1

    def heads_and_partners() -> int:
        return int(counts.sum() + counts[COUPLE] + counts[COUPLE_WITH_CHILDREN])

    def homes_with_dependants() -> int:
        return int(counts[COUPLE_WITH_CHILDREN:].sum())

    while heads_and_partners() > adults:
        convert((COUPLE, SINGLE), (COUPLE_WITH_CHILDREN, LONE_PARENT))
    while heads_and_partners() + homes_with_dependants() > persons:
        convert((COMPLEX, SINGLE), (LONE_PARENT, SINGLE), (COUPLE_WITH_CHILDREN, COUPLE))
    if heads_and_partners() < persons and not homes_with_dependants():
        convert((COUPLE, COUPLE_WITH_CHILDREN), (SINGLE, LONE_PARENT))
    return counts


def _with_enough_adults(ages: Integers, households: int) -> Integers:
    """Tables of different years can leave a hamlet fewer adults than households."""
    ages[-households:] = np.maximum(ages[-households:], ADULT_AGE)
    return ages


def _minors_then_likely(chance: Floats, count: int, rng: np.random.Generator) -> Integers:
    minors = int(np.isinf(chance).sum())  # they come first, as ages are sorted
    return np.append(np.arange(minors), minors + choose(chance[minors:], count - minors, rng))


def _group_dependants(
    ages: Integers, counts: Integers, rng: np.random.Generator
) -> tuple[list[Integers], list[Integers]]:
    """The oldest go to complex households, one each; the others form groups of siblings."""
    families = counts[COUPLE_WITH_CHILDREN] + counts[LONE_PARENT]
    young = len(ages) - counts[COMPLEX] if families else 0
    siblings = ages[:young][np.argsort(ages[:young] + rng.normal(0, SIBLING_GAP_SD, young))]
    return _cut(siblings, families, rng), _cut(ages[young:], counts[COMPLEX], rng)


def _cut(ages: Integers, groups: int, rng: np.random.Generator) -> list[Integers]:
    """Runs of at least one person; the others take free places, more often beside a minor."""
    if groups == 0:
        return []
    extra = len(ages) - groups
    places = np.repeat(np.arange(groups), max(EXTRA_PLACES, -(-extra // groups)))
    is_minor = ages[places * len(ages) // groups] < ADULT_AGE
    taken = places[choose(np.where(is_minor, *PLACE_TAKEN), extra, rng)]
    runs = np.split(ages, np.cumsum(1 + np.bincount(taken, minlength=groups))[:-1])
    return [runs[position] for position in rng.permutation(groups)]


def _with_dependants(adults: list[tuple[int, int]], ages: Integers) -> list[tuple[int, int]]:
    oldest_child = max(adults[0][0] - MIN_PARENT_GAP, ADULT_AGE - 1)
    return adults + [(age, CHILD if age <= oldest_child else OTHER_ADULT) for age in ages.tolist()]


class _Adults:
    """The heads and partners not placed yet, counted by age."""

    def __init__(self, ages: Integers, laws: NationalLaws, rng: np.random.Generator) -> None:
        self._left = np.bincount(ages, minlength=AGES)
        self._rng = rng
        self._in_couple = laws.in_couple / (laws.in_couple + laws.alone)
        self._partner = partner_affinity(laws) + _LAST_RESORT

    def family(self, children: Integers, with_partner: bool) -> list[tuple[int, int]]:
        usual = min(int(children.sum()) // len(children) + PARENT_GAP_MEAN, MAX_AGE)
        suits = _PARENT[usual].copy()
        suits[: children.max() + MIN_PARENT_GAP] *= _TOO_YOUNG
        adults = [(self._take(suits), HEAD)]
        if with_partner:
            adults.append((self._take(self._partner[adults[0][0]]), PARTNER))
        return _with_dependants(adults, children)

    def couple(self) -> list[tuple[int, int]]:
        head = self._take(self._in_couple)
        return [(head, HEAD), (self._take(self._partner[head]), PARTNER)]

    def anyone(self) -> int:
        return self._take(np.ones(AGES))

    def remaining(self) -> list[int]:
        return list(np.repeat(_AGE, self._left).tolist())

    def _take(self, suits: Floats) -> int:
        cumulated = (suits * self._left).cumsum()
        age = int(cumulated.searchsorted(self._rng.random() * cumulated[-1], side="right"))
        self._left[age] -= 1
        return age


def partner_affinity(laws: NationalLaws) -> Floats:
    """How well two ages match, at most 1. With no sexes, either may be the older."""
    density = sum(
        np.exp(-0.5 * ((_GAP - mean) / laws.age_gap_sd) ** 2)
        for mean in (laws.age_gap_mean, -laws.age_gap_mean)
    )
    return np.asarray(density / np.max(density))
