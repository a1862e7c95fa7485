"""Who lives with whom. A household's members form a linked list."""

import numpy as np

from simulation.compiling import inlined, step
from simulation.territory.rules.ledger import change_commune, leave_job, note
from simulation.territory.rules.records import ABSENT, RESIDENT, Reason, World
from sources.territory.labels import NONE, OUTSIDE

FIRST_ADULT_AGE = 15  # section 8.1.7


@inlined
def is_host(world: World, person: np.record) -> bool:
    return bool(person.family == world.households[person.household].host)


@step
def found_family(world: World, person: np.record) -> None:
    """Become an adult on one's own (section 8.1.7), still under the same roof."""
    world.clock[0].families += 1
    person.family, person.is_child = world.clock[0].families, False


@step
def join(world: World, index: int, household: int) -> None:
    """At the end of the list, so that who decides does not change."""
    person, last = world.people[index], world.households[household].first_member
    person.household, person.next_member = household, NONE
    if last == NONE:
        world.households[household].first_member = index
        return
    while world.people[last].next_member != NONE:
        last = world.people[last].next_member
    world.people[last].next_member = index


@step
def unlink(world: World, index: int) -> None:
    person = world.people[index]
    before = world.households[person.household].first_member
    if before == index:
        world.households[person.household].first_member = person.next_member
        return
    while world.people[before].next_member != index:
        before = world.people[before].next_member
    world.people[before].next_member = person.next_member


@step
def remove(world: World, index: int, reason: Reason) -> None:
    """Die, or leave the territory. The caller then mends the household."""
    person = world.people[index]
    if reason == Reason.DEATH:
        note(world, person.commune, person.commune, person.status, NONE, reason)
    elif person.presence == RESIDENT:
        note(world, person.commune, OUTSIDE, person.status, person.status, reason)
    leave_job(world, person)
    unlink(world, index)
    if person.partner != NONE:
        world.people[person.partner].partner = NONE
    person.presence, person.is_queued = ABSENT, False


@step
def adult_of(world: World, household: int, family: int) -> int:
    """An adult of that family, or of any if `family` is NONE; NONE if there is none."""
    member = world.households[household].first_member
    while member != NONE:
        person = world.people[member]
        if not person.is_child and (family == NONE or person.family == family):
            break
        member = person.next_member
    return int(member)


@step
def mend(world: World, household: int, commune: int) -> None:
    """After a departure: find a host, give every child an adult, or free the dwelling."""
    home = world.households[household]
    host = adult_of(world, household, home.host)
    if host == NONE:
        host = _successor(world, household)
    if host == NONE:
        while home.first_member != NONE:  # young orphans go to relatives, taken to live outside
            remove(world, home.first_member, Reason.ORPHANED)
        if home.rooms != NONE:
            world.communes[commune].occupied[home.rooms] -= 1
        home.rooms = NONE
        return
    home.host = world.people[host].family
    member = home.first_member
    while member != NONE:
        person = world.people[member]
        if person.is_child and adult_of(world, household, person.family) == NONE:
            person.family = home.host
        member = person.next_member


@step
def _successor(world: World, household: int) -> int:
    """A lodger, who now has a dwelling; or else the eldest child, if old enough."""
    heir = adult_of(world, household, NONE)
    if heir == NONE:
        member, age = world.households[household].first_member, FIRST_ADULT_AGE - 1
        while member != NONE:
            if world.people[member].age > age:
                heir, age = member, world.people[member].age
            member = world.people[member].next_member
    if heir != NONE:
        world.people[heir].is_child, world.people[heir].must_move = False, False
    return heir


@step
def move_family(
    world: World, leader: np.record, household: int, family: int, commune: int, reason: Reason
) -> None:
    """The leader's family goes to another household, and becomes part of `family` there."""
    old, old_family, old_commune = leader.household, leader.family, leader.commune
    member = world.households[old].first_member
    while member != NONE:
        person = world.people[member]
        following = person.next_member
        if person.family == old_family:
            unlink(world, member)
            join(world, member, household)
            person.family = family
            change_commune(world, person, commune, reason)
        member = following
    mend(world, old, old_commune)


@step
def take_dwelling(
    world: World, leader: np.record, commune: int, rooms: int, reason: Reason
) -> None:
    """A host moves with the whole household; a lodger's family moves out into a new one."""
    world.communes[commune].occupied[rooms] += 1
    if not is_host(world, leader):
        household = _free_household(world)
        world.households[household].host, world.households[household].rooms = leader.family, rooms
        move_family(world, leader, household, leader.family, commune, reason)
        return
    home = world.households[leader.household]
    if home.rooms != NONE:
        world.communes[leader.commune].occupied[home.rooms] -= 1
    home.rooms = rooms
    member = home.first_member
    while member != NONE:
        person = world.people[member]
        still_lodging = person.must_move and person.family != home.host
        change_commune(world, person, commune, reason)
        person.must_move = still_lodging
        member = person.next_member


@step
def leave_territory(world: World, leader: np.record, reason: Reason) -> None:
    """A host takes the whole household along, a lodger only the family."""
    household, family, everyone = leader.household, leader.family, is_host(world, leader)
    member = world.households[household].first_member
    while member != NONE:
        following = world.people[member].next_member
        if everyone or world.people[member].family == family:
            remove(world, member, reason)
        member = following
    mend(world, household, leader.commune)


@step
def _free_household(world: World) -> int:
    clock = world.clock[0]
    while world.households[clock.free_household].first_member != NONE:
        clock.free_household = (clock.free_household + 1) % len(world.households)
    return int(clock.free_household)
