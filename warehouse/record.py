"""A result on its way to the warehouse, and the SQL that shapes its rows."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any

import duckdb

from warehouse.quoting import identifier, literal
from warehouse.schema import SCHEMA
from warehouse.schema.declaration import DOUBLE, JSON, Column, Table

if TYPE_CHECKING:
    import polars as pl


def now() -> str:
    return datetime.now(UTC).replace(tzinfo=None).isoformat(sep=" ")


@dataclass(frozen=True)
class Record:
    """One row of a register, such as `runs`, and the rows that it owns in other tables.

    The frames have neither the key nor the computed columns. Columns that the schema does not
    declare are not stored.
    """

    register: str
    id: str
    attributes: Mapping[str, Any]
    tables: Mapping[str, "pl.DataFrame"]
    created_at: str = field(default_factory=now)

    def __post_init__(self) -> None:
        register = SCHEMA.registers[self.register]
        declared = {column.name for column in register.attributes}
        optional = {column.name for column in register.attributes if column.optional}
        if mismatch := declared ^ (set(self.attributes) | optional):
            raise ValueError(f"{self.register}: missing or undeclared: {sorted(mismatch)}")
        for name, frame in self.tables.items():
            table = SCHEMA.tables.get(name)
            if table is None or table.owner is not register:
                raise ValueError(f"The schema gives {self.register} no table {name}")
            if missing := [each for each in given_columns(table) if each not in frame.columns]:
                raise ValueError(f"{name} lacks the columns {missing}")

    def row(self) -> dict[str, Any]:
        """The row of the register, in values that JSON can hold."""
        register = SCHEMA.registers[self.register]
        row: dict[str, Any] = {register.key: self.id, "created_at": self.created_at}
        row["requested_at"] = now()
        for column in register.attributes:
            value = self.attributes.get(column.name)
            row[column.name] = json.dumps(value) if column.type == JSON else value
        return row


def given_columns(table: Table) -> list[str]:
    return [column.name for column in table.values if column.formula is None]


def insert_row(connection: duckdb.DuckDBPyConnection, table: str, row: Mapping[str, Any]) -> None:
    names = ", ".join(map(identifier, row))
    places = ", ".join("?" * len(row))
    connection.execute(
        f"INSERT INTO {identifier(table)} ({names}) VALUES ({places})", list(row.values())
    )


def select_rows(table: Table, record_id: str, source: str) -> str:
    """The query that gives `source` the declared columns, once its register has the record."""
    key = identifier(table.owner.key)
    # A result that an earlier version left waiting lacks the columns added since.
    blanks = ", ".join(f"NULL AS {identifier(name)}" for name in given_columns(table))
    return f"""
        WITH record AS (FROM {identifier(table.owner.name)} WHERE {key} = {literal(record_id)})
        SELECT {literal(record_id)} AS {key}, {", ".join(map(_select_column, table.values))}
        FROM (FROM {source} UNION ALL BY NAME SELECT {blanks} WHERE false)
    """


def _select_column(column: Column) -> str:
    value = f"CAST({column.formula or identifier(column.name)} AS {column.type})"
    if column.type == DOUBLE and column.formula is None:
        # SQL's averages skip nulls, whereas one NaN spoils them.
        value = f"nullif({value}, 'NaN'::DOUBLE)"
    return f"{value} AS {identifier(column.name)}"
