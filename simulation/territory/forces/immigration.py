"""Potential immigrants: how many, who, and where they start to look (section 8.1.8).

As in the chapter, their number is a force from outside. In a reference run it follows the
territory's past. A scenario keeps the reference's pressure, which is the candidates for each unit
of the communes' pull: more or fewer then come, as jobs, services and free dwellings differ.
"""

from collections.abc import Sequence

import numpy as np

from population.model import Floats, Integers
from population.territory.model import HEAD
from population.territory.workplaces import BORDER_REACH_KM
from simulation.territory.region import Region, mobility
from simulation.territory.rules.records import CANDIDATE, Decision
from sources.territory.labels import EMPLOYED, NONE, OUTSIDE, UNEMPLOYED

YOUNG_BELOW = 30
# A key is year, household and member side by side, clear of the starting people's row numbers.
_YEAR_BITS, _MEMBER_BITS = 48, 16


class Immigration:
    """With no table of immigrants, they are copies of starting households, the young more often."""

    def __init__(self, region: Region, pressure: Sequence[float] = ()) -> None:
        self.pressure = list(pressure)  # by year; those that are not given are worked out
        self._shortfall = 0.0  # arrivals that were due in past years
        self._net_migration = 0.0
        people = region.territory.individuals
        self._heads = np.flatnonzero(people["role"] == HEAD)
        self._sizes = np.diff(self._heads, append=len(people))
        weights = mobility(region.values)[people["age"][self._heads]]
        self._cumulated = np.cumsum(weights)
        self._mean_size = (weights * self._sizes).sum() / weights.sum()

    def open_year(self, region: Region, population: Integers) -> None:
        total = int(population.sum())
        self._net_migration = region.demography.net_migration(region.world, region.year, total)

    def arrive(self, region: Region, population: Integers) -> Integers:
        """Add this year's candidates, and return their heads in the order in which they search."""
        pull = _pull(region, population)
        if len(self.pressure) < region.year:
            expected = self._expected(region, population)
            self.pressure.append(expected / pull.sum() if pull.any() else 0.0)
        rng = region.generator(Decision.ARRIVAL)
        count = int(self.pressure[region.year - 1] * pull.sum() / self._mean_size + rng.random())
        who, where = rng.random((count, 2)).T
        copied = _draw(self._cumulated, who)

        household = np.repeat(np.arange(count), self._sizes[copied])
        rank = np.arange(len(household)) - np.searchsorted(household, household)
        members = region.territory.individuals[self._heads[copied][household] + rank]
        members["status"][members["status"] == EMPLOYED] = UNEMPLOYED
        members["workplace"] = members["sector"] = NONE

        young_pull = pull * np.maximum(population, 1.0) ** region.values["young_attraction"]
        is_young = members["age"][rank == 0] < YOUNG_BELOW
        places = [_draw(np.cumsum(weights), where) for weights in (young_pull, pull)]
        members["commune"] = np.where(is_young, *places)[household]

        keys = (region.year << _YEAR_BITS) + (household << _MEMBER_BITS) + rank
        return region.add_households(members, keys, CANDIDATE)

    def close_year(self, region: Region) -> None:
        """Others will try in the place of those who found no home, up to a year's arrivals."""
        due, arrived = self._due(region), (region.events()["origin"] == OUTSIDE).sum()
        self._shortfall = min(self._shortfall + due - arrived, due)

    def _expected(self, region: Region, population: Integers) -> float:
        if region.values["own_trends"]:
            return max(self._due(region) + self._shortfall, 0)
        rate = region.territory.trends.entry_rate * region.values["immigration_factor"]
        return float(rate * population.sum())

    def _due(self, region: Region) -> float:
        """The arrivals that make up for this year's departures so far, plus the net migration."""
        departed = (region.events()["destination"] == OUTSIDE).sum()
        return float(max(departed + self._net_migration, 0) * region.values["immigration_factor"])


def _pull(region: Region, population: Integers) -> Floats:
    """Size and the border are the chapter's. Appeal and free dwellings are ours."""
    communes, values = region.world.communes, region.values
    near_border = np.exp(-region.territory.border_km / BORDER_REACH_KM)
    vacant = np.maximum(communes["dwellings"] - communes["occupied"], 0).sum(axis=1)
    weight = values["vacancy_attraction"]
    size = population ** (1 - weight) * vacant**weight
    return np.asarray(size * communes["appeal"] * (1 + values["border_attraction"] * near_border))


def _draw(cumulated: Floats, draws: Floats) -> Integers:
    return np.searchsorted(cumulated, draws * cumulated[-1], side="right")
