"""The folder beside the warehouse in which finished results wait until they are loaded.

A delivery is a subfolder with a manifest and a Parquet file for each table. It gets its final name
only once complete, and is removed only once committed.
"""

import hashlib
import json
import os
import shutil
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import duckdb

from warehouse.connection import OFFLINE, beside, reason
from warehouse.errors import WarehouseError
from warehouse.quoting import scan
from warehouse.record import Record, given_columns
from warehouse.schema import SCHEMA

MANIFEST, CHECKSUMS = "manifest.json", "checksums.json"
READY, PARTIAL, UNREADABLE = ".ready", ".partial", ".unreadable"
# DuckDB's own row group size, so that loading maps one group to one.
ROW_GROUP_ROWS = 122_880


@dataclass(frozen=True)
class Entry:
    """A record in a delivery. One without `files` only says that it was asked for again."""

    register: str
    id: str
    row: dict[str, Any]
    files: dict[str, str] | None


def folder(path: Path) -> Path:
    return beside(path, "waiting")


def deliveries(path: Path) -> list[Path]:
    """Complete deliveries, oldest first. Those of another format are left for its program."""
    try:
        return sorted(folder(path).glob(f"*-format-{SCHEMA.version}{READY}"))
    except FileNotFoundError:  # Another command has just loaded the last one.
        return []


def entries(delivery: Path) -> list[Entry]:
    manifest = json.loads((delivery / MANIFEST).read_text(encoding="utf-8"))
    return [Entry(**entry) for entry in manifest]


def damaged_file(delivery: Path) -> str | None:
    """A file that is not as it was written. Parquet alone would give altered figures in silence."""
    name = CHECKSUMS
    try:
        if not (delivery / CHECKSUMS).exists():  # An earlier worksim wrote it.
            for name in (file.name for file in delivery.glob("*.parquet")):
                with duckdb.connect(config=dict(OFFLINE)) as probe:
                    probe.execute(f"SELECT max(COLUMNS(*)) FROM {scan(delivery / name)}")
            return None
        for name, digest in json.loads((delivery / CHECKSUMS).read_bytes()).items():
            if _digest(delivery / name) != digest:
                return name
    except (FileNotFoundError, ValueError, duckdb.Error):
        return name
    return None


def _digest(file: Path) -> str:
    with file.open("rb") as handle:
        return hashlib.file_digest(handle, "sha256").hexdigest()


def deliver(path: Path, records: Sequence[Record], notices: Sequence[Entry] = ()) -> Path:
    """Put records safely on disk. Needs `turn_to_write`."""
    # Nobody else is writing, so a partial delivery is that of a command which died.
    for abandoned in folder(path).glob(f"*{PARTIAL}"):
        shutil.rmtree(abandoned, ignore_errors=True)
    draft = folder(path) / f"{time.time_ns()}-format-{SCHEMA.version}{PARTIAL}"
    try:
        _make_folders(draft)
        written = [_write_tables(draft, number, record) for number, record in enumerate(records)]
        manifest = [asdict(entry) for entry in (*written, *notices)]
        (draft / MANIFEST).write_text(json.dumps(manifest), encoding="utf-8")
        digests = {file.name: _digest(file) for file in draft.iterdir()}
        (draft / CHECKSUMS).write_text(json.dumps(digests), encoding="utf-8")
        for file in draft.iterdir():
            with file.open("r+b") as handle:
                os.fsync(handle.fileno())
        return draft.rename(draft.with_suffix(READY))
    except OSError as error:
        raise WarehouseError(
            f"The results could not be written beside {path}: {reason(error)}. The warehouse is "
            "as it was. Free some space, or name a file on another disk with --warehouse."
        ) from None
    finally:
        _remove(draft)


def discard(delivery: Path) -> None:
    """Remove a delivery. Renaming first means that no half-removed one looks complete."""
    _remove(delivery.rename(delivery.with_suffix(PARTIAL)))


def set_aside(delivery: Path) -> Path:
    return delivery.rename(delivery.with_suffix(UNREADABLE))


def _make_folders(draft: Path) -> None:
    """As open as the warehouse's folder, so that whoever writes it next can clear them."""
    for each in (draft.parent, draft):
        if not each.exists():
            each.mkdir()
            with suppress(OSError):  # Some file systems have no modes.
                shutil.copymode(each.parent, each)


def _remove(draft: Path) -> None:
    shutil.rmtree(draft, ignore_errors=True)
    with suppress(OSError):  # Other deliveries are waiting.
        draft.parent.rmdir()


def _write_tables(draft: Path, number: int, record: Record) -> Entry:
    from polars.exceptions import ComputeError  # Whoever has frames has imported it already.

    files = {name: f"{number}-{name}.parquet" for name in record.tables}
    for name, frame in record.tables.items():
        try:
            frame.select(given_columns(SCHEMA.tables[name])).write_parquet(
                draft / files[name],
                compression="lz4",
                statistics=False,
                row_group_size=ROW_GROUP_ROWS,
            )
        except ComputeError as error:  # How polars reports some failures of the disk.
            raise OSError(str(error)) from error
    return Entry(record.register, record.id, record.row(), files)
