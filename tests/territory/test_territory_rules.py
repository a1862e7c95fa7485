"""Each rule, on a few households whose fate can be worked out from the chapter."""

import math

import numpy as np
import pytest
from territory_samples import child, events, fictional, partner, person, region_of, residents

from simulation.territory.forces.proximity_services import service_jobs
from simulation.territory.laws.activity_laws import default_laws
from simulation.territory.laws.distance_laws import rings
from simulation.territory.replication import count
from simulation.territory.rules import (
    births,
    couples,
    deaths,
    emigration,
    job_search,
    layoffs,
    moves,
    participation,
)
from simulation.territory.rules.records import Decision, Reason
from simulation.territory.year import form_couples
from sources.territory.labels import EMPLOYED, NONE, OUTSIDE, PROFESSIONS, STATUSES, UNEMPLOYED

FARMER, _, EXECUTIVE, _, EMPLOYEE, WORKER = range(len(PROFESSIONS))
MANY = 20_000


def about(share, of=MANY):
    """Within four standard deviations of a binomial count."""
    return pytest.approx(share * of, abs=4 * math.sqrt(of * share * (1 - share)))


def stocks(region):
    return {name: column.tolist() for name, column in count(region)[0].items()}


def only_ring(region, law, ring):
    region.world.laws[law] = np.eye(region.world.laws[law].shape[-1])[ring]


def seek(region):
    residents(region)["sought"] = WORKER
    job_search.search_jobs(region.world, np.flatnonzero(residents(region)["status"] == UNEMPLOYED))


def move(region):
    moves.queue_movers(region.world)
    moves.search_dwellings(region.world, region.queue(Decision.DWELLING_QUEUE))


def test_proximity_jobs_follow_table_8_3():
    # 1000 (-0.170901146 + 0.033121263 ln 1000), then the last class, then too small a commune
    jobs = service_jobs(np.array([1000, 1000, 100, 0]), np.array([0, 3, 0, 0]))
    assert jobs == pytest.approx([57.89, 53.25, 0, 0], abs=0.01)


def test_rings_are_three_kilometres_wide_and_end_at_51():
    km = np.abs(np.subtract.outer(*[[0, 0.5, 3, 3.1, 51, 51.1]] * 2))
    assert rings(km)[0].tolist() == [0, 1, 1, 2, 17, 18]


def test_entry_and_retirement_pass_through_the_figures_of_the_chapter():
    laws = default_laws(fictional())
    entered_by_19 = 1 - np.prod(1 - laws.entry[:, :19], axis=1)
    retired_at_60 = 1 - np.prod(1 - laws.retirement[:, :60], axis=1)
    # Moved earlier, the curve of workers' children loses those who would enter under 15.
    assert entered_by_19[[EXECUTIVE, WORKER]] == pytest.approx([0.1, 0.5], abs=0.02)
    assert retired_at_60[[FARMER, WORKER]] == pytest.approx([0.17, 0.63], abs=0.01)


def test_the_unemployed_withdraw_and_choose_a_profession_by_tables_8_5_and_8_6():
    region = region_of([(0, [person(25, "unemployed", "executive")])] * MANY)
    region.world.laws["retirement"] = 0
    participation.decide_participation(region.world)
    assert len(events(region, Reason.WITHDRAWAL)) == about(0.118)
    sought = residents(region)["sought"]
    for profession, share in enumerate([0, 0.037, 0.499, 0.256, 0.171, 0.037]):
        assert (sought == profession).sum() == about(share, (sought != NONE).sum())


def test_the_employed_withdraw_and_search_by_tables_8_5_and_8_7():
    region = region_of([(0, [person(15, "employed", "employee", 0)])] * MANY, job_loss_factor=0)
    participation.decide_participation(region.world)
    assert len(events(region, Reason.WITHDRAWAL)) == about(0.0093)
    assert (residents(region)["sought"] == EMPLOYEE).sum() == about(0.1319 * (1 - 0.0093))
    assert not len(events(region, Reason.JOB_LOSS))


def test_the_inactive_return_by_table_8_5():
    region = region_of([(0, [person(25, "inactive")])] * MANY, reactivation_factor=1)
    participation.decide_participation(region.world)
    assert len(events(region, Reason.RETURN)) == about(0.01514)


def test_a_student_enters_by_the_law_of_the_parents_profession():
    homes = [(0, [person(70, profession=each), child(18)]) for each in ("worker", "executive")]
    region = region_of(homes)
    region.world.laws["entry"] = np.eye(7)[WORKER][:, None]
    region.world.laws["first_profession"] = np.eye(6)[EMPLOYEE]
    participation.decide_participation(region.world)
    assert [STATUSES[s] for s in residents(region)["status"][1::2]] == ["unemployed", "student"]
    assert residents(region)["sought"][1] == EMPLOYEE


def test_retiring_frees_the_job():
    homes = [(0, [person(60, "employed", each, 1)]) for each in ("worker", "farmer")]
    region = region_of(homes)
    region.world.laws["retirement"] = np.eye(6)[WORKER][:, None]
    participation.decide_participation(region.world)
    assert stocks(region)["retired"] == [1, 0, 0]
    assert region.world.communes["filled"][1].sum(axis=1).tolist() == [1, 0, 0, 0, 0, 0]


def test_exactly_the_jobs_closed_are_lost():
    region = region_of([(0, [person(40, "employed", workplace=1)])] * 10)
    region.world.communes["offers"][1, WORKER, 1] = 7
    layoffs.queue_threatened(region.world)
    layoffs.lay_off(region.world, region.queue(Decision.LAYOFF))
    assert (stocks(region)["unemployed"], stocks(region)["jobs"]) == ([3, 0, 0], [0, 7, 0])


def test_seekers_fill_only_offers_of_their_profession_at_the_accepted_distance():
    region = region_of([(0, [person(30, "unemployed")])] * 9, hiring_chance=1)
    only_ring(region, "accepted_distance", 2)  # 3 to 6 km
    offers = region.world.communes["offers"]
    offers[:, WORKER, 1], offers[:, EMPLOYEE, 3] = 4, 50
    seek(region)
    assert stocks(region)["jobs"] == [0, 4, 0]


def test_a_commune_that_offers_more_is_chosen_more():
    region = region_of([(0, [person(30, "unemployed")])] * 2000, km=(0, 4, 5), hiring_chance=1)
    only_ring(region, "accepted_distance", 2)
    region.world.communes["offers"][1:, WORKER, 1] = 1_000_000, 3_000_000
    seek(region)
    assert stocks(region)["jobs"][1] == about(0.25, 2000)


@pytest.mark.parametrize(("ring", "share"), [(0, 0), (1, 0.3)])
def test_only_those_who_accept_to_commute_may_work_outside(ring, share):
    region = region_of([(0, [person(30, "unemployed")])] * 2000, hiring_chance=1, job_tries=1)
    only_ring(region, "accepted_distance", ring)
    region.world.communes["outside_share"] = 0.3
    seek(region)
    assert (residents(region)["workplace"] == OUTSIDE).sum() == about(share, 2000)


def test_a_far_job_moves_the_household_and_the_partner_waits():
    family = [person(30, "unemployed"), partner(30, "unemployed"), child(3)]
    region = region_of([(0, family)], hiring_chance=1, dwelling_beta=0)
    only_ring(region, "accepted_distance", 14)  # 39 to 42 km
    only_ring(region, "home_distance", 0)
    region.world.communes["offers"][2, WORKER, 1] = 2
    region.world.communes["dwellings"][2, 4] = 1
    seek(region)
    move(region)
    assert (stocks(region)["population"], stocks(region)["employed"]) == ([0, 0, 3], [0, 0, 1])
    assert len(events(region, Reason.FAR_JOB)) == 3
    assert region.world.communes["occupied"].sum(axis=1).tolist() == [0, 0, 1]


def test_a_first_job_makes_an_adult_who_then_finds_a_home():
    region = region_of([(0, [person(70), child(20)])], hiring_chance=1, leaving_home=1)
    only_ring(region, "accepted_distance", 0)
    only_ring(region, "home_distance", 0)
    region.world.communes["offers"][0, WORKER, 1] = 1
    region.world.communes["dwellings"][0, 2] += 1
    move(region)
    assert stocks(region)["households"] == [1, 0, 0]
    residents(region)["status"][1] = UNEMPLOYED
    seek(region)
    move(region)
    assert residents(region)["status"][1] == EMPLOYED
    assert stocks(region)["households"] == [2, 0, 0]


@pytest.mark.parametrize(
    ("age", "rooms", "share"),
    [(25, 0, 1 - math.exp(-0.4)), (25, 1, 1 - math.exp(-0.2)), (25, 2, 0), (40, 0, 0.158)],
)
def test_the_young_and_the_badly_housed_move_most(age, rooms, share):
    # A single's ideal is three rooms. At 40, readiness is 0.1 + 0.9 / e.
    region = region_of([(0, [person(age)])] * 4000, rooms=rooms, dwelling_beta=0.2)
    only_ring(region, "move_distance", 2)
    region.world.communes["dwellings"][1, 2] = 4000
    move(region)
    assert stocks(region)["population"][1] == about(share, 4000)


def test_a_dwelling_is_accepted_in_proportion_to_its_communes_appeal():
    region = region_of([(0, [person(25)])] * 4000, dwelling_tries=1)
    only_ring(region, "move_distance", 2)
    residents(region)["must_move"] = True
    region.world.communes["dwellings"][1, 2] = 4000
    region.world.communes["appeal"] = 2, 0.6, 1
    move(region)
    assert stocks(region)["population"][1] == about(0.3, 4000)


def test_the_unemployed_leave_the_territory_more_often():
    homes = [(0, [person(30, "unemployed")]), (1, [person(30, "employed", workplace=1)])] * 4000
    region = region_of(homes, jobless_departure=3)
    region.world.laws["emigration"] = 0.1
    emigration.emigrate(region.world)
    assert stocks(region)["population"][:2] == [about(0.7, 4000), about(0.9, 4000)]


def test_a_new_couple_lives_in_the_larger_dwelling():
    homes = [(0, [person(25), child(2)]), (1, [person(25)]), (2, [person(25)])]
    region = region_of(homes, rooms=[1, 4, 4], partner_search=1, partner_tries=20)
    form_couples(region)
    assert residents(region)["partner"].tolist() == [2, NONE, 0, NONE]  # 35 km is too far
    assert stocks(region)["population"] == [0, 3, 1]
    assert region.world.communes["occupied"].sum(axis=1).tolist() == [0, 1, 1]


@pytest.mark.parametrize("ages", [(20, 60), (80, 80)])
def test_no_couple_forms_across_a_wide_gap_nor_among_the_old_of_two_communes(ages):
    homes = [(commune, [person(age)]) for commune, age in enumerate(ages)]
    region = region_of(homes, partner_search=1, partner_tries=20, mobility_floor=1)
    form_couples(region)
    assert (residents(region)["partner"] == NONE).all()


def test_the_partner_who_works_further_away_leaves():
    pair = [person(25, "employed", workplace=0), partner(25, "employed", workplace=1)]
    region = region_of([(0, pair)] * 20, separation=1, dwelling_beta=0)
    only_ring(region, "home_distance", 0)
    region.world.communes["dwellings"][1, 2] = 20
    couples.separate(region.world)
    move(region)
    assert residents(region)["commune"].tolist() == [0, 1] * 20


def test_only_couples_of_18_to_45_have_children():
    young, old = [person(30), partner(45)], [person(46), partner(50)]
    homes = [(0, young), (1, old), (2, [person(30)])] * 4000
    region = region_of(homes, children_per_couple=2.8)
    births.queue_parents(region.world)
    parents = region.queue(Decision.BIRTH)
    newborns = region.blank_records(len(parents))
    births.give_birth(region.world, parents, newborns)
    assert stocks(region)["under_20"] == [about(2.8 / 28, 4000), 0, 0]
    assert stocks(region)["households"] == [4000] * 3


def test_an_orphan_of_15_keeps_the_home_and_a_younger_one_leaves():
    homes = [(0, [person(70), child(15), child(4)]), (1, [person(70), child(14)])]
    region = region_of(homes)
    region.world.laws["death"] = np.arange(111) == 70
    deaths.die(region.world)
    assert stocks(region)["population"] == [2, 0, 0]
    assert residents(region)["is_child"][1:3].tolist() == [False, True]
    assert region.world.communes["occupied"].sum(axis=1).tolist() == [1, 0, 0]


def test_a_student_leaves_alone_and_a_head_with_the_family():
    homes = [(0, [person(70), child(19), child(10)]), (1, [person(30), partner(31), child(1)])]
    region = region_of(homes, student_departure=1)
    region.world.laws["emigration"] = np.arange(111) == 30
    emigration.emigrate(region.world)
    assert stocks(region)["population"] == [2, 0, 0]
    assert [len(events(region, why)) for why in (Reason.STUDIES, Reason.EMIGRATION)] == [1, 3]
