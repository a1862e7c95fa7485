"""One replication's changing state, laid out as the records that the rules work on."""

from collections.abc import Mapping
from dataclasses import asdict

import numpy as np

from population.model import Floats, Integers
from population.territory import Territory
from population.territory.households import partner_affinity
from population.territory.model import CHILD, HEAD, PARTNER
from simulation.territory.laws import distance_laws
from simulation.territory.laws.activity_laws import ActivityLaws, delayed
from simulation.territory.laws.demography import Demography
from simulation.territory.rules import records
from simulation.territory.rules.chance import take_queued
from simulation.territory.rules.records import ABSENT, RESIDENT, RINGS, Decision, World
from sources.territory.labels import AGES, EMPLOYED, NONE, RETIRED

PEAK_MOBILITY_AGE = 25
SPARE_RECORDS = 0.1
# More than a person can cause in a year: a layoff, a return, a hire, then a move with each adult.
EVENTS_PER_PERSON = 16

_BLANK_PERSON = np.zeros((), records.PERSON)
for _field in ("next_member", "partner", "workplace", "profession", "sector", "sought"):
    _BLANK_PERSON[_field] = NONE
_BLANK_HOUSEHOLD = np.full((), NONE, records.HOUSEHOLD)


class Region:
    def __init__(
        self,
        territory: Territory,
        laws: ActivityLaws,
        values: Mapping[str, float],
        seed: int,
        replication: int,
    ) -> None:
        self.territory, self.values = territory, values
        self.seed, self.replication, self.year = seed, replication, 0
        ring = distance_laws.rings(territory.km)
        self.world = World(
            people=np.empty(0, records.PERSON),
            households=np.empty(0, records.HOUSEHOLD),
            communes=_communes(territory, ring, values),
            km=territory.km.astype(np.float32),
            nearest=np.ascontiguousarray(np.lexsort((territory.km, ring)), dtype=np.int16),
            events=np.empty(0, records.EVENT),
            laws=_laws(territory, laws, values),
            values=np.array(
                [tuple(values[name] for name in records.VALUES.names or ())], records.VALUES
            ),
            clock=np.zeros(1, records.CLOCK),
        )
        people = territory.individuals
        heads = self.add_households(people, np.arange(len(people)), RESIDENT)
        self.world.households["rooms"][self.world.people["household"][heads]] = territory.rooms
        homes = people["commune"][people["role"] == HEAD]
        np.add.at(self.world.communes["occupied"], (homes, territory.rooms), 1)
        self.demography = Demography(territory, self.world, values)
        self.demography.set_rates(self.world, 0)

    def events(self) -> np.ndarray:
        """This year's, so far."""
        return self.world.events[: self.world.clock[0]["events"]]

    def generator(self, decision: Decision) -> np.random.Generator:
        """For draws that concern communes rather than people."""
        return np.random.default_rng([self.seed, self.replication, self.year, decision.value])

    def queue(self, decision: Decision) -> Integers:
        """Those whom the last rule queued, in random order."""
        queued, draws = self.queue_with_draws(decision)
        return queued[np.argsort(draws)]

    def queue_with_draws(self, decision: Decision) -> tuple[Integers, Floats]:
        size = len(self.world.people)
        queued, draws = np.empty(size, np.int64), np.empty(size)
        count = take_queued(self.world, decision.value, queued, draws)
        return queued[:count], draws[:count]

    def blank_records(self, count: int) -> Integers:
        """Free records for new people. It may enlarge the arrays, and so replace `world`."""
        free = np.flatnonzero(self.world.people["presence"] == ABSENT)
        if len(free) < count:
            self._enlarge(count + round(SPARE_RECORDS * (len(self.world.people) + count)))
            return self.blank_records(count)
        self.world.people[free[:count]] = _BLANK_PERSON
        return free[:count]

    def add_households(self, members: np.ndarray, keys: Integers, presence: int) -> Integers:
        """Add INDIVIDUAL records, as yet without dwellings. Returns the heads' indices."""
        places = self.blank_records(len(members))
        people, households, clock = self.world.people, self.world.households, self.world.clock[0]
        is_head = members["role"] == HEAD
        heads, number = np.flatnonzero(is_head), np.cumsum(is_head) - 1
        homes = np.flatnonzero(households["first_member"] == NONE)[: len(heads)]

        new = np.full(len(members), _BLANK_PERSON)
        for field in ("commune", "age", "status", "profession", "sector", "workplace"):
            new[field] = members[field]
        new["key"], new["presence"], new["household"] = keys, presence, homes[number]
        new["is_newcomer"] = presence != RESIDENT
        new["parent_profession"] = members["profession"][heads][number]
        new["next_member"][:-1] = np.where(is_head[1:], NONE, places[1:])
        partners = np.flatnonzero(members["role"] == PARTNER)
        new["partner"][partners], new["partner"][partners - 1] = (
            places[partners - 1],
            places[partners],
        )

        # A child who has had a job is an adult (section 8.1.7), and lodges as a family of one.
        lodges = (members["role"] == CHILD) & np.isin(members["status"], (EMPLOYED, RETIRED))
        new["is_child"] = (members["role"] == CHILD) & ~lodges
        new["family"] = clock["families"] + 1 + np.where(lodges, np.arange(len(new)), heads[number])
        clock["families"] += len(new)

        people[places] = new
        households["first_member"][homes], households["host"][homes] = (
            places[heads],
            new["family"][heads],
        )
        return places[heads]

    def _enlarge(self, extra: int) -> None:
        old, size = self.world, len(self.world.people) + extra
        people, households = np.full(size, _BLANK_PERSON), np.full(size, _BLANK_HOUSEHOLD)
        people[:-extra], households[:-extra] = old.people, old.households
        events = np.empty(EVENTS_PER_PERSON * size, records.EVENT)
        noted = old.clock[0]["events"]
        events[:noted] = old.events[:noted]
        self.world = old._replace(people=people, households=households, events=events)


def mobility(values: Mapping[str, float]) -> Floats:
    """The readiness to move, pair or part at each age: 1 for the young. Our assumption."""
    years = np.maximum(np.arange(AGES) - PEAK_MOBILITY_AGE, 0)
    floor = values["mobility_floor"]
    return floor + (1 - floor) * np.exp(-years / values["mobility_years"])


def _communes(territory: Territory, ring: Integers, values: Mapping[str, float]) -> np.ndarray:
    communes = np.zeros(len(ring), records.COMMUNE)
    communes["offers"] = communes["filled"] = territory.job_offers
    communes["ring_starts"] = np.column_stack([(ring < r).sum(axis=1) for r in range(RINGS + 1)])
    communes["size_class"] = distance_laws.size_classes(territory)
    communes["outside_share"] = territory.outside_share * values["outside_job_factor"]
    communes["appeal"] = 1
    return communes


def _laws(territory: Territory, activity: ActivityLaws, values: Mapping[str, float]) -> np.ndarray:
    laws = np.zeros(1, records.LAWS)
    for name, table in asdict(activity).items():
        laws[name] = table
    returns = laws["inactive_to_unemployed"] * values["reactivation_factor"]
    laws["inactive_to_unemployed"] = returns / np.maximum(returns.sum(axis=-1, keepdims=True), 1)
    laws["employed_to_unemployed"] *= values["job_loss_factor"]
    laws["retirement"] = delayed(activity.retirement, values["retirement_delay"])
    laws["accepted_distance"] = distance_laws.accepted_distance(territory)
    laws["home_distance"] = distance_laws.home_distance(territory)
    laws["move_distance"] = distance_laws.move_distance(territory)
    laws["partner_gap"] = partner_affinity(territory.national)[0]
    laws["mobility"] = readiness = mobility(values)

    people = territory.individuals
    of_head = readiness[people["age"][people["role"] == HEAD]][people["household"]]
    exits = territory.trends.exit_rate * values["emigration_factor"]
    laws["emigration"] = exits * readiness / of_head.mean()
    return laws
