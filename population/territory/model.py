"""A territory at its starting date. Labels are held as codes: see sources/territory/labels.py."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from population.model import Floats, Integers
from population.territory.national import NationalLaws

HEAD, PARTNER, CHILD, OTHER_ADULT = range(4)

INDIVIDUAL = np.dtype(
    [
        ("household", np.int32),
        ("commune", np.int16),
        ("age", np.int16),
        ("role", np.int8),
        ("status", np.int8),
        ("profession", np.int8),  # NONE for students
        ("sector", np.int8),  # NONE unless employed inside the territory
        ("workplace", np.int16),  # a commune, OUTSIDE or NONE
    ]
)


@dataclass(frozen=True)
class Trends:
    """Yearly rates, as published or derived from the tables."""

    growth: float  # of the population
    national_growth: float
    birth_rate: float | None  # this and the next three are per resident; None without a table
    death_rate: float | None
    entry_rate: float  # arrivals from outside
    exit_rate: float
    job_growth: float
    own_lead: Floats  # each commune's past growth in population, less the territory's
    neighbours_lead: Floats  # the same, of the communes around it
    built_up: Floats  # from 0 for an empty commune towards 1 for a dense one


@dataclass(frozen=True)
class Territory:
    name: str
    fictional: bool
    year: int
    communes: pl.DataFrame  # those of the sources; a commune's index is its row
    km: Floats  # [commune, commune]
    border_km: Floats
    individuals: np.ndarray  # INDIVIDUAL records by household: its head, then any partner
    rooms: Integers  # of each household's dwelling
    vacant_dwellings: Integers  # [commune, rooms]
    job_offers: Integers  # [commune, profession, sector], without jobs held from outside
    outside_share: Floats  # of each commune's commuters, who work outside the territory
    national: NationalLaws
    trends: Trends
    fit: pl.DataFrame  # commune, margin, target, fitted
    inputs: pl.DataFrame  # topic, table_year, file, by_commune

    @property
    def codes(self) -> list[str]:
        return self.communes["code"].to_list()

    @property
    def population(self) -> Integers:
        return np.bincount(self.individuals["commune"], minlength=len(self.communes))
