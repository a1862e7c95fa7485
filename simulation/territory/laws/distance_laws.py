"""Rings of communes, and the chance of accepting each (chapter, section 8.2.8).

The chapter only pictures these laws. They are derived as it describes, from the starting network.
"""

import numpy as np

from population.model import Floats, Integers
from population.territory import Territory
from simulation.territory.rules.records import RING_KM, RINGS, SIZE_CLASSES

SIZE_LIMITS = (500, 2000)  # residents; our assumption for the chapter's three classes
JOBS_PER_VACANCY = 50  # in the profession sought; our assumption


def rings(km: Floats) -> Integers:
    """Ring 0 is the commune itself; ring RINGS holds all that is out of reach."""
    ring = np.clip(np.ceil(km / RING_KM), 1, RINGS).astype(np.int64)
    np.fill_diagonal(ring, 0)
    return ring


def size_classes(territory: Territory) -> Integers:
    return np.searchsorted(SIZE_LIMITS, territory.population, side="right")


def accepted_distance(territory: Territory) -> Floats:
    """[size class of the home, ring]: commuters at that distance over the offer that lies there.

    The chapter counts the offer in jobs. But one vacancy is enough for a try to succeed, so the
    offer is here the chance that the ring has one: else villagers would hardly ever try the town.
    """
    ring, classes, flows = rings(territory.km), size_classes(territory), _flows(territory)
    jobs = np.array([np.bincount(row, flows.sum(axis=0), RINGS + 1)[:RINGS] for row in ring])
    offered = np.zeros((SIZE_CLASSES, RINGS))
    np.add.at(offered, classes, flows.sum(axis=1)[:, None] * -np.expm1(-jobs / JOBS_PER_VACANCY))
    observed = _by_ring(flows, ring, classes)
    return _as_laws(np.divide(observed, offered, out=np.zeros_like(observed), where=offered > 0))


def home_distance(territory: Territory) -> Floats:
    """[size class of the workplace, ring]: where its workers live, and so where movers look."""
    flows = _flows(territory).T
    return _as_laws(_by_ring(flows, rings(territory.km), size_classes(territory)))


def move_distance(territory: Territory) -> Floats:
    """[size class of the home, ring]: those with no workplace move as far as neighbours commute."""
    return _as_laws(_by_ring(_flows(territory), rings(territory.km), size_classes(territory)))


def _flows(territory: Territory) -> Floats:
    workers = territory.individuals[territory.individuals["workplace"] >= 0]
    flows = np.zeros(territory.km.shape)
    np.add.at(flows, (workers["commune"], workers["workplace"]), 1)
    return flows


def _by_ring(pairs: Floats, ring: Integers, classes: Integers) -> Floats:
    totals = np.zeros((SIZE_CLASSES, RINGS + 1))
    np.add.at(totals, (classes[:, None], ring), pairs)
    return totals[:, :RINGS]


def _as_laws(weights: Floats) -> Floats:
    """A class without workers takes the others' law, or else stays in its own commune."""
    fallback = weights.sum(axis=0) if weights.any() else np.eye(RINGS)[0]
    weights = np.where(weights.any(axis=1, keepdims=True), weights, fallback)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))
