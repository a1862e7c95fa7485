"""What the spells say: how long states last, where a cohort goes, and what an FTC leads to."""

from warehouse.schema.columns import OCCUPATION, REPLICATION, SEX, STATE
from warehouse.schema.declaration import INTEGER, Column, Macro, View
from warehouse.schema.queries import EMPLOYED, GROUP, IN_GROUP, REFUSE_BAD_GROUP, STATES
from warehouse.schema.runs import RUNS, STOCK_WEEK

_LIVED = tuple(state for state in STATES if state != "outside")
_NO_SUCH_STATE = f"A state is one of {', '.join(_LIVED)}"
_AGE_BAND = "(age // 5 * 5)::VARCHAR AS age_band"  # All that IN_GROUP reads of a band.


def _checked(query: str, *, refused: str, message: str, order: str) -> str:
    """The query's rows, or an error for a wrong group or if the condition `refused` holds."""
    return f"""
        SELECT * EXCLUDE run_id FROM (
            FROM ({query})
            UNION ALL BY NAME {REFUSE_BAD_GROUP}
            UNION ALL BY NAME
            SELECT NULL::VARCHAR AS run_id
            WHERE CASE WHEN {refused} THEN error('{message}') ELSE false END
        )
        ORDER BY {order}
    """


CAREER_WEEKS = View(
    "career_weeks",
    "The state of each followed person at the end of each week, until they die or turn 65.",
    (
        RUNS.key_column,
        REPLICATION,
        Column("individual_id", INTEGER, "The person followed."),
        STOCK_WEEK,
        STATE,
        Column("start_week", INTEGER, "The week in which the spell began; 0 if it was earlier."),
        SEX,
        Column("age", INTEGER, "Age when the spell was first seen."),
        OCCUPATION,
    ),
    """
    SELECT run_id, replication, individual_id,
        unnest(range(start_week, coalesce(end_week, weeks + 1)))::INTEGER AS week,
        state, start_week, spells.sex, age, spells.occupation
    FROM spells JOIN runs USING (run_id)
    """,
)

# An internal promotion begins a row of `spells`, but the contract goes on.
_CONTRACTS_AND_STAYS = f"""
    numbered AS (
        SELECT *, count(*) FILTER (start_reason IS DISTINCT FROM 'internal_promotion') OVER (
            PARTITION BY replication, individual_id ORDER BY start_week, end_week NULLS LAST
            ROWS UNBOUNDED PRECEDING
        ) AS stay
        FROM spells WHERE run_id = run AND state = in_state
    ), whole AS (
        SELECT * REPLACE (
            max(coalesce(end_week, weeks + 1))
                OVER (PARTITION BY replication, individual_id, stay) AS end_week
        ), {_AGE_BAND}
        FROM numbered JOIN (SELECT run_id, weeks FROM runs) USING (run_id)
    ), stays AS (
        SELECT cell.individual_id, least(cell.end_week, cell.weeks) - cell.start_week AS lasted,
            next.state IS NOT NULL AS ended, coalesce(next.state IN {EMPLOYED}, false) AS in_work
        FROM whole AS cell
        LEFT JOIN (FROM spells WHERE end_week IS DISTINCT FROM start_week) AS next
            ON (next.run_id, next.replication, next.individual_id, next.start_week)
                = (cell.run_id, cell.replication, cell.individual_id, cell.end_week)
        WHERE {IN_GROUP} AND NOT cell.left_censored AND cell.start_reason <> 'internal_promotion'
    )
"""

SURVIVAL = Macro(
    "survival",
    "Kaplan-Meier survival in a state, for stays that begin in the measured weeks. For each "
    "number of `weeks`: stays `at_risk` and `ended`, the share `surviving` beyond it with its "
    "`standard_error` (clustered by person), and the share that has `left_for_a_job` by then. "
    "The end of the run, dying and turning 65 censor a stay.",
    f"run, in_state, {GROUP}",
    _checked(
        f"""
        WITH {_CONTRACTS_AND_STAYS}, exposure AS (
            SELECT individual_id, weeks, count(*) FILTER (lasted >= weeks) AS at_risk,
                count(*) FILTER (ended AND lasted = weeks) AS ended,
                count(*) FILTER (in_work AND lasted = weeks) AS in_work
            FROM stays, (SELECT unnest(range(max(lasted) + 1)) AS weeks FROM stays)
            GROUP BY ALL
        ), totals AS (
            SELECT weeks, sum(at_risk)::BIGINT AS at_risk, sum(ended)::BIGINT AS ended,
                sum(in_work) AS in_work
            FROM exposure GROUP BY weeks
        ), curve AS (
            SELECT *, product(1 - ended / at_risk) OVER (ORDER BY weeks) AS surviving FROM totals
        ), steps AS (
            SELECT *, lag(surviving, 1, 1) OVER (ORDER BY weeks) * in_work / at_risk AS hired
            FROM curve
        ), influence AS (
            SELECT weeks, sum(
                (own.ended - own.at_risk * total.ended / total.at_risk)
                / greatest(total.at_risk - total.ended, 1)
            ) OVER (PARTITION BY individual_id ORDER BY weeks) AS on_log_survival
            FROM exposure AS own JOIN totals AS total USING (weeks)
        )
        SELECT weeks, at_risk, ended, surviving, surviving * spread AS standard_error,
            sum(hired) OVER (ORDER BY weeks) AS left_for_a_job
        FROM steps
        JOIN (SELECT weeks, sqrt(sum(on_log_survival ** 2)) AS spread FROM influence GROUP BY weeks)
            USING (weeks)
        """,
        refused=f"coalesce(in_state NOT IN {_LIVED}, true)",
        message=_NO_SUCH_STATE,
        order="weeks",
    ),
)

COHORT = Macro(
    "cohort",
    "Where a group of followed people, chosen as they were in week 0, is in each `week`: "
    "`agents` over all replications, and their `share` (0 to 1), in each `state`.",
    f"run, first_state := NULL, {GROUP}",
    _checked(
        f"""
        WITH members AS (
            SELECT cell.run_id, cell.replication, cell.individual_id
            FROM (SELECT *, {_AGE_BAND} FROM spells WHERE left_censored) AS cell
            WHERE {IN_GROUP} AND cell.state = coalesce(first_state, cell.state)
        ), seen AS (
            SELECT week, coalesce(state, 'outside') AS state, count(*) AS agents
            FROM members
            JOIN (SELECT run_id, unnest(range(weeks + 1))::INTEGER AS week FROM runs) USING (run_id)
            LEFT JOIN (FROM career_weeks WHERE run_id = run)
                USING (run_id, replication, individual_id, week)
            GROUP BY ALL
        )
        SELECT *, agents / sum(agents) OVER (PARTITION BY week) AS share FROM seen
        """,
        refused=f"first_state NOT IN {_LIVED}",
        message=_NO_SUCH_STATE,
        order=f"week, list_position({list(STATES)}, state)",
    ),
)

# Each week in which someone who was unemployed a week before takes an FTC, or stays unemployed.
_CHOICES = f"""
    lives AS MATERIALIZED (SELECT *, {_AGE_BAND} FROM career_weeks WHERE run_id = run),
    choices AS (
        SELECT cell.individual_id, now.state = 'ftc' AS took, later.state AS outcome,
            (
                cell.sex, cell.occupation, cell.age >= 25, cell.age >= 50, CASE
                    WHEN cell.start_week = 0 THEN 'since the warm-up'
                    WHEN now.week - cell.start_week <= 4 THEN 'a month'
                    WHEN now.week - cell.start_week <= 26 THEN 'half a year'
                    ELSE 'longer'
                END
            )::VARCHAR AS stratum
        FROM lives AS cell
        JOIN lives AS now USING (replication, individual_id)
        JOIN lives AS later USING (replication, individual_id)
        WHERE {IN_GROUP} AND cell.state = 'unemployed' AND now.state IN ('ftc', 'unemployed')
            AND now.week = cell.week + 1 AND later.week = now.week + horizon
    )
"""

STEPPING_STONE = Macro(
    "stepping_stone",
    "The share (0 to 1) in each `state`, `horizon` weeks later, of unemployed people who "
    "`took_ftc` and of alike ones who `kept_searching` that week; the `difference`, its "
    "`standard_error` (clustered by person), the `hires` compared and the `people` hired.",
    f"run, horizon := 52, {GROUP}",
    _checked(
        f"""
        WITH {_CHOICES}, outcomes AS (
            SELECT individual_id, took, stratum, state, (outcome = state)::INTEGER AS there
            FROM choices, (SELECT unnest({list(_LIVED)}) AS state)
        ), strata AS (
            SELECT state, stratum, avg(there) FILTER (NOT took) AS expected,
                count(*) FILTER (took) / count(*) FILTER (NOT took) AS weight
            FROM outcomes GROUP BY ALL
            HAVING bool_or(took) AND NOT bool_and(took)
        ), means AS (
            SELECT state, avg(there) AS took_ftc, avg(expected) AS kept_searching,
                avg(there - expected) AS difference,
                count(*) AS hires, count(DISTINCT individual_id) AS people
            FROM outcomes JOIN strata USING (state, stratum) WHERE took GROUP BY state
        ), influence AS (
            SELECT state, individual_id,
                sum(CASE
                    WHEN took THEN there - expected - difference ELSE weight * (expected - there)
                END / hires) AS on_difference
            FROM outcomes JOIN strata USING (state, stratum) JOIN means USING (state)
            GROUP BY ALL
        )
        SELECT state, took_ftc, kept_searching, difference, standard_error, hires, people
        FROM means
        JOIN (
            SELECT state, sqrt(sum(on_difference ** 2)) AS standard_error
            FROM influence GROUP BY state
        ) USING (state)
        """,
        refused="horizon < 1 OR horizon >= (SELECT max(weeks) FROM runs WHERE run_id = run)",
        message="horizon is at least 1, and less than the measured weeks of the run",
        order=f"list_position({list(STATES)}, state)",
    ),
)

DECLARATIONS = (CAREER_WEEKS, SURVIVAL, COHORT, STEPPING_STONE)
