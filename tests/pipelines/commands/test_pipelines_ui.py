"""The Dagster UI in a real browser."""

import re
import signal
import socket
import subprocess
import sys
from urllib.parse import urljoin

import pytest

import warehouse

LONGEST_WAIT_MS = 300_000


@pytest.fixture
def ui(page, tmp_path):
    """The address of `worksim ui`, started in a folder whose own files have our packages' names."""
    (tmp_path / "sources").mkdir()
    (tmp_path / "population.py").write_text("raise SystemExit('a script of the user')")
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    command = [sys.executable, "-P", "-m", "pipelines", "ui", "--port", str(port)]
    command += ["--warmup", "2", "--weeks", "4", "--pairs", "2", "--workers", "1"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as server:
        try:
            said = []
            for line in server.stderr:
                said.append(line)
                if line.startswith("Open"):
                    break
            assert said[-1].startswith("Open"), said
            yield f"http://127.0.0.1:{port}"
        finally:
            server.send_signal(signal.SIGTERM)
            server.communicate()


def pick(page, *choices):
    for choice in choices:
        page.get_by_text("Select a partition").first.click()
        page.get_by_role("textbox", name="Filter partitions").last.fill(choice)
        page.get_by_role("menuitem", name=f"{choice} {choice}", exact=True).click()
        page.get_by_text("Launch runs to").click()


def outcome(page):
    return page.get_by_text(re.compile("^(Success|Failure|Failed)$")).first.inner_text()


def launch(page):
    page.get_by_role("button", name="Launch 1 run").click()
    page.goto(
        urljoin(page.url, page.get_by_role("link", name="View", exact=True).get_attribute("href"))
    )
    assert outcome(page) == "Success"


def launch_form(page, ui, job, settings):
    page.goto(f"{ui}/locations/worksim/jobs/{job}/playground")
    page.locator(".CodeMirror", has_text="resources").click()
    page.keyboard.press("ControlOrMeta+A")
    page.keyboard.insert_text(settings)
    page.get_by_role("button", name="Launch Run").click()
    page.get_by_role("button", name="Confirm").click()  # that it names no partition
    page.wait_for_url("**/runs/*")
    return outcome(page)


@pytest.mark.browser
def test_a_user_runs_everything_regenerates_compares_and_opens_the_report(ui, page, tmp_path):
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    page.set_default_timeout(LONGEST_WAIT_MS)

    page.goto(f"{ui}/asset-groups")
    page.get_by_role("button", name="Materialize all").click()
    page.get_by_role("button", name="Add a partition").click()
    page.get_by_role("dialog").last.get_by_role("textbox").fill("1/9000")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("button", name="Save").wait_for(state="detached")
    pick(page, "1/9000", "reference")
    launch(page)
    for job, scenario in (("build_population", "reference"), ("compare", "no-ftc")):
        page.goto(f"{ui}/locations/worksim/jobs/{job}")
        page.get_by_role("button", name="Materialize all").click()
        pick(page, "1/1000", scenario)
        launch(page)

    def stored(sql):
        return warehouse.query(tmp_path / "worksim.duckdb", sql).rows()

    assert stored("SELECT scale FROM populations ORDER BY scale") == [(1000,), (9000,)]
    assert stored("SELECT scale, scenario FROM runs") == [(9000, "reference")]
    assert stored("SELECT scale, scenario FROM comparisons NATURAL JOIN compared_scenarios") == [
        (1000, "no-ftc")
    ]

    page.goto(f"{ui}/assets/flow_matrix")
    page.get_by_role("row", name="preview").get_by_text("Show Markdown").click()
    matrix = page.get_by_alt_text("Gross flows")
    matrix.evaluate("image => image.decode()")
    box, dialog = matrix.bounding_box(), page.get_by_role("dialog").last.bounding_box()
    assert box["x"] + box["width"] <= dialog["x"] + dialog["width"] <= 1440

    mistake = "ops: {simulation: {config: {scenario: el-komri}}}"
    assert launch_form(page, ui, "run", mistake) == "Failure"
    page.get_by_text("Did you mean el-khomri").wait_for()
    assert page.get_by_text("STEP_START").count() == 0

    # A form that names no partition and no scale stays on the last population.
    assert (
        launch_form(page, ui, "build_population", "ops: {population: {config: {seed: 7}}}")
        == "Success"
    )
    assert stored("SELECT scale FROM populations WHERE seed = 7") == [(1000,)]

    page.goto(f"{ui}/assets/report")
    page.goto(page.get_by_role("link", name="Open the report").get_attribute("href"))
    assert page.locator("section").first.get_attribute("id") == "comparison"
    assert "Scale 1/1000, seed 0" in page.locator("#summary p", has_text="no-ftc").inner_text()
    assert all(url.startswith(("http://127.0.0.1:", "data:", "blob:")) for url in requested)


def test_a_port_that_is_taken_is_refused(worksim):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        refused = worksim("ui", "--port", taken.getsockname()[1])
    assert refused.returncode == 2
    assert "Choose another" in refused.stderr
