"""The UI's history, queue and link, without a browser."""

import subprocess
import sys
from http.client import HTTPConnection

import dagster as dg
import pytest
from typer.testing import CliRunner

from pipelines.assets.cases import Case
from pipelines.cli import app
from pipelines.definitions import definitions
from pipelines.ui import history, home, report_link
from pipelines.ui.queue import _give_a_partition, first_mistake

WAITING_RUN = """
import sys, dagster as dg

@dg.op
def wait():
    print(flush=True)
    input()

@dg.job
def long():
    wait()

long.execute_in_process(instance=dg.DagsterInstance.from_config(sys.argv[1]))
"""


def build(path, scale):
    arguments = ["population", "--scale", scale, "--warehouse", str(path)]
    CliRunner().invoke(app, arguments, catch_exceptions=False)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("ui") / "worksim.duckdb"
    build(path, "20000")
    (home.home_of(path) / history.INBOX / "0.gz").write_text("damaged")
    home.prepare(home.home_of(path))
    return path


@pytest.fixture
def instance(path):
    with dg.DagsterInstance.from_config(str(home.home_of(path))) as instance:
        yield instance


def test_a_command_appears_once_under_its_scale_even_after_a_damaged_one(path, instance):
    assert history.take_in_commands(instance) == 0
    [run] = instance.get_runs(dg.RunsFilter(job_name="command_line"))
    assert run.is_success
    assert Case.of(run) == Case(20000, "reference")
    assert instance.get_materialized_partitions(dg.AssetKey("firms")) == {"1/20000|reference"}
    made = instance.get_latest_materialization_event(dg.AssetKey("firms")).asset_materialization
    assert made.tags["dagster/input_event_pointer/population"].isdigit()
    assert instance.all_logs(run.run_id, dg.DagsterEventType.ASSET_CHECK_EVALUATION)


def test_a_killed_run_is_failed_when_the_ui_starts_and_a_living_one_is_not(path, instance):
    command = [sys.executable, "-c", WAITING_RUN, home.home_of(path)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        statuses = []
        for _ in range(2):
            home.prepare(home.home_of(path))
            statuses += [
                run.status.name for run in instance.get_runs(dg.RunsFilter(job_name="long"))
            ]
            process.kill()
            process.wait()
    assert statuses == ["STARTED", "FAILURE"]


@pytest.mark.parametrize(
    ("job", "case", "asset", "form", "said"),
    [
        ("run", "1/9000|no-ftc", "simulation", {"scenario": "no-ftc"}, None),
        ("run", "big|reference", "simulation", {}, "The scale 'big' is not understood"),
        ("run", "1/9000|reference", "population", {"scale": 10}, "1/9000 and the form 1/10"),
        ("run", "1/9000|reference", "simulation", {"scenario": "no-ftc"}, "partition 'custom'"),
        ("run", "custom|custom", "population", {"seed": -1}, "`seed` is -1"),
        ("run", "custom|custom", "sources", {"directory": "absent"}, "absent"),
        ("compare", "custom|custom", "comparison", {"scenarios": ["noftc"]}, "Did you mean no-ftc"),
        ("run_history", "custom|custom", "history", {"until": 2031}, "from 2014 to 2024"),
        ("compare", "1/9000|reference", "comparison", {"example": "no-ftc"}, "pick a reform"),
    ],
)
def test_a_mistake_is_found_at_launch(instance, job, case, asset, form, said):
    instance.add_dynamic_partitions("scale", [case.partition("|")[0]])
    run = instance.create_run_for_job(
        definitions.resolve_job_def(job),
        run_config={"ops": {asset: {"config": form}}},
        tags={"dagster/partition": case},
    )
    mistake = first_mistake(run, instance)
    assert mistake is None if said is None else said in mistake


@pytest.mark.parametrize(("job", "given"), [("run", "custom|custom"), ("write_report", None)])
def test_a_launch_without_a_partition_gets_one_if_it_needs_one(instance, job, given):
    run = instance.create_run_for_job(definitions.resolve_job_def(job))
    _give_a_partition(run._replace(tags={}), instance)
    assert instance.get_run_by_id(run.run_id).tags.get("dagster/partition") == given


def test_the_link_follows_the_warehouse_and_answers_only_to_this_machine(tmp_path):
    path = tmp_path / "worksim.duckdb"
    server = report_link.serve(report_link.LatestReport(path, tmp_path / "report.html"), 0)

    def get(address="/", **headers):
        connection = HTTPConnection(*server.server_address)
        connection.request("GET", address, headers=headers)
        return connection.getresponse().read().decode()

    try:
        assert "There is no warehouse" in get()
        for scale in ("20000", "30000"):
            build(path, scale)
            assert f"Scale 1/{scale}" in get()
        assert "404" in get("/worksim.duckdb")
        assert "404" in get(Host="elsewhere.invalid")
    finally:
        server.shutdown()
        server.server_close()
