"""`worksim sql` and its exports."""

import csv
import json
import os
import zipfile

import polars as pl
import pytest
import warehouse_samples as samples

import warehouse
from warehouse import WarehouseError, export

AWKWARD = """
    SELECT '01001' AS code, '=1+1' AS "=name", 'été, "x"' AS words, -3 AS negative,
        sum(agents) AS total, 'NaN'::DOUBLE AS undefined
    FROM flows
"""


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "worksim.duckdb"
    warehouse.save(path, samples.run(scenario="[bold]x[/bold] :smile: \x1b[2J"))
    return path


def exported(path, kind, sql=AWKWARD):
    output = path.with_name(f"answer.{kind}")
    with warehouse.answer(path, sql) as rows:
        export.write(rows, kind, output)
    return output


def test_json_is_a_list_of_row_objects(path, worksim):
    asked = worksim("sql", "-", "--format", "json", input=AWKWARD)
    assert json.loads(asked.stdout) == [
        {
            "code": "01001",
            "=name": "=1+1",
            "words": 'été, "x"',
            "negative": -3,
            "total": 5,
            "undefined": None,
        }
    ]
    assert json.loads(exported(path, "json", "SELECT 1 WHERE false").read_text()) == []


def test_csv_keeps_codes_and_numbers_and_disarms_formulas(path):
    with exported(path, "csv").open(encoding="utf-8") as file:
        header, row = csv.reader(file)
    assert header[1] == "'=name"
    assert row[:5] == ["01001", "'=1+1", 'été, "x"', "-3", "5"]


def test_parquet_is_exact(path):
    frame = pl.read_parquet(exported(path, "parquet"))
    assert frame.row(0)[:5] == ("01001", "=1+1", 'été, "x"', -3, 5)
    assert frame.schema["total"] == pl.Int64


def test_xlsx_holds_text_as_text_and_no_formula(path, worksim):
    assert worksim("sql", AWKWARD, "--output", "answer.xlsx").returncode == 0
    book = path.with_name("answer.xlsx")
    assert pl.read_excel(book).row(0)[:5] == ("01001", "=1+1", 'été, "x"', -3, 5)
    with zipfile.ZipFile(book) as parts:
        assert b"<f>" not in parts.read("xl/worksheets/sheet1.xml")


def test_an_answer_too_long_for_a_sheet_is_refused_and_the_earlier_file_kept(path, monkeypatch):
    monkeypatch.setattr(export, "SHEET_ROWS", 4)
    book = exported(path, "xlsx", "FROM range(3)")
    with pytest.raises(WarehouseError, match="A sheet holds 3 rows"):
        exported(path, "xlsx", "FROM range(4)")
    assert pl.read_excel(book).height == 3


def test_a_table_shows_text_as_it_is_and_cuts_no_figure_short(path, worksim):
    wide = ", ".join(f"123456789.25::DOUBLE AS figure_{number}" for number in range(20))
    shown = worksim("sql", f"SELECT scenario, {wide} FROM runs").stdout
    assert r"[bold]x[/bold] :smile: \x1b[2J" in shown
    assert shown.count("123456789.2") == 20


@pytest.mark.parametrize(
    "statement",
    [
        "DELETE FROM runs",
        "DROP TABLE flows",
        "SELECT 1; DELETE FROM runs",
        "EXPLAIN ANALYZE DELETE FROM runs",
        "COPY runs TO 'worksim.duckdb'",
        "ATTACH 'other.duckdb'",
        "",
    ],
)
def test_only_questions_are_answered(path, statement, monkeypatch):
    monkeypatch.chdir(path.parent)
    before = path.read_bytes()
    with pytest.raises(WarehouseError):
        warehouse.query(path, statement)
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["FROM flow"], "flows"),
        (["SELECT scenario::INTEGER FROM runs"], "Could not convert"),
        (["SELECT 1", "--warehouse", "absent.duckdb"], "There is no warehouse at absent.duckdb"),
        (["SELECT 1", "--output", "worksim.duckdb", "--format", "csv"], "the warehouse itself"),
        (["SELECT 1", "--output", "absent/answer.csv"], "Cannot write absent/answer.csv"),
        (["SELECT 1", "--format", "xlsx"], "add --output"),
    ],
)
def test_a_mistake_exits_with_2_and_says_what_to_change(path, worksim, arguments, message):
    asked = worksim("sql", *arguments)
    assert (asked.returncode, asked.stdout) == (2, "")
    assert message in asked.stderr
    assert "Traceback" not in asked.stderr


@pytest.mark.parametrize("arguments", [["--help"], ["sql", "FROM flow_matrix"]])
def test_help_and_sql_import_no_slow_library(path, worksim, arguments):
    asked = worksim(*arguments, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.split("|")[-1].strip() for line in asked.stderr.splitlines()}
    assert asked.returncode == 0
    assert "duckdb" in imported
    assert not imported & {"dagster", "numba", "numpy", "pandas", "polars", "pyarrow"}


def test_notebooks_get_frames_and_the_file_is_free_afterwards(path):
    frame = warehouse.query_pandas(path, "SELECT sum(agents) AS n FROM flows WHERE week = ?", [1])
    assert frame["n"].tolist() == [3]
    assert frame["n"].dtype == "int64"
    assert warehouse.save(path, samples.run("run-b"))
