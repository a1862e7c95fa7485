"""The distribution of wages in the last week."""

from functools import partial

import polars as pl
from matplotlib.figure import Figure

from warehouse.report import plots, style
from warehouse.report.parts import Chart, Section
from warehouse.report.stored import Stored
from warehouse.report.wording import labelled

STEP, TOP = 100, 5000  # euros a month
FEWEST = 100  # employees in a group whose deciles are drawn
EMPLOYEES = "final_individuals WHERE run_id = $id AND contract IN ('oec', 'ftc', 'public')"


def section(run: Stored) -> Section:
    count = run.ask(f"SELECT count(*) FROM {EMPLOYEES}").item()
    if not count:
        return Section("wages", "Wages", "This run kept no agents. Run it again to have them.", [])
    text = (
        f"Net monthly wages in the last week, of {count:,} simulated employees of the private and "
        "public sectors. FTCs include apprentices, who may earn less than the minimum wage."
    )
    charts = [_histogram(run), _deciles(run, "contract"), _deciles(run, "sex")]
    return Section("wages", "Wages", text, charts)


def _histogram(run: Stored) -> Chart:
    shares = run.ask(f"""
        SELECT least(floor(net_monthly_wage / {STEP}) * {STEP}, {TOP}) AS from_euros,
            100 * sum(weight) / sum(sum(weight)) OVER () AS value
        FROM {EMPLOYEES} GROUP BY from_euros ORDER BY from_euros
    """)
    note = f"For the hours worked, in steps of €{STEP}."
    if shares["from_euros"].max() == TOP:
        note += f" The last bar holds all from €{TOP:,} up."
    return Chart("wages", "The distribution of wages", "Percent of employees", shares, _draw, note)


def _draw(data: pl.DataFrame, unit: str) -> Figure:
    figure, axes = plots.panel(unit, "Euros a month")
    axes.bar(data["from_euros"], data["value"], STEP, align="edge", color=style.BLUE)
    axes.set_xlim(left=0)
    return figure


def _deciles(run: Stored, group: str) -> Chart:
    deciles = run.ask(f"""
        SELECT series, unnest(range(1, 10)) AS decile, unnest(limits) AS value
        FROM (
            SELECT {group} AS series,
                quantile_cont(full_time_wage, {[n / 10 for n in range(1, 10)]}) AS limits
            FROM {EMPLOYEES} GROUP BY ALL HAVING count(*) >= {FEWEST}
        )
        ORDER BY ALL
    """)
    return Chart(
        f"wage-deciles-by-{group}",
        f"Deciles by {group}",
        "Euros a month at full time",
        deciles.with_columns(labelled("series")),
        partial(plots.lines, x="decile", x_label="Decile"),
    )
