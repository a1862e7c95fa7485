"""From the engine's codes to the labels that users read."""

import numpy as np
import polars as pl

from population.model import labelled
from simulation.labour.world.constants import Reason
from sources.categories import AGE_BANDS, CONTRACTS, JOB_STATUSES, OCCUPATIONS, SEXES, STATES

REASONS = tuple(reason.name.lower() for reason in Reason)
_LABELS = {
    "sex": SEXES,
    "age_band": AGE_BANDS,
    "occupation": OCCUPATIONS,
    "state": STATES,
    "contract": CONTRACTS,
    "status": JOB_STATUSES,
    "reason": REASONS,
}


def with_labels(columns: dict[str, np.ndarray]) -> pl.DataFrame:
    """A frame in which the codes of sex, state and the like are labels."""
    series = {}
    for name, codes in columns.items():
        labels = _LABELS.get(name.rpartition("_")[2]) or _LABELS.get(name.removeprefix("to_"))
        series[name] = labelled(codes, labels) if labels else pl.Series(codes)
    return pl.DataFrame(series)
