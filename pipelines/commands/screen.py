"""`worksim screen`: which parameters drive which indicators."""

from typing import Annotated

from typer import Argument, Option

from pipelines import console, options
from pipelines.commands.sharing import with_shared_options
from warehouse import connect_to_result


@with_shared_options
def screen(
    shared: options.MarketOptions,
    names: Annotated[
        list[str] | None, Argument(help="Parameters.", show_default="the calibrated ones")
    ] = None,
    trajectories: Annotated[
        int, Option(min=2, metavar="N", help="Walks that move each parameter once.")
    ] = options.DEFAULT_TRAJECTORIES,
    width: Annotated[
        float, Option(metavar="SHARE", help="Share of each range to explore, either way.")
    ] = options.DEFAULT_WIDTH,
    scenario: options.Scenario = options.DEFAULT_SCENARIO,
    weeks: options.Weeks = options.DEFAULT_WEEKS,
) -> None:
    """Find which parameters drive which indicators, by Morris's elementary effects."""
    from pipelines.assets.experiments import ScreeningConfig
    from pipelines.launching.labour import stored_experiment
    from pipelines.summaries import effects_summary, run_summary

    config = ScreeningConfig(
        names=names or [],
        trajectories=trajectories,
        width=width,
        reference=scenario,
        weeks=weeks,
        **shared.model,
    )
    key = stored_experiment(config, shared)
    with connect_to_result(shared.warehouse, key) as connection:
        drivers = effects_summary.drivers(connection, key)
        [(scale,)] = connection.execute(
            "SELECT scale FROM screenings WHERE screening_id = ?", [key]
        ).fetchall()
    console.show(f"{key}: scale 1/{scale:g}, seed {shared.seed}")
    console.show_table(drivers.columns, drivers.rows(), "The strongest parameters")
    console.show("Effects are in the indicator's unit, for a move across the screened range.")
    query = f"FROM sensitivities WHERE screening_id = '{key}' AND indicator = 'vacancies'"
    console.show(f"\nA query to try:\n  {run_summary.sql_command(query, shared.warehouse)}")
