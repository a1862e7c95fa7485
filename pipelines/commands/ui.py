"""`worksim ui`: the Dagster UI, on loopback."""

import os
import socket
import sys
from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer

from pipelines import console, options
from warehouse import check_usable
from warehouse.connection import beside

LOOPBACK = "127.0.0.1"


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
    defaults = {"WAREHOUSE": warehouse.resolve(), "SOURCES": sources, "YEAR": year}
    environment = {
        **os.environ,
        **{f"WORKSIM_UI_{name}": str(value) for name, value in defaults.items() if value},
        "DAGSTER_HOME": str(_prepare_home(warehouse)),
    }
    console.say(f"Starting the UI at http://{LOOPBACK}:{port} (Ctrl-C stops it).")
    command = [sys.executable, "-m", "dagster", "dev", "--module-name", "pipelines.definitions"]
    command += ["--host", LOOPBACK, "--port", str(port), "--log-level", "warning"]
    os.execve(sys.executable, command, environment)


def _prepare_home(warehouse: Path) -> Path:
    """Dagster's history of runs and its last values, kept beside the warehouse."""
    home = beside(warehouse, "dagster")
    home.mkdir(exist_ok=True)
    (home / "dagster.yaml").write_bytes((files("pipelines") / "dagster.yaml").read_bytes())
    return home


def _check_free(port: int) -> None:
    try:
        socket.create_server((LOOPBACK, port)).close()
    except OSError as error:
        raise typer.BadParameter(
            f"cannot serve on {port} ({error.strerror}). Choose another.", param_hint="--port"
        ) from None
