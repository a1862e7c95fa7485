"""The declared schema, its reference, its migrations, and files that are not ours."""

import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import duckdb
import pytest
import warehouse_samples as samples

import warehouse
from warehouse import WarehouseError, reference
from warehouse.schema import SCHEMA
from warehouse.schema.declaration import TEXT, Column, Macro, Schema
from warehouse.schema.populations import HOUSEHOLDS

DOCS = Path(__file__).parents[2] / "docs"


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "worksim.duckdb"
    warehouse.save(path, samples.population(), samples.run())
    return path


def test_the_reference_in_the_docs_is_current():
    page = (DOCS / "reference" / "warehouse.md").read_text(encoding="utf-8")
    assert page == reference.reference_page(), "its first lines say how to renew it"


def test_tables_and_views_have_the_declared_columns_and_every_comment(path):
    with duckdb.connect(path, read_only=True) as connection:
        for each in SCHEMA.declarations:
            if not isinstance(each, Macro):
                found = connection.sql(
                    f"SELECT column_name, column_type FROM (DESCRIBE {each.name})"
                )
                assert found.fetchall() == [(column.name, column.type) for column in each.columns]
        for kind in ("tables", "views", "columns", "functions"):
            listed = f"SELECT comment FROM duckdb_{kind}() WHERE database_name = 'worksim'"
            comments = connection.sql(listed).fetchall()
            assert comments
            assert all(comment for (comment,) in comments), kind


def test_the_storage_is_that_which_old_clients_read(path):
    assert warehouse.query(
        path, "SELECT tags['storage_version'] FROM duckdb_databases() WHERE NOT internal"
    ).rows() == [("v1.0.0+",)]


def become_newer(monkeypatch, *migrations):
    """Be the program whose `households` has `size` renamed, and one more column."""
    number, kind, size = HOUSEHOLDS.values
    values = (number, kind, replace(size, name="members"), Column("commune", TEXT, "Where."))
    declarations = tuple(
        replace(each, values=values) if each is HOUSEHOLDS else each for each in SCHEMA.declarations
    )
    newer = Schema(declarations, (*SCHEMA.migrations, *migrations))
    for module in ("connection", "queries", "store"):
        monkeypatch.setattr(f"warehouse.{module}.SCHEMA", newer)


RENAME = "ALTER TABLE households RENAME size TO members"
DOUBLE_IT = "UPDATE households SET members = 2 * members"


def test_migrations_apply_in_order_and_once_and_keep_the_users_tables(path, monkeypatch):
    with duckdb.connect(path) as connection:
        connection.execute("CREATE TABLE notes AS SELECT 'mine' AS note")
    become_newer(monkeypatch, RENAME, DOUBLE_IT)
    for _ in range(2):
        assert warehouse.query(path, "SELECT members, commune FROM households").rows() == [
            (4, None)
        ]
    assert warehouse.query(path, "SELECT version FROM worksim_format").item() == SCHEMA.version + 2
    assert warehouse.query(path, "FROM notes").item() == "mine"


def test_a_migration_that_fails_leaves_the_old_format(path, monkeypatch):
    become_newer(monkeypatch, RENAME, "UPDATE households SET nothing_so_named = 1")
    with pytest.raises(WarehouseError, match="could not be upgraded"):
        warehouse.query(path, "FROM households")
    monkeypatch.undo()
    assert warehouse.query(path, "SELECT size FROM households").item() == 2


def test_a_file_from_before_a_table_was_declared_gets_it_and_keeps_its_runs(path):
    with duckdb.connect(path) as connection:
        connection.execute("DROP TABLE spells; UPDATE worksim_format SET schema_digest = 'older'")
    assert warehouse.recall(path, "runs", "run-a")
    assert warehouse.query(path, "SELECT count(*) FROM spells").item() == 0


def newer_warehouse(path):
    warehouse.save(path, samples.run())
    with duckdb.connect(path) as connection:
        connection.execute("UPDATE worksim_format SET version = 999")


def strangers_duckdb(path):
    with duckdb.connect(path) as connection:
        connection.execute("CREATE TABLE runs AS SELECT 42 AS kilometres")


def strangers_duckdb_with_a_log(path):
    script = "c = duckdb.connect(path); c.execute('CREATE TABLE t AS SELECT 1'); os._exit(0)"
    samples.start(script, path).communicate()
    assert path.with_name(f"{path.name}.wal").exists()


def sqlite_file(path):
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("CREATE TABLE runs (kilometres)")


def text_file(path):
    path.write_text("sex,age\nfemale,3\n")


FOREIGN = [
    (newer_warehouse, "format 999"),
    (strangers_duckdb, "not a worksim warehouse"),
    (strangers_duckdb_with_a_log, "not a worksim warehouse"),
    (sqlite_file, "cannot be opened as a worksim warehouse"),
    (text_file, "cannot be opened as a worksim warehouse"),
    (Path.touch, "cannot be opened as a worksim warehouse"),
]


@pytest.mark.parametrize(("make", "message"), FOREIGN)
def test_a_foreign_or_newer_file_is_refused_and_untouched(tmp_path, make, message):
    path = tmp_path / "theirs.db"
    make(path)
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    with pytest.raises(WarehouseError, match=message):
        warehouse.save(path, samples.run())
    with pytest.raises(WarehouseError, match=message):
        warehouse.delete(path, ["run-a"])
    with pytest.raises(WarehouseError, match=message):
        warehouse.query(path, "SELECT 1")
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before
