"""Compare scenarios that branch from one warmed-up market and meet the same random numbers."""

import logging
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from typing import Any

import polars as pl

from population import Population
from simulation.experiments.effects import Outcome, flow_effects, indicator_effects, period_effects
from simulation.labour import Change
from simulation.labour.world.constants import WEEKS_PER_YEAR
from simulation.run import RunSettings, Setup, spread
from simulation.runner import Progress, Runner
from simulation.scenarios import Scenario, load_scenario
from sources.errors import InputError

__all__ = ["MARKETS_HELD", "Comparison", "Variant", "compare", "plan_comparison", "with_horizon"]

MARKETS_HELD = 2  # the warmed-up one, and a branch

_log = logging.getLogger("worksim")


@dataclass(frozen=True)
class Variant:
    """A scenario. With `from_start` values, it has a warm-up of its own in which they hold."""

    scenario: Scenario
    from_start: Mapping[str, float] = field(default_factory=dict)
    swept_value: float | None = None


@dataclass(frozen=True)
class Comparison:
    """Variants to set against `settings.scenario`. A sweep names the value that it varies."""

    settings: RunSettings
    variants: tuple[Variant, ...]
    swept: str | None = None

    def __post_init__(self) -> None:
        if not self.variants:
            raise InputError("There is nothing to compare: name at least one scenario or value.")
        [(name, count)] = Counter(each.scenario.name for each in self.variants).most_common(1)
        if count > 1:
            raise InputError(
                f"{name!r} is there {count} times. Remove one, or give it another name."
            )
        for variant in self.variants:
            variant.scenario.check_horizon(self.settings.weeks)

    def resolved(self) -> dict[str, Any]:
        """All that decides the result, as plain values."""
        variants = {
            variant.scenario.name: {
                "changes": variant.scenario.described_changes(),
                "from_start": dict(variant.from_start),
                "periods": dict(variant.scenario.periods),
                "description": variant.scenario.description,
                "leaves_out": variant.scenario.leaves_out,
            }
            for variant in self.variants
        }
        return self.settings.resolved() | {"variants": variants, "swept": self.swept}


def plan_comparison(
    scenarios: Sequence[str], settings: RunSettings, weeks: int | None = None
) -> Comparison:
    """Read and check the scenarios. The horizon is `weeks`, or else as `with_horizon` says."""
    loaded = [load_scenario(scenario, settings.values()) for scenario in scenarios]
    return Comparison(with_horizon(settings, weeks, loaded), tuple(map(Variant, loaded)))


def with_horizon(
    settings: RunSettings, weeks: int | None, scenarios: Sequence[Scenario] = ()
) -> RunSettings:
    """Without `weeks`: the longest horizon that a scenario asks for, or that of the settings."""
    if weeks is None:
        every = [load_scenario(settings.scenario, settings.values()), *scenarios]
        weeks = max((each.weeks for each in every if each.weeks), default=settings.weeks)
    return replace(settings, weeks=weeks)


def compare(
    population: Population,
    comparison: Comparison,
    runner: Runner | None = None,
    on_progress: Progress | None = None,
) -> dict[str, pl.DataFrame]:
    """The tables `effects`, `period_effects`, `flow_effects` and `compared_scenarios`."""
    settings = comparison.settings
    shared = (Setup.of(population, settings), comparison.variants)
    with nullcontext(runner) if runner else Runner() as active:
        replications = range(settings.replications)
        outcomes = spread(
            active, _replicate, shared, replications, population.scale, on_progress, MARKETS_HELD
        )
    reference, *variants = zip(*outcomes, strict=True)
    parts = [
        _effects(variant.scenario, reference, outcome, settings.weeks)
        for variant, outcome in zip(comparison.variants, variants, strict=True)
    ]
    tables = {table: pl.concat(part[table] for part in parts) for table in parts[0]}
    return tables | {"compared_scenarios": _described(comparison.variants)}


def _effects(
    scenario: Scenario, reference: Sequence[Outcome], variant: Sequence[Outcome], weeks: int
) -> dict[str, pl.DataFrame]:
    periods = {}
    for name, (first, last) in scenario.periods.items():
        if (needed := last * WEEKS_PER_YEAR) <= weeks:
            periods[name] = (first, last)
        else:
            _log.warning(
                "%s: the period %r is not reported. It needs --weeks %d.",
                scenario.name,
                name,
                needed,
            )
    tables = {
        "effects": indicator_effects(reference, variant),
        "period_effects": period_effects(reference, variant, periods),
        "flow_effects": flow_effects(reference, variant),
    }
    label = pl.lit(scenario.name).alias("scenario")
    return {name: table.select(label, pl.all()) for name, table in tables.items()}


def _replicate(shared: tuple[Setup, Sequence[Variant]], replication: int) -> list[Outcome]:
    """The reference's outcome, then that of each variant."""
    setup, variants = shared
    trunk = setup.warmed_up(replication, {})

    def outcome(changes: Sequence[Change], from_start: Mapping[str, float]) -> Outcome:
        market = setup.warmed_up(replication, from_start) if from_start else trunk.branch()
        return Outcome.of(market.measure(setup.settings.weeks, changes, tables=False))

    reference = outcome(setup.changes, {})
    return [reference, *(outcome(each.scenario.changes, each.from_start) for each in variants)]


def _described(variants: Sequence[Variant]) -> pl.DataFrame:
    rows = [
        (each.scenario.name, each.scenario.description, each.scenario.leaves_out, each.swept_value)
        for each in variants
    ]
    texts = dict.fromkeys(["scenario", "description", "leaves_out"], pl.String)
    return pl.DataFrame(rows, texts | {"swept_value": pl.Float64}, orient="row")
