"""The dwellings on offer each year.

The chapter reads them from later censuses. All that follows is ours: builders keep up with the
territory's households, and build where it has been done lately, land is free and homes fill.
"""

import numpy as np

from population.model import Floats, Integers
from simulation.territory.region import Region
from simulation.territory.rules.records import Decision
from simulation.territory.scenario import Forcing

LEAD_FADES_YEARS = 20.0  # a commune's lead or lag in building falls by a factor e


class Builders:
    """The stock is fractional. Each cell has its own threshold for rounding, so none flickers."""

    def __init__(self, region: Region, forcing: Forcing) -> None:
        self._values, self._added = region.values, forcing.dwellings
        occupied, vacant = region.world.communes["occupied"], region.territory.vacant_dwellings
        # Where many dwellings stand empty, most are not fit to live in, or not for sale.
        most = self._values["market_vacancy"] * occupied.sum(axis=1) / np.maximum(vacant.sum(1), 1)
        self._stock = occupied + np.minimum(self._values["usable_vacancy"], most)[:, None] * vacant
        self._usual_occupancy = occupied.sum() / self._stock.sum()
        self._lead = _lead(region)
        self._rounding = region.generator(Decision.BUILDING).random(self._stock.shape)

    def build(self, year: int, occupied: Integers) -> None:
        """Add and withdraw this year's dwellings. Call it once a year, in order."""
        values, households = self._values, occupied.sum(axis=1)
        offered = np.maximum(self._stock + self._added[year - 1], 0).sum(axis=1)
        overall = households.sum() / max(offered.sum(), 1)
        occupancy = np.minimum((households + overall) / (offered + 1), 1)
        growth = (
            values["dwelling_growth"]
            + values["building_response"] * min(overall / self._usual_occupancy - 1, 1)
            + values["local_building_response"] * (occupancy - overall)
            + self._lead * np.exp((0.5 - year) / LEAD_FADES_YEARS)
        )
        self._stock *= np.exp(growth)[:, None]

    def dwellings(self, year: int) -> Integers:
        """By [commune, rooms], with those of the scenario."""
        whole = np.floor(self._stock + self._rounding).astype(np.int64)
        return np.maximum(whole + self._added[year], 0)


def _lead(region: Region) -> Floats:
    """How much faster than the territory's each commune's dwellings grow at first."""
    trends, values, population = region.territory.trends, region.values, region.territory.population
    lead = (
        values["dwelling_trend_weight"] * trends.own_lead
        + values["neighbour_trend_weight"] * trends.neighbours_lead
        - values["land_scarcity"] * trends.built_up
    )
    return np.asarray(lead - np.average(lead, weights=population))
