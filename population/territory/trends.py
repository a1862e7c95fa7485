"""The recent past that the reference scenario prolongs: growth, migration, jobs, building."""

import numpy as np

from population.model import Floats
from population.territory.evidence import Evidence, published_population, well_counted_years
from population.territory.model import Trends
from sources.territory.figures import france

# Our assumptions.
EXIT_RATE = 0.025  # without a table
TREND_YEARS = 15
TREND_POPULATION = 100  # the past growth of a commune of this size is half luck
NEIGHBOURHOOD_KM = 5.0  # a neighbour's weight falls by a factor e over this distance
HALF_BUILT_UP = 500  # people per km2


def find_trends(evidence: Evidence, km: Floats) -> Trends:
    """Growth is measured on earlier counts only. Without any, it is that of France."""
    now = evidence.population(evidence.year).astype(float)
    earlier = [year for year in well_counted_years(evidence.sources) if year < evidence.year]
    since = min(earlier, key=lambda year: abs(evidence.year - TREND_YEARS - year), default=None)
    growth = national_growth = _national_growth(evidence.year)
    lead: Floats = np.zeros(len(now))
    if since is not None:
        evidence.note("population", since, by_commune=True)
        growth, lead = _growth(published_population(evidence.sources, since), now)
        growth, lead = growth / (evidence.year - since), lead / (evidence.year - since)

    exits = evidence.overall("exits")
    exit_rate = EXIT_RATE if exits is None else exits
    entry_rate = evidence.overall("entries")
    if entry_rate is None:
        entry_rate = max(exit_rate + (evidence.overall("net_migration") or 0), 0)
    job_growth = evidence.overall("job_growth")
    density = now / evidence.sources.communes["area_km2"].to_numpy()
    return Trends(
        growth=growth,
        national_growth=national_growth,
        birth_rate=evidence.overall("births"),
        death_rate=evidence.overall("deaths"),
        entry_rate=entry_rate,
        exit_rate=exit_rate,
        job_growth=growth if job_growth is None else job_growth,
        own_lead=lead * now / (now + TREND_POPULATION),
        neighbours_lead=_around(lead, now, km),
        built_up=density / (density + HALF_BUILT_UP),
    )


def _national_growth(year: int) -> float:
    before, now = (
        france("people", "by_decade_of_age", y).sum() for y in (year - TREND_YEARS, year)
    )
    return float(np.log(now / before) / TREND_YEARS)


def _growth(before: Floats, now: Floats) -> tuple[float, Floats]:
    """In logarithms: the territory's, and each commune's lead. An uncounted commune has none."""
    counted = ~np.isnan(before)
    overall = np.log((now[counted].sum() + 1) / (before[counted].sum() + 1))
    return float(overall), np.nan_to_num(np.log((now + 1) / (before + 1)) - overall)


def _around(values: Floats, population: Floats, km: Floats) -> Floats:
    """The mean over the other communes: the near and the large count more, a town not for all."""
    weights = np.exp(-km / NEIGHBOURHOOD_KM) * np.sqrt(population)
    np.fill_diagonal(weights, 0)
    return np.asarray(weights @ values / np.maximum(weights.sum(axis=1), np.finfo(float).tiny))
