"""From a path to grids. The format is told by the content, never by the extension."""

import gzip
import io
import lzma
import os
import zipfile
import zlib
from functools import lru_cache
from pathlib import Path, PurePosixPath

from sources.errors import InputError
from sources.reading import limits
from sources.reading.grid import Grid
from sources.reading.parquet import read_parquet
from sources.reading.text import decode, read_text
from sources.reading.workbooks import read_other_workbook, read_xlsx

TABLE_SUFFIXES = (
    *(".csv", ".tsv", ".tab", ".txt", ".parquet"),
    *(".xls", ".xlsx", ".xlsm", ".xlsb", ".ods", ".zip", ".gz"),
)

REMEMBERED_FILES = 32

_GZIP = b"\x1f\x8b"
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_PARQUET = b"PAR1"
_ARCHIVE_FAULTS = (
    *(zipfile.BadZipFile, zlib.error, lzma.LZMAError),
    *(OSError, EOFError, RuntimeError, ValueError, OverflowError),
)


def read_grids(path: Path) -> list[Grid]:
    """One grid for each sheet of a workbook and each table of an archive."""
    return _parse(name_of(path), read_bytes(path))


def remembered_grids(path: Path) -> list[Grid]:
    """As `read_grids`, parsing the same content once: a command checks its sources, then runs."""
    return _parse_once(name_of(path), read_bytes(path))


def name_of(path: Path) -> str:
    """The file's name as text that can be stored, even if it is not in the system's encoding."""
    return decode("A file's name", os.fsencode(path.name))


def read_bytes(path: Path) -> bytes:
    """The content of an ordinary file within the size limit."""
    try:
        if not path.is_file():
            raise InputError(f"{path} is not a file. Check the path.")
        if (size := path.stat().st_size) > limits.MAX_FILE_BYTES:
            raise InputError(
                f"{path.name} has {size / limits.MEGABYTE:,.0f} MB, over the limit of "
                f"{limits.MAX_FILE_BYTES // limits.MEGABYTE} MB. {limits.REMEDY}"
            )
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the file.") from error


def _parse(name: str, data: bytes) -> list[Grid]:
    if not data.strip():
        raise InputError(f"{name} is empty. Download or save it again.")
    return _Unpacker(name).grids(name, data, depth=0)


_parse_once = lru_cache(maxsize=REMEMBERED_FILES)(_parse)


def is_hidden(name: str) -> bool:
    """Whether the name is that of a hidden file or of Excel's lock."""
    return name.startswith((".", "~$"))


def is_table_file(name: str) -> bool:
    path = PurePosixPath(name)
    return path.suffix.lower() in TABLE_SUFFIXES and not is_hidden(path.name)


class _Unpacker:
    """Opens archives within archives against one budget of bytes and cells."""

    def __init__(self, name: str):
        self.name = name
        self.bytes = 0
        self.cells = 0

    def grids(self, name: str, data: bytes, depth: int) -> list[Grid]:
        if depth > limits.MAX_NESTING:
            raise InputError(f"{name} is packed too many times over. Unpack it first.")
        if data.startswith(_GZIP):
            return self.grids(name, self._gunzip(name, data), depth + 1)
        if data.startswith(_OLD_EXCEL):
            return self._count(read_other_workbook(name, data))
        if data.startswith(_PARQUET):
            return self._count([read_parquet(name, data)])
        if not data.startswith(_ZIP):
            return self._count([read_text(name, data)])
        members = self._unzip(name, data)
        if "xl/workbook.xml" in members:
            return self._count(read_xlsx(name, data, members))
        if "xl/workbook.bin" in members or {"mimetype", "content.xml"} <= members.keys():
            return self._count(read_other_workbook(name, data))
        tables = sorted(filter(is_table_file, members))
        if not tables:
            raise InputError(f"{name} holds no CSV, workbook or Parquet file. Check the archive.")
        return [
            grid
            for member in tables
            for grid in self.grids(f"{name}/{member}", members[member], depth + 1)
        ]

    def _count(self, grids: list[Grid]) -> list[Grid]:
        self.cells += sum(len(row) for grid in grids for row in grid.rows)
        limits.check_cells(self.name, self.cells)
        return grids

    def _spend(self, size: int) -> None:
        self.bytes += size
        limits.check_unpacked(self.name, self.bytes)

    def _gunzip(self, name: str, data: bytes) -> bytes:
        try:
            with gzip.open(io.BytesIO(data)) as stream:
                content = stream.read(limits.MAX_UNPACKED_BYTES - self.bytes + 1)
        except _ARCHIVE_FAULTS as error:
            raise _damaged(name) from error
        self._spend(len(content))
        return content

    def _unzip(self, name: str, data: bytes) -> dict[str, bytes]:
        members = {}
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                entries = archive.infolist()
                if len(entries) > limits.MAX_MEMBERS:
                    raise InputError(
                        f"{name} holds more than the limit of {limits.MAX_MEMBERS:,} files. "
                        "Unpack the ones that you need."
                    )
                self._spend(sum(entry.file_size for entry in entries))
                for entry in entries:
                    # Reading no more than the declared size makes a false one fail its checksum.
                    with archive.open(entry) as stream:
                        members[entry.filename] = stream.read(entry.file_size + 1)
        except InputError:
            raise
        except _ARCHIVE_FAULTS as error:
            raise _damaged(name) from error
        return members


def _damaged(name: str) -> InputError:
    return InputError(
        f"{name} is damaged, cut short or protected by a password. Download or save it again."
    )
