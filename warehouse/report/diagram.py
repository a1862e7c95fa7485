"""A flow diagram: stocks as boxes, and yearly flows as arrows as wide as they are large."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch
from matplotlib.path import Path

from warehouse.report import style
from warehouse.report.routing import Curve, Rectangle, place_labels, route

# Smaller flows get no arrow.
LEAST_SHARE = 0.005
THINNEST = 1.2
FOOT = 22  # room for the unit
DIGIT_WIDTH = 0.56  # of the text's size


@dataclass(frozen=True)
class Layout:
    """In points, from the bottom left. `places` has the centre of each box."""

    size: tuple[float, float]
    box: tuple[float, float]
    widest_arrow: float
    text_size: float
    places: Mapping[str, tuple[float, float]]


def tabulate(stocks: pl.DataFrame, flows: pl.DataFrame) -> pl.DataFrame:
    """Stocks (state, value) and flows (state, to_state, value) as the diagram's data."""
    share = pl.col("value") / pl.col("value").sum()
    between = flows.filter(pl.col("state") != pl.col("to_state")).sort(
        "value", "state", "to_state", descending=True
    )
    kinds = [
        stocks.sort("state").with_columns(kind=pl.lit("stock"), drawn=True),
        between.with_columns(kind=pl.lit("flow"), drawn=share >= LEAST_SHARE),
    ]
    return pl.concat(kinds, how="diagonal").select("kind", "state", "to_state", "value", "drawn")


def draw(
    data: pl.DataFrame, unit: str, *, layout: Layout, looks: Mapping[str, tuple[str, str]]
) -> Figure:
    """`looks` has each box's name and colour."""
    width, height = layout.size
    figure = style.blank_figure(width, height + FOOT)
    figure.set_layout_engine("none")
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(-FOOT, height))
    axes.set_axis_off()
    axes.text(3, 5 - FOOT, unit, color=style.MUTED, size=layout.text_size - 1)

    size, text_size = np.array(layout.size), layout.text_size
    boxes = {
        state: Rectangle(np.array(place), np.array(layout.box))
        for state, place in layout.places.items()
    }
    stocks = dict(data.filter(kind="stock").select("state", "value").iter_rows())
    for state, box in boxes.items():
        _draw_box(axes, box, *looks[state], stocks.get(state), text_size)

    drawn = data.filter(kind="flow", drawn=True).select("state", "to_state", "value")
    flows = {(origin, end): value for origin, end, value in drawn.iter_rows()}
    points_each = layout.widest_arrow / max(flows.values(), default=1)
    widths = {move: max(THINNEST, value * points_each) for move, value in flows.items()}
    curves = route(boxes, widths, Rectangle(size / 2, size))
    texts = [f"{value:,.0f}" for value in flows.values()]
    sizes = [np.array([len(text) * DIGIT_WIDTH + 0.6, 1.35]) * text_size for text in texts]
    labels = place_labels([curves[move] for move in flows], sizes, list(boxes.values()))
    for move, text, label in zip(flows, texts, labels, strict=True):
        colour = looks[move[0]][1]
        _draw_arrow(axes, curves[move], colour)
        _draw_rounded(axes, label, facecolor="white", edgecolor=colour, linewidth=1.2, zorder=3)
        _write(axes, label.centre, text, size=text_size)
    return figure


def _draw_box(
    axes: Axes, box: Rectangle, name: str, colour: str, stock: float | None, text_size: float
) -> None:
    tint = 1 - 0.16 * (1 - np.array(to_rgb(colour)))
    _draw_rounded(axes, box, facecolor=tuple(tint), edgecolor=colour, linewidth=1.8, zorder=2)
    line = np.array([0, 0.72 * text_size * (stock is not None)])
    _write(axes, box.centre + line, name, size=text_size)
    if stock is not None:
        _write(axes, box.centre - line, f"{stock:,.0f}", size=1.25 * text_size, weight="bold")


def _draw_arrow(axes: Axes, curve: Curve, colour: str) -> None:
    head = f"head_length={7 + 0.45 * curve.width}, head_width={curve.width + 7}"
    arrow = FancyArrowPatch(
        path=Path(curve.points, [Path.MOVETO, Path.CURVE3, Path.CURVE3]),
        arrowstyle=f"simple, tail_width={curve.width}, {head}",
        facecolor=colour,
        edgecolor=style.MUTED if colour == style.YELLOW else colour,  # Yellow is faint on white.
        linewidth=0.4,
    )
    axes.add_patch(arrow)


def _draw_rounded(axes: Axes, box: Rectangle, **look: Any) -> None:
    corner, (width, height) = box.centre - box.size / 2, box.size
    axes.add_patch(
        FancyBboxPatch(tuple(corner), width, height, "round,pad=0,rounding_size=5", **look)
    )


def _write(axes: Axes, centre: np.ndarray, text: str, size: float, **look: Any) -> None:
    axes.text(centre[0], centre[1] - 0.35 * size, text, ha="center", size=size, zorder=4, **look)
