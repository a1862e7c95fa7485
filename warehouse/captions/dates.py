"""How a result that starts after 2014 names its year, in the terminal and in the report."""

import json
from collections.abc import Mapping
from typing import Any


def starting_point(as_of: int | None) -> str:
    """A sentence to follow another, or nothing."""
    if as_of is None:
        return ""
    return f" From the market and the law of 1 January {as_of}; amounts are in euros of {as_of}."


def amendments(settings: str, scenario: str) -> list[str]:
    """What a variant makes of that year's law, since its file may have been written for 2014."""
    resolved = json.loads(settings)
    if (year := resolved.get("as_of")) is None:
        return []
    changes, before = resolved["variants"][scenario]["changes"], resolved["values"]
    after = {name: value for change in changes for name, value in change["values"].items()}
    return [_amendment(name, year, before, value) for name, value in after.items()]


def _amendment(name: str, year: int, before: Mapping[str, Any], value: Any) -> str:
    if value == before[name]:
        return f"{name} is already {_shown(value)} in {year}."
    return f"{name} goes from {_shown(before[name])} in {year} to {_shown(value)}."


def _shown(value: Any) -> str:
    return f"[{', '.join(map(_shown, value))}]" if isinstance(value, list) else f"{value:g}"
