"""The weekly tables of one replication. Stocks are counted from agents, flows from events."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from simulation.labour.measures.labels import with_labels
from simulation.labour.measures.spells import Followed
from simulation.labour.measures.transitions import Panel
from simulation.labour.stepping.stepper import Stepper
from simulation.labour.world.constants import NO_JOB
from simulation.labour.world.records import Records
from simulation.labour.world.states import states_that_are
from sources.categories import STATES

_FLOW_KEYS = (
    *("week", "sex", "age_band", "occupation", "from_state", "to_state"),
    *("to_age_band", "to_occupation", "reason"),
)
_JOB_FLOW_KEYS = (
    *("week", "occupation", "contract", "from_status", "to_status", "to_contract", "reason"),
)
_COUNTED = np.isin(range(len(STATES)), states_that_are("counted"))
_LOG_BATCH = 2**15  # events kept before they are summed


def _count_cells(weekly: Sequence[np.ndarray], keys: Sequence[str]) -> pl.DataFrame:
    counts = np.stack(weekly)
    cells = np.nonzero(counts)
    columns = {key: codes.astype(np.int32) for key, codes in zip(keys, cells, strict=True)}
    return with_labels(columns | {"agents": counts[cells]})


def _count_events(events: Records, keys: Sequence[str]) -> pl.DataFrame:
    sizes = [int(events[key].max(initial=0)) + 1 for key in keys]
    cells = np.ravel_multi_index([events[key] for key in keys], sizes)
    cells, agents = np.unique(cells, return_counts=True)
    codes = zip(keys, np.unravel_index(cells, sizes), strict=True)
    return with_labels({key: code.astype(np.int32) for key, code in codes} | {"agents": agents})


class Recorder:
    def __init__(self, stepper: Stepper, followed: int) -> None:
        self._stepper = stepper
        world = stepper.world
        world.clock["logging"] = True
        self._first_week = int(world.clock["week"])
        self._stocks: list[np.ndarray] = []
        self._job_stocks: list[np.ndarray] = []
        self._flows: list[pl.DataFrame] = []
        self._job_flows: list[pl.DataFrame] = []
        self._panel = Panel()
        self._followed = Followed(world, followed)
        self.record_week()

    def record_week(self) -> None:
        world = self._stepper.world
        self._panel.observe(world, week=len(self._stocks))
        self._stocks.append(world.clock["stocks"] * _COUNTED)
        self._job_stocks.append(self._stepper.count_jobs()[..., :NO_JOB])
        if max(world.clock["moves"], world.clock["job_moves"]) >= _LOG_BATCH:
            self._empty_logs()

    def finish(self) -> dict[str, pl.DataFrame]:
        self._empty_logs()
        self._stepper.world.clock["logging"] = False
        return {
            "stocks": _count_cells(
                self._stocks, ("week", "sex", "age_band", "occupation", "state")
            ),
            "flows": pl.concat(self._flows),
            "job_stocks": _count_cells(
                self._job_stocks, ("week", "occupation", "contract", "status")
            ),
            "job_flows": pl.concat(self._job_flows),
            "transitions": self._panel.table(),
            "spells": self._followed.spells(),
        }

    def _empty_logs(self) -> None:
        world = self._stepper.world
        moves = world.moves[: world.clock["moves"]]
        job_moves = world.job_moves[: world.clock["job_moves"]]
        moves["week"] -= self._first_week
        job_moves["week"] -= self._first_week
        self._flows.append(_count_events(moves, _FLOW_KEYS))
        self._job_flows.append(_count_events(job_moves, _JOB_FLOW_KEYS))
        self._followed.keep(moves)
        world.clock["moves"] = world.clock["job_moves"] = 0
