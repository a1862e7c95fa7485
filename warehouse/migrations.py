"""Bring a DuckDB file, empty or of an older format, to the declared schema."""

import hashlib
from pathlib import Path

import duckdb

from warehouse.errors import WarehouseError
from warehouse.quoting import identifier, literal
from warehouse.schema.declaration import (
    INTEGER,
    TEXT,
    Column,
    Declaration,
    Macro,
    Schema,
    View,
)

FORMAT_TABLE = "worksim_format"
FORMAT_COLUMNS = (
    Column("version", INTEGER, "The format version. A program that knows it opens the file."),
    Column("schema_digest", TEXT, "A digest of the tables, views and comments declared."),
)


def is_current(connection: duckdb.DuckDBPyConnection, path: Path, schema: Schema) -> bool:
    """Whether the file needs no upgrade. Refuses one that is not ours, or is newer."""
    version, digest = _stored_format(connection, path)
    if version > schema.version:
        raise WarehouseError(
            f"{path} has format {version}, and this worksim knows formats up to {schema.version}. "
            "It was left untouched. Upgrade worksim, or name another file with --warehouse."
        )
    views = connection.execute("SELECT view_name FROM duckdb_views() WHERE NOT internal").fetchall()
    has_views = all((each.name,) in views for each in schema.declarations if isinstance(each, View))
    return has_views and (version, digest) == (schema.version, _digest(schema))


def check_whole(connection: duckdb.DuckDBPyConnection, path: Path, schema: Schema) -> None:
    """Refuse a file that lost a table: made again empty, it would falsify the stored results."""
    if _stored_format(connection, path) != (schema.version, _digest(schema)):
        return
    found = connection.execute("SELECT table_name, column_count FROM duckdb_tables()").fetchall()
    widths = dict(found)
    for table in schema.declarations:
        if not isinstance(table, View | Macro) and widths.get(table.name, 0) < len(table.columns):
            lost = "a column of its" if table.name in widths else "its"
            raise WarehouseError(
                f"{path} has lost {lost} table {table.name}. Restore it, or name another file with "
                "--warehouse. `worksim sql` still reads the rest."
            )


def create(connection: duckdb.DuckDBPyConnection, schema: Schema) -> None:
    connection.begin()
    connection.execute(_create_table(FORMAT_TABLE, FORMAT_COLUMNS))
    _comment(connection, "TABLE", FORMAT_TABLE, "Marks a worksim warehouse.", FORMAT_COLUMNS)
    _declare(connection, schema)
    connection.commit()


def upgrade(connection: duckdb.DuckDBPyConnection, path: Path, schema: Schema) -> None:
    """Apply the migrations that the file lacks, then add what is new: all of it or none."""
    version, _ = _stored_format(connection, path)
    connection.begin()
    for migration in schema.migrations[version - 1 :]:
        connection.execute(migration)
    _declare(connection, schema)
    connection.commit()


def create_statement(declaration: Declaration) -> str:
    name = identifier(declaration.name)
    if isinstance(declaration, Macro):
        body = f"({declaration.query})" if declaration.scalar else f"TABLE {declaration.query}"
        return f"CREATE OR REPLACE MACRO {name}({declaration.parameters}) AS {body}"
    if isinstance(declaration, View):
        return f"CREATE OR REPLACE VIEW {name} AS {declaration.query}"
    return _create_table(declaration.name, declaration.columns)


def _create_table(name: str, columns: tuple[Column, ...]) -> str:
    listed = ", ".join(f"{identifier(column.name)} {column.type}" for column in columns)
    return f"CREATE TABLE IF NOT EXISTS {identifier(name)} ({listed})"


def _declare(connection: duckdb.DuckDBPyConnection, schema: Schema) -> None:
    for declaration in schema.declarations:
        connection.execute(create_statement(declaration))
        name, comment = declaration.name, declaration.comment
        if isinstance(declaration, Macro):
            _comment(connection, "MACRO" if declaration.scalar else "MACRO TABLE", name, comment)
        elif isinstance(declaration, View):
            _comment(connection, "VIEW", name, comment, declaration.columns)
        else:
            _add_new_columns(connection, name, declaration.columns)
            _comment(connection, "TABLE", name, comment, declaration.columns)
    connection.execute(f"DELETE FROM {FORMAT_TABLE}")
    connection.execute(
        f"INSERT INTO {FORMAT_TABLE} VALUES (?, ?)", [schema.version, _digest(schema)]
    )


def _add_new_columns(
    connection: duckdb.DuckDBPyConnection, table: str, columns: tuple[Column, ...]
) -> None:
    present = connection.sql(f"FROM {identifier(table)}").columns
    for column in columns:
        if column.name not in present:
            connection.execute(
                f"ALTER TABLE {identifier(table)} ADD {identifier(column.name)} {column.type}"
            )


def _comment(
    connection: duckdb.DuckDBPyConnection,
    kind: str,
    name: str,
    comment: str,
    columns: tuple[Column, ...] = (),
) -> None:
    statements = [f"COMMENT ON {kind} {identifier(name)} IS {literal(comment)}"]
    statements += [
        f"COMMENT ON COLUMN {identifier(name)}.{identifier(each.name)} IS {literal(each.comment)}"
        for each in columns
    ]
    connection.execute(";".join(statements))


def _stored_format(connection: duckdb.DuckDBPyConnection, path: Path) -> tuple[int, str]:
    try:
        rows = connection.execute(f"SELECT version, schema_digest FROM {FORMAT_TABLE}").fetchall()
    except (duckdb.CatalogException, duckdb.BinderException):
        rows = []
    if len(rows) != 1 or not isinstance(rows[0][0], int) or rows[0][0] < 1:
        raise WarehouseError(
            f"{path} is a DuckDB file, but not a worksim warehouse. It was left untouched. "
            "Name another file with --warehouse."
        )
    return rows[0]


def _digest(schema: Schema) -> str:
    return hashlib.sha256(repr(schema.declarations).encode()).hexdigest()
