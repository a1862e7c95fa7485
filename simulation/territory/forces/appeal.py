"""What draws households to a commune: the jobs and the services within its reach. All ours.

The starting population already lives where these are, so only their change since then counts.
"""

from collections.abc import Mapping

import numpy as np

from population.model import Floats, Integers
from population.territory.commuting import distance_decay
from simulation.territory.region import Region
from sources.territory.labels import EMPLOYED, SERVICES, UNEMPLOYED

SERVICES_KM = 3.0  # a service's use falls by a factor e over this distance
FEW = 10  # jobs or people, added so that one more does not transform an empty valley


class Appeal:
    def __init__(self, region: Region) -> None:
        territory, self._values = region.territory, region.values
        decay = distance_decay(territory.communes["area_km2"].to_numpy().mean())
        self._to_work = np.exp(-decay * territory.km)
        self._to_services = np.exp(-territory.km / SERVICES_KM)
        people = territory.individuals
        homes = people["commune"][np.isin(people["status"], (EMPLOYED, UNEMPLOYED))]
        actives = np.bincount(homes, minlength=len(territory.km))
        self._at_start = self._level(territory.job_offers, actives)

    def of_communes(self, offers: Integers, stocks: Mapping[str, Integers]) -> Floats:
        """1 at the start. Jobs count per active, so appeal returns as people leave."""
        return self._level(offers, stocks["employed"] + stocks["unemployed"]) / self._at_start

    def _level(self, offers: Integers, actives: Integers) -> Floats:
        jobs = _within(self._to_work, offers.sum(axis=(1, 2))) / _within(self._to_work, actives)
        services = _within(self._to_services, offers[:, :, SERVICES].sum(axis=1))
        values = self._values
        return np.asarray(
            jobs ** values["job_attraction"] * services ** values["service_attraction"]
        )


def _within(reach: Floats, counts: Integers) -> Floats:
    """Not by `@`, whose rounding depends on the number of threads."""
    return np.asarray((reach * counts).sum(axis=1) + FEW)
