"""`worksim compare`: what scenarios change."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from pipelines import console, options
from warehouse import connect_to_result


def compare(
    scenarios: Annotated[
        list[str], Argument(help="Names from `worksim scenarios`, or TOML files of your own.")
    ],
    replications: options.Pairs = options.DEFAULT_PAIRS,
    weeks: options.Horizon = None,
    against: options.Against = options.DEFAULT_SCENARIO,
    scale: options.Scale = options.DEFAULT_SCALE,
    seed: options.Seed = 0,
    warmup: options.Warmup = options.DEFAULT_WARMUP,
    parameters: options.Parameters = options.DEFAULT_PARAMETERS,
    overrides: options.Overrides = None,
    sources: options.SourcesFolder = None,
    year: options.Year = None,
    workers: options.Workers = None,
    cluster: options.Cluster = None,
    warehouse: options.Warehouse = options.DEFAULT_WAREHOUSE,
) -> None:
    """Set scenarios against the reference on the same random numbers, and store their effects."""
    from pipelines.assets.experiments import ComparisonConfig
    from pipelines.launching.experimenting import stored_experiment
    from pipelines.launching.preparation import plan_population
    from simulation.experiments.comparison import MARKETS_HELD

    config = ComparisonConfig(
        scenarios=scenarios,
        replications=replications,
        warmup=warmup,
        weeks=weeks,
        reference=against,
        parameters=parameters,
        overrides=overrides or [],
    )
    markets = 0 if cluster else MARKETS_HELD
    population = plan_population(scale, seed, sources, year, warehouse, markets)
    _show_effects(
        warehouse, stored_experiment(config, population, seed, warehouse, workers, cluster)
    )


def _show_effects(warehouse: Path, key: str) -> None:
    from pipelines.summaries import effects_summary

    with connect_to_result(warehouse, key) as connection:
        console.show(effects_summary.protocol(connection, key))
        for scenario, description, leaves_out in connection.execute(
            "SELECT scenario, description, leaves_out FROM compared_scenarios "
            "WHERE comparison_id = ? ORDER BY scenario",
            [key],
        ).fetchall():
            effects = effects_summary.headline_effects(connection, key, scenario)
            console.show_table(effects.columns, effects.rows(), f"{scenario}. {description}")
            periods = effects_summary.by_period(connection, key, scenario)
            if not periods.is_empty():
                console.show_table(periods.columns, periods.rows(), "Unemployment rate, percent")
            if leaves_out:
                console.show(f"Left out: {leaves_out}")
    console.show("\nThe intervals cover the simulation's randomness, not errors of the model.")
    console.show(f"A query to try:\n  {effects_summary.query_to_try(key, warehouse)}")
