"""A sweep: the curve of each main indicator along the swept value."""

from functools import partial

import polars as pl

from warehouse.report import plots
from warehouse.report.parts import Chart, Section
from warehouse.report.sections import comparison, origins
from warehouse.report.stored import Stored
from warehouse.report.wording import label, labelled, unit_of_difference

SHOWN = (
    "unemployment_rate",
    "employment_rate",
    "ftc_share",
    "entry_rate",
    "mean_wage",
    "mean_utility",
)


def section(sweep: Stored) -> Section:
    swept = sweep.row["swept"]
    effects = sweep.ask(
        f"""
        SELECT *, {comparison.EFFECT}
        FROM effects JOIN compared_scenarios USING (comparison_id, scenario)
        WHERE comparison_id = $id AND year IS NULL AND list_contains($names, indicator)
        ORDER BY list_position($names, indicator), swept_value
        """,
        names=list(SHOWN),
    )
    meaning = sweep.ask(
        """
        SELECT printf('%s (%s); the reference has %g. ', description, unit, value)
        FROM comparison_values WHERE comparison_id = $id AND name = $name AND value IS NOT NULL
        """,
        name=swept,
    )
    charts = [
        Chart(
            f"sweep-{curve['indicator'][0].replace('_', '-')}",
            f"Effect on {label(curve['indicator'][0]).replace('FTC', 'the FTC', 1)}",
            label(unit_of_difference(curve["unit"][0])),
            curve.select(pl.col("swept_value").alias(swept), "value", "low", "high", "variant"),
            partial(plots.lines, x=swept, x_label=swept, from_zero=True),
        )
        for curve in effects.partition_by("indicator", maintain_order=True)
    ]
    rows = effects.with_columns(label=pl.format("{}, {}", labelled("indicator"), "scenario"))
    table = comparison.effects_table("sweep-effects", rows, "Indicator and level")
    text = f"Levels of {swept}. {''.join(meaning.to_series())}{comparison.method(sweep)}"
    return Section("sweep", "Sweep", text, [*charts, table, *origins.tables(sweep)])
