"""The Dagster UI in a real browser."""

import re
import signal
import socket
import subprocess
import sys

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


@pytest.mark.browser
def test_a_run_launched_from_the_form_reaches_the_warehouse(ui, page, tmp_path):
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    page.set_default_timeout(LONGEST_WAIT_MS)
    page.goto(f"{ui}/locations/worksim/jobs/run/playground")
    page.locator(".CodeMirror", has_text="scale").click()
    page.keyboard.press("ControlOrMeta+A")
    page.keyboard.insert_text(
        "ops: {population: {config: {scale: 9000, seed: 7}}, simulation: {config: {weeks: 5}}}"
    )
    page.get_by_role("button", name="Launch Run").click()
    page.wait_for_url("**/runs/*")
    outcome = page.get_by_text(re.compile("^(Success|Failure|Failed)$"))
    assert outcome.first.inner_text() == "Success"

    stored = warehouse.query(tmp_path / "worksim.duckdb", "SELECT scale, seed, weeks FROM runs")
    assert stored.rows() == [(9000, 7, 5)]
    page.goto(f"{ui}/assets/population")
    page.get_by_role("row", name="pyramid").get_by_text("Show Markdown").click()
    assert page.get_by_alt_text("Age pyramid").evaluate("image => image.naturalWidth") > 0
    assert all(url.startswith((ui, "data:", "blob:")) for url in requested)


def test_a_port_that_is_taken_is_refused(worksim):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        refused = worksim("ui", "--port", taken.getsockname()[1])
    assert refused.returncode == 2
    assert "Choose another" in refused.stderr
