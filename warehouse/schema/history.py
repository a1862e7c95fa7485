"""Runs from 2014 under the law, output and population of each date, beside what was observed."""

from warehouse.schema.columns import INDICATOR
from warehouse.schema.declaration import DOUBLE, INTEGER, TEXT, Column, Table, View
from warehouse.schema.runs import RUNS

NATIONAL = ("unemployment_rate", "employment_rate", "activity_rate", "fixed_term_share")
MAIN_SCORE = "national"
CAUSE_ORDER = "cause IN ('drift', 'interactions'), cause NOT IN ('demand', 'demography'), cause"

YEAR = Column("year", INTEGER, "The calendar year.")
INTERVAL = (
    Column("ci_low", DOUBLE, "Low end of its 95% interval; null with one replication."),
    Column("ci_high", DOUBLE, "High end of that interval."),
)

HISTORY = Table(
    "history",
    "Each year and indicator of `worksim history`, in percent. Compare changes, not levels.",
    RUNS,
    (
        YEAR,
        INDICATOR,
        Column("simulated", DOUBLE, "The model's own level, mean over replications."),
        Column("observed", DOUBLE, "The published figure; null after 2019, or where we have none."),
        Column("no_change", DOUBLE, "The figure observed in 2014."),
        Column("statistical", DOUBLE, "That figure, moved by Okun's law or by the past trend."),
        Column("simulated_change", DOUBLE, "`simulated` less that of 2014, in points."),
        *INTERVAL,
        Column("observed_change", DOUBLE, "The same for `observed`."),
        Column("statistical_change", DOUBLE, "The same for `statistical`."),
        Column("source", TEXT, "Where `observed` was published."),
    ),
)

CAUSES = Table(
    "history_causes",
    "What each cause adds to `simulated_change`, from `worksim history --causes`.",
    RUNS,
    (
        YEAR,
        INDICATOR,
        Column("cause", TEXT, "demand, demography, a reform, drift, or interactions (the rest)."),
        Column("contribution", DOUBLE, "The change with that cause less the change without it."),
        *INTERVAL,
    ),
)

SCORE = View(
    "history_score",
    "The mean absolute error on changes since 2014, in points, of the model and of two rules.",
    (
        RUNS.key_column,
        Column("indicator", TEXT, f"`{MAIN_SCORE}` is the mean of {', '.join(NATIONAL)}."),
        Column("last_year", INTEGER, "Years from 2015 to this one are scored."),
        Column("model", DOUBLE, "The model's error."),
        Column("no_change", DOUBLE, "That of keeping 2014."),
        Column("statistical", DOUBLE, "That of the statistical rule."),
    ),
    f"""
    WITH scored AS (FROM history WHERE year > 2014 AND observed_change IS NOT NULL)
    SELECT run_id, indicator, max(year) AS last_year,
        avg(abs(simulated_change - observed_change)) AS model,
        avg(abs(observed_change)) AS no_change,
        avg(abs(statistical_change - observed_change)) AS statistical
    FROM (
        FROM scored UNION ALL
        SELECT * REPLACE ('{MAIN_SCORE}' AS indicator) FROM scored WHERE indicator IN {NATIONAL}
    )
    GROUP BY run_id, indicator
    """,
)

DECLARATIONS = (HISTORY, CAUSES, SCORE)
