"""Tidy tables in; households, individuals, firms and jobs out, by iterative fitting."""

from population.checks.doubts import doubtful_moves, with_reconciliation_warnings
from population.checks.fit_report import missed_cells
from population.checks.plausibility import impossible_households
from population.model import LifeRates, Population
from population.scale import parse_scale
from population.synthesis import build_population

__all__ = [
    "LifeRates",
    "Population",
    "build_population",
    "doubtful_moves",
    "impossible_households",
    "missed_cells",
    "parse_scale",
    "with_reconciliation_warnings",
]
