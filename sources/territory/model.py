"""What is known about a territory, whichever files it came from."""

import hashlib
from dataclasses import dataclass, field, replace
from functools import cached_property

import polars as pl

from sources.errors import InputError

# One published count. `base` is what it is a part of, from the same table, so that a ratio never
# mixes two tables: households per person, vacant dwellings per household, and so on.
FACTS = pl.Schema(
    {
        "topic": pl.String,
        "category": pl.String,
        "year": pl.Int32,
        "code": pl.String,
        "value": pl.Float64,
        "base": pl.Float64,
        "file": pl.String,
    }
)
WHOLE_TERRITORY = ""  # the code of a fact that is not known by commune

UNMATCHED = pl.Schema({"file": pl.String, "code": pl.String, "problem": pl.String})


@dataclass(frozen=True)
class TerritorySources:
    """Every table of a folder, brought to one list of communes."""

    name: str
    year: int  # of the census that gives the list of communes; runs start there
    communes: pl.DataFrame  # code, name, longitude, latitude, area_km2, outline (GeoJSON or null)
    facts: pl.DataFrame
    unmatched: pl.DataFrame = field(default_factory=UNMATCHED.to_frame)
    notes: tuple[str, ...] = ()
    fictional: bool = False

    def years(self, topic: str) -> list[int]:
        return sorted(self.facts.filter(topic=topic)["year"].unique())

    def until(self, year: int) -> "TerritorySources":
        """Without any figure of a later year. Only the list of communes and the map remain."""
        if year < (first := self.years("population")[0]):
            raise InputError(f"The first count is of {first}: give --until {first} or later.")
        return replace(
            self, year=min(self.year, year), facts=self.facts.filter(pl.col("year") <= year)
        )

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the figures alone: renaming or saving a file again does not change it."""
        facts = self.facts.drop("file").sort("topic", "category", "year", "code")
        text = self.communes.write_csv() + facts.write_csv(float_precision=6)
        return hashlib.sha256(text.encode()).hexdigest()[:16]
