"""Sound files in the conventions of SDMX, Eurostat, INSEE's workbooks, and pasted TOML."""

import pytest
from source_samples import delimited, embedded, read, rows_of, save, value, workbook

from sources import load_table
from sources.errors import InputError
from sources.layouts.spans import Span, parse_span
from sources.reading import parse_toml

PYRAMID = "population_by_age"
SEX_CODES = {"female": "F", "male": "M"}


@pytest.mark.parametrize(
    ("code", "span"),
    [
        ("Y25T49", (25, 49)),
        ("Y_GE65", (65, None)),
        ("Y_GT64", (65, None)),
        ("Y_LE14", (0, 14)),
        ("AGE_5YRBANDS_Y15-19", (15, 19)),
        ("AGE_AGGREGATE_YGE65", (65, None)),
        ("Y15T19: From 15 to 19 years", (15, 19)),
    ],
)
def test_coded_ages(code, span):
    assert parse_span(code) == Span(*span)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        (
            "GEO,SEX,AGE,UNIT_MEASURE,UNIT_MULT,OBS_STATUS,TIME_PERIOD,OBS_VALUE",
            "2025-FRANCE-FM,{sex},Y{low}T{high},PT,0,A,2012,{figure}",
        ),
        (
            "REF_AREA: Reference area,SEX: Sex,AGE: Age,TIME_PERIOD: Time period,OBS_VALUE",
            "FRA: France,{sex}: Some,Y{low}T{high}: Some years,2012,{figure}",
        ),
        (
            "SEX,Sex,AGE,Age,FREQ,How often,TIME_PERIOD,Time period,OBS_VALUE,Observation value",
            "{sex},Some,Y{low}T{high},Some years,A,Annual,2012,,{figure},",
        ),
        ("freq,sex,age,geo\\TIME_PERIOD\t2012 ", "A,{sex},Y{low}-{high},FR\t{figure} b"),
    ],
)
def test_sdmx_melodi_and_eurostat(tmp_path, header, row):
    lines = [
        row.format(sex=SEX_CODES[sex], low=low, high=high, figure=figure)
        for sex, low, high, figure in rows_of("self_employment")[1:]
    ]
    found = read(tmp_path, "self_employment", "\n".join([header, *lines]))
    assert found.frame.equals(embedded("self_employment"))
    assert (found.year, found.warnings) == (2012, ())


def children(column, marks):
    body = zip(["0-17", "18+"], [11_000, 2.5], marks, strict=True)
    return delimited([["AGE", "OBS_VALUE", column], *body])


def test_each_row_has_its_own_multiplier(tmp_path):
    found = read(tmp_path, "children_of_couples", children("UNIT_MULT", ["3: Thousands", 6]))
    assert (value(found, age_min=0), value(found, age_min=18)) == (11e6, 2.5e6)
    with pytest.raises(InputError, match="line 3: UNIT_MULT is '-3'"):
        read(tmp_path, "children_of_couples", children("UNIT_MULT", [3, -3]))


@pytest.mark.parametrize("status", ["M", "O", "L", "Q", "M: Missing value"])
def test_a_figure_marked_missing_is_missing(tmp_path, status):
    with pytest.raises(InputError, match=r"line 3\) is missing"):
        read(tmp_path, "children_of_couples", children("OBS_STATUS", ["A", status]))


def by_age(*factors):
    """Rows of year of birth and age, then men, women and both for each factor."""
    women, men = (embedded(PYRAMID).filter(sex=sex)["persons"] for sex in SEX_CODES)
    return [
        [2013 - age, age, *(f * n for f in factors for n in (men[age], women[age], both))]
        for age, both in enumerate(women + men)
    ]


def sheet(title, factor=1, total=("", "Total")):
    rows = by_age(factor)
    header = ["Année de naissance", "Âge révolu", "Hommes", "Femmes", "Ensemble"]
    return [[title], [], header, *rows, [*total, *(sum(r[c] for r in rows) for c in (2, 3, 4))]]


TITLE = "Pyramide des âges au 1er janvier 2014"
SEXES = ["", "", *["Hommes", "Femmes", "Ensemble"] * 2]


@pytest.mark.parametrize(
    "sheets",
    [
        {"Figure": sheet(TITLE)},
        {"Figure": sheet(TITLE, total=("Ensemble", ""))},
        {"France": sheet(TITLE, 2), "France métropolitaine": sheet(TITLE)},
        {"a": sheet(f"{TITLE}, France métropolitaine"), "b": sheet(f"{TITLE}, Guyane", 2)},
        {
            "2014": [
                [TITLE],
                ["Année de naissance", "Âge", "France entière", "", "", "Métropole"],
                SEXES,
                *by_age(2, 1),
            ]
        },
        {"2014": [[TITLE], ["Année de naissance", "Âge", "Population"], SEXES[:5], *by_age(1)]},
    ],
)
def test_insees_pyramid_workbooks(tmp_path, sheets):
    save(tmp_path, "download.xlsx", workbook(**sheets))
    found = load_table(PYRAMID, tmp_path)
    assert found.frame.equals(embedded(PYRAMID))
    assert (found.year, found.warnings) == (2014, ())


def test_sheets_that_nothing_tells_apart_need_a_choice(tmp_path):
    with pytest.raises(InputError, match="Choose among 'a', 'b' with sheet"):
        read(tmp_path, PYRAMID, workbook(a=sheet(TITLE), b=sheet(TITLE, 2)))


def test_france_is_picked_from_among_its_regions(tmp_path):
    header, *body = rows_of("wages")
    rows = [["Région", *header], *(["Corse", *row[:-1], 1000] for row in body)]
    rows += [["France métropolitaine", *row] for row in body]
    found = read(tmp_path, "wages", delimited(rows))
    assert found.frame.equals(embedded("wages")) and not found.warnings


@pytest.mark.parametrize(
    "pasted",
    [
        'name = "été"\nx = -1'.encode("cp1252"),
        'name\u00a0=\u202f"été"\rx = -1\u200b'.encode(),
        '```toml\nname = "été"\nx = -1\n```\n'.encode("utf-16"),
        "name = “été”\nx = \u22121".encode(),
        "name = «\u00a0été\u00a0»\nx = -1".encode(),
    ],
)
def test_toml_as_people_paste_it(pasted):
    assert parse_toml("mine.toml", pasted) == {"name": "été", "x": -1}


def test_valid_toml_is_never_repaired_and_a_fault_is_quoted():
    assert parse_toml("a", 'x = "a\u00a0= “b”"'.encode()) == {"x": "a\u00a0= “b”"}
    with pytest.raises(InputError, match=r"Line 2 is 'y = 0,2'\. Write numbers with a decimal"):
        parse_toml("a", b"x = 1\ny = 0,2\n")
