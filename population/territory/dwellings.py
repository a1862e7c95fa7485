"""Dwellings by number of rooms: those lived in, and those vacant."""

import numpy as np

from population.model import Integers
from population.territory.evidence import Evidence
from population.territory.sampling import draw_rows, spread
from sources.territory.figures import stand_in
from sources.territory.labels import ROOMS

VACANT_PER_HOUSEHOLD = 0.1  # our assumption, without a table


def assign_dwellings(
    communes: Integers, sizes: Integers, evidence: Evidence, rng: np.random.Generator
) -> tuple[Integers, Integers]:
    """The rooms of each household, and vacant dwellings by [commune, rooms].

    Second homes are not on offer. Vacant dwellings have the sizes of the occupied ones.
    """
    by_size = stand_in("dwellings", "by_size_and_rooms")
    shares = evidence.shares("rooms", by_size.sum(axis=0), ROOMS.index)
    rooms = draw_rows(by_size[np.minimum(sizes, len(by_size)) - 1], rng)
    households = np.bincount(communes, minlength=len(shares))
    if evidence.sources.years("rooms"):
        # The published counts are dealt out in the order of the sizes just drawn.
        order = np.lexsort((rng.random(len(rooms)), rooms, communes))
        counts = (spread(*commune, rng) for commune in zip(shares, households, strict=True))
        rooms[order] = np.concatenate([np.repeat(range(len(ROOMS)), each) for each in counts])

    vacancy = evidence.ratio("vacant_dwellings")
    vacant = np.rint(households * (VACANT_PER_HOUSEHOLD if vacancy is None else vacancy))
    empty = [spread(share, int(count), rng) for share, count in zip(shares, vacant, strict=True)]
    return rooms, np.array(empty)
