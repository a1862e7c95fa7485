"""What an asset shows of itself in the Dagster UI."""

import base64
import io
import re

import dagster as dg
import polars as pl

from pipelines import console
from population import Population

MAX_ROWS = 70
PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")
SEX_COLOURS = {"male": "#0072b2", "female": "#e69f00"}


def wanted(context: dg.AssetExecutionContext) -> bool:
    """The command line keeps no history, so nobody could see a preview made for it."""
    return not context.instance.is_ephemeral


def table(frame: pl.DataFrame, title: str = "") -> dg.MetadataValue:
    """The first rows, with every sign escaped so that text is never read as Markdown."""

    def line(cells: tuple[object, ...]) -> str:
        texts = (PUNCTUATION.sub(r"\\\1", console.cell_text(cell)) for cell in cells)
        return "| " + " | ".join(text.replace("\n", " ") for text in texts) + " |"

    lines = [title, "", line(tuple(frame.columns)), "|" + "---|" * frame.width]
    lines += map(line, frame.head(MAX_ROWS).iter_rows())
    if frame.height > MAX_ROWS:
        lines += ["", f"The first {MAX_ROWS} of {frame.height:,} rows."]
    return dg.MetadataValue.md("\n".join(lines))


def pyramid(population: Population, published: pl.DataFrame) -> dg.MetadataValue:
    """The agents' age pyramid as bars, under the published one as a line."""
    from matplotlib.figure import Figure  # Slow to import, and of no use to the command line.

    figure = Figure(figsize=(6.4, 4.4), layout="constrained")
    axes = figure.subplots()
    agents = population.individuals.group_by("sex", "age").len()
    for side, (sex, colour) in zip((-1, 1), SEX_COLOURS.items(), strict=True):
        bars = agents.filter(sex=sex)
        thousands = bars["len"].to_numpy() * population.scale / 1000
        axes.barh(bars["age"], side * thousands, height=1, color=colour, label=sex)
        line = published.filter(sex=sex).sort("age")
        label = "published" if side > 0 else None
        axes.plot(side * line["persons"] / 1000, line["age"], color="black", lw=1, label=label)
    axes.xaxis.set_major_formatter(lambda value, _: f"{abs(value):g}")
    axes.set(xlabel="Thousands of people", ylabel="Age")
    axes.legend(frameon=False)
    png = io.BytesIO()
    figure.savefig(png, format="png")
    return picture(png.getvalue(), "Age pyramid")


def picture(png: bytes, name: str) -> dg.MetadataValue:
    return dg.MetadataValue.md(f"![{name}](data:image/png;base64,{base64.b64encode(png).decode()})")
