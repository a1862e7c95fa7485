"""The only places where a status or a commune changes, so that each change is written down."""

import numpy as np

from simulation.compiling import step
from simulation.territory.rules.records import CANDIDATE, LAST_RING_KM, RESIDENT, Reason, World
from sources.territory.labels import NONE, OUTSIDE, UNEMPLOYED


@step
def note(world: World, origin: int, destination: int, old: int, new: int, reason: Reason) -> None:
    clock = world.clock[0]
    event = world.events[clock.events]
    event.origin, event.destination = origin, destination
    event.from_status, event.to_status, event.reason = old, new, reason.value
    clock.events += 1


@step
def change_status(world: World, person: np.record, status: int, reason: Reason) -> None:
    """Any job is left: a hire takes its new one afterwards."""
    leave_job(world, person)
    note(world, person.commune, person.commune, person.status, status, reason)
    person.status = status


@step
def leave_job(world: World, person: np.record) -> None:
    if person.workplace >= 0:
        world.communes[person.workplace].filled[person.profession, person.sector] -= 1
    person.workplace, person.sector, person.has_far_job = NONE, NONE, False


@step
def change_commune(world: World, person: np.record, commune: int, reason: Reason) -> None:
    """A job that falls beyond the last ring is given up."""
    if person.presence == CANDIDATE:
        note(world, OUTSIDE, commune, person.status, person.status, reason)
        person.presence = RESIDENT
    elif person.commune != commune:
        note(world, person.commune, commune, person.status, person.status, reason)
    moved = person.commune != commune
    person.commune, person.must_move, person.has_far_job = commune, False, False
    if moved and person.workplace >= 0 and world.km[commune, person.workplace] > LAST_RING_KM:
        change_status(world, person, UNEMPLOYED, Reason.RESIGNATION)
