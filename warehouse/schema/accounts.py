"""The stock-flow identity, as views that list where it fails."""

from warehouse.schema.columns import AGE_BAND, CONTRACT, OCCUPATION, REPLICATION, SEX, STATE
from warehouse.schema.declaration import BIGINT, Column, View
from warehouse.schema.runs import FLOW_WEEK, JOB_STATUS, RUNS


def _imbalances(
    name: str,
    cell: tuple[Column, ...],
    *,
    stocks: str,
    flows: str,
    origin: str,
    destination: str,
    beyond: str,
) -> View:
    """The last column of `cell` is the state; no stock is kept of the state `beyond`."""
    names = ", ".join(column.name for column in cell)
    return View(
        name,
        f"Cells and weeks in which `{stocks}` and `{flows}` disagree. Empty for a sound run.",
        (
            RUNS.key_column,
            REPLICATION,
            FLOW_WEEK,
            *cell,
            Column("gap", BIGINT, "Change in stock, less inflows, plus outflows, in agents."),
        ),
        f"""
        SELECT run_id, replication, week, {names}, sum(agents)::BIGINT AS gap
        FROM (
            SELECT run_id, replication, week, {names}, agents FROM {stocks} WHERE week > 0
            UNION ALL
            SELECT run_id, replication, week + 1, {names}, -agents
            FROM {stocks} JOIN (SELECT run_id, weeks FROM runs) USING (run_id) WHERE week < weeks
            UNION ALL
            SELECT run_id, replication, week, {destination}, -agents FROM {flows}
            UNION ALL
            SELECT run_id, replication, week, {origin}, agents FROM {flows}
        )
        WHERE {cell[-1].name} IS DISTINCT FROM '{beyond}'
        GROUP BY ALL
        HAVING gap <> 0
        """,
    )


WORKER_IMBALANCES = _imbalances(
    "worker_imbalances",
    (SEX, AGE_BAND, OCCUPATION, STATE),
    stocks="stocks",
    flows="flows",
    origin="sex, age_band, occupation, from_state",
    destination="sex, to_age_band, to_occupation, to_state",
    beyond="outside",
)

JOB_IMBALANCES = _imbalances(
    "job_imbalances",
    (OCCUPATION, CONTRACT, JOB_STATUS),
    stocks="job_stocks",
    flows="job_flows",
    origin="occupation, contract, from_status",
    destination="occupation, to_contract, to_status",
    beyond="none",
)

DECLARATIONS = (WORKER_IMBALANCES, JOB_IMBALANCES)
