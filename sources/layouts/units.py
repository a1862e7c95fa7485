"""Units, as headers, titles and mappings state them."""

import re
from functools import lru_cache
from typing import NamedTuple

from sources.reading import fold
from sources.schema import Measure


class Unit(NamedTuple):
    """One of it is `size` persons or things, or `1 / size` of the whole if it is a rate."""

    is_rate: bool
    size: int

    def convert(self, value: float, to: "Unit") -> float:
        return value * to.size / self.size if self.is_rate else value * self.size / to.size

    def __str__(self) -> str:
        names = _RATE_NAMES if self.is_rate else _COUNT_NAMES
        return names.get(self.size, f"per {self.size}")


_COUNT_NAMES = {1: "units", 1_000: "thousands", 1_000_000: "millions"}
_RATE_NAMES = {1: "share", 100: "percent"}

UNITS = Unit(False, 1)
PERCENT = Unit(True, 100)
SHARE = Unit(True, 1)

_PER = re.compile(r"\b(?:per|pour) (1(?: ?0){2,6})\b")
_WORDS = (
    (r"\b(per thousand|pour mille)\b", Unit(True, 1_000)),
    (r"%|\b(percent|percentage|pourcentage|pour cent|pc|pct)\b|^pt\b", PERCENT),
    (r"\b(milliers?|thousands?|ths)\b", Unit(False, 1_000)),
    (r"\b(en|in) millions\b|\bmillions$", Unit(False, 1_000_000)),
    (r"\bshare$", SHARE),
    (r"\b(units|unites)$|^(nr|number|nombre|persons|ps|ps persons)$", UNITS),
)


@lru_cache(maxsize=4096)
def units_in(text: str) -> tuple[Unit, ...]:
    """Every unit that the text mentions: a title may give one for counts and one for rates."""
    words = fold(text)
    found = [Unit(True, int(base.replace(" ", ""))) for base in _PER.findall(words)]
    return (*found, *(unit for pattern, unit in _WORDS if re.search(pattern, words)))


def unit_in(text: str) -> Unit | None:
    return next(iter(units_in(text)), None)


def unit_of(measure: Measure) -> Unit | None:
    """The unit that our table holds the measure in; None for euros and mixed columns."""
    if measure.per:
        return Unit(True, measure.per)
    return UNITS if measure.count else None
