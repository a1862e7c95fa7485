"""`worksim compare`: what scenarios change."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from pipelines import console, options
from pipelines.commands.sharing import with_shared_options
from warehouse import connect_to_result


@with_shared_options
def compare(
    shared: options.MarketOptions,
    scenarios: Annotated[
        list[str], Argument(help="Names from `worksim scenarios`, or TOML files of your own.")
    ],
    replications: options.Pairs = options.DEFAULT_PAIRS,
    weeks: options.Horizon = None,
    as_of: options.AsOf = None,
    against: options.Against = options.DEFAULT_SCENARIO,
) -> None:
    """Set scenarios against the reference on the same random numbers, and store their effects."""
    from pipelines.assets.experiments import ComparisonConfig
    from pipelines.launching.labour import stored_experiment

    config = ComparisonConfig(
        scenarios=scenarios,
        replications=replications,
        weeks=weeks,
        as_of=as_of,
        reference=against,
        **shared.model,
    )
    _show_effects(shared.warehouse, stored_experiment(config, shared))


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
            for line in effects_summary.amendments(connection, key, scenario):
                console.show(line)
            if leaves_out:
                console.show(f"Left out: {leaves_out}")
    console.show("\nThe intervals cover the simulation's randomness, not errors of the model.")
    console.show(f"A query to try:\n  {effects_summary.query_to_try(key, warehouse)}")
