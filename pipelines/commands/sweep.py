"""`worksim sweep`: one value at several levels."""

from typing import Annotated

from typer import Argument, Option

from pipelines import console, options
from pipelines.commands.sharing import with_shared_options
from warehouse import connect_to_result
from warehouse.captions import effects as captions

# Lets a negative level through, which would otherwise be taken for an option.
CONTEXT_SETTINGS = {"ignore_unknown_options": True}


@with_shared_options
def sweep(
    shared: options.MarketOptions,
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
    as_of: options.AsOf = None,
    scenario: options.Scenario = options.DEFAULT_SCENARIO,
    doubt: options.Doubt = True,
) -> None:
    """Give a parameter or a legal value several levels, and store the effects of each.

    For example: worksim sweep reservation_utility_decay 0 0.5 2 --times
    """
    from pipelines.assets.experiments import SweepConfig
    from pipelines.launching.labour import stored_experiment
    from pipelines.summaries import effects_summary

    config = SweepConfig(
        name=name,
        levels=levels,
        times=times,
        from_start=from_start,
        replications=replications,
        weeks=weeks,
        as_of=as_of,
        reference=scenario,
        doubt=doubt,
        **shared.model,
    )
    key = stored_experiment(config, shared)
    with connect_to_result(shared.warehouse, key) as connection:
        console.show(effects_summary.protocol(connection, key))
        curve = effects_summary.sweep_curve(connection, key)
        console.show_table(curve.columns, curve.rows(), "Each level against the present one")
        notes = [*captions.sweep_notes(connection, key), *captions.method(connection, key)]
        console.show("\n".join(["", *notes]))
    console.show(f"\nA query to try:\n  {effects_summary.query_to_try(key, shared.warehouse)}")
