"""The `worksim` command."""

import atexit
import errno
import gc
import io
import os
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from pipelines import console
from pipelines.commands import (
    calibrate,
    compare,
    history,
    population,
    report,
    run,
    runs,
    scenarios,
    screen,
    sources,
    sql,
    sweep,
    territory,
    ui,
)
from warehouse import WarehouseError

USER_ERROR = 2
INTERRUPTED = 130
OBJECTS_BETWEEN_COLLECTIONS = 200_000
REMEDIES = {
    **dict.fromkeys(
        (errno.ENOSPC, errno.EDQUOT, errno.EFBIG), "Free some space, or write elsewhere."
    ),
    **dict.fromkeys((errno.EACCES, errno.EROFS), "Check its permissions, or work elsewhere."),
}

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
app.command()(run.run)
app.command()(population.population)
app.command()(scenarios.scenarios)
app.command()(compare.compare)
app.command(context_settings=sweep.CONTEXT_SETTINGS)(sweep.sweep)
app.command()(history.history)
app.command()(screen.screen)
app.command()(calibrate.calibrate)
app.add_typer(territory.app, name="territory")
app.command()(sql.sql)
app.command()(report.report)
app.add_typer(runs.app, name="runs")
app.add_typer(sources.app, name="sources")
app.command()(ui.ui)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"worksim {version('worksim')}")
        raise typer.Exit


@app.callback()
def _worksim(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """An open laboratory for the French labour market. Start with `worksim run`."""


def _speak_utf8() -> None:
    """Under an ASCII locale, Python could neither print an accent nor open a path with one."""
    if sys.getfilesystemencoding() == "ascii" and os.environ.get("PYTHONUTF8") != "1":
        os.execve(sys.executable, sys.orig_argv, os.environ | {"PYTHONUTF8": "1"})
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def _collect_seldom() -> None:
    """Our libraries make a million lasting objects, which Python would sweep again and again."""
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # Spares the last sweeps too.


def main() -> None:
    _speak_utf8()
    _collect_seldom()
    console.show_log()
    try:
        try:
            app(prog_name="worksim")
        finally:
            sys.stdout.flush()  # Here, a failure can still be reported.
    except OSError as error:
        if error.errno in REMEDIES:
            target = error.filename or "the output cannot be written"
            console.say(f"Error: {target}: {error.strerror}. {REMEDIES[error.errno]}", style="red")
        elif error.errno != errno.EPIPE:  # `| head` has seen enough.
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python tries again
        sys.exit(USER_ERROR)
    except Exception as error:
        if str(error) == "Query interrupted":  # What DuckDB makes of Ctrl-C.
            sys.exit(INTERRUPTED)
        # Imported late: the package brings polars with it.
        from sources.errors import InputError

        if not isinstance(error, InputError | WarehouseError):
            raise
        console.say(f"Error: {error}", style="red")
        sys.exit(USER_ERROR)
