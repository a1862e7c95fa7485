"""Read results: from the file, from where they wait for it, or from frames not yet stored."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from warehouse import migrations, waiting
from warehouse.connection import OFFLINE, is_corruption, reading, turn_to_write, writing
from warehouse.errors import WarehouseBusyError, WarehouseError
from warehouse.export import with_plain_integers
from warehouse.quoting import identifier, scan
from warehouse.record import Record, insert_row, select_rows
from warehouse.schema import SCHEMA
from warehouse.store import find_waiting, load_waiting, waiting_ids

if TYPE_CHECKING:
    import pandas as pd
    import polars as pl

# MULTI is a PIVOT. Whatever passes here, the connection itself is read-only.
QUESTIONS = frozenset({"SELECT", "MULTI", "EXPLAIN", "PRAGMA", "CALL"})

log = logging.getLogger("worksim")


@contextmanager
def connect(path: Path) -> Iterator[duckdb.DuckDBPyConnection]:
    """A read-only connection, once waiting results are loaded. It blocks writers: keep it short."""
    with _connect_as_it_is(path) as connection:
        migrations.check_whole(connection, path, SCHEMA)
        yield connection


@contextmanager
def _connect_as_it_is(path: Path) -> Iterator[duckdb.DuckDBPyConnection]:
    try:
        load_waiting(path)
    except WarehouseError as error:
        log.warning("%s", error)  # On a full disk, what is stored can still be read.
    with ExitStack() as stack:
        connection = _connect_if_ready(stack, path)
        if connection is None:
            with turn_to_write(path):
                with reading(path) as connection:
                    current = migrations.is_current(connection, path, SCHEMA)
                if not current:
                    with writing(path):
                        log.info("Upgraded %s to the tables of this version.", path)
                connection = stack.enter_context(reading(path))
        if left_out := waiting_ids(path):
            log.warning(
                "This answer, and latest_run(), leave out what still waits: %s.",
                ", ".join(left_out),
            )
        yield connection


def _connect_if_ready(stack: ExitStack, path: Path) -> duckdb.DuckDBPyConnection | None:
    """A connection, unless the file is being written or needs an upgrade."""
    try:
        connection = stack.enter_context(reading(path, patient=False))
    except WarehouseBusyError:
        return None
    if migrations.is_current(connection, path, SCHEMA):
        return connection
    stack.close()
    return None


@contextmanager
def answer(
    path: Path, sql: str, parameters: Sequence[Any] = ()
) -> Iterator[duckdb.DuckDBPyRelation]:
    """The rows of one query. A mistake in it, even one met while fetching, is a WarehouseError."""
    with _connect_as_it_is(path) as connection:
        try:
            statements = connection.extract_statements(sql)
            if len(statements) != 1:
                raise WarehouseError(f"Give one query, not {len(statements)}.")
            asks = statements[0].type.name in QUESTIONS
            rows = connection.sql(sql, params=list(parameters) or None) if asks else None
            if rows is None:
                raise WarehouseError(
                    "Queries are read-only. Delete a run with `worksim runs delete`, and write an "
                    "answer to a file with --output."
                )
            yield rows
        except duckdb.Error as error:
            if is_corruption(error):
                raise
            raise WarehouseError(str(error)) from None


def query(path: Path, sql: str, parameters: Sequence[Any] = ()) -> "pl.DataFrame":
    """The answer as a polars frame. The file is free again on return."""
    with answer(path, sql, parameters) as rows:
        return with_plain_integers(rows).pl()


def query_pandas(path: Path, sql: str, parameters: Sequence[Any] = ()) -> "pd.DataFrame":
    """The answer as a pandas frame. The file is free again on return."""
    with answer(path, sql, parameters) as rows:
        return with_plain_integers(rows).df()


@contextmanager
def connect_to_result(path: Path, record_id: str) -> Iterator[duckdb.DuckDBPyConnection]:
    """A connection that sees this result, even while it waits for the file to be free."""
    if waiting.deliveries(path):
        # The turn keeps another command from loading and removing the files under us.
        with turn_to_write(path):
            if delivery := find_waiting(path, record_id):
                with _empty_warehouse() as connection:
                    for entry in waiting.entries(delivery):
                        files = (entry.files or {}).items()
                        sources = {name: scan(delivery / file) for name, file in files}
                        _show(connection, entry.register, entry.id, entry.row, sources)
                    yield connection
                return
    with connect(path) as connection:
        yield connection


@contextmanager
def in_memory(record: Record) -> Iterator[duckdb.DuckDBPyConnection]:
    """The warehouse's tables and views over a record's frames, without storing them."""
    with _empty_warehouse() as connection:
        for name, frame in record.tables.items():
            connection.register(f"frame_{name}", frame.to_arrow())
        sources = {name: f"frame_{name}" for name in record.tables}
        _show(connection, record.register, record.id, record.row(), sources)
        yield connection


def _empty_warehouse() -> duckdb.DuckDBPyConnection:
    connection = duckdb.connect(config=dict(OFFLINE))
    connection.execute(";".join(map(migrations.create_statement, SCHEMA.declarations)))
    return connection


def _show(
    connection: duckdb.DuckDBPyConnection,
    register: str,
    record_id: str,
    row: Mapping[str, Any],
    sources: Mapping[str, str],
) -> None:
    """Add a record's rows to the tables' contents by putting a view in the place of each."""
    insert_row(connection, register, row)
    for name, source in sources.items():
        earlier = identifier(f"{name} before {record_id}")
        is_view = connection.execute("FROM duckdb_views() WHERE view_name = ?", [name]).fetchall()
        kind = "VIEW" if is_view else "TABLE"
        connection.execute(f"ALTER {kind} {identifier(name)} RENAME TO {earlier}")
        rows = select_rows(SCHEMA.tables[name], record_id, source)
        connection.execute(f"CREATE VIEW {identifier(name)} AS FROM {earlier} UNION ALL ({rows})")
