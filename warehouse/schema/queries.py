"""Views and macros that answer the usual questions about a run."""

from warehouse.schema.columns import FROM_STATE, TO_STATE
from warehouse.schema.declaration import DOUBLE, Column, Macro, View
from warehouse.schema.runs import RUNS

WEEKS_PER_YEAR = 52


def _matrix(group: str) -> str:
    """Yearly moves, and their rate, of the people for whom the condition `group` holds."""
    return f"""
        WITH moves AS (
            SELECT run_id, from_state, to_state, sum(agents) AS agents
            FROM flows
            WHERE ({group}) AND NOT (from_state = to_state AND age_band <> to_age_band)
            GROUP BY ALL
        ), exposure AS (
            SELECT run_id, state AS from_state, sum(agents) AS agent_weeks
            FROM stocks JOIN runs USING (run_id)
            WHERE ({group}) AND week < weeks
            GROUP BY ALL
        )
        SELECT run_id, from_state, to_state,
            agents * scale * {WEEKS_PER_YEAR} / (weeks * replications) AS persons_per_year,
            agents * {WEEKS_PER_YEAR} / agent_weeks AS rate
        FROM moves JOIN runs USING (run_id) LEFT JOIN exposure USING (run_id, from_state)
    """


LATEST_RUN = Macro(
    "latest_run",
    "The `run_id` of the run that was last asked for.",
    "",
    "SELECT arg_max(run_id, requested_at) FROM runs",
    scalar=True,
)

FLOW_MATRIX = View(
    "flow_matrix",
    "Gross flows between states: every move, mean over replications. Growing older within a "
    "state is left out.",
    (
        RUNS.key_column,
        FROM_STATE,
        TO_STATE,
        Column("persons_per_year", DOUBLE, "Moves a year. One person can make several."),
        Column("rate", DOUBLE, "Moves a year for each person in `from_state`; can exceed 1."),
    ),
    _matrix("true"),
)

DECLARATIONS = (LATEST_RUN, FLOW_MATRIX)
