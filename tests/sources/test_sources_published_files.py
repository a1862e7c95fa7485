"""Every publisher's file in ../shared/data/*/raw, unmodified, with spot values."""

import re
import shutil
import tomllib
from pathlib import Path

import pytest
import tomli_w
from source_samples import embedded, save, value

from sources import inspect_file, load_sources, load_table, read_table
from sources.errors import InputError

PYRAMID, T101, T69 = "donnees_pyramide_act_fm.csv", "t101.csv", "fm_t69qmort.xlsx"
PROJECTIONS = "irsocprojpop1370_FECcentESPcentMIGcent.xls"
COR = "Hypotheses_COR_ventilees_par_sexe_et_age_2018.xlsx"
DOCS = Path(__file__).parents[2] / "docs" / "data.md"

AS_EMBEDDED = {
    PYRAMID: "population_by_age",
    T101: "activity_rates",
    T69: "death_rates",
    "fm-fecondite-age-mere.csv": "birth_rates",
    "2021_SizeDist.csv": "households_by_size",
    COR: "unemployment_rates",
    "base_etablissement_par_tranche_effectif.csv": "firm_sizes",
}
RECOGNISED = [
    (PYRAMID, "population_by_age", 1901, {"sex": "male", "age": 1}, 341_018),
    ("donnees_pyramide_act.csv", "population_by_age", 1991, {"sex": "male", "age": 0}, 399_548),
    (T101, "activity_rates", 1975, {"sex": "male", "age_band": "15-19"}, 39.8),
    (T69, "death_rates", 2019, {"sex": "female", "age": 1}, 45),
    ("fm_t68.xlsx", "death_rates", 2014, {"sex": "male", "age": 0}, 0.86 * 384),
    ("fm_t68.xlsx", "death_rates", 2014, {"sex": "male", "age": 3}, (18 + 14) / 2),
    (PROJECTIONS, "population_by_age", 2014, {"sex": "female", "age": 108}, 303),
    (PROJECTIONS, "death_rates", 2015, {"sex": "male", "age": 0}, 354.829),
    (PROJECTIONS, "birth_rates", 2013, {"age": 19}, 193),
    ("fm-fecondite-age-mere.csv", "birth_rates", 1947, {"age": 25}, 2018),
    ("irsocsd2014_G10.xlsx", "birth_rates", 2014, {"age": 25}, 920),
    ("2021_SizeDist.csv", "households_by_size", 2014, {"size": 1}, 35.2),
    (COR, "unemployment_rates", 1975, {"sex": "male", "age_band": "20-24"}, 4.4),
]
MAPPED = {
    "valeurs_trimestrielles.csv": ("unemployment_rate", (9.8 + 9.8 + 9.9 + 10.1) / 4),
    "dares_emploivacants_brut_emploisvacants.csv": (
        "vacancies",
        (177_340 + 177_610 + 165_837 + 176_218) / 4000,
    ),
    "lfsi_pt_a__custom_14828862_page_spreadsheet_long.xlsx": ("part_time_share", 19.2),
}
OTHERS_MAPPED = {
    "une_rt_a__custom_14324113_page_spreadsheet_long.xlsx": ({"sheet": "Sheet 1"}, "percent", 10.3),
    "tps00001.tsv": ({}, "persons", 65_942_267),
    "estat_lfsa_egised_FR_lines.tsv": (
        {"where": {"sex": "F", "age": "Y20-64", "isco08": ["OC1", "OC2"]}, "sum_over": "isco08"},
        "thousands",
        590.1 + 2240.6,
    ),
    "dpae-mensuelles-france-entiere.csv": (
        {
            "columns": {"value": "DPAE (brut)", "year": "Dernier jour du mois"},
            "where": {"Nature de contrat": "CDI"},
            "periods": "sum",
        },
        "units",
        2_973_838,
    ),
}
CODE_LIST = "meta_sl.csv"


@pytest.fixture(scope="module")
def raw(shared):
    return {path.name: path for path in (shared / "data").glob("*/raw/*")}


def folder_of(tmp_path, raw, *names):
    for name in names:
        shutil.copy(raw[name], tmp_path)
    return tmp_path


def test_no_file_is_left_untested(raw):
    recognised = {file for file, *_ in RECOGNISED}
    assert set(raw) == {*AS_EMBEDDED, *recognised, *MAPPED, *OTHERS_MAPPED, CODE_LIST}


def test_a_folder_of_downloads_gives_the_embedded_figures(raw, tmp_path):
    sources = load_sources(folder_of(tmp_path, raw, *AS_EMBEDDED, CODE_LIST), 2014)
    for file, name in AS_EMBEDDED.items():
        assert (sources.tables[name].origin, sources.tables[name].year) == (file, 2014)
        assert sources[name].equals(embedded(name))
    assert sources.fingerprint == load_sources().fingerprint
    assert sources.tables["death_rates"].field == "France métropolitaine"


@pytest.mark.parametrize(("file", "table", "year", "cell", "figure"), RECOGNISED)
def test_a_known_layout_needs_no_mapping(raw, tmp_path, file, table, year, cell, figure):
    found = load_table(table, folder_of(tmp_path, raw, file), year)
    assert (found.origin, found.year) == (file, year)
    assert value(found, **cell) == pytest.approx(figure, abs=0.05)


def test_published_totals_are_not_added_to_their_detail(raw):
    pyramid = read_table("population_by_age", raw[PROJECTIONS], 2014).frame
    assert pyramid.filter(sex="female")["persons"].sum() == 34_075_362
    assert (
        read_table("population_by_age", raw["donnees_pyramide_act.csv"]).frame["persons"].sum()
        == 66_130_873
    )


def test_a_life_table_comes_close_to_the_risks_by_age_reached(raw):
    converted = read_table("death_rates", raw["fm_t68.xlsx"], 2014).frame
    both = converted.join(embedded("death_rates"), on=["sex", "age"]).sort("sex", "age")
    old = both.filter(both["age"].is_between(60, 90))
    # Three years against 2014 alone, which was mild. Unconverted, the ratio would be 1.07.
    assert (old["deaths_per_100000"] / old["deaths_per_100000_right"]).mean() == pytest.approx(
        1.02, abs=0.02
    )


def test_the_mapping_in_the_docs_reads_bdm_dares_and_eurostat(raw, tmp_path):
    blocks = re.findall(r"```toml\n(.*?)```", DOCS.read_text(encoding="utf-8"), re.DOTALL)
    (mapping,) = (block for block in blocks if "[[calibration_targets]]" in block)
    entries = tomllib.loads(mapping)["calibration_targets"]
    for entry, name in zip(entries, MAPPED, strict=True):
        shutil.copy(raw[name], tmp_path / entry["file"])
    save(tmp_path, "sources.toml", mapping)
    targets = load_table("calibration_targets", tmp_path, 2014).frame
    expected = dict(embedded("calibration_targets")["indicator", "france_2014"].rows())
    expected |= dict(MAPPED.values())
    assert dict(targets["indicator", "france_2014"].rows()) == pytest.approx(expected)


@pytest.mark.parametrize("file", OTHERS_MAPPED)
def test_any_other_file_is_read_by_a_mapping(raw, tmp_path, file):
    keys, unit, figure = OTHERS_MAPPED[file]
    entry = {"file": str(raw[file]), "set": {"indicator": "ours", "unit": unit}, **keys}
    save(tmp_path, "sources.toml", tomli_w.dumps({"validation_figures": entry}))
    row = load_table("validation_figures", tmp_path, 2014).frame.row(-1)
    assert row == ("ours", unit, pytest.approx(figure), file)


def test_a_code_list_is_read_and_supplies_nothing(raw, tmp_path):
    (sheet,) = inspect_file(raw[CODE_LIST])
    assert sheet.records.row(0)[2:] == (
        "TACTBIT",
        "Taux d'activité au sens du BIT (en pourcentage)",
    )
    notes = load_sources(folder_of(tmp_path, raw, T101, CODE_LIST)).notes
    assert notes == ("'meta_sl.csv' holds none of our tables, and is not used.",)


def test_a_repeated_total_needs_a_choice(raw, tmp_path):
    file = raw["dares_emploivacants_brut_emploisvacants.csv"]
    entry = {
        "file": str(file),
        "set": {"indicator": "vacancies"},
        "columns": {"value": "Nombre d'emplois vacants"},
        "where": {"Champ": "Ensemble", "Code NAF": "BTS"},
        "periods": "mean",
    }
    save(tmp_path, "sources.toml", tomli_w.dumps({"calibration_targets": entry}))
    with pytest.raises(InputError, match=r"vacancies is duplicated.*repeated"):
        load_sources(tmp_path, 2014)


def test_another_year_says_which_tables_remain(raw, tmp_path):
    sources = load_sources(folder_of(tmp_path, raw, PYRAMID, T101, T69), 2019)
    lines = raw[PYRAMID].read_text().splitlines()
    everyone = sum(int(line.split(";")[3]) for line in lines if line.startswith("2019;"))
    assert sources["population_by_age"]["persons"].sum() == everyone
    rate = re.search(r"^2019;F;T60;\d+;([\d.]+)", raw[T101].read_text(), re.MULTILINE)[1]
    assert value(sources.tables["activity_rates"], sex="female", age_band="60-64") == float(rate)
    summary = sources.summary()
    assert f"activity_rates: {T101}, 2019." in summary
    assert "remain the embedded tables of 2014: birth_rates, households_by_type" in summary[-1]
    with pytest.raises(
        InputError, match="no figures of 2020 for death_rates: it holds 1962 to 2019"
    ):
        load_sources(tmp_path, 2020)


@pytest.mark.parametrize(("file", "table"), sorted({each[:2] for each in RECOGNISED}))
def test_a_publishers_file_draws_no_warning(raw, file, table):
    """The first and last years that it has from 2008 to 2024."""
    for years in (range(2008, 2025), range(2024, 2007, -1)):
        for year in years:
            try:
                found = read_table(table, raw[file], year)
            except InputError as error:
                assert "has no figures of" in str(error)
            else:
                break
        assert found.warnings == ()
