"""The tables `history` and `history_causes`, from the yearly indicators of each replication."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import polars as pl
from scipy.special import stdtrit

from simulation.history.rivals import statistical_change
from simulation.history.series import FIRST_YEAR, OUTCOMES

Years = Sequence[Mapping[str, float]]  # one replication's indicators, from 2014

SHOWN = (
    *(
        f"{rate}_rate{group}"
        for rate in ("unemployment", "employment", "activity")
        for group in ("", "_women", "_men", "_15_24", "_25_49", "_50_64")
    ),
    "fixed_term_share",
    "ftc_share",
)
DRIFT, INTERACTIONS = "drift", "interactions"
_KEYS = {"year": pl.Int32(), "indicator": pl.String()}
_INTERVAL = ("ci_low", "ci_high")
_FIGURES = (
    *("simulated", "observed", "no_change", "statistical"),
    *("simulated_change", *_INTERVAL, "observed_change", "statistical_change"),
)


def history_table(replications: Sequence[Years]) -> pl.DataFrame:
    levels = _levels(replications)
    rows = [
        row | {"simulated": level} | _published(row["indicator"], row["year"])
        for row, level in zip(
            _estimates(_changes(replications), "simulated_change"),
            levels.mean(axis=0).flat,
            strict=True,
        )
    ]
    schema = _KEYS | dict.fromkeys(_FIGURES, pl.Float64()) | {"source": pl.String()}
    return pl.DataFrame(rows, schema).fill_nan(None)


def causes_table(full: Sequence[Years], without: Mapping[str, Sequence[Years]]) -> pl.DataFrame:
    """What each cause adds to the change since 2014. Under DRIFT, every one was left out."""
    whole = _changes(full)
    parts = {
        cause: _changes(runs) if cause == DRIFT else whole - _changes(runs)
        for cause, runs in without.items()
    }
    parts[INTERACTIONS] = whole - sum(parts.values())
    rows = [
        row | {"cause": cause}
        for cause, part in parts.items()
        for row in _estimates(part, "contribution")
    ]
    figures = dict.fromkeys(("contribution", *_INTERVAL), pl.Float64())
    return pl.DataFrame(rows, _KEYS | {"cause": pl.String()} | figures).fill_nan(None)


def _levels(replications: Sequence[Years]) -> np.ndarray:
    """By replication, year and indicator."""
    return np.array([[[year[name] for name in SHOWN] for year in years] for years in replications])


def _changes(replications: Sequence[Years]) -> np.ndarray:
    levels = _levels(replications)
    return levels - levels[:, :1]


def _estimates(draws: np.ndarray, name: str) -> Iterator[dict[str, Any]]:
    """The mean over replications, with its 95% interval if there are several."""
    count, means = len(draws), draws.mean(axis=0)
    margins = np.full_like(means, np.nan)
    if count > 1:
        margins = stdtrit(count - 1, 0.975) * draws.std(axis=0, ddof=1) / np.sqrt(count)
    for (year, place), mean in np.ndenumerate(means):
        margin = margins[year, place]
        keys = {"year": FIRST_YEAR + year, "indicator": SHOWN[place]}
        yield keys | {name: mean, "ci_low": mean - margin, "ci_high": mean + margin}


def _published(indicator: str, year: int) -> dict[str, Any]:
    """A series that lacks 2014 gives levels only."""
    if (series := OUTCOMES.get(indicator)) is None:
        return {}
    observed, base = series.by_year.get(year), series.by_year.get(FIRST_YEAR)
    figures = {"observed": observed, "source": series.source}
    if base is None:
        return figures
    change = statistical_change(indicator, year)
    return figures | {
        "no_change": base,
        "statistical": base + change,
        "observed_change": None if observed is None else observed - base,
        "statistical_change": change,
    }
