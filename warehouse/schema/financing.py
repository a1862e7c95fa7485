"""The rates at which scenarios pay for themselves."""

from warehouse.schema.declaration import DOUBLE, INTEGER, TEXT, Column, Table
from warehouse.schema.experiments import COMPARISONS
from warehouse.schema.runs import RUNS

_COLUMNS = (
    Column("scenario", TEXT, "The scenario that is financed."),
    Column("instrument", TEXT, "employer_contribution_rate or income_tax_rate."),
    Column("first_week", INTEGER, "The measured week from which `rate` holds."),
    Column("rate_before", DOUBLE, "Its value until then."),
    Column("rate", DOUBLE, "Its value in every replication, found by a pilot."),
    Column("margin", DOUBLE, "Half the width of the 95% interval that the pilot's chance leaves."),
    Column("pilot_pairs", INTEGER, "Pairs of runs on which the pilot settled it."),
)
_COMMENT = "The rate that brings the net cost of a {}'s scenario to zero, if it has `financed_by`."

DECLARATIONS = (
    Table("run_financing", _COMMENT.format("run"), RUNS, _COLUMNS),
    Table("comparison_financing", _COMMENT.format("comparison"), COMPARISONS, _COLUMNS),
)
