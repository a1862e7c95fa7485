"""The records that the rules work on."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from simulation.territory.parameters import PARAMETERS
from sources.territory.labels import AGES, PROFESSIONS, ROOMS, SECTORS

RING_KM, LAST_RING_KM = 3.0, 51.0  # section 8.1.1.2
RINGS = 1 + round(LAST_RING_KM / RING_KM)
SIZE_CLASSES = 3
PROFESSION_COUNT, SECTOR_COUNT, ROOM_SIZES = len(PROFESSIONS), len(SECTORS), len(ROOMS)

# A candidate is a potential immigrant: not counted, and gone by the year's end unless housed.
ABSENT, RESIDENT, CANDIDATE = range(3)


class Reason(IntEnum):
    BIRTH = 0
    DEATH = 1
    ENTRY = 2
    HIRE = 3
    JOB_CHANGE = 4
    LAYOFF = 5
    RESIGNATION = 6
    WITHDRAWAL = 7
    RETURN = 8
    RETIREMENT = 9
    IMMIGRATION = 10
    EMIGRATION = 11
    STUDIES = 12
    ORPHANED = 13
    UNION = 14
    OWN_HOME = 15
    DWELLING = 16
    FAR_JOB = 17
    JOB_LOSS = 18


class Decision(IntEnum):
    """Each has its own stream of random draws."""

    LAYOFF = 0
    ARRIVAL = 1
    ROUNDING = 2
    EMIGRATION = 3
    DEATH = 4
    PARTICIPATION = 5
    JOB_QUEUE = 6
    JOB_SEARCH = 7
    SEPARATION = 8
    SINGLES = 9
    PARTNER_QUEUE = 10
    PARTNER_SEARCH = 11
    BIRTH = 12
    WISH_TO_MOVE = 13
    DWELLING_QUEUE = 14
    DWELLING_SEARCH = 15
    HIRING = 16
    BUILDING = 17


PERSON = np.dtype(
    [
        ("key", np.int64),  # names the person's draws, alike in every scenario
        ("household", np.int32),
        ("next_member", np.int32),
        ("partner", np.int32),
        ("family", np.int32),  # shared by those who would move out together
        ("commune", np.int16),
        ("workplace", np.int16),
        ("presence", np.int8),
        ("age", np.int8),
        ("status", np.int8),
        ("profession", np.int8),
        ("sector", np.int8),
        ("parent_profession", np.int8),
        ("sought", np.int8),
        ("is_child", np.bool_),
        ("is_newcomer", np.bool_),  # arrived this year
        ("must_move", np.bool_),
        ("has_far_job", np.bool_),  # found beyond the proximity distance, and not moved since
        ("is_queued", np.bool_),
    ],
    align=True,
)

# As in the census, a household is everyone in a dwelling. Families other than the host's lodge.
HOUSEHOLD = np.dtype([("first_member", np.int32), ("host", np.int32), ("rooms", np.int32)])

COMMUNE = np.dtype(
    [
        ("offers", np.int32, (PROFESSION_COUNT, SECTOR_COUNT)),
        ("filled", np.int32, (PROFESSION_COUNT, SECTOR_COUNT)),
        ("dwellings", np.int32, (ROOM_SIZES,)),
        ("occupied", np.int32, (ROOM_SIZES,)),
        ("ring_starts", np.int32, (RINGS + 1,)),  # positions in the commune's row of `nearest`
        ("size_class", np.int32),
        ("outside_share", np.float64),
        ("appeal", np.float64),  # for its jobs and services; 1 at the start
    ],
    align=True,
)

LAWS = np.dtype(
    [
        ("entry", np.float64, (PROFESSION_COUNT + 1, AGES)),
        ("first_profession", np.float64, (AGES, PROFESSION_COUNT)),
        ("retirement", np.float64, (PROFESSION_COUNT, AGES)),
        ("employed_to_inactive", np.float64, (PROFESSION_COUNT,)),
        ("employed_to_unemployed", np.float64, (PROFESSION_COUNT,)),
        ("unemployed_to_inactive", np.float64, (PROFESSION_COUNT,)),
        ("inactive_to_unemployed", np.float64, (AGES, PROFESSION_COUNT)),
        ("unemployed_search", np.float64, (PROFESSION_COUNT, PROFESSION_COUNT)),
        ("employed_search", np.float64, (AGES, PROFESSION_COUNT, PROFESSION_COUNT)),
        ("accepted_distance", np.float64, (SIZE_CLASSES, RINGS)),
        ("home_distance", np.float64, (SIZE_CLASSES, RINGS)),
        ("move_distance", np.float64, (SIZE_CLASSES, RINGS)),
        ("death", np.float64, (AGES,)),
        ("birth", np.float64),  # for a couple of an age to have children
        ("mobility", np.float64, (AGES,)),
        ("emigration", np.float64, (AGES,)),
        ("partner_gap", np.float64, (AGES,)),
    ]
)

VALUES = np.dtype([(name, np.float64) for name in PARAMETERS])

EVENT = np.dtype(
    [
        ("origin", np.int16),
        ("destination", np.int16),
        ("from_status", np.int8),
        ("to_status", np.int8),
        ("reason", np.int8),
    ],
    align=True,
)

CLOCK = np.dtype(
    [
        ("key", np.uint64),  # of the seed, the replication and the year
        ("events", np.int64),
        ("families", np.int64),
        ("free_household", np.int64),  # where the search for a free record goes on
    ]
)


class World(NamedTuple):
    people: np.ndarray
    households: np.ndarray  # as many records as `people`, so one is always free
    communes: np.ndarray
    km: np.ndarray  # [commune, commune]
    nearest: np.ndarray  # [commune, rank]: the commune itself, then the others by distance
    events: np.ndarray  # this year's
    laws: np.ndarray  # this and the next two hold one record
    values: np.ndarray
    clock: np.ndarray
