"""The two responses to policy that are fitted, each measured by a small experiment."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from simulation.labour import LAW, Change, Market

SETTLING_WEEKS = MEASURED_WEEKS = 104


class Experiment(NamedTuple):
    """Legal values are halved, and the third and fourth years compared with no change."""

    halved: tuple[str, ...]
    response: str
    cause: Callable[[Mapping[str, float], Mapping[str, float]], float]  # after, over before


ELASTICITIES = {
    # Halving the relief raises the cost and leaves wages, and so the group counted, as they are.
    "minimum_wage_cost_elasticity": Experiment(
        ("charge_reduction_rate", "charge_reduction_rate_small_firms"),
        "near_minimum_wage",
        lambda after, before: after["near_minimum_wage_cost"] / before["near_minimum_wage_cost"],
    ),
    "benefit_length_elasticity": Experiment(
        ("benefit_days_per_day_worked", "benefit_maximum_months", "benefit_maximum_months_senior"),
        "claimant_weeks_without_work",
        lambda after, before: 0.5,
    ),
}


def measure_elasticities(
    market: Market, values: Mapping[str, Any], names: list[str]
) -> dict[str, float]:
    """From a warmed-up market, which is left as it is."""
    in_force = {name: legal.value for name, legal in LAW.items()} | dict(values)

    def outcome(halved: tuple[str, ...]) -> dict[str, float]:
        branch = market.branch()
        change = Change(1, {name: np.divide(in_force[name], 2) for name in halved})
        branch.measure(SETTLING_WEEKS, [change], tables=False)
        return branch.measure(MEASURED_WEEKS, tables=False).indicators

    found, before = {}, outcome(()) if names else {}
    for name in names:
        halved, response, cause = ELASTICITIES[name]
        after = outcome(halved)
        with np.errstate(divide="ignore", invalid="ignore"):
            effect = np.log(np.divide(after[response], before[response]))
            found[name] = float(effect / np.log(cause(after, before)))
    return found
