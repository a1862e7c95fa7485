"""Remove stored results."""

from collections.abc import Sequence
from pathlib import Path

import duckdb

from warehouse.connection import reason, turn_to_write, writing
from warehouse.errors import WarehouseError
from warehouse.queries import connect
from warehouse.quoting import identifier
from warehouse.schema import SCHEMA
from warehouse.schema.declaration import Register
from warehouse.store import contains


def delete(path: Path, ids: Sequence[str]) -> None:
    """Delete runs, populations or other results with all their rows: all of them or none."""
    with connect(path) as connection:
        registers = {each: _register_of(connection, path, each) for each in ids}
    try:
        with turn_to_write(path), writing(path) as connection:
            connection.begin()
            for record_id, register in registers.items():
                owned = [each.name for each in SCHEMA.tables.values() if each.owner is register]
                for table in [*owned, register.name]:
                    connection.execute(
                        f"DELETE FROM {identifier(table)} WHERE {identifier(register.key)} = ?",
                        [record_id],
                    )
            for record_id, register in registers.items():
                _refuse_if_used(connection, register, record_id)
            connection.commit()
    except duckdb.Error as error:
        raise WarehouseError(f"Nothing was deleted from {path}: {reason(error)}.") from None


def _register_of(connection: duckdb.DuckDBPyConnection, path: Path, record_id: str) -> Register:
    for register in SCHEMA.registers.values():
        if contains(connection, register.name, record_id):
            return register
    raise WarehouseError(f"{path} holds no result {record_id!r}. `worksim runs` lists them.")


def _refuse_if_used(connection: duckdb.DuckDBPyConnection, used: Register, record_id: str) -> None:
    users = [
        user
        for register in SCHEMA.registers.values()
        if any(column.name == used.key for column in register.attributes)
        for (user,) in connection.execute(
            f"SELECT {identifier(register.key)} FROM {identifier(register.name)} "
            f"WHERE {identifier(used.key)} = ? ORDER BY ALL",
            [record_id],
        ).fetchall()
    ]
    if users:
        raise WarehouseError(
            f"Nothing was deleted: {record_id} is used by {', '.join(users)}. Delete them with it."
        )
