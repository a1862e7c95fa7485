"""The record of every published figure that had to move, and the limit on how far."""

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


class Ledger:
    """Records adjustments, and refuses one that is too large to be a difference of field."""

    def __init__(self) -> None:
        self._rows: list[tuple[str, str, float, float, str]] = []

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
    ) -> None:
        gap = abs(reconciled - published)
        if not gap <= limit:
            raise InputError(
                f"{table} contradicts {against} on {category}: it gives {published:,.1f} where "
                f"{reconciled:,.1f} would fit, a gap of {gap:,.1f} (at most {limit:,.1f} is "
                "reconciled). Check the units, and give tables of the same year and field."
            )
        self._rows.append((table, category, float(published), float(reconciled), rule))

    def frame(self) -> pl.DataFrame:
        return pl.DataFrame(self._rows, schema=_SCHEMA, orient="row")
