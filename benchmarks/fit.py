"""`python -m benchmarks.fit`: the fit, its steadiness and its validation, as Markdown.

Each figure comes from `worksim run`, whose seeds no calibration uses.
"""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import polars as pl
import typer

import warehouse
from benchmarks.command import worksim
from benchmarks.markdown import at_least, at_most, table
from benchmarks.sizes import DEFAULT_SCALE
from simulation.labour.world.constants import WEEKS_PER_YEAR

FINER_SCALE, YEARS, CLOSE_PERCENT = 470, 20, 10
SHOWN_YEARS = (1, 2, 5, 10, 15, 20)
MOST_DRIFT_POINTS = {
    "unemployment_rate": 1.5,
    "ftc_share": 2,
    "activity_rate": None,
    "entry_rate_oec": None,
    "entry_rate_ftc": None,
    "unemployment_rate_50_64": None,
    "manager_share_25_49": None,
    "median_employee_unit_size": None,
    "employer_share_of_firms": None,
}
MOST_GAP_POINTS = {
    "Unemployment": ("^unemployment_rate$", 0.3),
    "Unemployment by age, the worst": (r"^unemployment_rate_\d", 1),
    "Activity by sex and age, the worst": ("^activity_rate_", 1.5),
}
FIT = "SELECT *, 100 * relative_error AS error FROM target_fit ORDER BY indicator"


def main(
    replications: Annotated[int, typer.Option(min=1)] = 48, parameters: str = "france-2014"
) -> None:
    options = ("--replications", replications, "--parameters", parameters)
    with TemporaryDirectory() as folder:
        usual, finer, long = (Path(folder, f"{name}.duckdb") for name in ("usual", "finer", "long"))
        worksim(usual, "run", *options)
        worksim(finer, "run", *options, "--scale", FINER_SCALE)
        worksim(long, "run", *options, "--weeks", YEARS * WEEKS_PER_YEAR)
        fit = warehouse.query(usual, FIT)
        sections = {
            "Summary": _summary(fit, warehouse.query(finer, FIT)),
            "Steady state": _steadiness(long),
            "Validation": _validation(usual),
            "Every target": _targets(fit),
        }
    print("\n\n".join(f"## {title}\n\n{text}" for title, text in sections.items()))


def _summary(fit: pl.DataFrame, finer: pl.DataFrame) -> str:
    errors = fit["error"].to_numpy()
    mean, median, worst = errors.mean(), fit.select(pl.median("error")).item(), errors.max()
    close, finer_mean = (errors <= CLOSE_PERCENT).sum(), finer["error"].to_numpy().mean()
    rows = [
        [f"Mean error over {fit.height} targets", f"{mean:.1f}%", at_most(mean, 7, "%")],
        ["Median error", f"{median:.1f}%", at_most(median, 5, "%")],
        [f"Targets within {CLOSE_PERCENT}%", close, at_least(close, 48)],
        ["Worst error", f"{worst:.1f}%", at_most(worst, 35, "%")],
    ]
    for label, (pattern, goal) in MOST_GAP_POINTS.items():
        chosen = fit.filter(pl.col("indicator").str.contains(pattern))
        gap = chosen.select((pl.col("simulated") - pl.col("target")).abs().max()).item()
        rows.append([label, f"{gap:.2f} points off", at_most(gap, goal)])
    verdict = at_most(abs(finer_mean - mean), 2, f" points from 1/{DEFAULT_SCALE}")
    rows.append([f"Mean error at 1/{FINER_SCALE}", f"{finer_mean:.1f}%", verdict])
    return table(["", "Measured", "Goal"], rows)


def _steadiness(file: Path) -> str:
    means = warehouse.query(
        file, "SELECT indicator, year, avg(value) AS value FROM yearly_indicators GROUP BY ALL"
    ).sort("year")
    rows = []
    for name, goal in MOST_DRIFT_POINTS.items():
        path = means.filter(indicator=name)["value"].to_numpy()
        drift = abs(path - path[0]).max()
        shown = [f"{path[year - 1]:.1f}" for year in SHOWN_YEARS]
        rows.append([f"`{name}`", *shown, f"{drift:.1f}", at_most(drift, goal) if goal else ""])
    return table(["Year", *map(str, SHOWN_YEARS), "Furthest from year 1", "Goal"], rows)


def _validation(file: Path) -> str:
    figures = warehouse.query(
        file, "SELECT indicator, observed, simulated, source FROM validation ORDER BY source, 1"
    )
    rows = [
        [f"`{name}`", f"{published:g}", f"{ours:.1f}", source]
        for name, published, ours, source in figures.iter_rows()
    ]
    return table(["Indicator", "Published", "Ours", "Source"], rows)


def _targets(fit: pl.DataFrame) -> str:
    rows = []
    for row in fit.iter_rows(named=True):
        target, theirs, their_target = row["target"], row["paper_result"], row["paper_target"]
        ours = [f"{row['simulated']:.4g}", f"{row['simulated'] / target - 1:+.1%}"]
        paper = ["", ""]
        if theirs is not None:
            own = f" (for {their_target:g})" if their_target != target else ""
            paper = [f"{theirs:g}{own}", f"{theirs / their_target - 1:+.1%}"]
        rows.append([f"`{row['indicator']}`", f"{target:g}", *ours, *paper])
    return table(["Indicator", "Target", "Ours", "Error", "The paper", "Its error"], rows)


if __name__ == "__main__":
    typer.run(main)
