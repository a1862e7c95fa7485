"""Commune files: recognition by content, mergers, and mistakes."""

import numpy as np
import polars as pl
import pytest
from territory_samples import CENSUS, PASSAGE, PAST, write_folder

from population.territory.evidence import published_population
from sources.errors import InputError
from sources.territory import load_territory
from sources.territory.mergers import PASSAGE as PASSAGE_COLUMNS
from sources.territory.mergers import recode


def test_merged_communes_are_added_up_and_their_outlines_joined(tmp_path):
    sources = load_territory(write_folder(tmp_path))
    assert sources.year == 2018
    assert sources.communes["code"].to_list() == ["01001", "01002", "01003", "01004", "01005"]
    assert published_population(sources, 1999).tolist() == [1300, 245, 120, 5, 0]
    area = sources.communes["area_km2"]
    assert area[1] == pytest.approx(2 * area[0])
    assert sources.communes["longitude"][1] == pytest.approx(5.1)
    assert sources.unmatched.is_empty()


def test_a_missing_table_of_ages_is_pointed_out(tmp_path):
    ages = {"ages-2018": "INSEE,F0-39,F40+\n01001,600,600\n"}
    assert "ages by commune" in str(load_territory(write_folder(tmp_path)).notes)
    assert "ages by commune" not in str(load_territory(write_folder(tmp_path, **ages)).notes)


def test_codes_that_lead_nowhere_are_listed(tmp_path):
    sources = load_territory(write_folder(tmp_path, b=None, c=PAST + "COG1999,01777,8\n"))
    assert sources.unmatched.select("file", "code").rows() == [
        ("c.csv", "01009"),
        ("c.csv", "01777"),
        ("map.geojson", "01009"),
    ]


def test_insees_list_of_movements_serves_as_the_passage_table(tmp_path):
    movements = """MOD,DATE_EFF,TYPECOM_AV,COM_AV,TYPECOM_AP,COM_AP
32,2016-01-01,COM,01009,COM,01002
32,2016-01-01,COM,01009,COMD,01009
32,2016-01-01,COM,01002,COM,01002
21,1980-01-01,COM,01001,COM,01001
21,1980-01-01,COM,01001,COM,01003
"""
    plain = load_territory(write_folder(tmp_path / "plain"))
    other = load_territory(write_folder(tmp_path / "other", b=movements))
    assert other.fingerprint == plain.fingerprint


def test_a_split_is_shared_and_a_chain_of_mergers_is_followed():
    changes = [("1990", "A", "B", 1.0), ("2000", "B", "C", 1.0)]
    changes += [("1995", "S", "S", 0.75), ("1995", "S", "T", 0.25)]
    passage = pl.DataFrame(changes, PASSAGE_COLUMNS, orient="row")
    recoding = recode(["A", "B", "C", "S"], ["C", "S", "T"], passage)
    assert sorted(recoding.shares.rows()) == [
        ("A", "C", 1),
        ("B", "C", 1),
        ("C", "C", 1),
        ("S", "S", 0.75),
        ("S", "T", 0.25),
    ]


def test_a_table_newer_than_a_merger_is_not_taken_for_one_of_its_parts():
    passage = pl.DataFrame([("2020", "A", "B", 1.0)], PASSAGE_COLUMNS, orient="row")
    recoding = recode(["B", "C"], ["A", "B", "C"], passage)
    assert recoding.shares.rows() == [("C", "C", 1)]
    assert list(recoding.unmatched) == ["B"]


@pytest.mark.parametrize(
    "saved",
    [
        CENSUS.replace(".", ","),
        CENSUS.replace(";", "\t").replace("\n0", "\n"),  # a spreadsheet drops the leading zero
        "Base du comparateur\n\n" + CENSUS + "02001;9;9;4;0;1;5;3;0\nSource : Insee\n",
    ],
)
def test_the_census_reads_the_same_however_it_was_saved(tmp_path, saved):
    plain = load_territory(write_folder(tmp_path / "plain"))
    other = load_territory(write_folder(tmp_path / "other", a=None, z=saved))
    assert other.fingerprint == plain.fingerprint


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"map": None}, "no outlines"),
        ({"map": "{"}, "map.geojson is not valid JSON"),
        ({"a": None}, "no census of département 01"),
        ({"a": CENSUS.replace("1200", "12OO")}, "a.csv, line 2, column P18_POP"),
        ({"a": CENSUS.replace(";300;", ";-300;")}, "line 3.*negative"),
        ({"a": CENSUS.replace(";130.3;", ";;")}, "01002 are blank"),
        ({"a": CENSUS.replace(";41.4;", ";414;")}, "01003 counts 414"),
        ({"a": CENSUS + "01003;90;100;41;12;20;50;38;2\n"}, "line 7.*comes twice"),
        ({"a": CENSUS + "01006;90;100;41;12;20;50;38;2\n"}, "No outline or centre.*01006"),
        ({"z": CENSUS.replace("1200", "1300")}, "1200 in a.csv but 1300 in z.csv"),
        ({"b": PASSAGE.replace("2016-01-01", "soon")}, "b.csv, line 2.*no year"),
    ],
)
def test_mistakes_are_named(tmp_path, files, message):
    with pytest.raises(InputError, match=message):
        load_territory(write_folder(tmp_path, **files))


def test_cantal_has_its_published_totals_in_every_geography(shared):
    sources = load_territory(shared / "data/territory/cantal")
    assert (sources.name, sources.communes.height) == ("Cantal", 246)
    assert sources.unmatched.is_empty()
    totals = {1990: 158_761, 1999: 150_682, 2006: 149_682, 2013: 147_035, 2018: 144_765}
    assert {year: np.sum(published_population(sources, year)) for year in totals} == totals
    actives = sources.facts.filter(topic="professions", year=2006)["value"]  # with 1,046 in it
    assert actives.sum() == 52_750
