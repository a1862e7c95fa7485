"""From the histories of replications to the warehouse's tables."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from population.model import Integers
from simulation.territory.replication import History
from simulation.territory.rules.records import Reason
from sources.territory.labels import NONE, OUTSIDE, OUTSIDE_CODE, STATUSES


def gather_tables(histories: Sequence[History], codes: Sequence[str]) -> dict[str, pl.DataFrame]:
    tables = [_tables(history, codes) for history in histories]
    return {
        name: pl.concat(
            each[name].select(pl.lit(replication).alias("replication"), pl.all())
            for replication, each in enumerate(tables)
        )
        for name in tables[0]
    }


def _tables(history: History, codes: Sequence[str]) -> dict[str, pl.DataFrame]:
    def places(*columns: str) -> pl.Expr:
        return _labelled(columns, dict(enumerate(codes)) | {OUTSIDE: OUTSIDE_CODE})

    def statuses(*columns: str) -> pl.Expr:
        return _labelled(columns, dict(enumerate(STATUSES)) | {NONE: "none"})

    years, communes = np.indices(history.stocks["population"].shape).reshape(2, -1)
    counts = {name: stock.ravel() for name, stock in history.stocks.items()}
    stocks = pl.DataFrame({"year": years, "commune": communes} | counts)

    noted = np.concatenate(history.events)
    events = (
        pl.DataFrame({name: noted[name] for name in noted.dtype.names or ()})
        .with_columns(year=_years(history.events) + 1)
        .group_by(pl.all())
        .agg(persons=pl.len())
        .sort("year", "origin", "destination", "from_status", "to_status", "reason")
        .with_columns(
            places("origin", "destination"),
            statuses("from_status", "to_status"),
            _labelled(["reason"], {reason.value: reason.name.lower() for reason in Reason}),
        )
    )
    moved = pl.col("origin") != pl.col("destination")
    pairs = pl.DataFrame(
        np.concatenate(history.commuting), ["home", "workplace", "persons"], orient="row"
    )
    return {
        "commune_stocks": stocks.with_columns(places("commune")),
        "commune_flows": events.filter(~moved).select(
            "year",
            pl.col("origin").alias("commune"),
            "from_status",
            "to_status",
            "reason",
            "persons",
        ),
        "migration_flows": events.filter(moved).select(
            "year",
            "origin",
            "destination",
            pl.col("from_status").alias("status"),
            "reason",
            "persons",
        ),
        "commuting_flows": pairs.select(
            pl.Series("year", _years(history.commuting)), places("home", "workplace"), "persons"
        ),
    }


def _years(rows: Sequence[np.ndarray]) -> Integers:
    return np.repeat(np.arange(len(rows), dtype=np.int32), [len(year) for year in rows])


def _labelled(columns: Sequence[str], labels: dict[int, str]) -> pl.Expr:
    return pl.col(columns).replace_strict(labels, return_dtype=pl.Enum(list(labels.values())))
