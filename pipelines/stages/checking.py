"""What a population and a run must pass. A blocking check keeps them out of the warehouse."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import polars as pl

from pipelines.stages.records import BuiltPopulation
from population import impossible_households, missed_cells
from simulation.accounts import job_imbalances, worker_imbalances
from warehouse import Record

TOTAL_TOLERANCE_SHARE = 0.001

Subject = TypeVar("Subject")

log = logging.getLogger("worksim")


@dataclass(frozen=True)
class Check(Generic[Subject]):
    """`faults` gives a row for each fault. Its name and docstring are the check's."""

    faults: Callable[[Subject], pl.DataFrame]
    wording: str
    blocking: bool = True


def margins_are_met(built: BuiltPopulation) -> pl.DataFrame:
    """Each cell of each margin is within 1 agent or 1% of its reconciled target."""
    return missed_cells(built.population.fit)


def size_matches_the_pyramid(built: BuiltPopulation) -> pl.DataFrame:
    """The number of agents is within 1 agent or 0.1% of the published total over the scale."""
    persons = float(built.sources["population_by_age"]["persons"].sum())
    agents, expected = built.population.individuals.height, persons / built.population.scale
    total = pl.DataFrame({"agents": agents, "expected": expected})
    return total.filter(abs(agents - expected) > max(1, TOTAL_TOLERANCE_SHARE * expected))


def households_are_possible(built: BuiltPopulation) -> pl.DataFrame:
    """Couples have plausible age gaps, and children have parents old enough."""
    return impossible_households(built.population.individuals)


def workers_balance(run: Record) -> pl.DataFrame:
    """In every cell and week, the change in people equals inflows minus outflows, exactly."""
    return worker_imbalances(run.tables, run.attributes["weeks"])


def jobs_balance(run: Record) -> pl.DataFrame:
    """In every cell and week, the change in jobs equals inflows minus outflows, exactly."""
    return job_imbalances(run.tables, run.attributes["weeks"])


POPULATION_CHECKS = (
    Check(margins_are_met, "cells of `population_fit` miss their target", blocking=False),
    Check(size_matches_the_pyramid, "totals of agents miss that of the pyramid"),
    Check(households_are_possible, "households could not exist"),
)
RUN_CHECKS = (
    Check(workers_balance, "cells of people do not balance"),
    Check(jobs_balance, "cells of jobs do not balance"),
)


def enforce(checks: Sequence[Check[Subject]], subject: Subject) -> None:
    """Where Dagster does not run the checks: raise on a blocking fault, and warn of another."""
    for check in checks:
        if (faults := check.faults(subject)).is_empty():
            continue
        if check.blocking:
            raise RuntimeError(f"{faults.height} {check.wording}. Nothing was stored.\n{faults}")
        log.warning("%d %s.", faults.height, check.wording)
