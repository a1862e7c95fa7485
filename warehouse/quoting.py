"""Text, names and files for the SQL statements that accept no parameters."""

import glob
from pathlib import Path


def literal(text: object) -> str:
    return "'" + str(text).replace("'", "''") + "'"


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def scan(file: Path) -> str:
    """The SQL that reads this file alone, whatever `*`, `[` or `=` its folders' names hold."""
    file.stat()  # DuckDB would report a missing file as it reports a failing disk.
    return f"read_parquet({literal(glob.escape(str(file)))}, hive_partitioning = false)"
