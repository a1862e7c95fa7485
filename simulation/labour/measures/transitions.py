"""The same people seen at two dates, as a labour force survey sees them."""

from collections import deque

import numpy as np
import polars as pl

from simulation.labour.measures.labels import with_labels
from simulation.labour.world.constants import WEEKS_PER_QUARTER, WEEKS_PER_YEAR
from simulation.labour.world.records import World
from simulation.labour.world.states import states_that_are
from sources.categories import STATES

HORIZONS = (WEEKS_PER_QUARTER, WEEKS_PER_YEAR)
_BLOCK = 2**22  # people at a time, which bounds temporary arrays


class Panel:
    """Everyone's state each quarter, for as long as the longest horizon needs it."""

    def __init__(self) -> None:
        self._waves: deque[np.ndarray] = deque(maxlen=max(HORIZONS) // WEEKS_PER_QUARTER)
        self.counts = np.zeros((len(HORIZONS), len(STATES), len(STATES)), np.int64)

    def observe(self, world: World, week: int) -> None:
        if week % WEEKS_PER_QUARTER:
            return
        now = world.people["state"][: world.clock["people"]].copy()
        for counts, horizon in zip(self.counts, HORIZONS, strict=True):
            if week >= horizon:
                before = self._waves[-horizon // WEEKS_PER_QUARTER]
                pairs = before * np.uint8(len(STATES)) + now[: len(before)]
                for first in range(0, len(pairs), _BLOCK):
                    block = pairs[first : first + _BLOCK]
                    counts += np.bincount(block, minlength=counts.size).reshape(counts.shape)
        self._waves.append(now)

    def table(self) -> pl.DataFrame:
        """Over those aged 15 to 64 at both dates."""
        counted = np.isin(range(len(STATES)), states_that_are("counted"))
        cells = np.nonzero(self.counts * np.outer(counted, counted))
        return with_labels(
            {
                "horizon_weeks": np.array(HORIZONS, np.int32)[cells[0]],
                "from_state": cells[1],
                "to_state": cells[2],
                "agents": self.counts[cells],
            }
        )
