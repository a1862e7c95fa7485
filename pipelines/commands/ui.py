"""`worksim ui`: the Dagster UI, on loopback."""

import json
import os
import runpy
import signal
import socket
import sys
import threading
import time
import warnings
from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer

from pipelines import console, identity, options
from warehouse import check_usable
from warehouse.connection import beside

LOOPBACK = "127.0.0.1"
POLL_SECONDS = 0.3


def ui(
    port: Annotated[int, typer.Option(min=1, max=65535, help="The port to serve on.")] = 3000,
    sources: options.SourcesFolder = None,
    year: options.Year = None,
    warehouse: options.Warehouse = options.DEFAULT_WAREHOUSE,
) -> None:
    """Serve the Dagster UI, to this machine only. The options become the launch form's defaults."""
    from sources import load_sources

    check_usable(warehouse)
    load_sources(sources, year)
    _check_free(port)
    workspace = _prepare_home(beside(warehouse, "dagster"))
    defaults = {"WAREHOUSE": warehouse.resolve(), "SOURCES": sources, "YEAR": year}
    os.environ.update({f"WORKSIM_UI_{name}": str(value or "") for name, value in defaults.items()})
    os.environ["DAGSTER_HOME"] = str(workspace.parent)
    # Or a user's own `sources` folder or `population.py` would be imported in place of ours.
    os.environ["PYTHONSAFEPATH"] = "1"

    console.say("Starting the UI...")
    threading.Thread(target=_announce, args=[port], daemon=True).start()
    _serve(workspace, port)


def _check_free(port: int) -> None:
    try:
        socket.create_server((LOOPBACK, port)).close()
    except OSError:
        raise typer.BadParameter(
            f"{port} is taken or not allowed. Choose another.", param_hint="--port"
        ) from None


def _prepare_home(home: Path) -> Path:
    """The folder for Dagster's settings, history and last values. Returns its workspace file."""
    home.mkdir(exist_ok=True)
    (home / "dagster.yaml").write_bytes((files("pipelines") / "dagster.yaml").read_bytes())
    module = {
        "module_name": "pipelines.definitions",
        "location_name": "worksim",
        "working_directory": str(identity.PACKAGES),
    }
    workspace = home / "workspace.yaml"
    workspace.write_text(json.dumps({"load_from": [{"python_module": module}]}), encoding="utf-8")
    return workspace


def _announce(port: int) -> None:
    while True:
        with socket.socket() as probe:
            if probe.connect_ex((LOOPBACK, port)) == 0:
                break
        time.sleep(POLL_SECONDS)
    console.say(f"Open http://{LOOPBACK}:{port}/asset-groups (Ctrl-C stops the UI).")


def _serve(workspace: Path, port: int) -> None:
    """Become `dagster dev`, which starts the web server and the daemon and stops them with it."""
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)
    warnings.filterwarnings("ignore", message=".*is superseded")
    sys.argv = ["dagster", "dev", "--workspace", str(workspace), "--log-level", "warning"]
    sys.argv += ["--host", LOOPBACK, "--port", str(port)]
    runpy.run_module("dagster", run_name="__main__")
