"""Whole numbers of agents in every table, each rounded inside the one before."""

from dataclasses import dataclass, replace

import numpy as np

from population.methods.integerisation import Grouping, group_cells, round_table
from population.model import Integers
from population.rounding.margins import Margins
from population.targets.country import Targets
from population.targets.households import MAN_ALONE, SIZES
from population.targets.occupations import by_band
from population.targets.places import BY_SEX, MALE, PLACES, SEATS, SINGLE, places_in


@dataclass(frozen=True)
class Counts:
    """Agents, on the axes of the tables of `Targets`."""

    pyramid: Integers
    households: Integers
    places: Integers
    states: Integers
    occupations: Integers


def round_targets(
    targets: Targets, margins: Margins, scale: float, rng: np.random.Generator
) -> Counts:
    total = np.array([round(targets.pyramid.sum() / scale)])
    everyone = group_cells(targets.pyramid.shape, {})
    pyramid = round_table(
        targets.pyramid / scale, rng, [*margins.pyramid.values()], [(everyone, total)]
    )

    all_households = group_cells(targets.households.shape, {})
    seats = [
        replace(all_households, weights=of_place)
        for place, of_place in enumerate(SEATS)
        if place not in BY_SEX
    ]
    households = round_table(
        targets.households / scale,
        rng,
        [*margins.households.values(), *seats],
        [(replace(all_households, weights=SIZES), total)],
    )
    places = round_table(
        targets.places / scale,
        rng,
        [*margins.places.values()],
        [_within(pyramid, targets.places.shape), *_seated(households, targets.places.shape)],
    )
    states = round_table(
        targets.states / scale,
        rng,
        [*margins.states.values()],
        [_within(pyramid, targets.states.shape)],
    )
    occupations = round_table(
        targets.occupations / scale,
        rng,
        [*margins.occupations.values()],
        [_within(by_band(states), targets.occupations.shape)],
    )
    return Counts(pyramid, households, places, states, occupations)


def _within(counts: Integers, shape: tuple[int, ...]) -> tuple[Grouping, Integers]:
    """The sums over a table's last axes must be `counts`."""
    axes = {axis: [str(each) for each in range(size)] for axis, size in enumerate(counts.shape)}
    return group_cells(shape, axes), counts


def _seated(households: Integers, shape: tuple[int, ...]) -> list[tuple[Grouping, Integers]]:
    """Every place that the households offer is taken, by someone of the right sex."""
    places = places_in(households).astype(np.int64)
    men = places // 2
    men[SINGLE] = households[MAN_ALONE].sum()
    names = list(PLACES)
    sexed = [name if place in BY_SEX else None for place, name in enumerate(names)]
    only_men = ["male" if sex == MALE else None for sex in range(shape[0])]
    return [
        (group_cells(shape, {2: names}), places),
        (group_cells(shape, {0: only_men, 2: sexed}), men[list(BY_SEX)]),
    ]
