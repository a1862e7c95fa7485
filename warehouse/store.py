"""Put results in the warehouse, whole or not at all, and never lose a finished one."""

import logging
import os
from pathlib import Path

import duckdb

from warehouse import migrations, waiting
from warehouse.connection import is_corruption, reading, reason, turn_to_write, writing
from warehouse.errors import WarehouseBusyError, WarehouseError
from warehouse.quoting import identifier, scan
from warehouse.record import Record, insert_row, now, select_rows
from warehouse.schema import SCHEMA
from warehouse.waiting import Entry

# What a damaged delivery raises, as opposed to a failing disk.
DAMAGE = (
    FileNotFoundError,
    ValueError,
    KeyError,
    TypeError,
    duckdb.DataError,
    duckdb.ProgrammingError,
)

log = logging.getLogger("worksim")


def check_usable(path: Path) -> None:
    """Refuse now, rather than after a long computation, a file that could not take its results."""
    place = path.resolve().parent
    if not place.is_dir():
        raise WarehouseError(f"There is no folder {place}. Create it, or change --warehouse.")
    if "?" in str(place):
        raise WarehouseError(
            f"DuckDB cannot write in {place}, because of the ? in its name. Rename the folder, or "
            "name a file elsewhere with --warehouse."
        )
    if not os.access(place, os.W_OK) or (path.exists() and not os.access(path, os.W_OK)):
        raise WarehouseError(f"You may not write {path}. Name another file with --warehouse.")
    if path.exists():
        try:
            with reading(path, patient=False) as connection:
                migrations.is_current(connection, path, SCHEMA)
                migrations.check_whole(connection, path, SCHEMA)
        except WarehouseBusyError:
            pass  # Results will wait for it.


def save(path: Path, *records: Record) -> bool:
    """Store the records in one transaction. One that is there already is not stored twice.

    Returns False if another program holds the file: the records then wait on disk beside it, and
    the next call that finds the file free loads them.
    """
    check_usable(path)
    with turn_to_write(path):
        delivery = waiting.deliver(path, records)
        loaded = _load(path)
        if delivery.with_suffix(waiting.UNREADABLE).exists():
            raise WarehouseError(f"The results do not fit the tables of {path}, and are not in it.")
        return loaded


def load_waiting(path: Path) -> bool:
    """Load results that were left waiting. Returns whether none is left."""
    if not waiting.deliveries(path):
        return True
    with turn_to_write(path):
        return _load(path)


def recall(path: Path, register: str, record_id: str) -> bool:
    """Whether this result is stored or waiting, and so need not be computed again.

    If it is, it becomes the one last asked for.
    """
    if not path.exists() and not waiting.deliveries(path):
        return False
    check_usable(path)
    with turn_to_write(path):
        _load(path, quietly=True)
        if find_waiting(path, record_id) is None and not _is_stored(path, register, record_id):
            return False
        waiting.deliver(path, [], [Entry(register, record_id, {"requested_at": now()}, None)])
        _load(path)
    return True


def find_waiting(path: Path, record_id: str) -> Path | None:
    """The delivery in which this result waits, if it does."""
    for delivery in waiting.deliveries(path):
        if any(entry.id == record_id for entry in _results(delivery)):
            return delivery
    return None


def waiting_ids(path: Path) -> list[str]:
    """The results that are not in the file yet, or not yet marked as the last asked for."""
    entries = (entry for delivery in waiting.deliveries(path) for entry in _entries(delivery))
    return list(dict.fromkeys(entry.id for entry in entries))


def contains(connection: duckdb.DuckDBPyConnection, register: str, record_id: str) -> bool:
    key = identifier(SCHEMA.registers[register].key)
    found = connection.execute(f"FROM {identifier(register)} WHERE {key} = ?", [record_id])
    return bool(found.fetchall())


def _is_stored(path: Path, register: str, record_id: str) -> bool:
    if not path.exists():
        return False
    try:
        with reading(path, patient=False) as connection:
            return contains(connection, register, record_id)
    except (WarehouseBusyError, duckdb.CatalogException):  # or the register is new to the file
        return False


def _results(delivery: Path) -> list[Entry]:
    return [entry for entry in _entries(delivery) if entry.files is not None]


def _entries(delivery: Path) -> list[Entry]:
    try:
        return waiting.entries(delivery)
    except DAMAGE:
        return []


def _load(path: Path, quietly: bool = False) -> bool:
    """Load every delivery. Needs `turn_to_write`."""
    for delivery in waiting.deliveries(path):
        if file := waiting.damaged_file(delivery):
            _set_aside(delivery, f"{file} is damaged")
    deliveries = waiting.deliveries(path)
    if not deliveries:
        return True
    kept = (
        f"Finished results are kept in {waiting.folder(path)}, and the next worksim command loads "
        "them without simulating again."
    )
    try:
        with writing(path) as connection:
            for delivery in deliveries:
                _load_delivery(connection, delivery)
    except WarehouseBusyError as error:
        if not quietly and any(map(_results, deliveries)):
            log.warning("%s %s", error, kept)
        return False
    except (duckdb.Error, OSError) as error:
        raise WarehouseError(
            f"{path} could not be written: {reason(error)}. If the disk is full, free some space. "
            f"{kept}"
        ) from None
    return True


def _load_delivery(connection: duckdb.DuckDBPyConnection, delivery: Path) -> None:
    connection.begin()
    try:
        for entry in waiting.entries(delivery):
            _load_entry(connection, delivery, entry)
    except DAMAGE as error:
        if is_corruption(error):  # of the warehouse, whereas the delivery is sound
            raise
        connection.rollback()
        _set_aside(delivery, reason(error))
        return
    connection.commit()
    # Dying here is harmless: the next load finds these records present and skips them.
    waiting.discard(delivery)


def _set_aside(delivery: Path, cause: str) -> None:
    """One damaged delivery must not block all later ones."""
    place = waiting.set_aside(delivery)
    log.warning("Results could not be loaded (%s), and are set aside: %s", cause, place)


def _load_entry(connection: duckdb.DuckDBPyConnection, delivery: Path, entry: Entry) -> None:
    if contains(connection, entry.register, entry.id):
        key = identifier(SCHEMA.registers[entry.register].key)
        connection.execute(
            f"UPDATE {identifier(entry.register)} SET requested_at = ? WHERE {key} = ?",
            [entry.row["requested_at"], entry.id],
        )
    elif entry.files is not None:
        insert_row(connection, entry.register, entry.row)
        for name, file in entry.files.items():
            rows = select_rows(SCHEMA.tables[name], entry.id, scan(delivery / file))
            connection.execute(f"INSERT INTO {identifier(name)} BY NAME ({rows})")
