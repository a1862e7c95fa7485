"""Delimited text, whatever its encoding and separator."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from sources.errors import InputError
from sources.reading.cells import clean
from sources.reading.grid import Grid, make_grid
from sources.reading.limits import check_cells
from sources.reading.numbers import is_number

# A comma comes last: it also serves in decimals, and inside Eurostat's first column.
SEPARATORS = "\t;|,"
SAMPLE_ROWS = 200
SAMPLE_BYTES = 4096
CLOSE_ENOUGH = 0.6  # of the best separator's rows, for an earlier one to be preferred

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_EXCEL_CODE_PAGES = ("cp1252", "mac_roman", "cp850")  # its Windows, Macintosh and MS-DOS CSV
_FRENCH = "àâçéèêëîïôùûÂÉ\u00a0\u2019€"
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_SEPARATOR_HINT = re.compile(r'"?sep=([^\r\n"])"?[;,\t]*(?=[\r\n])', re.IGNORECASE)


def decode(name: str, data: bytes) -> str:
    """Text from bytes: by their mark, else UTF-8, else the code page that reads as French."""
    encoding = next((code for mark, code in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    sample = data[:SAMPLE_BYTES]
    if not encoding and sample.count(0) > len(sample) / 4:
        encoding = "utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(
                f"{name} starts as {encoding} text but is damaged at byte {error.start}. "
                "Download it again, or save it as CSV UTF-8."
            ) from None
        text = _decode_legacy(data)
    if "\0" in text:
        raise InputError(f"{name} is not text, a workbook or Parquet. Save it as CSV or xlsx.")
    return text


def _decode_legacy(data: bytes) -> str:
    text = data.decode("utf-8", errors="surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if len(text) - len(text.encode("ascii", errors="ignore")) > 2 * strays:
        # UTF-8, with a few letters pasted in from Windows.
        return _STRAY_BYTE.sub(
            lambda stray: stray[0].encode(errors="surrogateescape").decode("cp1252", "replace"),
            text,
        )
    candidates = (data.decode(page, errors="replace") for page in _EXCEL_CODE_PAGES)
    return max(candidates, key=lambda text: sum(map(text.count, _FRENCH)))


def read_text(name: str, data: bytes) -> Grid:
    text = decode(name, data)
    if text.lstrip().lower().startswith(("<!doctype", "<html", "<?xml", '{"', "%pdf")):
        raise InputError(
            f"{name} holds a web page, XML, JSON or PDF, not a table. Download it as CSV or xlsx."
        )
    check_cells(name, max(map(text.count, SEPARATORS)) + max(map(text.count, "\n\r")))
    if hint := _SEPARATOR_HINT.match(text):
        return make_grid(name, "", _split(name, text[hint.end() :], hint[1]))
    separator = _find_separator(text)
    grid = make_grid(name, "", _split(name, text, separator))
    if grid.rows and len(grid.rows[0]) == 1:
        # French Excel opens a comma-separated file as one column, and saves it so.
        text = "\n".join(row[0] for row in grid.rows)
        grid = make_grid(name, "", _split(name, text, _find_separator(text)))
    return grid


def _reader(text: str, separator: str, strict: bool = False) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline=None)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _find_separator(text: str) -> str:
    """The separator that best cuts lines into several cells, one of them a number."""
    head = text[: SAMPLE_ROWS * SAMPLE_BYTES]
    scores = {}
    for separator in SEPARATORS:
        try:
            rows = list(islice(_reader(head, separator), SAMPLE_ROWS))
        except csv.Error:
            rows = []
        cut = [row for row in rows if sum(map(bool, row)) > 1]
        numeric = sum(any(is_number(clean(cell)) for cell in row) for row in cut)
        scores[separator] = numeric + len(cut) / (SAMPLE_ROWS + 1)
    if not any(scores.values()):
        return ";"
    return next(s for s in SEPARATORS if scores[s] >= CLOSE_ENOUGH * max(scores.values()))


def _split(name: str, text: str, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    try:
        try:
            for row in _reader(text, separator, strict=True):
                rows.append(row)
        except csv.Error as error:
            if "expected after" not in str(error):
                raise
            # Text after a closing quote, as in titles and hand-padded files, does no harm.
            return list(_reader(text, separator))
    except (csv.Error, ValueError):
        raise InputError(
            f"{name}, line {len(rows) + 1}: a quotation mark is never closed, or a cell is "
            "far too long. Correct the line."
        ) from None
    return rows
