"""A table that is right in form and wrong in meaning draws a warning, and a sound one none."""

import random

import pytest
from source_samples import delimited, read, rows_of, text_of, typed, value, workbook

from sources import CATALOGUE
from sources.errors import InputError

BY_SEX = [name for name, spec in CATALOGUE.items() if "sex" in spec.columns]


def with_column(table, header, text):
    names, *body = rows_of(table)
    return delimited([[header, *names], *([text, *row] for row in body)])


def figure_column(table):
    return list(CATALOGUE[table].columns).index(CATALOGUE[table].measures[0].name)


@pytest.mark.parametrize("table", CATALOGUE)
def test_any_table_of_a_region_a_country_or_a_group_is_flagged(tmp_path, table):
    for header, text in (("Région", "Bretagne"), ("REF_AREA", "ITA"), ("Origine", "Immigrés")):
        (warning,) = read(tmp_path, table, with_column(table, header, text)).warnings
        assert warning.startswith(f"file.csv, line 2: {header!r} is {text!r}")


@pytest.mark.parametrize(
    ("header", "text", "flagged"),
    [
        ("DEP", "34", True),
        ("GEO", "2024-REG-53", True),
        ("geo", "FR10", True),
        ("isced11", "ED5-8", True),
        ("Diplôme", "Bac", True),
        ("Champ", "France, personnes immigrées", True),
        ("Libellé", "Taux d'activité - Île-de-France", True),
        ("Indicateur", "Taux d'emploi", True),
        ("GEO", "2024-FRANCE-FM", False),
        ("REF_AREA", "FR-D976", False),
        ("Région", "France métropolitaine", False),
        ("Champ", "France hors Mayotte, population des ménages", False),
        ("citizen", "TOTAL", False),
        ("EDUC", "_T", False),
        ("Population", "Ensemble", False),
        ("Source", "Insee Bretagne", False),
        ("FREQ", "A", False),
        ("wstatus", "ACT", False),
        ("Indicateur", "Taux d'activité", False),
    ],
)
def test_which_columns_leave_somebody_out(tmp_path, header, text, flagged):
    found = read(tmp_path, "activity_rates", with_column("activity_rates", header, text))
    assert [text in warning for warning in found.warnings] == [True] * flagged


@pytest.mark.parametrize(
    ("above", "below", "flagged"),
    [
        ("Salaires en Occitanie", "", True),
        ("Salaires des étrangers", "", True),
        ("Salaires bruts", "", True),
        ("Salaires des femmes", "", True),
        ("Salaires", "Champ : Hérault.", True),
        ("Salaires nets des femmes et des hommes", "Champ : France hors Mayotte.", False),
        ("Salaires", "Champ : salariés du privé, y compris les étrangers.", False),
    ],
)
def test_a_title_or_a_footnote_may_give_it_away(tmp_path, above, below, flagged):
    content = workbook(Feuil1=[[above], [], *typed(rows_of("wages")), [], [below]])
    assert len(read(tmp_path, "wages", content).warnings) == flagged


@pytest.mark.parametrize("mapping", ["field = 'Bretagne'", "where.'Région' = 'Bretagne'"])
def test_a_field_that_the_mapping_declares_is_meant(tmp_path, mapping):
    found = read(tmp_path, "wages", with_column("wages", "Région", "Bretagne"), mapping)
    assert (found.warnings, found.field) == ((), "Bretagne")


@pytest.mark.parametrize("factor", [0, 0.001])
@pytest.mark.parametrize(
    "table", [name for name, spec in CATALOGUE.items() if not spec.shares_over and not spec.key]
)
def test_one_cell_in_another_unit_or_at_zero_is_named(tmp_path, table, factor):
    rows, column = rows_of(table), figure_column(table)
    ranked = sorted(range(1, len(rows)), key=lambda line: float(rows[line][column]))
    line = ranked[len(ranked) * 3 // 4]
    rows[line][column] = f"{float(rows[line][column]) * factor:.5f}"
    (warning,) = read(tmp_path, table, delimited(rows)).warnings
    assert warning.startswith(f"file.csv, line {line + 1}: ")


@pytest.mark.parametrize(
    ("table", "line", "factor"),
    [
        ("wages", 4, 1000),
        ("occupations", 8, 1000),
        ("households_by_size", 3, 0.01),
        ("employment_figures", 2, 0.001),
    ],
)
def test_one_cell_that_gets_a_table_refused_is_named(tmp_path, table, line, factor):
    rows, column = rows_of(table), figure_column(table)
    rows[line - 1][column] = f"{float(rows[line - 1][column]) * factor:.5f}"
    with pytest.raises(InputError, match=f"file.csv, line {line}: "):
        read(tmp_path, table, delimited(rows))


def test_one_cell_that_reverses_a_gap_is_not_taken_for_an_exchange(tmp_path):
    text = text_of("households_by_type").replace("29783764", "297838")
    (warning,) = read(tmp_path, "households_by_type", text).warnings
    assert "has 297,838" in warning and "exchanged" not in warning


def test_a_single_figure_at_zero_is_named(tmp_path):
    text = text_of("employment_figures").replace("5640000", "0")
    (warning,) = read(tmp_path, "employment_figures", text).warnings
    assert "line 2" in warning and "missing value" in warning


def test_classes_of_the_users_choosing_are_judged_too(tmp_path):
    rows = "age,percent\n15-17,0.4\n18-29,18\n30-59,{}\n60-84,27\n85+,53\n"
    assert read(tmp_path, "living_alone_by_age", rows.format(15)).warnings == ()
    (warning,) = read(tmp_path, "living_alone_by_age", rows.format(0.15)).warnings
    assert "line 4: age 30-59 has 0.15" in warning


@pytest.mark.parametrize(
    ("table", "one", "other", "who"),
    [
        *((table, "female,", "male,", "the sexes") for table in BY_SEX),
        ("households_by_type", "woman_alone", "man_alone", "the sexes"),
        ("calibration_targets", "_women_", "_men_", "the sexes"),
        ("contracts", "oec", "ftc", "oec and ftc"),
        ("wages", "middle", "manager", "middle and manager"),
    ],
)
def test_exchanged_labels_are_seen(tmp_path, table, one, other, who):
    text = one.join(part.replace(other, "\0") for part in text_of(table).split(one))
    text = text.replace(one, other).replace("\0", one)
    (warning,) = read(tmp_path, table, text).warnings
    assert warning.startswith("file.csv, line") and f"{who} look exchanged" in warning


@pytest.mark.parametrize("table", [n for n, spec in CATALOGUE.items() if not spec.shares_over])
def test_figures_a_little_unlike_ours_draw_no_warning(tmp_path, table):
    chance, column = random.Random(table), figure_column(table)
    header, *body = rows_of(table)
    for row in body:
        row[column] = f"{float(row[column]) * chance.uniform(0.85, 1):.2f}"
    assert read(tmp_path, table, delimited([header, *body])).warnings == ()


def test_the_counts_of_a_region_are_flagged_though_nothing_says_so(tmp_path):
    header, *body = rows_of("contracts")
    text = delimited([header, *([*row[:-1], int(row[-1]) // 20] for row in body)])
    (warning,) = read(tmp_path, "contracts", text).warnings
    assert "about 0.05 times" in warning


@pytest.mark.parametrize(
    "header", ["Âge révolu", "Age in completed years", "Âge (années révolues)"]
)
def test_births_by_completed_years_are_converted(tmp_path, header):
    text = text_of("birth_rates").replace("age", header)
    found = read(tmp_path, "birth_rates", text)
    assert [value(found, age=age) for age in (15, 16, 51)] == [5 / 2, (5 + 17) / 2, 2 / 2]
    assert value(read(tmp_path, "birth_rates", text, "ages = 'reached'"), age=16) == 17


def test_deaths_are_converted_on_the_word_of_a_title(tmp_path):
    found = read(tmp_path, "death_rates", f"Mortalité par âge révolu\n{text_of('death_rates')}")
    assert value(found, sex="female", age=0) == pytest.approx(0.86 * 267, abs=0.05)


@pytest.mark.parametrize(
    ("table", "header"),
    [
        ("population_by_age", "Âge atteint dans l'année"),
        ("students_and_retirees", "Âge au 31 décembre"),
        ("death_rates", "Âge au 1er janvier"),
    ],
)
def test_another_definition_of_age_is_flagged(tmp_path, table, header):
    (warning,) = read(tmp_path, table, text_of(table).replace("age", header)).warnings
    assert header in warning and f"{table} goes by" in warning
