"""The margins that whole agents must keep. Rounding aims at them and the fit table reports them."""

from dataclasses import dataclass

import numpy as np

from population.methods.integerisation import Grouping, group_cells
from population.model import MAX_AGE
from population.targets.ages import AGES, BANDS, PYRAMID_BANDS, TARGET_GROUPS, AgeGroups
from population.targets.country import Targets
from population.targets.households import OPEN_SIZE, SIZES
from population.targets.labour import ACTIVE, EMPLOYED, OUTSIDE, UNEMPLOYED
from population.targets.occupations import HOURS, occupation_groups
from population.targets.places import COUPLE_CHILD, PARENT, PARTNER, PLACES, SINGLE, SOLE_PARENT
from sources import Sources
from sources.catalogue import HOUSEHOLD_TYPES
from sources.categories import FIRST_WORKING_AGE, OCCUPATIONS, SEXES, STATES

LIFE_STAGES = AgeGroups.between(
    (0, *(low for low, _ in TARGET_GROUPS.bounds), BANDS.bounds[-1][1] + 1), MAX_AGE
)


@dataclass(frozen=True)
class Margins:
    """Named groupings of the cells of each table of `Targets`."""

    pyramid: dict[str, Grouping]
    households: dict[str, Grouping]
    places: dict[str, Grouping]
    states: dict[str, Grouping]
    occupations: dict[str, Grouping]


def define_margins(sources: Sources, targets: Targets) -> Margins:
    pyramid, households = targets.pyramid.shape, targets.households.shape
    sizes = [f"{OPEN_SIZE}+" if size >= OPEN_SIZE else str(size) for size in SIZES]
    return Margins(
        pyramid={
            "persons": group_cells(pyramid, {}),
            "persons by sex": group_cells(pyramid, {0: SEXES}),
            "persons by sex and stage of life": group_cells(
                pyramid, {0: SEXES, 1: LIFE_STAGES.names}
            ),
            "persons by sex and age band": group_cells(pyramid, {0: SEXES, 1: PYRAMID_BANDS.names}),
            "persons by sex and age": group_cells(
                pyramid, {0: SEXES, 1: [str(age) for age in AGES]}
            ),
        },
        households={
            "households": group_cells(households, {}),
            "households by type": group_cells(households, {0: HOUSEHOLD_TYPES}),
            "households by size": group_cells(households, {1: sizes}),
        },
        places=_place_margins(sources, targets.places.shape),
        states=_state_margins(targets.states.shape),
        occupations=_occupation_margins(sources, targets.occupations.shape),
    )


def _only(count: int, kept: list[int], name: str) -> list[str | None]:
    return [name if position in kept else None for position in range(count)]


def _place_margins(sources: Sources, shape: tuple[int, ...]) -> dict[str, Grouping]:
    def ages(table: str) -> list[str | None]:
        return AgeGroups.of_table(sources[table], table, FIRST_WORKING_AGE, FIRST_WORKING_AGE).names

    def place(name: str, *kept: int) -> list[str | None]:
        return _only(len(PLACES), list(kept), name)

    return {
        "partners by sex and age": group_cells(
            shape, {0: SEXES, 1: ages("couples_by_age"), 2: place("in a couple", PARTNER, PARENT)}
        ),
        "living alone by age": group_cells(
            shape, {1: ages("living_alone_by_age"), 2: place("alone", SINGLE)}
        ),
        "children of couples by age": group_cells(
            shape, {1: ages("children_of_couples"), 2: place("with two parents", COUPLE_CHILD)}
        ),
        "lone parents by sex": group_cells(shape, {0: SEXES, 2: place("lone parent", SOLE_PARENT)}),
    }


def _state_margins(shape: tuple[int, ...]) -> dict[str, Grouping]:
    states = [None if code == OUTSIDE else name for code, name in enumerate(STATES)]
    statuses = ["employed" if code in EMPLOYED else name for code, name in enumerate(states)]
    active = _only(len(STATES), ACTIVE, "active")
    return {
        "state": group_cells(shape, {2: states}),
        "state by sex and age band": group_cells(shape, {0: SEXES, 1: BANDS.names, 2: states}),
        "active by sex and age band": group_cells(shape, {0: SEXES, 1: BANDS.names, 2: active}),
        "status by sex and age group": group_cells(
            shape, {0: SEXES, 1: TARGET_GROUPS.names, 2: statuses}
        ),
    }


def _occupation_margins(sources: Sources, shape: tuple[int, ...]) -> dict[str, Grouping]:
    groups = np.array(occupation_groups(sources).names)[[low for low, _ in BANDS.bounds]].tolist()
    statuses = _only(len(STATES), EMPLOYED, "employed")
    statuses[UNEMPLOYED] = "unemployed"
    return {
        "occupation by age group": group_cells(shape, {1: groups, 3: OCCUPATIONS}),
        "occupation by sex": group_cells(shape, {0: SEXES, 3: OCCUPATIONS}),
        "occupation by status": group_cells(shape, {2: statuses, 3: OCCUPATIONS}),
        "part time by sex and age group": group_cells(
            shape, {0: SEXES, 1: groups, 4: [None, HOURS[1]]}
        ),
    }
