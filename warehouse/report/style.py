"""Colours and type. The palette is Okabe and Ito's, made for colour-blind readers.

The green is darker than theirs, which tritanopes confuse with the blue beside it.
"""

from typing import Any

from matplotlib.figure import Figure

INK, MUTED, RULE, SHADE = "#1c2430", "#5b6573", "#dfe3e8", "#eef1f4"
BLUE, SKY, GREEN, YELLOW = "#0072b2", "#56b4e9", "#117733", "#f0e442"
ORANGE, VERMILION, PURPLE = "#e69f00", "#d55e00", "#cc79a7"
FAINT = "#aab2bd"

STATE_COLOURS = {
    "oec": BLUE,
    "ftc": SKY,
    "public": GREEN,
    "director": INK,
    "unemployed": VERMILION,
    "inactive": ORANGE,
    "student": YELLOW,
    "retired": PURPLE,
    "outside": RULE,
}
# A series differs from the next by its colour, and also by its line and its marker.
SERIES = (
    {"color": BLUE, "linestyle": "-", "marker": "o"},
    {"color": VERMILION, "linestyle": "--", "marker": "D"},
    {"color": INK, "linestyle": ":", "marker": "s"},
)

# Sizes are in points, which the page shows as about one pixel each. A panel fits a phone.
POINTS_PER_INCH = 72
PANEL_WIDTH, PANEL_HEIGHT = 350, 240
TEXT_SIZE = 11
# Figures are laid out with matplotlib's own font, which is wider than any of these.
FONTS = "'Helvetica Neue', Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans', sans-serif"

SETTINGS: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": TEXT_SIZE,
    "text.color": INK,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "axes.edgecolor": MUTED,
    "axes.labelcolor": MUTED,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "grid.color": RULE,
    "xtick.color": MUTED,
    "ytick.color": INK,
    "ytick.major.size": 0,
    "legend.frameon": False,
    "legend.columnspacing": 0.8,
    "legend.handletextpad": 0.5,
    "legend.borderaxespad": 0,
    "lines.linewidth": 1.8,
    "lines.markersize": 5.5,
}


def blank_figure(width: float = PANEL_WIDTH, height: float = PANEL_HEIGHT) -> Figure:
    inches = (width / POINTS_PER_INCH, height / POINTS_PER_INCH)
    return Figure(inches, POINTS_PER_INCH, layout="constrained")
