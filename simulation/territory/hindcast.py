"""Calibrate on the first part of a past period, and predict the communes at its end."""

from dataclasses import replace

import numpy as np
import polars as pl

from population.model import Floats, Integers
from population.territory import Territory, build_territory
from population.territory.evidence import published_population
from simulation.runner import Runner
from simulation.territory.calibration import (
    Calibration,
    Effort,
    calibrate_territory,
    counted_years,
    reference_setup,
)
from simulation.territory.replication import Setup, replicate
from sources.errors import InputError
from sources.territory import TerritorySources
from sources.territory.model import WHOLE_TERRITORY

__all__ = ["hindcast", "hindcast_period"]

REPLICATIONS = 10  # whose mean is the prediction


def hindcast_period(
    sources: TerritorySources,
    start: int | None = None,
    until: int | None = None,
    end: int | None = None,
) -> tuple[int, int, int]:
    """By default from the first year that says more of the communes than their population,
    to the last count, with the calibration ending at the count nearest the middle."""
    years = counted_years(sources, 3, start, until, end)
    end = end or years[-1]
    if start is None:
        others = sources.facts.filter(
            pl.col("topic") != "population", pl.col("code") != WHOLE_TERRITORY
        )
        possible = [year for year in years if year < end][:-1] or [end]
        possible = [year for year in possible if until is None or year < until] or [end]
        start = next((year for year in possible if year in others["year"]), possible[-1])
    between = [year for year in years if start < year < end and until in (None, year)]
    if not between:
        raise InputError(
            "A hindcast needs three years in order: --start, --until and --predict. "
            f"Choose them among {', '.join(map(str, years))}."
        )
    return start, min(between, key=lambda year: abs(2 * year - start - end)), end


def hindcast(
    sources: TerritorySources, start: int, until: int, end: int, effort: Effort, runner: Runner
) -> Calibration:
    """`model` runs on from `start`. `model_restarted`, like the two rules of thumb, sets out
    from the populations published for `until`."""
    fitted = calibrate_territory(sources, start, until, effort, runner)
    origins: dict[str, Territory] = {
        "model": fitted.territory,
        "model_restarted": build_territory(sources, effort.seed, until, known_until=until),
    }
    predictions = {}
    for method, territory in origins.items():
        setup = reference_setup(territory, fitted.values, end, effort)
        predictions[method] = np.mean(runner.map(_final, setup, range(REPLICATIONS)), axis=0)
    first, middle, last = (published_population(sources, year) for year in (start, until, end))
    predictions["no_change"] = middle
    predictions["past_trend"] = past_trend(first, middle, (end - until) / (until - start))

    names = sources.communes.select("name", commune="code").with_columns(published=last)
    communes = pl.concat(
        names.with_columns(method=pl.lit(method), predicted=predicted)
        for method, predicted in predictions.items()
    )
    inputs = (each.inputs.with_columns(method=pl.lit(method)) for method, each in origins.items())
    tables = {
        "hindcast_communes": communes,
        "hindcast_errors": prediction_errors(communes),
        "hindcast_inputs": pl.concat(inputs),
    }
    return replace(fitted, tables=fitted.tables | tables)


def past_trend(first: Floats, last: Floats, periods: float) -> Floats:
    """Each commune keeps its rate of growth. One that began empty has none."""
    return last * np.divide(last, first, out=np.ones_like(last), where=first > 0) ** periods


def prediction_errors(communes: pl.DataFrame) -> pl.DataFrame:
    error, published = pl.col("predicted") - pl.col("published"), pl.col("published")
    percent = (100 * error.abs() / published).filter(published > 0)
    return communes.group_by("method", maintain_order=True).agg(
        mean_absolute_error=error.abs().mean(),
        mean_absolute_percent=percent.mean(),
        median_absolute_percent=percent.median(),
        total_percent=100 * error.sum() / published.sum(),
    )


def _final(setup: Setup, replication: int) -> Integers:
    return np.asarray(replicate(setup, replication).stocks["population"][-1])
