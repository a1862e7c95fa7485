"""Read what is stored."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import polars as pl

import warehouse as store
from pipelines.options import DEFAULT_REPORT, DEFAULT_WAREHOUSE
from pipelines.stages.records import BuiltPopulation
from warehouse.export import with_plain_integers
from warehouse.quoting import identifier
from warehouse.schema import SCHEMA
from warehouse.schema.declaration import Macro, Register

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Result:
    """A population, a run or a comparison in a warehouse."""

    id: str
    warehouse: Path
    register: Register = field(repr=False)

    @property
    def tables(self) -> list[str]:
        """The names that `table` takes."""
        about = (each for each in SCHEMA.declarations if not isinstance(each, Macro))
        return [each.name for each in about if each.columns[0] == self.register.key_column]

    def table(self, name: str) -> pl.DataFrame:
        """This result's rows of a table or view. `.to_pandas()` gives them to pandas."""
        if name not in self.tables:
            raise store.WarehouseError(
                f"{self.id} has no table {name!r}. It has: {', '.join(self.tables)}."
            )
        key = self.register.key
        sql = f"SELECT * EXCLUDE {key} FROM {identifier(name)} WHERE {key} = ?"
        with store.connect_to_result(self.warehouse, self.id) as connection:
            return with_plain_integers(connection.sql(sql, params=[self.id])).pl()


@dataclass(frozen=True)
class Population(Result):
    """A stored population, also kept in memory for `simulate` and `compare`."""

    built: BuiltPopulation = field(repr=False, compare=False)


def query(
    sql: str, parameters: Sequence[Any] = (), *, warehouse: str | Path = DEFAULT_WAREHOUSE
) -> pl.DataFrame:
    """The answer to one read-only query, as a polars frame. Each `?` takes a parameter."""
    return store.query(Path(warehouse), sql, parameters)


def query_pandas(
    sql: str, parameters: Sequence[Any] = (), *, warehouse: str | Path = DEFAULT_WAREHOUSE
) -> "pd.DataFrame":
    """The same as `query`, as a pandas frame."""
    return store.query_pandas(Path(warehouse), sql, parameters)


def report(*results: Result, output: str | Path = DEFAULT_REPORT) -> Path:
    """Write the HTML report of these results, and return its path."""
    from warehouse.report import write_report  # matplotlib is slow to import.

    files = {result.warehouse for result in results}
    if len(files) != 1:
        raise store.WarehouseError("Give one or more results, all from the same warehouse.")
    write_report(files.pop(), Path(output), [result.id for result in results])
    return Path(output).resolve()
