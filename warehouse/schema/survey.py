"""The matrix of the labour force survey, simulated and published."""

from warehouse.schema.declaration import BOOLEAN, DOUBLE, INTEGER, TEXT, Column, View
from warehouse.schema.runs import RUNS

STATUSES = ("employed", "unemployed", "inactive")
FAR_OFF = 0.15

SURVEY_MATRIX = View(
    "survey_matrix",
    "People's status a quarter and a year later, beside what the labour force survey finds. "
    "It counts people, where `flow_matrix` counts moves.",
    (
        RUNS.key_column,
        Column("horizon_weeks", INTEGER, "Weeks between the two interviews: 13 or 52."),
        Column("from_status", TEXT, "employed, unemployed or inactive, at ages 15 to 64."),
        Column("to_status", TEXT, "The same at the second interview, whatever happened between."),
        Column("share", DOUBLE, "Of those in `from_status`, 0 to 1; mean over replications."),
        Column("observed", DOUBLE, "The published share; null if we have none."),
        Column("source", TEXT, "Where it was published."),
        Column("far_off", BOOLEAN, f"Whether `share` is more than {FAR_OFF:.0%} from `observed`."),
    ),
    f"""
    WITH cells AS (
        SELECT horizon_weeks, from_status, to_status,
            from_status || '_to_' || to_status || '_' || horizon AS indicator
        FROM (VALUES (13, 'quarterly'), (52, 'yearly')) AS horizons(horizon_weeks, horizon),
            unnest({list(STATUSES)}) AS origins(from_status),
            unnest({list(STATUSES)}) AS ends(to_status)
    ), published AS (
        SELECT DISTINCT ON (run_id, indicator) run_id, indicator, observed / 100 AS given, source
        FROM (SELECT *, 1 AS rank FROM flow_fit UNION ALL BY NAME FROM validation)
        ORDER BY rank NULLS LAST
    ), simulated AS (
        SELECT run_id, cells.*, avg(value) / 100 AS share
        FROM indicators JOIN cells USING (indicator) GROUP BY ALL
    ), completed AS (
        SELECT *,
            given IS NULL AND from_status = to_status AND count(given) OVER origin = 2 AS rest,
            CASE WHEN rest THEN 1 - sum(given) OVER origin ELSE given END AS observed
        FROM simulated LEFT JOIN published USING (run_id, indicator)
        WINDOW origin AS (PARTITION BY run_id, horizon_weeks, from_status)
    )
    SELECT run_id, horizon_weeks, from_status, to_status, share, observed,
        CASE WHEN rest THEN 'What the other two cells leave' ELSE source END AS source,
        abs(share - observed) > {FAR_OFF} * observed AS far_off
    FROM completed
    ORDER BY run_id, horizon_weeks, list_position({list(STATUSES)}, from_status),
        list_position({list(STATUSES)}, to_status)
    """,
)

DECLARATIONS = (SURVEY_MATRIX,)
