"""The usual kinds of chart, from tidy frames.

Each reads `value`; `series`, `low` and `high` for an interval, and the columns of a model range are
optional.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
import polars as pl
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from warehouse.captions.effects import SIGNIFICANCE
from warehouse.report import style
from warehouse.report.wording import rounded

STEPS = (1, 2, 5, 10)
ROW_HEIGHT = 19
AXIS_HEIGHT = 48
LEGEND_HEIGHT = 20
LEGEND_CHARACTERS = 46  # that fit on one line of a panel, with their keys
MARKED_POINTS = 16  # A line with more has no markers.


def panel(unit: str, x_label: str, height: float = style.PANEL_HEIGHT) -> tuple[Figure, Axes]:
    """Axes for a quantity, whose unit stands above them, against another."""
    figure = style.blank_figure(height=height)
    axes = figure.subplots()
    axes.set_title(unit, loc="left", size=style.TEXT_SIZE, color=style.MUTED)
    axes.set_xlabel(x_label)
    axes.grid(axis="y")
    number_ticks(axes.yaxis, 6)
    number_ticks(axes.xaxis, 6)
    return figure, axes


def number_ticks(axis: Axis, most: int) -> None:
    axis.set_major_locator(MaxNLocator(most, steps=STEPS))
    axis.set_major_formatter(lambda value, _: f"{round(value, 9):z,.10g}".replace("-", "−"))


def legend(figure: Figure, handles: Sequence[Artist], labels: Sequence[str], **more: Any) -> None:
    widest = max(map(len, labels)) + 5
    columns = max(1, min(len(labels), LEGEND_CHARACTERS // widest))
    figure.legend(handles, labels, loc="outside lower left", ncols=columns, **more)


def lines(
    data: pl.DataFrame,
    unit: str,
    *,
    x: str,
    x_label: str,
    from_zero: bool = False,
    steps: bool = False,
) -> Figure:
    figure, axes = panel(unit, x_label)
    handles, names = [], []
    for name, rows, look in _series(data):
        if rows.height > MARKED_POINTS or steps:
            look["marker"] = ""
        drawstyle = "steps-post" if steps else "default"
        handles += axes.plot(rows[x], _floats(rows, "value"), drawstyle=drawstyle, **look)
        names.append(name)
        low, high = _floats(rows, "low"), _floats(rows, "high")
        if rows.height == 1:
            axes.vlines(rows[x], low, high, look["color"])
        elif np.isfinite(low).any():
            band: dict[str, Any] = {"color": look["color"], "alpha": 0.18, "linewidth": 0}
            axes.fill_between(rows[x], low, high, step="post" if steps else None, **band)
        _model_range(axes.vlines, rows[x], rows)
    if from_zero:
        axes.axhline(0, color=style.MUTED, linewidth=0.8)
    if data[x].dtype.is_integer():
        axes.xaxis.set_major_locator(MaxNLocator(6, steps=STEPS, integer=True, min_n_ticks=1))
        axes.xaxis.set_major_formatter("{x:.0f}")
    if any(names):
        legend(figure, handles, names)
    return figure


def bars(data: pl.DataFrame, unit: str, *, colour: str = style.BLUE) -> Figure:
    """One bar for each `label`, with its figure."""
    figure, axes = _rows(data["label"].to_list(), unit)
    drawn = axes.barh(range(data.height), data["value"], height=0.68, color=colour)
    axes.bar_label(drawn, [rounded(value) for value in data["value"]], padding=3)
    axes.margins(x=0.3)
    axes.grid(False)
    return figure


def dots(data: pl.DataFrame, unit: str, *, shaded: float = 0) -> Figure:
    """A row for each `label`. A dot is hollow if an interval holds zero, or is unknown."""
    labels = data["label"].unique(maintain_order=True).to_list()
    series = list(_series(data))
    named = any(name for name, *_ in series)
    figure, axes = _rows(labels, unit, LEGEND_HEIGHT * named)
    axes.axvline(0, color=style.MUTED, linewidth=0.8)
    across = axes.get_yaxis_transform()
    axes.hlines(
        np.arange(1, len(labels)) - 0.5, 0, 1, style.RULE, lw=0.5, transform=across, zorder=1
    )
    if shaded:
        axes.axvspan(-shaded, shaded, color=style.SHADE, zorder=0)
    for place, (_, rows, look) in enumerate(series):
        y = np.array([labels.index(each) for each in rows["label"]])
        y = y + 0.24 * (place - (len(series) - 1) / 2)
        low, high = _floats(rows, "low"), _floats(rows, "high")
        axes.hlines(y, low, high, look["color"], linewidth=1.4)
        _model_range(axes.hlines, y, rows)
        doubted = _floats(rows, "model_low") * _floats(rows, "model_high") <= 0
        sure = ((low > 0) | (high < 0) | ("low" not in rows.columns)) & ~doubted
        fills = np.where(sure, look["color"], "white")
        value, edge = _floats(rows, "value"), look["color"]
        axes.scatter(value, y, 26, fills, marker=look["marker"], edgecolors=edge, zorder=3)
    axes.margins(x=0.08)
    if named:
        keys = [Line2D([], [], ls="", color=s["color"], marker=s["marker"]) for *_, s in series]
        legend(figure, keys, [name for name, *_ in series], handlelength=1)
    return figure


def _model_range(draw: Callable[..., object], places: object, rows: pl.DataFrame) -> None:
    if "model_low" in rows.columns:
        ends = _floats(rows, "model_low"), _floats(rows, "model_high")
        colours = np.where(_floats(rows, "model_p_value") < SIGNIFICANCE, style.ORANGE, style.FAINT)
        draw(places, *ends, colours, linewidth=8, alpha=0.5, zorder=1.5)


def _rows(labels: Sequence[str], unit: str, more_height: float = 0) -> tuple[Figure, Axes]:
    figure = style.blank_figure(height=ROW_HEIGHT * len(labels) + AXIS_HEIGHT + more_height)
    axes = figure.subplots()
    axes.set_yticks(range(len(labels)), labels)
    axes.set_ylim(len(labels) - 0.4, -0.6)
    axes.set_xlabel(unit, loc="right")
    axes.grid(axis="x")
    number_ticks(axes.xaxis, 4)
    return figure, axes


def _series(data: pl.DataFrame) -> Iterator[tuple[str, pl.DataFrame, dict[str, Any]]]:
    named = data if "series" in data.columns else data.with_columns(series=pl.lit(""))
    for place, rows in enumerate(named.partition_by("series", maintain_order=True)):
        yield rows["series"][0], rows, dict(style.SERIES[place])


def _floats(rows: pl.DataFrame, column: str) -> np.ndarray:
    if column not in rows.columns:
        return np.full(rows.height, np.nan)
    return rows[column].cast(pl.Float64).to_numpy()
