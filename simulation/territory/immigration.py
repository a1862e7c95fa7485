"""Potential immigrants: how many, who, and where they start to look (section 8.1.8)."""

import numpy as np

from population.model import Floats, Integers
from population.territory.model import HEAD
from population.territory.workplaces import BORDER_REACH_KM
from simulation.territory.region import Region, mobility
from simulation.territory.rules.records import CANDIDATE, Decision
from sources.territory.labels import EMPLOYED, NONE, UNEMPLOYED

YOUNG_BELOW = 30
# A key is year, household and member side by side, clear of the starting people's row numbers.
_YEAR_BITS, _MEMBER_BITS = 48, 16


class Immigration:
    """With no table of immigrants, they are copies of starting households, the young more often."""

    def __init__(self, region: Region) -> None:
        people = region.territory.individuals
        self._heads = np.flatnonzero(people["role"] == HEAD)
        self._sizes = np.diff(self._heads, append=len(people))
        weights = mobility(region.values)[people["age"][self._heads]]
        self._cumulated = np.cumsum(weights)
        self._mean_size = (weights * self._sizes).sum() / weights.sum()

    def arrive(self, region: Region, population: Integers) -> Integers:
        """Add this year's candidates, and return their heads in the order in which they search."""
        rate = region.territory.trends.entry_rate * region.values["immigration_factor"]
        rng = region.generator(Decision.ARRIVAL)
        count = int(rate * population.sum() / self._mean_size + rng.random())
        who, where = rng.random((count, 2)).T
        copied = _draw(self._cumulated, who)

        household = np.repeat(np.arange(count), self._sizes[copied])
        rank = np.arange(len(household)) - np.searchsorted(household, household)
        members = region.territory.individuals[self._heads[copied][household] + rank]
        members["status"][members["status"] == EMPLOYED] = UNEMPLOYED
        members["workplace"] = members["sector"] = NONE

        near_border = np.exp(-region.territory.border_km / BORDER_REACH_KM)
        pull = population * (1 + region.values["border_attraction"] * near_border)
        young_pull = pull * population.astype(float) ** region.values["young_attraction"]
        is_young = members["age"][rank == 0] < YOUNG_BELOW
        places = [_draw(np.cumsum(weights), where) for weights in (young_pull, pull)]
        members["commune"] = np.where(is_young, *places)[household]

        keys = (region.year << _YEAR_BITS) + (household << _MEMBER_BITS) + rank
        return region.add_households(members, keys, CANDIDATE)


def _draw(cumulated: Floats, draws: Floats) -> Integers:
    return np.searchsorted(cumulated, draws * cumulated[-1], side="right")
