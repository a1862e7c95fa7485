"""The commuting network of Lenormand, Huet, Gargiulo and Deffuant (2012, PLoS ONE 7(10)).

The paper draws every commuter in turn, so the last ones take whatever places are left, however
far. Here the whole commuters of the expected network are placed first, and only the rest drawn.
"""

import numba
import numpy as np

from population.model import Floats, Integers
from sources.errors import InputError

# decay = DECAY_PER_KM * (mean area in km2) ** AREA_EXPONENT
DECAY_PER_KM = 0.315
AREA_EXPONENT = -0.177
BALANCING_SWEEPS = 100
FAINTEST_PULL = 1e-100


def distance_decay(mean_area_km2: float) -> float:
    """The paper's beta, per kilometre: it depends only on the size of the units."""
    return float(DECAY_PER_KM * mean_area_km2**AREA_EXPONENT)


def generate_network(
    leaving: Integers, arriving: Integers, km: Floats, decay: float, rng: np.random.Generator
) -> Integers:
    """Commuters by [home, workplace], with exactly these totals and nobody on the diagonal."""
    total = int(leaving.sum())
    if total != arriving.sum():
        raise InputError(
            f"{total:,} commuters leave their commune but {arriving.sum():,} arrive in another. "
            "Count both within the same territory."
        )
    if (leaving + arriving > total).any():
        raise InputError(
            f"Commune number {np.argmax(leaving + arriving)} sends out more commuters than the "
            "others take in. Leave out those who cross the territory's border."
        )
    pull = np.maximum(np.exp(-decay * km), FAINTEST_PULL)
    np.fill_diagonal(pull, 0)
    fractions, whole = np.modf(_expected(leaving, arriving, pull))
    flows = whole.astype(np.int64)
    left, free = leaving - flows.sum(axis=1), arriving - flows.sum(axis=0)
    chances = fractions / np.maximum(free, 1) + FAINTEST_PULL * pull
    flows += _draw(left, free, chances, rng.random((left.sum(), 2)))
    for commune in np.flatnonzero(leaving > flows.sum(axis=1)).tolist():
        _place_stranded(flows, commune, leaving[commune] - flows[commune].sum(), km, decay, rng)
    return flows


def common_part(one: Integers | Floats, other: Integers | Floats) -> float:
    """The common part of commuters: 1 for identical networks, 0 for networks that share none."""
    return float(2 * np.minimum(one, other).sum() / (one.sum() + other.sum()))


def _expected(leaving: Integers, arriving: Integers, pull: Floats) -> Floats:
    """The pulls, scaled towards both totals and never above either: the draw does the rest."""
    flows = pull.copy()
    for _ in range(BALANCING_SWEEPS):
        flows *= (leaving / np.maximum(flows.sum(axis=1), FAINTEST_PULL))[:, None]
        flows *= arriving / np.maximum(flows.sum(axis=0), FAINTEST_PULL)
    return flows * np.minimum(leaving / np.maximum(flows.sum(axis=1), FAINTEST_PULL), 1)[:, None]


@numba.njit  # not cached: numba would fail at import wherever it finds no folder to write
def _draw(leaving: Integers, free: Integers, pull: Floats, draws: Floats) -> Integers:
    """Draw a home among those with commuters left, then a free place by its pull."""
    flows = np.zeros(pull.shape, dtype=np.int64)
    homes = np.nonzero(leaving)[0]
    open_homes, placed = len(homes), 0
    while open_homes:
        position = int(draws[placed, 0] * open_homes)
        home = homes[position]
        total = 0.0
        for place in range(len(free)):
            total += free[place] * pull[home, place]
        if total > 0:
            left, chosen = draws[placed, 1] * total, 0
            for place in range(len(free)):
                if free[place] > 0 and place != home:
                    chosen = place
                    left -= free[place] * pull[home, place]
                    if left < 0:
                        break
            flows[home, chosen] += 1
            free[chosen] -= 1
            leaving[home] -= 1
            placed += 1
        if total == 0 or leaving[home] == 0:
            open_homes -= 1
            homes[position] = homes[open_homes]
    return flows


def _place_stranded(
    flows: Integers, commune: int, count: int, km: Floats, decay: float, rng: np.random.Generator
) -> None:
    """The last free places are in these commuters' own commune: swap with others.

    Someone who went from A to B now works here, and a stranded commuter takes the place in B.
    Swaps are drawn by the same law of distance, applied to the kilometres that they add.
    """
    others = flows.copy()
    others[commune, :] = others[:, commune] = 0
    cells = np.repeat(np.arange(others.size), others.ravel())
    homes, places = np.unravel_index(cells, others.shape)
    detour = km[homes, commune] + km[commune, places] - km[homes, places]
    swapped = np.argsort(decay * detour - rng.gumbel(size=len(cells)), kind="stable")[:count]
    np.subtract.at(flows, (homes[swapped], places[swapped]), 1)
    np.add.at(flows[:, commune], homes[swapped], 1)
    np.add.at(flows[commune, :], places[swapped], 1)
