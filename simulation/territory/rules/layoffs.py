"""Where fewer jobs are offered than are filled, holders drawn at random lose theirs."""

import numpy as np

from simulation.compiling import inlined, phase
from simulation.territory.rules.ledger import change_status
from simulation.territory.rules.records import RESIDENT, Reason, World
from sources.territory.labels import UNEMPLOYED


@inlined
def _is_surplus(world: World, person: np.record) -> bool:
    place, job = world.communes[person.workplace], (person.profession, person.sector)
    return bool(place.filled[job] > place.offers[job])


@phase
def queue_threatened(world: World) -> None:
    for index in range(len(world.people)):
        person = world.people[index]
        if person.presence == RESIDENT and person.workplace >= 0:
            person.is_queued = _is_surplus(world, person)


@phase
def lay_off(world: World, queue: np.ndarray) -> None:
    for index in queue:
        if _is_surplus(world, world.people[index]):
            change_status(world, world.people[index], UNEMPLOYED, Reason.LAYOFF)
