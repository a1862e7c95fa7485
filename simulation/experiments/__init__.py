"""Experiments on the labour model: comparisons of scenarios, sweeps and Morris screening."""

from simulation.experiments.comparison import Comparison, compare, plan_comparison
from simulation.experiments.screening import Screening, plan_screening, screen
from simulation.experiments.sweep import plan_sweep

__all__ = [
    "Comparison",
    "Screening",
    "compare",
    "plan_comparison",
    "plan_screening",
    "plan_sweep",
    "screen",
]
