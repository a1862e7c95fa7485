"""`worksim history`: France from 2014, beside what was observed."""

from typing import Annotated

from typer import Option

from pipelines import console, options
from pipelines.commands.run import DEFAULT_FOLLOWED
from pipelines.commands.sharing import with_shared_options
from warehouse import connect_to_result


@with_shared_options
def history(
    shared: options.MarketOptions,
    until: Annotated[int, Option(metavar="YEAR", help="The last year.")] = options.DEFAULT_UNTIL,
    causes: Annotated[
        bool,
        Option("--causes", help="Leave out demand, demography and each reform in turn. Slow."),
    ] = False,
    replications: options.Replications = options.DEFAULT_HISTORIES,
    scenario: options.Scenario = options.DEFAULT_SCENARIO,
    followed: options.Followed = DEFAULT_FOLLOWED,
    final_replications: options.FinalReplications = 1,
) -> None:
    """Run France from 2014 under each date's law, output and population, and score the model."""
    from pipelines.assets.history import HistoryConfig
    from pipelines.launching.labour import stored_history
    from pipelines.summaries import history_summary, run_summary

    config = HistoryConfig(
        until=until,
        causes=causes,
        replications=replications,
        scenario=scenario,
        followed=followed,
        final_replications=final_replications,
        **shared.model,
    )
    run_id = stored_history(config, shared)
    with connect_to_result(shared.warehouse, run_id) as connection:
        console.show(run_summary.protocol(connection, run_id))
        for title, table in history_summary.tables(connection, run_id):
            console.show_table(table.columns, table.rows(), title)
    console.show("Output is bridged over 2020 and 2021. Later years are predictions.")
    console.show(f"\nA query to try:\n  {history_summary.query_to_try(run_id, shared.warehouse)}")
