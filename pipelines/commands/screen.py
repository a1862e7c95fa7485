"""`worksim screen`: which parameters drive which indicators."""

from typing import Annotated

from typer import Argument, Option

from pipelines import console, options
from warehouse import connect_to_result


def screen(
    names: Annotated[
        list[str] | None, Argument(help="Parameters.", show_default="the calibrated ones")
    ] = None,
    trajectories: Annotated[
        int, Option(min=2, metavar="N", help="Walks that move each parameter once.")
    ] = options.DEFAULT_TRAJECTORIES,
    width: Annotated[
        float, Option(metavar="SHARE", help="Share of each range to explore, either way.")
    ] = options.DEFAULT_WIDTH,
    parameters: options.Parameters = options.DEFAULT_PARAMETERS,
    overrides: options.Overrides = None,
    scenario: options.Scenario = options.DEFAULT_SCENARIO,
    warmup: options.Warmup = options.DEFAULT_WARMUP,
    weeks: options.Weeks = options.DEFAULT_WEEKS,
    sources: options.SourcesFolder = None,
    year: options.Year = None,
    scale: options.Scale = options.DEFAULT_SCALE,
    seed: options.Seed = 0,
    workers: options.Workers = None,
    cluster: options.Cluster = None,
    warehouse: options.Warehouse = options.DEFAULT_WAREHOUSE,
) -> None:
    """Find which parameters drive which indicators, by Morris's elementary effects."""
    from pipelines.assets.experiments import ScreeningConfig
    from pipelines.launching.experimenting import stored_experiment
    from pipelines.launching.preparation import plan_population
    from pipelines.summaries import effects_summary, run_summary

    config = ScreeningConfig(
        names=names or [],
        trajectories=trajectories,
        width=width,
        parameters=parameters,
        overrides=overrides or [],
        reference=scenario,
        warmup=warmup,
        weeks=weeks,
    )
    population = plan_population(scale, seed, sources, year, warehouse, markets=0 if cluster else 1)
    key = stored_experiment(config, population, seed, warehouse, workers, cluster)
    with connect_to_result(warehouse, key) as connection:
        drivers = effects_summary.drivers(connection, key)
    console.show_table(drivers.columns, drivers.rows(), "The strongest parameters")
    console.show("Effects are in the indicator's unit, for a move across the screened range.")
    query = f"FROM sensitivities WHERE screening_id = '{key}' AND indicator = 'vacancies'"
    console.show(f"\nA query to try:\n  {run_summary.sql_command(query, warehouse)}")
