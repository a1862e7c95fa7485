"""The survey's matrix, from indicators and published figures that can be checked by hand."""

import polars as pl
import pytest
import warehouse_samples as samples

import warehouse
from warehouse.schema.survey import STATUSES


def published(**figures):
    named = {"indicator": list(figures), "observed": list(figures.values())}
    return pl.DataFrame(named | {"unit": "percent", "simulated": None, "source": "INSEE"})


def test_all_18_cells_stand_beside_what_is_published():
    rows = [
        (
            replication,
            f"{origin}_to_{end}_{horizon}",
            60 - 4 * gap if origin == end else 20 + 2 * gap,
        )
        for replication, gap in enumerate([-1, 1])
        for horizon in ("quarterly", "yearly")
        for origin in STATUSES
        for end in STATUSES
    ]
    run = samples.run(
        indicators=pl.DataFrame(rows, ["replication", "indicator", "value"], orient="row"),
        flow_fit=published(unemployed_to_employed_yearly=23, employed_to_inactive_yearly=4),
        validation=published(unemployed_to_inactive_yearly=17, unemployed_to_employed_yearly=1),
    )
    with warehouse.in_memory(run) as connection:
        cells = connection.sql("FROM survey_matrix").pl()
    assert cells.height == 18
    row = cells.filter(horizon_weeks=52, from_status="unemployed")
    assert row["share"].to_list() == pytest.approx([0.2, 0.6, 0.2])
    assert row["observed"].to_list() == pytest.approx([0.23, 0.6, 0.17])
    assert row["far_off"].to_list() == [False, False, True]
    # One published move is not enough to give the diagonal.
    assert cells["observed"].count() == cells["source"].count() == cells["far_off"].count() == 4
