"""The record of every published figure that had to move, and the limit on how far."""

from collections.abc import Mapping
from dataclasses import dataclass

import polars as pl

from sources.errors import InputError

_SCHEMA = {
    "table_name": pl.String,
    "category": pl.String,
    "published": pl.Float64,
    "reconciled": pl.Float64,
    "rule": pl.String,
}

# Tables of neighbouring years and fields stay well inside these; a slip of unit does not.
COUNT_LIMIT = 0.3  # share of the published count
PERCENT_LIMIT = 20.0  # points


@dataclass(frozen=True)
class Move:
    """A figure of `table` that gave way to `against`. `row` has its labels, if it is one row's."""

    table: str
    category: str
    published: float
    reconciled: float
    rule: str
    against: str
    limit: float
    row: Mapping[str, object]

    @property
    def gap(self) -> float:
        return abs(self.reconciled - self.published)

    @property
    def share(self) -> float:
        """How much of its limit the move takes."""
        return self.gap / self.limit if self.limit else 0.0


class Ledger:
    """Records adjustments, and refuses one that is too large to be a difference of field."""

    def __init__(self) -> None:
        self.moves: list[Move] = []

    def record(
        self,
        table: str,
        category: str,
        published: float,
        reconciled: float,
        *,
        against: str,
        rule: str,
        limit: float,
        **row: object,
    ) -> None:
        move = Move(table, category, float(published), float(reconciled), rule, against, limit, row)
        if not move.gap <= limit:
            raise InputError(
                f"{table} contradicts {against} on {category}: it gives {published:,.1f} where "
                f"{reconciled:,.1f} would fit, a gap of {move.gap:,.1f} (at most {limit:,.1f} is "
                "reconciled). Check the units, and give tables of the same year and field."
            )
        self.moves.append(move)

    def frame(self) -> pl.DataFrame:
        rows = [(m.table, m.category, m.published, m.reconciled, m.rule) for m in self.moves]
        return pl.DataFrame(rows, schema=_SCHEMA, orient="row")
