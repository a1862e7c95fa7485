"""The partitions: a scale, which users pick or type, and a scenario, which they pick.

Every partitioned asset has both, even the population, which no scenario changes. With two kinds of
partition, **Materialize all** would offer no choice and compute them all.
"""

import warnings
from dataclasses import dataclass

import dagster as dg

from population import parse_scale
from simulation.scenarios import REFERENCE, scenario_names
from sources.errors import InputError

# Dagster's notes on its own interface are of no use to our users.
warnings.filterwarnings("ignore", category=dg.BetaWarning)

CUSTOM = "custom"  # as a scale or a scenario: whatever the launch form or the command line says
SCALES = "scale"
PARTITION_TAG = "dagster/partition"
REFORMS = [name for name in scenario_names() if name != REFERENCE]

CASES = dg.MultiPartitionsDefinition(
    {
        "scale": dg.DynamicPartitionsDefinition(name=SCALES),
        "scenario": dg.StaticPartitionsDefinition([REFERENCE, *REFORMS, CUSTOM]),
    }
)
# Dagster cannot run these assets without a partition, so a launch that names none gets this one.
UNPICKED_TAGS = {PARTITION_TAG: f"{CUSTOM}|{CUSTOM}"}


def scale_name(scale: float) -> str:
    return f"1/{float(scale)!r}".removesuffix(".0")


@dataclass(frozen=True)
class Case:
    """What was picked for a run. Its scale is None if it is `custom`."""

    scale: float | None = None
    scenario: str = CUSTOM

    @classmethod
    def of(cls, run: dg.DagsterRun) -> "Case":
        scale, _, scenario = {**UNPICKED_TAGS, **run.tags}[PARTITION_TAG].rpartition("|")
        return cls(None if scale == CUSTOM else parse_scale(scale), scenario)

    def scale_given(self, in_form: float | None) -> float | None:
        """The scale picked or written, if any. They may not differ."""
        if in_form is None:
            return self.scale
        written = parse_scale(repr(in_form))
        if self.scale not in (None, written):
            raise InputError(
                f"The partition has scale {scale_name(self.scale or written)} and the form "
                f"{scale_name(written)}. Remove `scale` from the form, or pick that partition."
            )
        return written

    def scenarios_given(self, in_form: list[str]) -> list[str]:
        """The scenarios picked or written, the reference apart. They may not differ."""
        if self.scenario == CUSTOM:
            return in_form
        picked = [] if self.scenario == REFERENCE else [self.scenario]
        if in_form and in_form != picked:
            raise InputError(
                f"The partition has scenario {self.scenario!r} and the form "
                f"{', '.join(map(repr, in_form))}. Pick the partition {CUSTOM!r} to use the form's."
            )
        return picked

    def scenario_given(self, in_form: str) -> str:
        given = self.scenarios_given([] if in_form == REFERENCE else [in_form])
        return given[0] if given else REFERENCE


UNPICKED = Case()
