"""The starting population: households, workplaces and jobs."""

import numpy as np
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from territory_samples import CENSUS, fictional, write_folder

from population.territory import build_territory, common_part, distance_decay, generate_network
from population.territory.households import build_households
from population.territory.model import CHILD, HEAD, PARTNER
from sources.errors import InputError
from sources.territory import load_territory
from sources.territory.labels import AGES, EMPLOYED, NONE, OUTSIDE, STUDENT, UNEMPLOYED


@settings(max_examples=60)
@given(
    adults=st.lists(st.integers(18, 99), min_size=1, max_size=25),
    minors=st.lists(st.integers(0, 17), max_size=15),
    types=st.lists(st.floats(0.01, 1), min_size=5, max_size=5),
    data=st.data(),
)
def test_ages_and_the_number_of_households_are_exact(adults, minors, types, data):
    count = data.draw(st.integers(1, len(adults)))
    ages = np.bincount(adults + minors, minlength=AGES)
    rng = np.random.default_rng(0)
    members = build_households(ages, count, np.array(types), fictional().national, rng)
    household, age, role = np.array(members).T
    assert sorted(age) == sorted(adults + minors)
    assert household[role == HEAD].tolist() == list(range(count))
    assert np.bincount(household[role == PARTNER], minlength=1).max() <= 1
    assert (role[age < 18] == CHILD).all()


def test_partners_and_children_have_likely_ages():
    people = fictional().individuals
    gap = people["age"][people["role"] == HEAD][people["household"]] - people["age"]
    assert np.median(np.abs(gap[people["role"] == PARTNER])) <= 5
    minors = gap[people["age"] < 18]
    assert 26 <= np.median(minors) <= 36
    assert np.mean(minors >= 15) > 0.99


def test_the_census_is_met_in_a_town_a_hamlet_of_one_and_an_empty_commune(tmp_path):
    territory = build_territory(load_territory(write_folder(tmp_path)))
    people = territory.individuals

    def by_commune(who):
        return np.bincount(people["commune"][who], minlength=5).tolist()

    assert territory.population.tolist() == [1200, 300, 90, 1, 0]
    assert by_commune(people["role"] == HEAD) == [561, 130, 41, 1, 0]  # 733.15 in all
    assert by_commune(people["status"] == UNEMPLOYED) == [52, 7, 2, 0, 0]
    assert by_commune(people["status"] == EMPLOYED) == pytest.approx([468, 133, 36, 1, 0], abs=1)
    assert territory.vacant_dwellings.sum(axis=1).tolist() == [50, 20, 12, 3, 0]
    assert (territory.job_offers.sum(axis=(1, 2)) <= [700, 60, 20, 0, 0]).all()


def test_published_rooms_and_sectors_are_met(tmp_path):
    header, *rows = CENSUS.splitlines()
    header += ";P18_RP_1P;P18_RP_2P;P18_RP_3P;P18_RP_4P;P18_RP_5PP"
    header += ";C18_EMPLT_AGRI;C18_EMPLT_INDUS;C18_EMPLT_CONST;C18_EMPLT_CTS;C18_EMPLT_APESAS"
    census = "\n".join([header, *(row + ";0;1;1;0;0;10;50;0;20;20" for row in rows)])
    territory = build_territory(load_territory(write_folder(tmp_path, a=census)))
    assert np.bincount(territory.rooms, minlength=5) == pytest.approx([0, 366, 366, 0, 0], abs=3)
    town = territory.job_offers[0].sum(axis=0)
    assert town / town.sum() == pytest.approx([0.1, 0.5, 0, 0.4], abs=0.05)


def test_every_worker_has_a_workplace_and_the_offer_is_the_jobs_held():
    territory = fictional()
    people = territory.individuals
    assert ((people["workplace"] != NONE) == (people["status"] == EMPLOYED)).all()
    assert ((people["profession"] == NONE) == (people["status"] == STUDENT)).all()
    assert (people["status"][people["age"] < 15] == STUDENT).all()
    inside = people[people["workplace"] >= 0]
    held = np.zeros_like(territory.job_offers)
    np.add.at(held, (inside["workplace"], inside["profession"], inside["sector"]), 1)
    assert (held == territory.job_offers).all()
    border_km = territory.border_km[people["commune"]]
    assert border_km[people["workplace"] == OUTSIDE].mean() < border_km.mean()


@settings(max_examples=40)
@given(st.lists(st.integers(0, 30), min_size=16, max_size=16), st.integers(0, 99))
def test_the_network_places_every_commuter_and_none_at_home(cells, seed):
    observed = np.reshape(cells, (4, 4)) * (1 - np.eye(4, dtype=int))
    km = np.abs(np.subtract.outer([0.0, 2, 9, 60], [0.0, 2, 9, 60]))
    leaving, arriving = observed.sum(axis=1), observed.sum(axis=0)
    flows = generate_network(leaving, arriving, km, 0.3, np.random.default_rng(seed))
    assert (flows.sum(axis=1) == leaving).all()
    assert (flows.sum(axis=0) == arriving).all()
    assert flows.min() >= 0
    assert not flows.diagonal().any()


def test_a_network_that_cannot_exist_is_refused():
    with pytest.raises(InputError, match="sends out more"):
        generate_network(np.array([5, 1]), np.array([5, 1]), np.ones((2, 2)), 1, None)


def test_the_common_part_of_two_networks():
    assert common_part(np.array([[0, 6], [2, 0]]), np.array([[0, 3], [5, 0]])) == 5 / 8


def test_the_network_of_herault_shares_three_quarters_of_its_commuters(shared):
    def table(name):
        return pl.read_csv(shared / f"data/territory/herault/herault_34_{name}.csv")

    observed, km = (table(name)[:, 1:].to_numpy() for name in ("od_2020", "distance_km"))
    leaving, arriving = table("mass_2020")["Out_Commuters", "In_Commuters"].to_numpy().T
    decay = distance_decay(table("communes")["Area"].mean())
    assert decay == pytest.approx(0.1885, abs=1e-4)
    flows = generate_network(leaving, arriving, km, decay, np.random.default_rng(0))
    assert flows.sum() == 224_851
    assert not flows.diagonal().any()
    assert common_part(flows, observed) >= 0.74

    # The hinterland: communes over 20 km from each of the three largest, and trips among them.
    largest = np.argsort(table("mass_2020")["Population"].to_numpy())[-3:]
    rural = km[:, largest].min(axis=1) > 20
    observed, km = observed[rural][:, rural], km[rural][:, rural]
    decay = distance_decay(table("communes")["Area"].filter(rural).mean())
    flows = generate_network(observed.sum(1), observed.sum(0), km, decay, np.random.default_rng(0))
    assert common_part(flows, observed) >= 0.67


def test_each_commune_of_cantal_has_its_published_people_and_households(shared):
    folder = shared / "data/territory/cantal"
    census = pl.read_csv(
        folder / "base_cc_comparateur_2018_15.csv", separator=";", infer_schema=False
    )
    census = census.sort("CODGEO").select(pl.col("P18_POP", "P18_MEN").cast(pl.Float64))
    territory = build_territory(load_territory(folder))
    heads = territory.individuals[territory.individuals["role"] == HEAD]
    assert (len(territory.individuals), len(heads)) == (144_765, 68_834)
    assert (territory.population == census["P18_POP"].to_numpy()).all()
    assert np.abs(np.bincount(heads["commune"]) - census["P18_MEN"].to_numpy()).max() < 1
