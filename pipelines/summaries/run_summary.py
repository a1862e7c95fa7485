"""A run or a population at a glance, for the terminal and for the UI's previews."""

import shlex
from pathlib import Path

import polars as pl
from duckdb import DuckDBPyConnection

from pipelines.options import DEFAULT_WAREHOUSE
from sources.categories import STATES
from warehouse.captions import flows as captions
from warehouse.captions.dates import starting_point

FLOW_MATRIX_TITLE = "Gross flows, thousands of moves a year, from row to column"
HEADLINES = (
    "unemployment_rate",
    "unemployment_rate_15_24",
    "unemployment_rate_25_49",
    "unemployment_rate_50_64",
    "activity_rate_men_25_49",
    "activity_rate_women_25_49",
    "ftc_share",
    "entry_rate",
    "exit_rate",
    "wage_p50",
)


def protocol(connection: DuckDBPyConnection, run_id: str) -> str:
    [(scenario, scale, seed, replications, warmup, weeks, as_of)] = connection.execute(
        "SELECT scenario, scale, seed, replications, warmup_weeks, weeks, as_of "
        "FROM runs WHERE run_id = ?",
        [run_id],
    ).fetchall()
    return (
        f"{run_id}: scenario {scenario}, scale 1/{scale:g}, seed {seed}, "
        f"{replications} x {weeks} weeks measured after {warmup} of warm-up.{starting_point(as_of)}"
    )


def headlines(connection: DuckDBPyConnection, run_id: str) -> pl.DataFrame:
    [(year,)] = connection.execute(
        "SELECT any_value(year) FROM source_tables JOIN runs USING (population_id) "
        "WHERE run_id = ? AND table_name = 'calibration_targets'",
        [run_id],
    ).fetchall()
    fit = connection.sql(
        """
        SELECT indicator, printf('%.1f', simulated) AS simulated, printf('%.1f', target) AS target,
            printf('%.1f%%', 100 * relative_error) AS "relative error", unit
        FROM target_fit
        WHERE run_id = $run AND list_contains($names, indicator)
        ORDER BY list_position($names, indicator)
        """,
        params={"run": run_id, "names": list(HEADLINES)},
    ).pl()
    if fit["target"].is_null().all():  # a later year has none
        return fit.drop("target", "relative error")
    return fit.rename({"target": f"target ({year})"}) if year else fit


def flow_matrix(connection: DuckDBPyConnection, run_id: str) -> pl.DataFrame:
    moves = connection.execute(
        "SELECT from_state, to_state, persons_per_year FROM flow_matrix WHERE run_id = ?", [run_id]
    ).fetchall()
    cells = {(origin, end): f"{persons / 1000:,.0f}" for origin, end, persons in moves}
    columns = {end: [cells.get((origin, end), "-") for origin in STATES] for end in STATES}
    return pl.DataFrame({"from": STATES, **columns})


def survey_matrix(connection: DuckDBPyConnection, run_id: str) -> pl.DataFrame:
    cells = connection.sql(
        """
        SELECT horizon_weeks AS seen, from_status AS "from", to_status,
            coalesce(printf('%.1f', 100 * share), '-')
                || coalesce(printf(' (%.1f)', 100 * observed), '') || if(far_off, ' !', '') AS cell
        FROM survey_matrix WHERE run_id = ?
        """,
        params=[run_id],
    ).pl()
    named = cells.with_columns(pl.col("seen").replace_strict(captions.HORIZONS))
    return named.pivot("to_status", index=["seen", "from"], values="cell")


def survey_note(matrix: pl.DataFrame) -> str:
    published = any("(" in str(cell) for row in matrix.rows() for cell in row)
    return f"{captions.survey_key(published)} {captions.SURVEY}"


def fit_by_margin(connection: DuckDBPyConnection, population_id: str) -> pl.DataFrame:
    return connection.sql(
        """
        SELECT margin, cells, round(target, 1) AS target, fitted,
            round(largest_gap, 2) AS "largest gap in a cell"
        FROM margin_fit WHERE population_id = ? ORDER BY margin
        """,
        params=[population_id],
    ).pl()


def query_to_try(run_id: str, warehouse: Path | str) -> str:
    query = f"FROM flow_matrix WHERE run_id = '{run_id}' ORDER BY persons_per_year DESC LIMIT 10"
    return sql_command(query, warehouse)


def sql_command(query: str, warehouse: Path | str) -> str:
    command = f'worksim sql "{query}"'
    if Path(warehouse).resolve() == DEFAULT_WAREHOUSE.resolve():
        return command
    return f"{command} --warehouse {shlex.quote(str(warehouse))}"
