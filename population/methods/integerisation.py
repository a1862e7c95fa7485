"""From fractional tables to whole agents, keeping the totals (controlled rounding)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from population.model import Floats, Integers

# Costs in the integer programme. Rounding a cell up or down costs a few units at most.
BEYOND_NEIGHBOUR_COST = 30.0
MISSED_TOTAL_COST = 1e5
COST_GAP = 3e-4  # of MISSED_TOTAL_COST: about one cell that goes beyond its neighbours
MAX_NODES = 200  # a bound in work, not in time, so that results repeat
NEGLIGIBLE = 1e-9
WHOLE = 1e-6


class DrawError(RuntimeError):
    """These whole numbers of agents cannot be arranged; another draw may do."""


@dataclass(frozen=True)
class Grouping:
    """Sums over groups of cells: `codes` holds each cell's group, or -1 for none."""

    labels: tuple[str, ...]
    codes: Integers
    weights: Floats | Integers | float = 1.0

    def sums(self, table: Floats | Integers) -> Floats:
        inside = self.codes >= 0
        weighted = (table * self.weights)[inside]
        return np.bincount(self.codes[inside], weighted, len(self.labels)).astype(float)


def group_cells(
    shape: tuple[int, ...],
    names: Mapping[int, Sequence[str | None]],
    weights: Floats | Integers | float = 1.0,
) -> Grouping:
    """Group the cells that bear the same name on each axis given. None leaves a category out."""
    codes = np.zeros(shape, dtype=np.int64)
    inside = np.ones(shape, dtype=bool)
    distinct = []
    for axis, along in names.items():
        kept = [name for name in dict.fromkeys(along) if name is not None]
        position = np.array([-1 if name is None else kept.index(name) for name in along])
        position = position.reshape([-1 if each == axis else 1 for each in range(len(shape))])
        codes = codes * len(kept) + position
        inside &= position >= 0
        distinct.append(kept)
    labels = tuple(" ".join(parts) or "all" for parts in product(*distinct))
    return Grouping(labels, np.where(inside, codes, -1), weights)


def apportion(weights: Floats, total: int) -> Integers:
    """Whole numbers that sum to `total`, in proportion to `weights` (largest remainders)."""
    if total == 0:
        return np.zeros(len(weights), dtype=np.int64)
    quotas = weights * (total / weights.sum())
    counts = np.floor(quotas).astype(np.int64)
    counts[np.argsort(counts - quotas, kind="stable")[: total - counts.sum()]] += 1
    return counts


def round_table(
    expected: Floats,
    rng: np.random.Generator,
    near: Sequence[Grouping] = (),
    exact: Sequence[tuple[Grouping, Integers]] = (),
) -> Integers:
    """Round a table so that the `exact` sums hold, and the `near` sums move by less than one.

    A cell goes up with a probability close to its fractional part (Pareto sampling), goes
    past its two neighbouring integers only where a sum needs it, and stays empty if it is empty.
    A `near` sum is missed only where the solver finds no other way: callers check the result.
    """
    from scipy import sparse  # imported late, as ipfn is

    cells = np.flatnonzero(expected > 0)
    values = expected.ravel()[cells]
    floors = np.floor(values)

    blocks, lows, highs = [], [], []
    for grouping, wanted in (*((each, each.sums(expected)) for each in near), *exact):
        codes = grouping.codes.ravel()[cells]
        weights = np.broadcast_to(grouping.weights, expected.shape).ravel()[cells]
        inside = np.flatnonzero(codes >= 0)
        block = sparse.coo_array(
            (weights[inside].astype(float), (codes[inside], inside)),
            shape=(len(grouping.labels), len(cells)),
        ).tocsr()
        blocks.append(block)
        lows.append(np.floor(np.ravel(wanted) + NEGLIGIBLE) - block @ floors)
        highs.append(np.ceil(np.ravel(wanted) - NEGLIGIBLE) - block @ floors)
    sums = sparse.vstack(blocks)
    slack = sparse.eye_array(sums.shape[0], sum(len(grouping.labels) for grouping in near))

    # Unknowns: round up, go further up, go below the floor; then each near sum's two misses.
    fraction = np.clip(values - floors, NEGLIGIBLE, 1 - NEGLIGIBLE)
    up_cost = rng.logistic(size=len(cells)) - np.log(fraction / (1 - fraction))
    beyond_cost = BEYOND_NEIGHBOUR_COST * (1 + 1 / (1 + values))  # spare the small cells
    misses = 2 * slack.shape[1]
    solution = _solve(
        np.concatenate([up_cost, beyond_cost, beyond_cost, np.full(misses, MISSED_TOTAL_COST)]),
        np.concatenate([np.ones(len(cells)), floors + 1, floors, np.full(misses, np.inf)]),
        sparse.hstack([sums, sums, -sums, slack, -slack]),
        np.concatenate(lows),
        np.concatenate(highs),
    )
    up, further, below = solution[: 3 * len(cells)].reshape(3, -1)
    counts = np.zeros(expected.size, dtype=np.int64)
    counts[cells] = floors + up + further - below
    return counts.reshape(expected.shape)


def _solve(costs: Floats, most: Floats, sums: Any, low: Floats, high: Floats) -> Floats:
    """Cheap whole numbers from 0 to `most` whose `sums` lie between `low` and `high`."""
    from scipy import optimize, sparse

    # The solver stops at a relative gap. A fixed cost, on one more unknown, makes it absolute.
    problem = {
        "c": np.append(costs, MISSED_TOTAL_COST),
        "bounds": (np.append(np.zeros(len(most)), 1), np.append(most, 1)),
        "constraints": (sparse.hstack([sums, np.zeros((len(low), 1))]), low, high),
    }
    # Nested sums nearly always give whole numbers without being asked to, and much sooner.
    found = optimize.milp(**problem).x
    if found is not None and np.abs(found - np.rint(found)).max() > WHOLE:
        options = {"mip_rel_gap": COST_GAP, "node_limit": MAX_NODES, "presolve": False}
        found = optimize.milp(**problem, integrality=1, options=options).x
    if found is None:
        raise DrawError("no table of whole agents has the required totals")
    return np.rint(found[:-1])
