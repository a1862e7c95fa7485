"""One replication: live the years, and count after each."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from population.model import Integers
from population.territory import Territory
from simulation.territory.laws.activity_laws import ActivityLaws
from simulation.territory.region import Region
from simulation.territory.rules import census
from simulation.territory.scenario import Forcing
from simulation.territory.year import Forces, live_year
from sources.territory.labels import OUTSIDE, STATUSES


@dataclass(frozen=True)
class Setup:
    """All that replications share."""

    territory: Territory
    laws: ActivityLaws
    values: Mapping[str, float]
    forcing: Forcing
    years: int
    seed: int


@dataclass(frozen=True)
class History:
    stocks: dict[str, Integers]  # each [year, commune]
    events: list[np.ndarray]  # of years 1 and on
    commuting: list[Integers]  # of years 0 and on: rows of home, workplace, workers
    pressure: list[float]  # of immigration, in years 1 and on
    engine_seconds: float


def replicate(setup: Setup, replication: int, pressure: Sequence[float] = ()) -> History:
    """A scenario is given the `pressure` of immigration that its reference met."""
    region = Region(setup.territory, setup.laws, setup.values, setup.seed, replication)
    forces = Forces(region, setup.forcing, pressure)
    counts, events = [count(region)], []
    started = time.perf_counter()
    for _ in range(setup.years):
        live_year(region, forces, counts[-1][0])
        events.append(region.events().copy())
        counts.append(count(region))
    stocks = {name: np.array([year[name] for year, _ in counts]) for name in counts[0][0]}
    commuting, seconds = [pairs for _, pairs in counts], time.perf_counter() - started
    return History(stocks, events, commuting, forces.immigration.pressure, seconds)


def count(region: Region) -> tuple[dict[str, Integers], Integers]:
    """Stocks by commune, and workers by home and workplace."""
    communes = region.world.communes
    counts = np.zeros(len(communes), census.COUNTS)
    commuting = np.zeros((len(communes), len(communes) + 1), np.int32)
    census.count(region.world, counts, commuting)
    stocks = {name: counts[name] for name in census.COUNTS.names or () if name != "statuses"}
    stocks |= dict(zip(STATUSES, counts["statuses"].T, strict=True))
    stocks |= {
        "population": counts["statuses"].sum(axis=1),
        "jobs": commuting[:, :-1].sum(axis=0),
        "job_offers": communes["offers"].sum(axis=(1, 2)),
        "vacant_dwellings": np.maximum(communes["dwellings"] - communes["occupied"], 0).sum(axis=1),
        "working_outside": commuting[:, -1].copy(),
    }
    homes, places = np.nonzero(commuting)
    pairs = [homes, np.where(places == len(communes), OUTSIDE, places), commuting[homes, places]]
    return stocks, np.column_stack(pairs).astype(np.int32)
