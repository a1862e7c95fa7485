"""What the tables of a period say that the model should reproduce."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from population.model import Floats
from population.territory import Territory
from population.territory.build import age_cells
from population.territory.evidence import complete_years, pooled, published_population
from simulation.territory.replication import History
from simulation.territory.rules.records import Reason
from sources.territory import TerritorySources
from sources.territory.labels import AGES, EMPLOYED, INACTIVE, OUTSIDE

# An indicator's weight in the loss, shared among its years. Those that vary little weigh more.
WEIGHTS = {
    "population": 10.0,
    "communes": 5.0,
    "households": 5.0,
    "active": 3.0,
    "aged_15_64": 3.0,
    "under_20": 1.0,
    "aged_75_plus": 1.0,
    "living_alone": 1.0,
    "unemployed": 1.0,
    "births": 1.0,
    "deaths": 1.0,
    "entries": 0.5,
    "exits": 0.5,
    "inactive": 0.3,
    "working_outside": 0.3,
}
# indicator: the stocks above and below the line
_RATIOS = {
    "households": (("households",), ("population",)),
    "living_alone": (("living_alone",), ("households",)),
    "active": (("active_15_64",), ("aged_15_64",)),
    "unemployed": (("unemployed",), ("employed", "unemployed")),
    "under_20": (("under_20",), ("population",)),
    "aged_15_64": (("aged_15_64",), ("population",)),
    "aged_75_plus": (("aged_75_plus",), ("population",)),
    "inactive": (("inactive",), ("aged_15_64",)),
    "working_outside": (("working_outside",), ("employed",)),
}
_AGES = {"under_20": range(20), "aged_15_64": range(15, 65), "aged_75_plus": range(75, AGES)}


@dataclass(frozen=True)
class Target:
    """A total or a ratio in the calendar year `last`, or a yearly rate from `first` to `last`."""

    indicator: str
    first: int
    last: int
    value: float

    @property
    def period(self) -> str:
        return str(self.last) if self.first == self.last else f"{self.first}-{self.last}"

    def measure(self, history: History, start: int) -> float:
        stocks, first, last = history.stocks, self.first - start, self.last - start
        if self.indicator == "population":
            return float(stocks["population"][last].sum())
        if self.indicator in _RATIOS:
            above, below = (
                sum(stocks[n][last].sum() for n in side) for side in _RATIOS[self.indicator]
            )
            return float(above / below) if below else np.nan
        events = np.concatenate(history.events[first:last])
        counted = {
            "births": events["reason"] == Reason.BIRTH,
            "deaths": events["reason"] == Reason.DEATH,
            "entries": events["origin"] == OUTSIDE,
            "exits": events["destination"] == OUTSIDE,
        }
        years_lived = np.trapezoid(stocks["population"][first : last + 1].sum(axis=1))
        return float(counted[self.indicator].sum() / years_lived) if years_lived else np.nan


@dataclass(frozen=True)
class Targets:
    start: int
    totals: tuple[Target, ...]
    communes: Floats  # their populations at the end

    @property
    def indicators(self) -> set[str]:
        return {"communes", *(target.indicator for target in self.totals)}

    def weights(self) -> Floats:
        names = [target.indicator for target in self.totals] + ["communes"] * len(self.communes)
        return np.array([WEIGHTS[name] / names.count(name) for name in names])

    def residuals(self, history: History) -> Floats:
        """Relative errors, then each commune's error in its share of the population."""
        errors = [t.measure(history, self.start) / t.value - 1 for t in self.totals]
        final = history.stocks["population"][-1]
        shares = final / max(final.sum(), 1) - self.communes / self.communes.sum()
        return np.concatenate([errors, shares * len(shares)])


def find_targets(sources: TerritorySources, territory: Territory, until: int) -> Targets:
    """Every usable figure after the territory's year and up to `until`, and none later."""
    found = [*_published(sources, territory.year, until), *_held(territory, until)]
    totals = tuple(target for target in found if target.value > 0)
    return Targets(territory.year, totals, published_population(sources, until))


def _published(sources: TerritorySources, start: int, until: int) -> Iterator[Target]:
    for year in complete_years(sources):
        if start < year <= until:
            yield Target("population", year, year, float(published_population(sources, year).sum()))
    tables = sources.facts.sort("topic", "year", "category")
    for (topic, year), table in tables.group_by("topic", "year", maintain_order=True):
        if not start < year <= until:
            continue
        ratios = {str(name): pooled(rows) for (name,), rows in table.group_by("category")}
        if topic in ("households", "active", "unemployed"):
            yield Target(topic, year, year, ratios[""])
        elif topic == "household_types" and "single" in ratios:
            yield Target("living_alone", year, year, ratios["single"])
        elif topic in ("entries", "exits"):
            yield Target(topic, year - 1, year, ratios[""])
        elif topic in ("births", "deaths"):
            periods = sorted((int(first), rate) for first, rate in ratios.items())
            yield from (
                Target(topic, first, year, rate) for first, rate in periods if first >= start
            )
        elif topic == "ages":
            yield from _age_shares(dict(sorted(ratios.items())), year)


def _age_shares(bands: dict[str, float], year: int) -> Iterator[Target]:
    """Where the table's bands make up exactly one of ours."""
    ages = {band: set(range(AGES)[age_cells(band)]) for band in bands}
    for indicator, wanted in _AGES.items():
        inside = [band for band in bands if ages[band] <= set(wanted)]
        if sum(len(ages[band]) for band in inside) == len(wanted):
            yield Target(indicator, year, year, sum(bands[band] for band in inside))


def _held(territory: Territory, until: int) -> Iterator[Target]:
    """No table follows these two shares. Our assumption: they stay as they start."""
    people = territory.individuals
    of_age = np.isin(people["age"], _AGES["aged_15_64"]).sum()
    employed = (people["status"] == EMPLOYED).sum()
    yield Target("inactive", until, until, (people["status"] == INACTIVE).sum() / max(of_age, 1))
    outside = (people["workplace"] == OUTSIDE).sum()
    yield Target("working_outside", until, until, outside / max(employed, 1))
