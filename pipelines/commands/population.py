"""`worksim population`: build and store a population without simulating it."""

from pipelines import console, options
from warehouse import connect_to_result, recall

COUNTED = ("individuals", "households", "firms", "jobs")


def population(
    scale: options.Scale = options.DEFAULT_SCALE,
    seed: options.Seed = 0,
    sources: options.SourcesFolder = None,
    year: options.Year = None,
    warehouse: options.Warehouse = options.DEFAULT_WAREHOUSE,
) -> None:
    """Build people, households, firms and jobs from the published margins, and store them."""
    from pipelines.launching.materialise import materialise
    from pipelines.launching.preparation import plan_population
    from pipelines.summaries import run_summary

    plan = plan_population(scale, seed, sources, year, warehouse, markets=0)
    key = plan.id
    if recall(warehouse, "populations", key):
        console.say("This population was already built, from the same figures, settings and code.")
    else:
        result = materialise("stored_population", plan.config, warehouse)
        key = result.output_for_node("population").id

    counts = []
    with connect_to_result(warehouse, key) as connection:
        for table in COUNTED:
            count = f"SELECT count(*) FROM {table} WHERE population_id = ?"
            counts.append(f"{connection.execute(count, [key]).fetchall()[0][0]:,} {table}")
        margins = run_summary.fit_by_margin(connection, key)
    console.show(f"{key}: {', '.join(counts)}")
    console.show_table(margins.columns, margins.rows(), "Fit to the margins, in agents")
