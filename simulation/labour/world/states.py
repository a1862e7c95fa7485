"""The states of a person, and what each is. Rules ask here, and never compare states by order.

A job's contract has the code of its holder's state, so the same questions apply to it.
"""

from typing import NamedTuple

from simulation.compiling import rule
from sources.categories import STATES

OEC, FTC, PUBLIC, DIRECTOR, UNEMPLOYED, INACTIVE, STUDENT, RETIRED, OUTSIDE = range(len(STATES))


class Traits(NamedTuple):
    employed: bool = False
    salaried: bool = False
    private: bool = False  # an employee of a private firm
    active: bool = False  # in the labour force
    jobless: bool = False  # out of work, school and retirement
    may_search: bool = False
    counted: bool = True  # alive, and aged 15 to 64


TRAITS = {
    OEC: Traits(employed=True, salaried=True, private=True, active=True, may_search=True),
    FTC: Traits(employed=True, salaried=True, private=True, active=True, may_search=True),
    PUBLIC: Traits(employed=True, salaried=True, active=True, may_search=True),
    DIRECTOR: Traits(employed=True, active=True, may_search=True),
    UNEMPLOYED: Traits(active=True, jobless=True, may_search=True),
    INACTIVE: Traits(jobless=True, may_search=True),
    STUDENT: Traits(may_search=True),
    RETIRED: Traits(),
    OUTSIDE: Traits(counted=False),
}
PRIVATE_CONTRACTS = (OEC, FTC)
# What a labour force survey tells apart besides, and a person whom it did not see.
AGENCY_WORKER, APPRENTICE, UNSEEN = range(len(STATES), len(STATES) + 3)


def states_that_are(trait: str) -> list[int]:
    """For indexing an array of counts, or for `np.isin`."""
    return [state for state, traits in TRAITS.items() if getattr(traits, trait)]


# A trait is one bit for each state, which compiled code tests with neither branch nor look-up.
_EMPLOYED, _SALARIED, _PRIVATE, _ACTIVE, _JOBLESS, _MAY_SEARCH, _COUNTED = (
    sum(1 << state for state in states_that_are(trait)) for trait in Traits._fields
)


@rule
def _among(states: int, state: int) -> bool:
    return (states >> (state & 31)) & 1 == 1


@rule
def is_employed(state: int) -> bool:
    return _among(_EMPLOYED, state)


@rule
def is_salaried(state: int) -> bool:
    return _among(_SALARIED, state)


@rule
def is_private(state: int) -> bool:
    return _among(_PRIVATE, state)


@rule
def is_active(state: int) -> bool:
    return _among(_ACTIVE, state)


@rule
def may_search(state: int) -> bool:
    return _among(_MAY_SEARCH, state)


@rule
def is_jobless(state: int) -> bool:
    return _among(_JOBLESS, state)


@rule
def is_counted(state: int) -> bool:
    return _among(_COUNTED, state)
