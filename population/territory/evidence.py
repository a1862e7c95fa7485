"""Which table speaks for a given year, and a record of every table used."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from population.model import Floats, Integers
from sources.errors import InputError
from sources.territory.model import WHOLE_TERRITORY, TerritorySources

# Lets a category that one table leaves empty be filled by the next.
TRACE = 1e-6
WELL_COUNTED = 0.75  # the share of communes that a count must have, to measure a trend or an error

INPUTS = pl.Schema(
    {"topic": pl.String, "table_year": pl.Int32, "file": pl.String, "by_commune": pl.Boolean}
)


@dataclass
class Evidence:
    """Ratios by commune, each from the table nearest to `year`."""

    sources: TerritorySources
    year: int
    _used: dict[tuple[str, int], tuple[str, bool]] = field(default_factory=dict)

    def population(self, year: int) -> Integers:
        counts = published_population(self.sources, year)
        if np.isnan(counts).any():
            raise InputError(
                f"No table gives the population of every commune in {year}. "
                f"Choose among {', '.join(map(str, complete_years(self.sources)))}."
            )
        self.note("population", year, by_commune=True)
        return np.rint(counts).astype(np.int64)

    def table_year(self, topic: str) -> int | None:
        return self._nearest(self.sources.years(topic))

    def ratio(self, topic: str) -> Floats | None:
        """value / base for each commune, or None if no table has the topic."""
        year = self.table_year(topic)
        return None if year is None else next(iter(self._ratios(topic, year).values()))

    def overall(self, topic: str) -> float | None:
        """The same for the whole territory."""
        year = self.table_year(topic)
        if year is None:
            return None
        self.note(topic, year, by_commune=False)
        return pooled(self.sources.facts.filter(topic=topic, year=year))

    def shares(self, topic: str, shape: Floats, cells: Callable[[str], slice | int]) -> Floats:
        """Shares by [commune, cell]: `shape`, raked to the finest table, then to the nearest.

        `cells` gives the cells that a table's category covers.
        """
        shape = shape / shape.sum(axis=-1, keepdims=True)
        shares = np.tile(shape, (len(self.sources.communes), 1)) if shape.ndim == 1 else shape
        for year in self._finest_then_nearest(topic):
            shares = shares + TRACE * shape
            rest = np.ones(shares.shape[1], dtype=bool)
            for category, wanted in self._ratios(topic, year).items():
                block = np.atleast_1d(np.arange(shares.shape[1])[cells(category)])
                shares[:, block] *= (wanted / shares[:, block].sum(axis=1))[:, None]
                rest[block] = False
            if rest.any():
                left = np.maximum(1 - shares[:, ~rest].sum(axis=1), 0)
                shares[:, rest] *= (left / shares[:, rest].sum(axis=1))[:, None]
            shares = np.where(shares.sum(axis=1, keepdims=True) > 0, shares, shape)
            shares /= shares.sum(axis=1, keepdims=True)
        return shares

    def inputs(self) -> pl.DataFrame:
        rows = [(*table, *use) for table, use in sorted(self._used.items())]
        return pl.DataFrame(rows, INPUTS, orient="row")

    def _nearest(self, years: Sequence[int]) -> int | None:
        return min(years, key=lambda y: (abs(y - self.year), y), default=None)

    def _finest_then_nearest(self, topic: str) -> list[int]:
        facts = self.sources.facts.filter(topic=topic)
        detail = dict(facts.group_by("year").agg(pl.col("category").n_unique()).iter_rows())
        finest = [year for year, count in detail.items() if count == max(detail.values())]
        years = (self._nearest(finest), self._nearest(list(detail)))
        return [year for year in dict.fromkeys(years) if year is not None]

    def _ratios(self, topic: str, year: int) -> dict[str, Floats]:
        table = self.sources.facts.filter(topic=topic, year=year).sort("category", "code")
        by_commune = (table["code"] != WHOLE_TERRITORY).any()
        self.note(topic, year, by_commune)
        ratios = {}
        for (category,), rows in table.group_by("category", maintain_order=True):
            usable = rows.filter(pl.col("base") > 0, pl.lit(by_commune))
            own = _by_commune(self.sources, usable, pl.col("value") / pl.col("base"))
            ratios[str(category)] = np.where(np.isnan(own), pooled(rows), own)
        return ratios

    def note(self, topic: str, year: int, by_commune: bool) -> None:
        files = self.sources.facts.filter(topic=topic, year=year)["file"].unique().sort()
        self._used[topic, year] = (", ".join(files), by_commune)


def published_population(sources: TerritorySources, year: int) -> Floats:
    """Each commune's population, NaN where no table of that year has it."""
    rows = sources.facts.filter(topic="population", year=year)
    return _by_commune(sources, rows, pl.col("value"))


def complete_years(sources: TerritorySources) -> list[int]:
    """The years in which every commune has a population."""
    return well_counted_years(sources, share=1)


def well_counted_years(sources: TerritorySources, share: float = WELL_COUNTED) -> list[int]:
    return [
        year
        for year in sources.years("population")
        if np.isfinite(published_population(sources, year)).mean() >= share
    ]


def _by_commune(sources: TerritorySources, rows: pl.DataFrame, figure: pl.Expr) -> Floats:
    figures = dict(rows.select("code", figure).iter_rows())
    return np.array([figures.get(code, np.nan) for code in sources.communes["code"]])


def pooled(rows: pl.DataFrame) -> float:
    """The ratio of these facts over all their communes."""
    value, base = rows.sort("code").select("value", "base").to_numpy().sum(axis=0)
    return float(value / base) if base > 0 else 0.0
