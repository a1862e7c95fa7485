"""The command, the assets, the warehouse's views and the maps."""

from dataclasses import replace

import dagster as dg
import polars as pl
import pytest
from territory_samples import PAST, write_folder

import warehouse
from pipelines.assets import territory as assets
from pipelines.definitions import definitions
from warehouse.maps import change_map, commuting_map
from warehouse.record import given_columns
from warehouse.schema import SCHEMA


@pytest.fixture(scope="module")
def launched(tmp_path_factory):
    """As the UI launches it: on an instance that keeps history, and so gets previews."""
    folder = tmp_path_factory.mktemp("assets")
    run = {"years": 3, "replications": 2, "scenario": "factory-closure"}
    config = {
        "ops": {"territory_simulation": {"config": run}},
        "resources": {
            "warehouse": {"config": {"path": str(folder / "worksim.duckdb")}},
            "compute": {"config": {"workers": 1}},
        },
    }
    with dg.instance_for_test() as instance:
        result = definitions.resolve_job_def("territory").execute_in_process(
            config, instance=instance
        )
        outputs = map(result.output_for_node, ("territory_population", "territory_simulation"))
        yield folder / "worksim.duckdb", result, *outputs


def test_the_asset_shows_its_maps(launched):
    [made] = launched[1].asset_materializations_for_node("territory_simulation")
    for name in ("change", "commuting", "effect"):
        assert "data:image/png;base64,iVBOR" in made.metadata[f"map of {name}"].value


def test_the_stored_run_is_labelled_fictional_and_adds_up(launched):
    def rows(sql):
        return warehouse.query(launched[0], sql).rows()

    assert rows("SELECT fictional, start_year FROM territory_runs") == [(True, 2020)]
    assert rows("""
        SELECT count(*), min(births + deaths + arrivals + departures), max(births) > 0, bool_and(
            population = population_before + births - deaths + arrivals - departures)
        FROM commune_balance
    """) == [(2 * 3 * 36, 0, True, True)]
    assert rows("""
        SELECT replication, year, home, sum(persons) FROM commuting_flows GROUP BY ALL ORDER BY ALL
    """) == rows("""
        SELECT replication, year, commune, employed FROM commune_stocks WHERE employed > 0
        ORDER BY ALL
    """)


def test_the_schema_declares_every_column_that_the_territory_gives(launched):
    for name, frame in launched[-1].tables.items():
        assert set(frame.columns) == set(given_columns(SCHEMA.tables[name])), name


@pytest.mark.parametrize("table", ["commune_flows", "migration_flows"])
def test_the_balance_fails_when_one_flow_is_lost(launched, table):
    run = launched[-1]
    assert assets.communes_balance(run).passed
    flows = run.tables[table].filter(pl.col("reason").cast(pl.String) != "job_change")[1:]
    assert not assets.communes_balance(replace(run, tables={**run.tables, table: flows})).passed


def test_the_census_check_fails_on_a_spoiled_population(launched):
    built = launched[-2]
    assert assets.communes_match_the_census(built).passed
    spoiled = replace(built.territory, fit=built.territory.fit.with_columns(pl.col("fitted") + 2))
    assert not assets.communes_match_the_census(replace(built, territory=spoiled)).passed


def test_maps_colour_each_commune_and_add_up_both_ways():
    communes = pl.DataFrame(
        {"commune": ["a", "b", "c"], "name": "$x^$", "longitude": [0.0, 0.1, 0.2], "latitude": 45.0}
    ).with_columns(area_km2=9.0, outline=None, population=1, change=pl.Series([-5.0, 5, None]))
    figure = change_map(communes, "$title^$", "Percent")
    figure.draw_without_rendering()
    loss, gain, unknown = figure.axes[0].collections[0].get_facecolor()[:, :3]
    assert (loss.argmax(), gain.argmax(), len(set(unknown))) == (0, 2, 1)  # red, blue, grey

    trips = [("a", "b", 3), ("b", "a", 1), ("b", "c", 1), ("a", "a", 90), ("c", "outside", 90)]
    flows = pl.DataFrame(trips, ["home", "workplace", "persons"], orient="row")
    thin, thick = commuting_map(communes, flows, "").axes[0].collections[1].get_linewidth()
    assert (thick / thin) ** 2 == pytest.approx(4)


def test_the_command_runs_a_folder_and_lists_unmatched_codes(worksim, tmp_path):
    write_folder(tmp_path / "ain", c=PAST + "COG1999,01777,8\n")
    done = worksim("territory", "--sources", "ain", "--years", 2, "--maps", "maps")
    assert done.returncode == 0, done.stderr
    assert "c.csv: code 01777" in done.stderr
    assert "FICTIONAL" not in done.stdout
    assert sorted(path.name for path in (tmp_path / "maps").iterdir()) == [
        "change.png",
        "commuting.png",
    ]
    start = "SELECT commune, population FROM commune_stocks WHERE year = 0 ORDER BY 1 LIMIT 2"
    assert warehouse.query(tmp_path / "worksim.duckdb", start).rows() == [
        ("01001", 1200),
        ("01002", 300),
    ]


def test_an_option_before_a_subcommand_is_not_ignored(worksim):
    done = worksim("territory", "--sources", "ain", "hindcast")
    assert done.returncode == 2
    assert "--sources after" in done.stderr
