"""The terminal: results on standard output, progress and messages on standard error.

No text is read as markup, and no control character in it reaches the terminal.
"""

import logging
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from decimal import Decimal

from rich import box
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

SIGNIFICANT_DIGITS = 4
SMALLEST_PLAIN_NUMBER = 1e-6
# Wider than any table, so that no figure is ever cut short to fit.
UNLIMITED_WIDTH = 100_000
CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
FIGURE = re.compile(r"[-+]?[\d,.]+%?|-?")

messages = Console(stderr=True, markup=False, emoji=False, highlight=False, soft_wrap=True)


def say(message: str, style: str | None = None) -> None:
    """A message for the user, on standard error."""
    messages.print(_printable(message), style=style)


def warn(*warnings: str) -> None:
    for warning in warnings:
        say(f"Warning: {warning}", style="yellow")


def show(text: str = "") -> None:
    """A line of the results."""
    print(_printable(text))


def show_table(columns: Sequence[str], rows: Iterable[Sequence[object]], title: str = "") -> None:
    """A table of the results. Columns of figures are set to the right."""
    cells = [[cell_text(value) for value in row] for row in rows]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for place, name in enumerate(columns):
        figures = all(FIGURE.fullmatch(row[place]) for row in cells)
        table.add_column(Text(_printable(name)), justify="right" if figures else "left")
    for row in cells:
        table.add_row(*map(Text, row))
    results = Console(width=UNLIMITED_WIDTH)
    if title:
        results.print(Text(f"\n{_printable(title)}", style="bold"))
    results.print(table)


def cell_text(value: object) -> str:
    """A value as people read it. A number keeps all its whole digits and four significant ones."""
    if value is None:
        return ""
    if isinstance(value, datetime):
        return value.isoformat(sep=" ", timespec="seconds")
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, float) and math.isfinite(value):
        if value.is_integer():
            return f"{value:.0f}"
        if abs(value) < SMALLEST_PLAIN_NUMBER:
            return f"{value:.{SIGNIFICANT_DIGITS}g}"
        whole_digits = math.floor(math.log10(abs(value))) + 1
        rounded = f"{value:.{max(1, SIGNIFICANT_DIGITS - whole_digits)}f}"
        return rounded.rstrip("0") if float(rounded) == value else rounded
    return _printable(str(value))


@contextmanager
def progress(description: str) -> Iterator[Callable[[float, float], None]]:
    """Show a bar, or one line where there is no terminal. Gives the function(done, total)."""
    if not messages.is_terminal:
        say(f"{description}...")
        yield lambda done, total: None
        return
    label = TextColumn("{task.description}", markup=False)
    columns = (label, BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    with Progress(*columns, console=messages, refresh_per_second=4) as bar:
        task = bar.add_task(_printable(description), total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
        bar.update(task, completed=1, total=1)


def show_log() -> None:
    """Say what any stage logs to the `worksim` logger."""
    log = logging.getLogger("worksim")
    log.handlers = [_Sayer()]
    log.setLevel(logging.INFO)
    log.propagate = False


class _Sayer(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(record.getMessage(), style="yellow" if record.levelno >= logging.WARNING else None)


def _printable(text: str) -> str:
    return CONTROL_CHARACTERS.sub(lambda found: repr(found[0])[1:-1], text)
