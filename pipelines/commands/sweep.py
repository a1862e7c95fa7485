"""`worksim sweep`: one value at several levels."""

from typing import Annotated

from typer import Argument, Option

from pipelines import console, options
from warehouse import connect_to_result

# Lets a negative level through, which would otherwise be taken for an option.
CONTEXT_SETTINGS = {"ignore_unknown_options": True}


def sweep(
    name: Annotated[str, Argument(help="A parameter or a legal value.")],
    levels: Annotated[list[float], Argument(metavar="VALUE...", help="The values that it takes.")],
    times: Annotated[
        bool, Option("--times", help="The values are multiples of the present one.")
    ] = False,
    from_start: Annotated[
        bool, Option("--from-start", help="The values hold through the warm-up too.")
    ] = False,
    replications: options.Pairs = options.DEFAULT_SWEEP_PAIRS,
    weeks: options.Horizon = None,
    scenario: options.Scenario = options.DEFAULT_SCENARIO,
    parameters: options.Parameters = options.DEFAULT_PARAMETERS,
    overrides: options.Overrides = None,
    scale: options.Scale = options.DEFAULT_SCALE,
    warmup: options.Warmup = options.DEFAULT_WARMUP,
    seed: options.Seed = 0,
    workers: options.Workers = None,
    cluster: options.Cluster = None,
    sources: options.SourcesFolder = None,
    year: options.Year = None,
    warehouse: options.Warehouse = options.DEFAULT_WAREHOUSE,
) -> None:
    """Give a parameter or a legal value several levels, and store the effects of each.

    For example: worksim sweep reservation_utility_decay 0 0.5 2 --times
    """
    from pipelines.assets.experiments import SweepConfig
    from pipelines.launching.experimenting import stored_experiment
    from pipelines.launching.preparation import plan_population
    from pipelines.summaries import effects_summary
    from simulation.experiments.comparison import MARKETS_HELD

    config = SweepConfig(
        name=name,
        levels=levels,
        times=times,
        from_start=from_start,
        replications=replications,
        weeks=weeks,
        reference=scenario,
        parameters=parameters,
        overrides=overrides or [],
        warmup=warmup,
    )
    markets = 0 if cluster else MARKETS_HELD
    population = plan_population(scale, seed, sources, year, warehouse, markets)
    key = stored_experiment(config, population, seed, warehouse, workers, cluster)
    with connect_to_result(warehouse, key) as connection:
        console.show(effects_summary.protocol(connection, key))
        console.show("Each cell: percent (difference from the present value +/- its 95% margin).")
        groups = {"People": effects_summary.SWEEP_STOCKS, "Hires": effects_summary.SWEEP_HIRES}
        for title, names in groups.items():
            curve = effects_summary.sweep_curve(connection, key, names)
            console.show_table(curve.columns, curve.rows(), title)
    console.show(f"\nA query to try:\n  {effects_summary.query_to_try(key, warehouse)}")
