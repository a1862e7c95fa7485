"""Years, quarters and months, as publishers write them."""

import re
from functools import lru_cache
from typing import NamedTuple

QUARTERS = 4
MONTHS = 12

_YEAR = r"(?P<year>(?:19|20|21)\d\d)"
_MARK = r"(?: ?\([a-z]{1,2}\)| [pr]|\*)?"  # provisional or revised
_FORMS = (
    (rf"(?:ann[ée]e |year |1er janvier )?{_YEAR}(?:[.,]0+)?{_MARK}", 1),
    (rf"{_YEAR}[- ]?[tq](?P<part>[1-4]){_MARK}", QUARTERS),
    (rf"[tq](?P<part>[1-4])[- ]?{_YEAR}{_MARK}", QUARTERS),
    (rf"{_YEAR}(?:-m?|m)(?P<part>0[1-9]|1[0-2])(?:-\d\d(?:[ t][\d:.]+)?)?", MONTHS),
    (rf"\d\d?/(?P<part>0?[1-9]|1[0-2])/{_YEAR}", MONTHS),
)


class Period(NamedTuple):
    """Part `part` of a year cut into `parts`."""

    year: int
    part: int = 1
    parts: int = 1


@lru_cache(maxsize=4096)
def parse_period(text: str) -> Period | None:
    text = re.sub(r"^([12]) (\d{3})$", r"\1\2", text)  # a year formatted as a number
    text = re.sub(r"^(\S+): ?\1$", r"\1", text)  # SDMX's code, and the same as its label
    for form, parts in _FORMS:
        if match := re.fullmatch(form, text, re.IGNORECASE):
            return Period(int(match["year"]), int(match.groupdict().get("part", 1)), parts)
    return None


@lru_cache(maxsize=4096)
def period_in_column(text: str) -> Period | None:
    """In a column of years, even 2,014 is one: a number format was set on the whole sheet."""
    return parse_period(re.sub(r"^([12])[.,](\d{3})(?:[.,]0+|[eE]\+?0?3)?$", r"\1\2", text))
