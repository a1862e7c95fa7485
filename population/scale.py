"""The scale: how many people one agent stands for."""

import math
import re

from sources.errors import InputError

# Below this, a class of firms or a type of household has too few agents to exist.
MIN_AGENTS = 1000

_NUMBER = re.compile(r"(?:1\s*[/:]\s*)?(\d{1,3}(?:[ ,_\u00a0\u202f]\d{3})+|\d+)(\.\d+)?")


def parse_scale(text: str) -> float:
    """Read `4700`, `1/4700` or `1:4700`. Spaces or commas may separate the thousands."""
    match = _NUMBER.fullmatch(text.strip())
    scale = float(re.sub(r"\D", "", match[1]) + (match[2] or "")) if match else math.nan
    if not 1 <= scale < math.inf:
        raise InputError(
            f"The scale {text!r} is not understood. Give the number of people for one agent, "
            "1 or more: 4700, 1/4700 or 1:4700."
        )
    return scale


def check_scale(scale: float, persons: float) -> None:
    """Refuse a scale at which `persons` cannot be made into a population."""
    if not 1 <= scale < math.inf:
        raise InputError(f"The scale {scale:g} is not possible. Give a number of 1 or more.")
    if persons / scale < MIN_AGENTS:
        coarsest = int(persons // MIN_AGENTS)
        remedy = f"Use a scale of {coarsest} or less" if coarsest else "Give a larger population"
        raise InputError(
            f"At scale {scale:g}, the {persons:,.0f} people of population_by_age make "
            f"{persons / scale:,.0f} agents, and households and firms need {MIN_AGENTS:,}. "
            f"{remedy}."
        )
