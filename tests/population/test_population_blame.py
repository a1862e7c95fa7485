"""When tables disagree, the user's file is named, and not the embedded one that it contradicts."""

import polars as pl
import pytest
from population_samples import edited, embedded

from population import build_population, with_reconciliation_warnings
from sources import export_tables, load_sources
from sources.errors import InputError


def supplied(folder, table, frame):
    frame.write_csv(folder / f"{table} mine.csv")
    return load_sources(folder)


@pytest.mark.parametrize(
    ("table", "column", "factor", "message"),
    [
        ("population_by_age", "persons", 0.3, "(?s)households_by_type is embedded.*another size"),
        ("activity_rates", "percent", 0.35, "public_employment and employment_figures are embed"),
    ],
)
def test_an_error_starts_with_the_one_file_that_was_changed(
    tmp_path, table, column, factor, message
):
    export_tables(tmp_path)
    sources = supplied(tmp_path, table, edited(table, column, pl.col(column) * factor))
    with pytest.raises(InputError, match=message) as refusal:
        build_population(sources, 4700, 0)
    assert str(refusal.value).startswith(f"{table} mine.csv cannot be fitted")


def test_a_figure_that_is_moved_far_is_named_with_what_prevailed(tmp_path):
    sizes = embedded()["households_by_size"].with_columns(percent=pl.Series([24, 39, 16, 15, 5, 1]))
    sources = with_reconciliation_warnings(supplied(tmp_path, "households_by_size", sizes))
    (warning,) = sources.warnings
    alone = 100 * (4_296_255 + 5_763_813) / embedded()["households_by_type"]["households"].sum()
    assert f"mine.csv, line 2: for percent of size 1, 24 becomes {alone:.2f}" in warning
    assert "households_by_type (embedded) prevails" in warning
    assert sources.provenance()["warnings"].drop_nulls().to_list() == [warning]


@pytest.mark.parametrize(("factor", "warned"), [(1.08, False), (1.2, True)])
def test_a_file_that_moves_an_embedded_table_far_is_named(tmp_path, factor, warned):
    pyramid = edited("population_by_age", "persons", pl.col("persons") * factor)
    sources = with_reconciliation_warnings(supplied(tmp_path, "population_by_age", pyramid))
    start = "population_by_age mine.csv is far from households_by_type (embedded)"
    assert any(warning.startswith(start) for warning in sources.warnings) == warned
    assert bool(sources.warnings) == warned


def test_a_fall_in_births_draws_no_warning(tmp_path):
    fewer = pl.col("persons") * pl.when(pl.col("age") < 3).then(0.85).otherwise(1.02)
    sources = supplied(tmp_path, "population_by_age", edited("population_by_age", "persons", fewer))
    assert not with_reconciliation_warnings(sources).warnings


def test_the_users_own_children_are_still_named_when_moved_far(tmp_path):
    more = pl.col("persons") * pl.when(age_min=0).then(1.2).otherwise(1)
    children = edited("children_of_couples", "persons", more)
    sources = supplied(tmp_path, "children_of_couples", children)
    (warning,) = with_reconciliation_warnings(sources).warnings
    assert warning.startswith("children_of_couples mine.csv, line 2")
