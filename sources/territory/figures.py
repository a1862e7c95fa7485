"""The published coefficients that ship with the model. Each file names its sources."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
from numpy.typing import NDArray


@cache
def section(file: str, name: str) -> dict[str, Any]:
    text = files(__package__).joinpath(f"{file}.toml").read_text(encoding="utf-8")
    return dict(tomllib.loads(text)[name])


def chapter(name: str, figure: str) -> NDArray[np.float64]:
    """A table of the PRIMA chapter."""
    return np.array(section("chapter", name)[figure], dtype=np.float64)


def stand_in(name: str, figure: str) -> NDArray[np.float64]:
    """An INSEE table for another area, whose shape stands in for a missing one."""
    return np.array(section("stand_ins", name)[figure], dtype=np.float64)


def france(name: str, figure: str, year: int) -> NDArray[np.float64]:
    """A national figure in that year. Beyond the table's years, it is that of the nearest."""
    table = section("france", name)
    series = np.array(table[figure], dtype=np.float64)
    return np.apply_along_axis(lambda values: np.interp(year, table["years"], values), 0, series)
