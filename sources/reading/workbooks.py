"""Workbooks, through calamine, which also reads INSEE's Strict Open XML and old xls files."""

import io
import json
import re
import subprocess
import sys
import zipfile
from collections.abc import Mapping
from contextlib import suppress

from sources.errors import InputError
from sources.reading.grid import Grid, make_grid
from sources.reading.limits import MEGABYTE, check_cells, check_columns
from sources.reading.percent_cells import STYLES, as_shown

CHILD_SECONDS = 120
CHILD_MEMORY_BYTES = 3_000 * MEGABYTE
LETTERS = 26

Sheets = dict[str, tuple[list[tuple[str | None, ...]], list[str]]]  # rows; cells stored as text

_CELL_REFERENCE = re.compile(rb"""\br\s*=\s*["']([A-Za-z]*)([0-9]{1,15})["'][^<>]*(?<!/)>""")
_CHILD = "from sources.reading.workbooks import serve; serve()"


def read_xlsx(name: str, data: bytes, parts: Mapping[str, bytes]) -> list[Grid]:
    """`parts` are the unpacked members of the workbook."""
    # calamine allocates the whole rectangle, so one stray cell far away would exhaust memory.
    sheets = {part: xml for part, xml in parts.items() if "worksheets/" in part}
    extents = [_extent(xml) for xml in sheets.values()]
    check_columns(name, max((columns for _, columns in extents), default=0))
    check_cells(name, sum(rows * columns for rows, columns in extents))
    try:
        if shown := as_shown(sheets, parts.get(STYLES)):
            data = _packed({**parts, **shown})
        return _grids(name, _load(data))
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a Rust panic is not an Exception
        raise _damaged(name) from error


def read_other_workbook(name: str, data: bytes) -> list[Grid]:
    """xls, xlsb and ods, in a child: calamine aborts the process on some damaged ones."""
    command = [sys.executable, "-P", "-c", _CHILD]
    try:
        child = subprocess.run(
            command, input=data, capture_output=True, timeout=CHILD_SECONDS, check=True
        )
    except subprocess.SubprocessError as error:
        raise _damaged(name) from error
    return _grids(name, json.loads(child.stdout))


def serve() -> None:
    """The child's side: a workbook on standard input, its sheets as JSON on standard output."""
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_DATA, (CHILD_MEMORY_BYTES, CHILD_MEMORY_BYTES))
    sys.stdout.write(json.dumps(_load(sys.stdin.buffer.read())))


def _load(data: bytes) -> Sheets:
    import fastexcel

    book = fastexcel.read_excel(data)
    sheets = {}
    for name in book.sheet_names:
        # Asked for booleans, calamine gives one for each stored number and none for text.
        cells, numbers = (
            book.load_sheet(name, header_row=None, skip_rows=0, dtypes=kind).to_polars()
            for kind in ("string", "boolean")
        )
        texts = (
            column.filter(number.is_null()).drop_nulls()
            for column, number in zip(cells, numbers, strict=True)
        )
        sheets[name] = (cells.rows(), list({text for column in texts for text in column}))
    return sheets


def _grids(name: str, sheets: Sheets) -> list[Grid]:
    check_cells(name, sum(len(row) for rows, _ in sheets.values() for row in rows))
    return [make_grid(name, sheet, rows, texts) for sheet, (rows, texts) in sheets.items()]


def _packed(parts: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for part, content in parts.items():
            archive.writestr(part, content)
    return buffer.getvalue()


def _extent(xml: bytes) -> tuple[int, int]:
    """Rows and columns from A1 to the furthest cell that holds something."""
    references = [found for found in _CELL_REFERENCE.findall(xml) if found[0]]
    width = 0
    for letters in {letters.upper() for letters, _ in references}:
        column = 0
        for letter in letters:
            column = column * LETTERS + letter - ord("A") + 1
        width = max(width, column)
    return max((int(row) for _, row in references), default=0), width


def _damaged(name: str) -> InputError:
    return InputError(
        f"{name} cannot be read as a workbook: it is damaged, too large, or protected by a "
        "password. Download it again, or open it and save it as xlsx or CSV."
    )
