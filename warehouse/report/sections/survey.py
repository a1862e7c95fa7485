"""The labour force survey's matrix, simulated beside published."""

from typing import Any

import polars as pl

from warehouse.captions import flows as captions
from warehouse.report import plots
from warehouse.report.parts import Chart, Heading, Part, Table
from warehouse.report.stored import Stored
from warehouse.report.wording import labelled


def parts(run: Stored) -> list[Part]:
    cells = run.ask("FROM survey_matrix WHERE run_id = $id").drop_nulls("share")
    if cells.is_empty():
        return []
    cells = cells.with_columns(
        label=pl.format("{} → {}", labelled("from_status"), "to_status"),
        Seen=pl.col("horizon_weeks").replace_strict(captions.HORIZONS),
        Simulated=100 * pl.col("share"),
        Published=100 * pl.col("observed"),
    )
    table = cells.select(
        pl.col("label").alias("Move"),
        *("Seen", "Simulated", "Published"),
        pl.when("far_off").then(pl.lit("far off")).otherwise(pl.lit("")).alias("Flag"),
        pl.col("source").alias("Source"),
    )
    note = f"Percent of those in the first status. Far off: {captions.FAR}."
    return [
        Heading(captions.SURVEY_TITLE, captions.SURVEY),
        _matrix(cells),
        *(_moves(own) for own in cells.partition_by("horizon_weeks")),
        Table("survey-matrix", "Every cell, with its source", table, note, folded=True),
    ]


def _matrix(cells: pl.DataFrame) -> Table:
    def written(cell: dict[str, Any]) -> str:
        published = "" if cell["Published"] is None else f" ({cell['Published']:.1f})"
        return f"{cell['Simulated']:.1f}{published}{' !' if cell['far_off'] else ''}"

    wide = cells.select(
        "Seen",
        From=labelled("from_status"),
        to=labelled("to_status"),
        cell=pl.Series(map(written, cells.iter_rows(named=True))),
    ).pivot("to", index=["Seen", "From"], values="cell")
    note = captions.survey_key(published=cells["observed"].is_not_null().any())
    return Table("survey-rows", "The survey’s matrix", wide, note)


def _moves(cells: pl.DataFrame) -> Chart:
    moves = cells.filter(pl.col("from_status") != pl.col("to_status"))
    flagged = pl.when("far_off").then(pl.format("{} (!)", "label")).otherwise("label")
    data = (
        moves.with_columns(label=flagged)
        .unpivot(["Simulated", "Published"], index="label", variable_name="series")
        .drop_nulls()
    )
    return Chart(
        f"survey-{cells['horizon_weeks'][0]}-weeks",
        f"In another status {cells['Seen'][0]}",
        "Percent",
        data,
        plots.dots,
        f"(!) is {captions.FAR}." if moves["far_off"].any() else "",
    )
