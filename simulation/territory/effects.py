"""A scenario against the reference, by commune and by zone, with 95% intervals."""

from collections.abc import Mapping, Sequence

import numpy as np
import polars as pl

from population.model import Floats, Integers
from population.territory import Territory
from simulation.experiments.statistics import paired_difference

INDICATORS = ("population", "households", "employed", "unemployed", "jobs", "job_offers")
CHANGED, NEIGHBOURS, REST, WHOLE = "changed", "neighbours", "rest", "territory"

Stocks = Mapping[str, Integers]  # each [year, commune]


def find_zones(territory: Territory, changed: Sequence[int], neighbours_km: float) -> np.ndarray:
    """Each commune's zone. A neighbour's centre is within that distance of a changed commune's."""
    is_near = territory.km[:, list(changed)].min(axis=1) <= neighbours_km
    zones = np.where(is_near, NEIGHBOURS, REST)
    zones[list(changed)] = CHANGED
    return zones


def commune_effects(
    reference: Sequence[Stocks], variant: Sequence[Stocks], codes: Sequence[str], zones: np.ndarray
) -> pl.DataFrame:
    groups = {zone: zones == zone for zone in (CHANGED, NEIGHBOURS, REST) if zone in zones}
    groups[WHOLE] = np.ones(len(codes), dtype=bool)
    areas = np.array([*codes, *groups])

    def by_area(side: Sequence[Stocks], indicator: str) -> Floats:
        counts = np.array([stocks[indicator] for stocks in side], dtype=float)
        totals = [counts[..., members].sum(axis=-1) for members in groups.values()]
        return np.dstack([counts, *totals]).reshape(len(side), -1)

    frames = []
    for indicator in INDICATORS:
        effects = paired_difference(by_area(reference, indicator), by_area(variant, indicator))
        years, area = np.divmod(np.arange(len(effects["pairs"])), len(areas))
        frames.append(
            pl.DataFrame({"year": years, "area": areas[area], "indicator": indicator} | effects)
        )
    return pl.concat(frames).fill_nan(None)
