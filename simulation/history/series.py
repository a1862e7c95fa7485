"""The published yearly series of this folder."""

import tomllib
from pathlib import Path
from typing import NamedTuple

from sources.errors import InputError

FIRST_YEAR, LAST_YEAR = 2014, 2024


class Series(NamedTuple):
    source: str
    by_year: dict[int, float]

    def past_trend(self) -> float:
        """The mean change a year, up to 2014."""
        first = min(self.by_year)
        return (self.by_year[FIRST_YEAR] - self.by_year[first]) / (FIRST_YEAR - first)


def _read(file: str) -> dict[str, Series]:
    entries = tomllib.loads(Path(__file__).with_name(file).read_text(encoding="utf-8"))
    return {
        name: Series(entry["source"], dict(enumerate(entry["values"], entry["first_year"])))
        for name, entry in entries.items()
    }


DRIVERS, OUTCOMES = _read("drivers.toml"), _read("outcomes.toml")


def check_year(year: int, option: str) -> None:
    if year not in range(FIRST_YEAR, LAST_YEAR + 1):
        raise InputError(
            f"{option} is {year!r}: give a year from {FIRST_YEAR} to {LAST_YEAR}, for which the "
            "law, output and population are known."
        )
