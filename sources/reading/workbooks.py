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
from sources.reading.limits import (
    MAX_UNPACKED_BYTES,
    MEGABYTE,
    check_cells,
    check_columns,
    check_text,
)
from sources.reading.percent_cells import STYLES, as_shown

CHILD_SECONDS = 120
CHILD_MEMORY_BYTES = 2_000 * MEGABYTE
LETTERS = 26

Sheets = dict[str, tuple[list[tuple[str | None, ...]], list[str]]]  # rows; cells stored as text

_CELL_REFERENCE = re.compile(rb"""\br\s*=\s*["']([A-Za-z]*)([0-9]{1,15})["'][^<>]*(?<!/)>""")
_CELL = re.compile(rb"<(?:\w+:)?c(?:\s[^<>]*)?(?<!/)>")
_SHARED_TEXT = re.compile(rb"<(?:\w+:)?si[\s/>]")
_TEXT_NUMBER = re.compile(rb"""\bt=["']s["'][^<>]*><(?:\w+:)?v>([0-9]{1,9})<""")
_CHILD = "from sources.reading.workbooks import serve; serve()"


def read_xlsx(name: str, data: bytes, parts: Mapping[str, bytes]) -> list[Grid]:
    """`parts` are the unpacked members of the workbook."""
    # calamine allocates the whole rectangle, so one stray cell far away would exhaust memory.
    sheets = {part: xml for part, xml in parts.items() if "worksheets/" in part}
    extents = [_extent(xml) for xml in sheets.values()]
    check_columns(name, max((columns for _, columns in extents), default=0))
    check_cells(name, sum(rows * columns for rows, columns in extents))
    lengths = _shared_lengths(parts)
    shown_texts = (int(found[1]) for xml in sheets.values() for found in _TEXT_NUMBER.finditer(xml))
    check_text(name, sum(lengths.get(number, 0) for number in shown_texts))
    cells = sum(1 for xml in sheets.values() for _ in _CELL.finditer(xml))
    is_surely_small = cells * max(lengths.values(), default=0) <= MAX_UNPACKED_BYTES
    try:
        if shown := as_shown(sheets, parts.get(STYLES)):
            data = _packed({**parts, **shown})
        if is_surely_small and cells <= sum(rows * columns for rows, columns in extents):
            return _grids(name, _load(name, data))
        return read_other_workbook(name, data)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a Rust panic is not an Exception
        raise _damaged(name) from error


def read_other_workbook(name: str, data: bytes) -> list[Grid]:
    """In a child with capped memory: calamine aborts on some damaged or swollen workbooks."""
    command = [sys.executable, "-P", "-c", _CHILD, name]
    try:
        child = subprocess.run(
            command, input=data, capture_output=True, timeout=CHILD_SECONDS, check=True
        )
    except subprocess.SubprocessError as error:
        if re.search(rb"memory allocation|MemoryError", getattr(error, "stderr", None) or b""):
            raise InputError(
                f"{name} needs more than the limit of {CHILD_MEMORY_BYTES // MEGABYTE:,} MB of "
                "memory to be read. If it is not damaged, save the table alone as a new file."
            ) from error
        raise _damaged(name) from error
    answer = json.loads(child.stdout)
    if isinstance(answer, str):
        raise InputError(answer)
    return _grids(name, answer)


def serve() -> None:
    """The child's side: a workbook on standard input, its sheets or a refusal as JSON."""
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_DATA, (CHILD_MEMORY_BYTES, CHILD_MEMORY_BYTES))
    try:
        sys.stdout.write(json.dumps(_load(sys.argv[1], sys.stdin.buffer.read())))
    except InputError as refusal:
        sys.stdout.write(json.dumps(str(refusal)))


def _load(file: str, data: bytes) -> Sheets:
    import fastexcel

    book = fastexcel.read_excel(data)
    sheets = {}
    count = size = 0
    for name in book.sheet_names:
        # Asked for booleans, calamine gives one for each stored number and none for text.
        cells, numbers = (
            book.load_sheet(name, header_row=None, skip_rows=0, dtypes=kind).to_polars()
            for kind in ("string", "boolean")
        )
        count += cells.height * cells.width
        size += sum(int(column.str.len_bytes().cast(int).sum()) for column in cells)
        check_cells(file, count)
        check_text(file, size)
        texts = (
            column.filter(number.is_null()).drop_nulls()
            for column, number in zip(cells, numbers, strict=True)
        )
        sheets[name] = (cells.rows(), list({text for column in texts for text in column}))
    return sheets


def _grids(name: str, sheets: Sheets) -> list[Grid]:
    return [make_grid(name, sheet, rows, texts) for sheet, (rows, texts) in sheets.items()]


def _shared_lengths(parts: Mapping[str, bytes]) -> dict[int, int]:
    """The size of each of the workbook's texts, markup included, by its number."""
    xml = b"".join(xml for part, xml in parts.items() if "sharedstrings" in part.lower())
    return dict(enumerate(map(len, _SHARED_TEXT.split(xml)[1:])))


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
        f"{name} cannot be read as a workbook: it is damaged, or protected by a "
        "password. Download it again, or open it and save it as xlsx or CSV."
    )
