"""Warn of a published figure that the reconciliation moves further than a change of year would."""

from dataclasses import replace

from population.targets.country import reconcile
from population.targets.reconciliation import Ledger, Move
from sources import Sources
from sources.blame import blamed, changed_tables, files_of, suspects
from sources.errors import InputError

# Of the limit at which a move is refused.
DOUBTFUL_SHARE = 0.4
# These are counts of children in 2014, and births have fallen since: any recent pyramid moves them.
AGEING_TABLE = "children_of_couples"
ROUNDING = 0.02  # of the published figure


def with_reconciliation_warnings(sources: Sources) -> Sources:
    """The same tables, with a warning on those of the user's that cause a large move."""
    tables = dict(sources.tables)
    for move in doubtful_moves(sources):
        name, warning = _warning(sources, move)
        warnings = tuple(dict.fromkeys([*tables[name].warnings, warning]))
        tables[name] = replace(tables[name], warnings=warnings)
    return replace(sources, tables=tables)


def doubtful_moves(sources: Sources) -> list[Move]:
    """The largest move of each table that has a large one. The embedded tables have none."""
    changed = {table.spec.name for table in changed_tables(sources)}
    if not changed:
        return []
    ledger = Ledger()
    try:
        reconcile(sources, ledger)
    except InputError as error:
        raise blamed(error, sources) from None
    # Rounding is not doubtful, however near it comes to its own narrow limit.
    moves = [move for move in ledger.moves if move.gap > ROUNDING * abs(move.published)]
    largest = {move.table: move for move in sorted(moves, key=lambda move: move.share)}
    if AGEING_TABLE not in changed:
        largest.pop(AGEING_TABLE, None)
    return [move for move in largest.values() if move.share > DOUBTFUL_SHARE]


def _warning(sources: Sources, move: Move) -> tuple[str, str]:
    """The user's table that it is about, and its text."""
    before, after = (f"{round(each, 2):,.9g}" for each in (move.published, move.reconciled))
    figures = f"{before} becomes {after} in the population"
    remedy = "Check the figures, and give tables of the same year and field."
    moved = sources.tables[move.table]
    if moved in changed_tables(sources):
        origins = (table.origin for name, table in sources.tables.items() if name in move.against)
        return move.table, (
            f"{moved.place(**move.row)}: for {move.category}, {figures}, because {move.against} "
            f"({', '.join(dict.fromkeys(origins))}) prevails. {remedy}"
        )
    causes = suspects(sources, move.against)
    return causes[0].spec.name, (
        f"{files_of(causes)} is far from {move.table} (embedded): for {move.category}, its "
        f"{figures}. {remedy}"
    )
