"""The parameters and the law behind a result, each with its meaning and its origin."""

from warehouse.schema.columns import UNIT
from warehouse.schema.declaration import DOUBLE, TEXT, Column, Table
from warehouse.schema.experiments import COMPARISONS
from warehouse.schema.runs import RUNS

_COLUMNS = (
    Column("name", TEXT, "As `--set` and scenario files spell it."),
    Column("value", DOUBLE, "Its value through the warm-up; null for a list."),
    Column("value_list", f"{DOUBLE}[]", "The values of a list, such as a scale by seniority."),
    UNIT,
    Column("description", TEXT, "What it means."),
    Column("status", TEXT, "law, published, calibrated, assumption; `changed` if not the default."),
    Column("source", TEXT, "Where a legal value is stated, unless it was changed."),
)
_COMMENT = "Each parameter and legal value from which a {} starts, before any scenario's changes."

DECLARATIONS = (
    Table("run_values", _COMMENT.format("run"), RUNS, _COLUMNS),
    Table("comparison_values", _COMMENT.format("comparison"), COMPARISONS, _COLUMNS),
)
