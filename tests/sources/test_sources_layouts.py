"""The publishers' layouts and the mapping file, on small files of our own."""

import re
from pathlib import Path

import pytest
from source_samples import (
    delimited,
    embedded,
    read,
    rows_of,
    save,
    text_of,
    typed,
    value,
    workbook,
    zipped,
)

from sources import CATALOGUE, export_tables, inspect_file, load_sources, load_table
from sources.errors import InputError
from sources.folder import files_of
from sources.layouts.recipe import Recipe

DOCS = (Path(__file__).parents[2] / "docs" / "data.md").read_text(encoding="utf-8")
LETTER = {"female": "F", "male": "M"}


def figures(table, sex):
    return embedded(table).filter(sex=sex).drop("sex").rows()


def insee_pyramid():
    def sheet(title, sex):
        rows = [[age, persons / 2, persons] for age, persons in figures("population_by_age", sex)]
        total = ["Total", *(sum(row[column] for row in rows) for column in (1, 2))]
        rows[-1][0] = "99 et +"
        header = ["Âge au 1er janvier", 2013, 2014]
        return [
            [f"Population des {title} au 1er janvier"],
            [],
            header,
            *rows,
            total,
            ["Champ : France"],
        ]

    return workbook(lisezmoi=[["À lire"]], F=sheet("femmes", "female"), H=sheet("hommes", "male"))


def insee_pyramid_by_year():
    def sheet(year, factor):
        pairs = zip(*(figures("population_by_age", sex) for sex in ("male", "female")), strict=True)
        rows = [
            [year - 1 - age, age, factor * men, factor * women, factor * (men + women)]
            for (age, men), (_, women) in pairs
        ]
        header = [
            "Année de naissance",
            "Âge révolu",
            "Nombre d'hommes",
            "Nombre de femmes",
            "Ensemble",
        ]
        return [[f"Population totale par sexe et âge au 1er janvier {year}"], header, *rows]

    return workbook(**{"2013": sheet(2013, 0.5), "2014": sheet(2014, 1)})


def insee_deaths():
    def sheet(word, sex):
        ages, risks = zip(*figures("death_rates", sex), strict=True)
        title = f"Quotients de mortalité pour 100 000 survivants - Sexe {word}"
        header = ["Année", *(f"{age} ans" for age in ages)]
        return [[title], [None, "Âge atteint dans l'année"], header, [2014, *risks], [2015, "nd"]]

    return workbook(f=sheet("féminin", "female"), h=sheet("masculin", "male"))


def insee_long_series():
    rows = [["ANNEE", "SEXE", "AGEQ", "POPACTBIT", "TACTBIT"], [2014, "E", "T", 28000, 56.3]]
    rows += [[2014, "F", "T1524", 1200, 33.2]]
    for sex, band, rate in embedded("activity_rates").rows():
        rows.append([2014, "F" if sex == "female" else "H", f"T{band[:2]}", 900, rate])
    return zipped({"t.csv": delimited(rows, ";"), "meta.csv": "COD_VAR;COD_MOD\nSEXE;H\n"})


def insee_fertility(years_last=False):
    ages, births = zip(*embedded("birth_rates").rows(), strict=True)
    rows = [["", *(f"{age} ans" for age in ages)], [2013, *births[::-1]], [2014, *births]]
    rows = [row[::-1] if years_last else row for row in rows]
    return "Taux de fécondité pour 10 000 femmes\n" + delimited(rows, "\t")


def insee_establishments():
    lows, _, counts = zip(*embedded("firm_sizes").rows(), strict=True)
    header = ["CODGEO", "DEP", "E14TST", "E14TS0ND", *(f"E14TS{low}" for low in lows[1:])]
    rows = [["01001", "01", 9, *[1] * 9], ["2A004", "2A", 0, *(n - 1 for n in counts)]]
    return delimited([header, *rows, ["97101", "971", 45, *[5] * 9]], ";")


def eurostat_tsv():
    lines = ["freq,unit,sex,age,geo\\TIME_PERIOD\t2013 \t2014 "]
    for sex, band, rate in embedded("unemployment_rates").rows():
        lines.append(f"A,PC,{LETTER[sex]},Y{band},DE\t5.0 \t5.5 u")
        lines.append(f"A,PC,{LETTER[sex]},Y{band},FR\t: c\t{rate} bd")
    return "\n".join([*lines, "A,PC,T,Y15-64,FR\t9.9 \t10.3 b"])


def eurostat_sdmx():
    rows = [["OBS_FLAG", "OBS_VALUE", "TIME_PERIOD", "geo", "sex", "age", "unit", "DATAFLOW"]]
    rows.append(["", "", "Year", "", "", "", "", ""])
    for sex, age, persons in [*embedded("population_by_age").rows(), ("male", "UNK", 0)]:
        code = {0: "Y_LT1", 99: "Y_OPEN", "UNK": "UNK"}.get(age, f"Y{age}")
        rows.append(["p", persons, 2014, "FX", LETTER[sex], code, "NR", "ESTAT:DEMO_PJAN(1.0)"])
        rows.append(["", persons + 9, 2014, "FR", LETTER[sex], code, "NR", "ESTAT:DEMO_PJAN(1.0)"])
    return delimited(rows)


def eurostat_workbook():
    sheets = {}
    for sex, band, rate in embedded("activity_rates").rows():
        sheets[f"Sheet {len(sheets) + 1}"] = [
            ["Dataset:", "Labour force participation rates [lfsa_argan__custom_1]"],
            ["Unit of measure", None, "Percentage"],
            ["Sex", None, f"{sex.title()}s"],
            ["Age class", None, f"From {band.replace('-', ' to ')} years"],
            [],
            ["TIME", "2013", None, "2014", None],
            ["GEO (Labels)"],
            ["Belgium", 50, None, ":", "u"],
            ["France", ":", None, rate, "b"],
            [],
            ["Special value"],
            [":", "not available"],
        ]
    return workbook(**sheets)


KNOWN = {
    "a sheet per sex": ("population_by_age", "download.xlsx", insee_pyramid),
    "a sheet per year": ("population_by_age", "download.xlsx", insee_pyramid_by_year),
    "ages across": ("death_rates", "download.xlsx", insee_deaths),
    "coded CSV, zipped": ("activity_rates", "download.zip", insee_long_series),
    "years with no header": ("birth_rates", "download.txt", insee_fertility),
    "years on the right": ("birth_rates", "download.csv", lambda: insee_fertility(years_last=True)),
    "communes": ("firm_sizes", "download.csv", insee_establishments),
    "Eurostat TSV": ("unemployment_rates", "estat_lfsa_urgan.tsv", eurostat_tsv),
    "SDMX-CSV": ("population_by_age", "download.csv", eurostat_sdmx),
    "Eurostat workbook": ("activity_rates", "download.xlsx", eurostat_workbook),
}


@pytest.mark.parametrize("layout", KNOWN)
def test_a_known_layout_is_recognised(tmp_path, layout):
    table, name, content = KNOWN[layout]
    save(tmp_path, name, content())
    found = load_table(table, tmp_path, 2014)
    assert found.origin.startswith(name)
    assert found.year == 2014
    assert found.frame.equals(embedded(table))


def test_year_picks_among_sheets_and_a_mapping_overrides_it(tmp_path):
    for mapping, year in ((None, 2013), ("year = 2013", 2014)):
        found = read(tmp_path, "population_by_age", insee_pyramid_by_year(), mapping, year)
        assert (found.year, found.frame["persons"].sum()) == (2013, 64_027_958 / 2)


def test_a_file_of_one_other_year_is_used_and_said_to_be(tmp_path):
    found = read(tmp_path, "activity_rates", insee_long_series(), year=2019)
    assert found.year == 2014
    assert "The file holds 2014 only, which is used in place of 2019." in found.notes


def test_another_country_is_chosen_by_a_mapping(tmp_path):
    found = read(tmp_path, "unemployment_rates", eurostat_tsv(), 'where.geo = "DE"', 2014)
    assert set(found.frame["percent"]) == {5.5}
    with pytest.raises(InputError, match=r"'DE', 'IT', and none for France.*where.geo"):
        read(tmp_path / "other", "unemployment_rates", eurostat_tsv().replace("FR", "IT"))


def test_codes_stay_text(tmp_path):
    codes = [["CODGEO", "P14_POP"], ["01001", 767], ["2A004", 68_587], ["1E003", 5]]
    for content in (delimited(codes, ";"), workbook(Feuil1=codes)):
        (sheet,) = inspect_file(save(tmp_path, "communes", content))
        assert sheet.records["CODGEO"].to_list() == ["01001", "2A004", "1E003"]


def test_the_mapping_in_the_docs_names_sheet_columns_and_codes(tmp_path):
    (mapping,) = re.findall(r"```toml\n(\[contracts\].*?)```", DOCS, re.DOTALL)
    rows = [["Classe", "Statut", "Zone", "Salariés"]]
    for low, high, contract, persons in embedded("contracts").rows():
        parts = {"A": persons} if contract == "oec" else {"B": persons - 7000, "C": 7000}
        for code, count in (parts | {"D": 500}).items():
            rows.append([f"{low}-{high}", code, "Métropole", count / 1000])
            rows.append([f"{low}-{high}", code, "DOM", 1])
    save(tmp_path, "enquete.xlsx", workbook(Notes=[["a", "b"]], Contrats=rows))
    save(tmp_path, "sources.toml.txt", mapping.encode("cp1252"))
    assert load_table("contracts", tmp_path).frame.equals(embedded("contracts"))


def test_columns_across_and_counts_for_shares(tmp_path):
    text = (
        "Région;T1;T2;T3;T4;T5;T6\nNord;30;20;10;5;4;1\nSud;40;50;20;15;4;1\nTotal;70;70;30;20;8;2"
    )
    sizes = ", ".join(f"T{size} = '{size}{'+' * (size == 6)}'" for size in range(1, 7))
    mapping = f"across.size = {{ {sizes} }}\nsum_over = 'Région'\nunit = 'units'"
    found = read(tmp_path, "households_by_size", text, mapping)
    assert found.frame["percent"].to_list() == [35, 35, 15, 10, 4, 1]


def test_a_table_may_come_from_several_files(tmp_path):
    mapping = ""
    for sex in LETTER:
        rows = [["Tranche", "Part"], ["25-64", 5], ["15-24", 10 + len(sex)]]
        save(tmp_path, f"parts/{sex}.csv", "Titre;Titre\n" + delimited(rows, ";"))
        mapping += f"[[part_time]]\nfile = 'parts/{sex}.csv'\nset.sex = '{sex}'\n"
        mapping += "header_row = 2\ncolumns.age = 'Tranche'\n"
    save(tmp_path, "sources.toml", mapping)
    assert load_table("part_time", tmp_path).frame["percent"].to_list() == [16, 5, 14, 5]
    assert tmp_path / "parts" / "male.csv" in files_of(tmp_path)


SERIES = (
    "Libellé;idBank;2014-T1;2014-T2;2014-T3;2014-T4;2015-T1\n"
    "Chômage - France;001;9.0;9.5;10.0;11.5;12\nCodes;;A;A;A;P;P\nChômage - Corse;002;1;1;1;1;1\n"
)
ONE_TARGET = "set.indicator = 'unemployment_rate'\nwhere.idBank = '001'\n"


def test_a_series_replaces_one_target_and_keeps_the_others(tmp_path):
    found = read(
        tmp_path,
        "calibration_targets",
        SERIES.replace("11.5", "13.5"),
        ONE_TARGET + "periods = 'mean'",
    )
    assert found.frame.row(0) == ("unemployment_rate", "percent", 10.5, 9.2, 9.79)
    assert found.frame[1:].equals(embedded("calibration_targets")[1:])


@pytest.mark.parametrize(
    ("mapping", "message"),
    [
        ("", "4 figures in the year.*periods"),
        ("periods = 'mean'\nyear = 2015", "1 of the 4 periods"),
    ],
)
def test_quarters_are_never_taken_for_a_year(tmp_path, mapping, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, "calibration_targets", SERIES, ONE_TARGET + mapping)


def test_one_workbook_may_hold_several_tables(tmp_path):
    sheets = {table: typed(rows_of(table)) for table in ("wages", "part_time")}
    save(tmp_path, "mine.xlsx", workbook(**sheets))
    sources = load_sources(tmp_path)
    assert {name for name, table in sources.tables.items() if table.origin == "mine.xlsx"} == set(
        sheets
    )


def test_a_download_wins_over_an_untouched_export_but_not_over_an_edit(tmp_path):
    export_tables(tmp_path)
    save(tmp_path, "download.xlsx", insee_pyramid())
    assert load_table("population_by_age", tmp_path, 2013).origin == "download.xlsx"
    save(
        tmp_path, "population_by_age.csv", text_of("population_by_age").replace("363618", "363000")
    )
    with pytest.raises(InputError, match=r"download.xlsx and population_by_age.csv each supply"):
        load_sources(tmp_path, 2013)
    save(tmp_path, "sources.toml", "[population_by_age]\nfile = 'population_by_age.csv'")
    assert value(load_table("population_by_age", tmp_path), sex="female", age=0) == 363_000


def test_what_else_a_folder_holds_is_passed_over_and_named(tmp_path):
    save(tmp_path, "Wages (1).CSV", text_of("wages"))
    for name in ("README.txt", "paper.pdf", "~$wages.xlsx", ".DS_Store", "old-1.csv"):
        save(tmp_path, name, "Some words")
    save(tmp_path, "sources.toml", "ignore = 'old-*'")
    sources = load_sources(tmp_path)
    assert sources.tables["wages"].origin == "Wages (1).CSV"
    assert [note.split("'")[1] for note in sources.notes] == ["README.txt", "paper.pdf"]


def test_the_docs_name_every_table_and_every_key_of_a_mapping():
    assert [name for name in (*CATALOGUE, *Recipe.model_fields) if f"| `{name}`" not in DOCS] == []


def test_other_files_with_the_same_figures_have_their_own_identity(tmp_path):
    ours = load_sources()
    export_tables(tmp_path)
    assert load_sources(tmp_path).identity == ours.identity
    (tmp_path / "population_by_age.csv").unlink()
    save(tmp_path, "download.xlsx", insee_pyramid())
    theirs = load_sources(tmp_path)
    assert theirs.fingerprint == ours.fingerprint
    assert theirs.identity != ours.identity
