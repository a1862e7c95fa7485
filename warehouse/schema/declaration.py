"""The words in which the schema is declared."""

from dataclasses import dataclass
from functools import cached_property

TEXT = "VARCHAR"
INTEGER = "INTEGER"
BIGINT = "BIGINT"
DOUBLE = "DOUBLE"
BOOLEAN = "BOOLEAN"
TIMESTAMP = "TIMESTAMP"
JSON = "JSON"


@dataclass(frozen=True)
class Column:
    """A column. One with a `formula` is computed on loading, from its row and from `record`."""

    name: str
    type: str
    comment: str
    formula: str | None = None
    optional: bool = False  # in a register: null unless the record gives it


@dataclass(frozen=True)
class Register:
    """A table with one row for each result of a kind: each population, each run.

    The row and all that it owns in other tables are stored and deleted together. The key and the
    two dates are added to `attributes`.
    """

    name: str
    comment: str
    key: str
    attributes: tuple[Column, ...]

    @property
    def key_column(self) -> Column:
        return Column(self.key, TEXT, f"Identifies a row of `{self.name}`.")

    @property
    def columns(self) -> tuple[Column, ...]:
        return (
            Column(self.key, TEXT, "A digest of the inputs, the settings and the model's code."),
            *self.attributes,
            Column("created_at", TIMESTAMP, "When it was computed (UTC)."),
            Column("requested_at", TIMESTAMP, "When it was last asked for (UTC)."),
        )


@dataclass(frozen=True)
class Table:
    """Rows that belong to a result in `owner`, whose key is added to `values`."""

    name: str
    comment: str
    owner: Register
    values: tuple[Column, ...]

    @property
    def columns(self) -> tuple[Column, ...]:
        return (self.owner.key_column, *self.values)


@dataclass(frozen=True)
class View:
    name: str
    comment: str
    columns: tuple[Column, ...]
    query: str


@dataclass(frozen=True)
class Macro:
    """A ready query with parameters. It returns a table, or one value if `scalar`."""

    name: str
    comment: str
    parameters: str
    query: str
    scalar: bool = False


Declaration = Register | Table | View | Macro


@dataclass(frozen=True)
class Schema:
    """Every declaration, each after those that it reads, and the way here from older formats."""

    declarations: tuple[Declaration, ...]
    migrations: tuple[str, ...]

    @property
    def version(self) -> int:
        return 1 + len(self.migrations)

    @cached_property
    def registers(self) -> dict[str, Register]:
        return {each.name: each for each in self.declarations if isinstance(each, Register)}

    @cached_property
    def tables(self) -> dict[str, Table]:
        return {each.name: each for each in self.declarations if isinstance(each, Table)}
