"""`worksim population`: build and store a population without simulating it."""

from pipelines import console, options
from pipelines.commands.sharing import with_shared_options
from warehouse import connect_to_result

COUNTED = ("individuals", "households", "firms", "jobs")


@with_shared_options
def population(shared: options.PopulationOptions) -> None:
    """Build people, households, firms and jobs from the published margins, and store them."""
    from pipelines.launching.labour import stored_population
    from pipelines.summaries import run_summary

    key = stored_population(shared)
    counts = []
    with connect_to_result(shared.warehouse, key) as connection:
        for table in COUNTED:
            count = f"SELECT count(*) FROM {table} WHERE population_id = ?"
            counts.append(f"{connection.execute(count, [key]).fetchall()[0][0]:,} {table}")
        margins = run_summary.fit_by_margin(connection, key)
        [(scale, seed)] = connection.execute(
            "SELECT scale, seed FROM populations WHERE population_id = ?", [key]
        ).fetchall()
    console.show(f"{key}: scale 1/{scale:g}, seed {seed}, {', '.join(counts)}")
    console.show_table(margins.columns, margins.rows(), "Fit to the margins, in agents")
