"""The synthetic population against the margins to which it was fitted."""

import numpy as np
import polars as pl
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from warehouse.report import plots, style
from warehouse.report.parts import Chart, Part, Section, Table
from warehouse.report.stored import Stored
from warehouse.report.wording import label, labelled, number

SEXES = {"male": (-1, style.SKY), "female": (1, style.ORANGE)}
AGENTS_ALLOWED, SHARE_ALLOWED = 1, 0.01


def section(result: Stored) -> Section:
    """For a population, or for any result that has one."""
    key = result.row["population_id"]
    built = Stored(result.connection, "populations", key, result.row)
    cells = built.ask(
        "SELECT * EXCLUDE population_id FROM population_fit WHERE population_id = $id"
    )
    kinds = built.ask("""
        SELECT household_type AS label, count(*) * any_value(scale) / 1000 AS value
        FROM households JOIN populations USING (population_id) WHERE population_id = $id
        GROUP BY ALL ORDER BY value DESC, label
    """)
    adjusted = built.ask("""
        SELECT table_name AS "Table", category AS "Figure", published AS "Published",
            reconciled AS "Used", rule AS "Rule"
        FROM population_reconciliation WHERE population_id = $id
    """)
    margins = built.ask("""
        SELECT margin AS "Margin", cells AS "Cells", target AS "Target", fitted AS "Built",
            round(largest_gap, 2) AS "Largest gap in a cell"
        FROM margin_fit WHERE population_id = $id ORDER BY margin
    """).with_columns(labelled("Margin"))
    agents = built.ask("SELECT count(*) FROM individuals WHERE population_id = $id").item()
    seed = built.ask("SELECT any_value(seed) FROM populations WHERE population_id = $id").item()
    text = (
        f"{agents:,} agents of all ages, each for {number(result.row['scale'])} people, as built "
        f"from the published margins before the first week ({key}, seed {seed})."
    )
    parts: list[Part] = [
        Chart("pyramid", "Age pyramid", "Agents", _pyramid(cells), _draw_pyramid),
        Chart(
            "margins",
            "Each cell of each margin",
            "Agents built minus target",
            cells,
            _draw_gaps,
            f"{cells.height:,} cells. Shaded: ±{AGENTS_ALLOWED} agent or {SHARE_ALLOWED:.0%}.",
        ),
        Chart(
            "households",
            "Households",
            "Thousands",
            kinds.with_columns(labelled("label")),
            plots.bars,
        ),
        Table("margins", "The fit by margin", margins, "In agents.", folded=True),
        Table("reconciliation", "Published figures adjusted to agree", adjusted, folded=True),
    ]
    return Section("population", "Population", text, parts)


def _pyramid(cells: pl.DataFrame) -> pl.DataFrame:
    place = pl.col("cell").str.extract_groups(r"^(?P<sex>\w+) (?P<age>\d+)").struct.unnest()
    ages = (
        cells.filter(margin="persons by sex and age").select(place, "target", "fitted").drop_nulls()
    )
    return ages.cast({"age": pl.Int32}).sort("sex", "age")


def _draw_pyramid(data: pl.DataFrame, unit: str) -> Figure:
    figure, axes = plots.panel("Age", unit, height=270)
    keys = []
    for sex, (side, colour) in SEXES.items():
        own = data.filter(sex=sex)
        keys.append(
            axes.fill_betweenx(own["age"], side * own["fitted"], step="mid", facecolor=colour)
        )
        line = axes.plot(side * own["target"], own["age"], color=style.INK, linewidth=0.9)
    axes.xaxis.set_major_formatter(lambda value, _: f"{abs(value):,.0f}")
    axes.margins(y=0)
    plots.legend(figure, [*keys, *line], [*map(label, SEXES), "Target"], handlelength=1.2)
    return figure


def _draw_gaps(data: pl.DataFrame, unit: str) -> Figure:
    figure, axes = plots.panel(unit, "Target, agents", height=270)
    target, gap = data["target"].to_numpy(), (data["fitted"] - data["target"]).to_numpy()
    axes.set_xscale("symlog", linthresh=1, linscale=0.5)
    sizes = np.append(0, np.geomspace(1, 1.5 * target.max(), 80))
    allowed = np.maximum(AGENTS_ALLOWED, SHARE_ALLOWED * sizes)
    axes.fill_between(sizes, -allowed, allowed, facecolor=style.SHADE, zorder=0)
    axes.plot(target, gap, "o", color=style.BLUE, markersize=2.4, markeredgewidth=0, alpha=0.55)
    reach = max(2 * AGENTS_ALLOWED, 1.15 * np.abs(gap).max())
    axes.set(xlim=(0, sizes[-1]), ylim=(-reach, reach))
    powers = 10 ** np.arange(len(f"{sizes[-1]:.0f}"))
    axes.set_xticks(ticks := powers[:: 1 + (len(powers) > 5)], [f"{tick:,}" for tick in ticks])
    axes.xaxis.set_minor_locator(NullLocator())
    return figure
