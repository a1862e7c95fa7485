"""Ages and size classes: "0 an", "15 à 19 ans", "108 et +", "Y_GE85"."""

import re
from functools import lru_cache
from typing import NamedTuple

from sources.layouts.vocabulary import code_of
from sources.reading import fold


class Span(NamedTuple):
    """Whole numbers from `low` to `high`, both included. No `high` means "and over"."""

    low: int
    high: int | None

    def __str__(self) -> str:
        if self.high is None:
            return f"{self.low}+"
        return str(self.low) if self.low == self.high else f"{self.low}-{self.high}"

    def contains(self, other: "Span") -> bool:
        reaches = self.high is None or (other.high is not None and other.high <= self.high)
        return self.low <= other.low and reaches

    def overlaps(self, other: "Span") -> bool:
        return all(a.high is None or b.low <= a.high for a, b in ((self, other), (other, self)))


_NUMBER = r"(\d{1,6})"
_WHOLE = re.compile(rf"\+?{_NUMBER}(?:[.,]0{{1,2}})?|([1-9]\d{{0,2}}) (\d{{3}})")
_SCIENTIFIC = re.compile(r"[0-9]([.,][0-9]+)?[eE]\+?0?[0-5]")
_NOUNS = re.compile(r"\b(ans?|years?|old|personnes?|persons?|salaries?|employees?|de|from|aged)\b")
_RANGE = re.compile(rf"y?{_NUMBER} (?:a |to )?{_NUMBER}|y{_NUMBER}t{_NUMBER}")
_SINGLE = re.compile(rf"y?{_NUMBER}")
_OPEN = re.compile(
    rf"{_NUMBER} (?:(?:et|ou|and|or) )?(?:\+|plus|over|more|older)|(?:y ?)?ge{_NUMBER}"
)
_UNDER = re.compile(rf"(?:y ?lt|moins |less than |under |< ){_NUMBER}")
_BEYOND = re.compile(rf"y ?(le|gt){_NUMBER}")
_AT_LEAST = re.compile(rf"(?:>=|≥) ?{_NUMBER}")


def whole_number(text: str) -> int | None:
    """15 from "15", and from the "15.0" that a column with gaps is often saved as."""
    if _SCIENTIFIC.fullmatch(text) and (value := float(text.replace(",", "."))).is_integer():
        return int(value)
    match = _WHOLE.fullmatch(text)
    return int("".join(filter(None, match.groups()))) if match else None


@lru_cache(maxsize=4096)
def parse_span(text: str) -> Span | None:
    if (whole := whole_number(text)) is not None:
        return Span(whole, whole)
    if match := _AT_LEAST.match(text):
        return Span(int(match[1]), None)
    if text.startswith(("-", "\u2212", "<=")) or re.search(r"\d[.,/]\d", text):
        return None  # negative, fractional or a date: folding would hide it
    words = " ".join(_NOUNS.sub("", code_of(re.sub(r"\(\w\)$", "", text))).split())
    if match := _SINGLE.fullmatch(words):
        return Span(int(match[1]), int(match[1]))
    if match := _RANGE.fullmatch(words):
        low, high = map(int, filter(None, match.groups()))
        return Span(low, high) if low <= high else None
    if match := _BEYOND.fullmatch(words):
        return Span(0, int(match[2])) if match[1] == "le" else Span(int(match[2]) + 1, None)
    if match := _OPEN.fullmatch(words):
        return Span(int(match[1] or match[2]), None)
    if (match := _UNDER.fullmatch(words)) and int(match[1]) > 0:
        return Span(0, int(match[1]) - 1)
    return None


def is_open_class(text: str) -> bool:
    """Eurostat's last age class, which starts after the last single age."""
    return code_of(text) in ("y open", "open ended age class")


def is_unknown_class(text: str) -> bool:
    return code_of(text) in ("unk", "nrp", "unknown", "inconnu", "no response")


def is_no_limit(text: str) -> bool:
    """An upper bound that stands for "and over"."""
    return fold(text) in ("", "+", "et +", "et plus", "and over", "inf")
