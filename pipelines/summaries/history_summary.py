"""A run from 2014 at a glance, for the terminal and for the UI's previews."""

from collections.abc import Iterator
from pathlib import Path

import polars as pl
from duckdb import DuckDBPyConnection

from pipelines.summaries.run_summary import sql_command
from warehouse.schema.history import CAUSE_ORDER, MAIN_SCORE, NATIONAL

_NAMES = dict(zip(NATIONAL, ("unemployment", "employment", "activity", "fixed terms"), strict=True))


def tables(connection: DuckDBPyConnection, run_id: str) -> Iterator[tuple[str, pl.DataFrame]]:
    """Each with its title, unless it is empty."""
    every = {
        "Change since 2014 in points: simulated (observed)": _changes(connection, run_id),
        "Mean absolute error on those changes, in points": _score(connection, run_id),
        "Causes of the last year's change, in points +/- 95% margin": _causes(connection, run_id),
    }
    return ((title, table) for title, table in every.items() if table.height)


def query_to_try(run_id: str, warehouse: Path | str) -> str:
    columns = "year, indicator, simulated, simulated_change, observed_change"
    query = f"SELECT {columns} FROM history WHERE run_id = '{run_id}' AND year = 2019"
    return sql_command(query, warehouse)


def _by_indicator(cell: str) -> str:
    return ", ".join(
        f"""any_value({cell}) FILTER (indicator = '{indicator}') AS "{name}" """
        for indicator, name in _NAMES.items()
    )


def _changes(connection: DuckDBPyConnection, run_id: str) -> pl.DataFrame:
    cell = "concat(printf('%+.2f', simulated_change), printf(' (%+.1f)', observed_change))"
    return connection.sql(
        f"""
        SELECT year::VARCHAR AS year, {_by_indicator(cell)}
        FROM history WHERE run_id = ? AND year > 2014 GROUP BY ALL ORDER BY year
        """,
        params=[run_id],
    ).pl()


def _score(connection: DuckDBPyConnection, run_id: str) -> pl.DataFrame:
    return connection.sql(
        """
        SELECT if(indicator = $main, 'mean of the four', indicator) AS series,
            '2015-' || last_year AS years, printf('%.2f', model) AS model,
            printf('%.2f', no_change) AS "no change",
            printf('%.2f', statistical) AS "statistical rule"
        FROM history_score WHERE run_id = $run AND list_contains($names, indicator)
        ORDER BY list_position($names, indicator)
        """,
        params={"run": run_id, "main": MAIN_SCORE, "names": [*NATIONAL, MAIN_SCORE]},
    ).pl()


def _causes(connection: DuckDBPyConnection, run_id: str) -> pl.DataFrame:
    cell = "concat(printf('%+.2f', contribution), printf(' +/-%.2f', ci_high - contribution))"
    return connection.sql(
        f"""
        SELECT cause, {_by_indicator(cell)} FROM history_causes
        WHERE run_id = $run AND year = (SELECT max(year) FROM history WHERE run_id = $run)
        GROUP BY cause ORDER BY {CAUSE_ORDER}
        """,
        params={"run": run_id},
    ).pl()
