"""An experiment at a glance, for the terminal and for the UI's previews."""

from collections.abc import Sequence
from pathlib import Path

import polars as pl
from duckdb import DuckDBPyConnection

from pipelines.summaries import run_summary
from warehouse import dates

HEADLINES = (
    "unemployment_rate",
    "unemployment_rate_15_24",
    "unemployment_rate_25_49",
    "unemployment_rate_50_64",
    "unemployment_rate_women",
    "unemployment_rate_men",
    "unemployment_rate_blue_collar",
    "unemployment_rate_middle",
    "unemployment_rate_manager",
    "activity_rate",
    "employed",
    "ftc_share",
    "ftc_mean_weeks",
    "oec_median_years",
    "entry_rate_oec",
    "entry_rate_ftc",
    "exit_rate_economic_dismissal",
    "mean_wage",
    "mean_utility",
    "firm_profit",
    "public_spending",
    "public_receipts",
    "net_cost_per_job_created",
)
SWEEP_STOCKS = ("unemployment_rate", "activity_rate", "employment_rate", "ftc_share")
SWEEP_HIRES = ("entry_rate_oec", "entry_rate_ftc", "ftc_hires_one_week_share")
DRIVERS_SHOWN = 3


def protocol(connection: DuckDBPyConnection, key: str) -> str:
    [(reference, scale, seed, replications, warmup, weeks, as_of)] = connection.execute(
        "SELECT reference_scenario, scale, seed, replications, warmup_weeks, weeks, as_of "
        "FROM comparisons WHERE comparison_id = ?",
        [key],
    ).fetchall()
    return (
        f"{key}: against {reference}, scale 1/{scale:g}, seed {seed}, "
        f"{replications} pairs, means over {weeks} weeks after {warmup} of warm-up."
    ) + dates.starting_point(as_of)


def amendments(connection: DuckDBPyConnection, key: str, scenario: str) -> list[str]:
    query = "SELECT settings FROM comparisons WHERE comparison_id = ?"
    [(settings,)] = connection.execute(query, [key]).fetchall()
    return dates.amendments(settings, scenario)


def headline_effects(connection: DuckDBPyConnection, key: str, scenario: str) -> pl.DataFrame:
    """Means over the whole period, beside the difference in its first and last years."""
    return connection.sql(
        """
        WITH own AS (FROM effects WHERE comparison_id = $key AND scenario = $scenario)
        SELECT whole.indicator,
            printf('%.2f', whole.reference) AS reference, printf('%.2f', whole.variant) AS variant,
            printf('%+.2f', whole.difference) AS difference,
            printf('%+.2f to %+.2f', whole.ci_low, whole.ci_high) AS "95% interval",
            if(whole.p_value < 0.001, '<0.001', printf('%.3f', whole.p_value)) AS p,
            printf('%+.2f', first.difference) AS "first year",
            printf('%+.2f', last.difference) AS "last year", whole.unit
        FROM own AS whole
        LEFT JOIN own AS first ON first.indicator = whole.indicator AND first.year = 1
        LEFT JOIN (FROM own WHERE year = (SELECT max(year) FROM own)) AS last
            ON last.indicator = whole.indicator
        WHERE whole.year IS NULL AND list_contains($names, whole.indicator)
        ORDER BY list_position($names, whole.indicator)
        """,
        params={"key": key, "scenario": scenario, "names": list(HEADLINES)},
    ).pl()


def by_period(connection: DuckDBPyConnection, key: str, scenario: str) -> pl.DataFrame:
    """Unemployment by age over each span of years that the scenario names."""
    return connection.sql(
        """
        SELECT printf('%s, years %d to %d', period, first_year, last_year) AS period,
            coalesce(age_group, 'all') AS ages,
            printf('%.2f', reference) AS reference, printf('%.2f', variant) AS variant,
            printf('%+.2f', difference) AS difference,
            printf('%+.2f to %+.2f', ci_low, ci_high) AS "95% interval"
        FROM period_effects
        WHERE comparison_id = $key AND scenario = $scenario AND measure = 'unemployment_rate'
            AND sex IS NULL AND occupation IS NULL
        ORDER BY first_year, last_year, period, age_group NULLS FIRST
        """,
        params={"key": key, "scenario": scenario},
    ).pl()


def sweep_curve(
    connection: DuckDBPyConnection, key: str, names: Sequence[str] = SWEEP_STOCKS
) -> pl.DataFrame:
    """For each level: the indicator, then its difference from the reference and the margin."""
    cells = connection.sql(
        """
        SELECT scenario AS level, indicator, printf('%.2f (%+.2f', variant, difference)
            || coalesce(printf(' +/- %.2f', ci_high - difference), '') || ')' AS cell
        FROM effects JOIN compared_scenarios USING (comparison_id, scenario)
        WHERE comparison_id = $key AND year IS NULL AND list_contains($names, indicator)
        ORDER BY swept_value, list_position($names, indicator)
        """,
        params={"key": key, "names": list(names)},
    ).pl()
    return cells.pivot("indicator", index="level", values="cell")


def drivers(connection: DuckDBPyConnection, key: str) -> pl.DataFrame:
    """The strongest factors behind each headline indicator, beside what chance alone does."""
    return connection.sql(
        """
        WITH own AS (FROM sensitivities WHERE screening_id = $key)
        SELECT indicator, own.parameter, own.mu_star, own.mu, own.sigma,
            chance.mu_star AS "mu_star of chance"
        FROM own JOIN (FROM own WHERE low IS NULL) AS chance USING (indicator)
        WHERE own.low IS NOT NULL AND list_contains($names, indicator)
        QUALIFY row_number() OVER (
            PARTITION BY indicator ORDER BY own.mu_star DESC, own.parameter
        ) <= $shown
        ORDER BY list_position($names, indicator), own.mu_star DESC, own.parameter
        """,
        params={"key": key, "names": list(run_summary.HEADLINES), "shown": DRIVERS_SHOWN},
    ).pl()


def query_to_try(key: str, warehouse: Path | str) -> str:
    query = (
        f"FROM flow_effects WHERE comparison_id = '{key}' ORDER BY abs(difference) DESC LIMIT 10"
    )
    return run_summary.sql_command(query, warehouse)
