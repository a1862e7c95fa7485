"""The embedded tables, edits of them, and populations that several tests share."""

from dataclasses import replace
from functools import cache

import polars as pl

from population import build_population
from sources import Sources, load_sources

FRANCE = 64_027_958

embedded = cache(load_sources)


@cache
def france(scale, seed=0):
    return build_population(embedded(), scale, seed)


def with_tables(**frames):
    tables = dict(embedded().tables)
    for name, frame in frames.items():
        tables[name] = replace(tables[name], frame=frame)
    return Sources(tables)


def edited(table, column, value, **where):
    """One embedded frame, with `column` set to `value` in the rows that match `where`."""
    frame = embedded()[table]
    chosen = pl.all_horizontal(True, *(pl.col(key) == label for key, label in where.items()))
    return frame.with_columns(pl.when(chosen).then(value).otherwise(column).alias(column))
