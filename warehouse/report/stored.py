"""A stored result, as the sections of the report question it."""

from dataclasses import dataclass
from typing import Any

import duckdb
import polars as pl

from warehouse.export import with_plain_integers


@dataclass(frozen=True)
class Stored:
    """`row` is its row in `register`."""

    connection: duckdb.DuckDBPyConnection
    register: str
    id: str
    row: dict[str, Any]

    def ask(self, sql: str, **parameters: Any) -> pl.DataFrame:
        """The answer to a query in which `$id` stands for this result."""
        rows = self.connection.sql(sql, params={"id": self.id, **parameters})
        return with_plain_integers(rows).pl()
