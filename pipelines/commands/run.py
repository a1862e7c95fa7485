"""`worksim run`: the main job."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

from typer import Option

from pipelines import console, options
from warehouse import connect_to_result, recall

DEFAULT_FOLLOWED = 2000


def run(
    scale: options.Scale = options.DEFAULT_SCALE,
    seed: options.Seed = 0,
    replications: options.Replications = 1,
    warmup: options.Warmup = options.DEFAULT_WARMUP,
    weeks: options.Weeks = options.DEFAULT_WEEKS,
    scenario: options.Scenario = options.DEFAULT_SCENARIO,
    parameters: options.Parameters = options.DEFAULT_PARAMETERS,
    overrides: options.Overrides = None,
    followed: Annotated[
        int, Option(min=0, metavar="N", help="People whose careers are kept, in each replication.")
    ] = DEFAULT_FOLLOWED,
    sources: options.SourcesFolder = None,
    year: options.Year = None,
    workers: options.Workers = None,
    cluster: options.Cluster = None,
    warehouse: options.Warehouse = options.DEFAULT_WAREHOUSE,
) -> None:
    """Build a population, simulate its labour market, and store the stocks and flows."""
    from pipelines import identity
    from pipelines.assets.simulation import SimulationConfig
    from pipelines.launching.materialise import materialise
    from pipelines.launching.preparation import plan_population
    from population import parse_scale
    from simulation.run import workers_warming_up
    from simulation.runner import check_cluster

    simulation = SimulationConfig(
        replications=replications,
        warmup=warmup,
        weeks=weeks,
        scenario=scenario,
        parameters=parameters,
        overrides=overrides or [],
        followed=followed,
    )
    resolved = simulation.settings(seed).resolved()
    plan = plan_population(scale, seed, sources, year, warehouse, markets=0 if cluster else 1)
    run_id = identity.run_id(plan.id, resolved)
    if recall(warehouse, "runs", run_id):
        console.say("This run was already computed, from the same figures, settings and code.")
    else:
        check_cluster(cluster)
        config = {**plan.config, "simulation": simulation}
        warming = (
            nullcontext()
            if cluster
            else workers_warming_up(parse_scale(scale), workers, replications)
        )
        with warming:
            result = materialise("stored_run", config, warehouse, workers, cluster)
        run_id = result.output_for_node("simulation").id
    _show_run(warehouse, run_id)


def _show_run(warehouse: Path, run_id: str) -> None:
    from pipelines.summaries import run_summary

    with connect_to_result(warehouse, run_id) as connection:
        [(scenario, scale, seed, replications, warmup, weeks)] = connection.execute(
            "SELECT scenario, scale, seed, replications, warmup_weeks, weeks "
            "FROM runs WHERE run_id = ?",
            [run_id],
        ).fetchall()
        headlines = run_summary.headlines(connection, run_id)
        matrix = run_summary.flow_matrix(connection, run_id)
    console.show(
        f"{run_id}: scenario {scenario}, scale 1/{scale:g}, seed {seed}, "
        f"{replications} x {weeks} weeks measured after {warmup} of warm-up"
    )
    console.show_table(headlines.columns, headlines.rows(), "Headline rates")
    console.show_table(matrix.columns, matrix.rows(), run_summary.FLOW_MATRIX_TITLE)
    console.show("oec: open-ended contract. ftc: fixed-term. outside: under 15, over 64 or dead.")
    console.show(f"\nA query to try:\n  {run_summary.query_to_try(run_id, warehouse)}")
