"""Each exported table, saved again as people, Windows and spreadsheets do, is the same table."""

import csv
import gzip
import io
import random
import re

import polars as pl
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

from sources import CATALOGUE, load_table

FRENCH = {
    "sex": "Sexe",
    "age": "Âge",
    "age_band": "Tranche d'âge",
    "age_min": "Âge minimum",
    "age_max": "Âge maximum",
    "persons": "Effectif",
    "households": "Ménages",
    "percent": "Taux (en %)",
    "size": "Taille du ménage",
    "occupation": "Catégorie socioprofessionnelle",
    "contract": "Type de contrat",
    "status": "Statut",
    "value": "Valeur",
    "unit": "Unité",
    "female": "Femmes",
    "male": "Hommes",
    "manager": "Cadres",
    "middle": "Professions intermédiaires",
    "oec": "CDI",
    "ftc": "CDD",
    "student": "Étudiants",
    "retired": "Retraités",
    "lone_parent": "Famille monoparentale",
}


def numbers_as(rows, decimal, thousands=""):
    def written(cell):
        if not re.fullmatch(r"[\d.]+", cell):
            return cell
        whole, _, fraction = cell.partition(".")
        return f"{int(whole):,}".replace(",", thousands) + (fraction and decimal + fraction)

    return [[written(cell) for cell in row] for row in rows]


def in_french(rows):
    header = [FRENCH.get(cell, cell) for cell in rows[0]]
    labels = {ours: theirs for ours, theirs in FRENCH.items() if ours != "percent"}
    body = [[labels.get(cell, cell) for cell in row] for row in rows[1:]]
    return [header, *([re.sub(r"^(\d+)-(\d+)$", r"\1 à \2 ans", c) for c in row] for row in body)]


def french_csv(rows, space="\u00a0"):
    return delimited(numbers_as(in_french(rows), ",", space), ";")


def shuffled(rows):
    body = random.Random(0).sample(rows[1:], len(rows) - 1)
    return [row[::-1] for row in (rows[0], *body)]


def dressed(rows):
    title = [["Tableau 3 : mes chiffres, révisés"], ["Extrait le 12/03/2021"], []]
    return [*title, *rows[:2], [], *rows[2:], [""] * 3, ["Source : Insee, 2014."]]


def parquet(rows):
    buffer = io.BytesIO()
    frame = pl.read_csv(delimited(rows).encode(), infer_schema_length=None)
    frame.cast({pl.Float64: pl.Float32}).write_parquet(buffer)
    return buffer.getvalue()


WAYS = {
    "as exported": delimited,
    "Excel's CSV UTF-8": lambda rows: french_csv(rows, "\u202f").encode("utf-8-sig"),
    "Excel's CSV for Windows": lambda rows: french_csv(rows).encode("cp1252"),
    "Excel's CSV for Macintosh": lambda rows: (
        french_csv(rows).replace("\n", "").encode("mac_roman")
    ),
    "Excel's CSV for MS-DOS": lambda rows: french_csv(rows, " ").encode("cp850"),
    "Excel's Unicode text": lambda rows: delimited(numbers_as(rows, ","), "\t").encode("utf-16"),
    "UTF-16 without its mark": lambda rows: delimited(rows).encode("utf-16-be"),
    "opened as one column": lambda rows: delimited(
        [[line] for line in delimited(rows).splitlines()]
    ),
    "with a separator hint": lambda rows: "sep=;\r\n" + delimited(rows, ";"),
    "English thousands": lambda rows: delimited(numbers_as(rows, ".", ",")),
    "quoted decimal commas": lambda rows: delimited(numbers_as(rows, ","), quoting=csv.QUOTE_ALL),
    "capitals and padding": lambda rows: delimited(
        [[f" {cell if ' ' in cell else cell.upper()} " for cell in row] + [""] for row in rows], ";"
    ),
    "reordered": lambda rows: delimited(shuffled(rows)),
    "titles, blank rows and notes": lambda rows: delimited(dressed(rows), ";"),
    "with pandas' index": lambda rows: delimited(
        [[i - 1 if i else "", *row] for i, row in enumerate(rows)]
    ),
    "xlsx": lambda rows: workbook(Feuil1=typed(dressed(in_french(rows))), Feuil2=[]),
    "xlsx with numbers as text": lambda rows: workbook(Feuil1=numbers_as(rows, ",", ".")),
    "Parquet": parquet,
    "gzip": lambda rows: gzip.compress(delimited(rows).encode()),
    "zip": lambda rows: zipped({"a/data.csv": delimited(rows), "__MACOSX/._data.csv": b"\0"}),
}


@pytest.mark.parametrize("way", WAYS)
def test_every_table_is_read_back(tmp_path, way):
    for table in CATALOGUE:
        file = save(tmp_path / table, f"{table}.csv", WAYS[way](rows_of(table)))
        found = load_table(table, file.parent)
        assert found.origin.startswith(file.name)
        assert found.frame.equals(embedded(table)), table


def test_text_in_a_workbook_is_not_taken_for_a_stored_number(tmp_path):
    rows = typed(rows_of("firm_sizes"))
    rows[-1][-1], rows[-2][-1] = "1.771", 6.274
    found = read(tmp_path, "firm_sizes", workbook(Feuil1=rows))
    assert found.frame["establishments"].to_list()[-2:] == [6.274, 1771]


@pytest.mark.parametrize("number_format", ["0%", "0.00%", "0.0\\ %"])
def test_a_percentage_typed_in_excel_is_what_the_cell_shows(tmp_path, number_format):
    rows = typed(rows_of("part_time"))
    rows[1][-1], rows[2][-1] = (0.12345, number_format), (24.3, '0.0" %"')
    found = read(tmp_path, "part_time", workbook(Feuil1=rows))
    assert found.frame["percent"].to_list()[:3] == [12.345, 24.3, 29.4]


def test_a_percent_sign_wins_over_a_header_that_says_share(tmp_path):
    text = re.sub(r"(\.\d)$", r"\1 %", text_of("part_time"), flags=re.M).replace("percent", "share")
    assert read(tmp_path, "part_time", text).frame.equals(embedded("part_time"))


@pytest.mark.parametrize(
    ("table", "header", "factor", "mapping"),
    [
        ("population_by_age", "Population (en milliers)", 0.001, None),
        ("population_by_age", "persons", 0.001, 'unit = "thousands"'),
        ("activity_rates", "share", 0.01, None),
        ("activity_rates", "percent", 0.01, 'unit = "share"'),
        ("death_rates", "Quotient pour 1 000", 0.01, None),
    ],
)
def test_a_declared_unit_is_converted(tmp_path, table, header, factor, mapping):
    (*labels, _), *body = rows_of(table)
    rows = [[*labels, header], *([*row[:-1], f"{float(row[-1]) * factor:.6g}"] for row in body)]
    found = read(tmp_path, table, delimited(rows), mapping)
    assert found.frame.equals(embedded(table))
    assert any(note.startswith("Converted") for note in found.notes)


def test_totals_and_subtotals_are_not_counted_twice(tmp_path):
    pyramid = embedded("population_by_age")
    children = pyramid.filter(pl.col("age") < 15, sex="male")["persons"].sum()
    totals = f"Ensemble,Total,64027958\nmale,0 à 14 ans,{children}\nEnsemble,0,745534\n"
    found = read(tmp_path, "population_by_age", text_of("population_by_age") + totals)
    assert found.frame.equals(pyramid)


def test_a_total_off_by_rounding_is_noted(tmp_path):
    found = read(
        tmp_path, "children_of_couples", text_of("children_of_couples") + "Total,,14174432\n"
    )
    assert found.frame["persons"].sum() == 14_174_430
    assert "Totals differ from their detail by rounding, 2 at most." in found.notes


def test_a_label_in_merged_cells_holds_for_its_rows(tmp_path):
    rows = typed(rows_of("part_time"))
    for row in rows[1:]:
        row[0] = row[0] if row[1] == 15 else None
    assert read(tmp_path, "part_time", workbook(Feuil1=rows)).frame.equals(embedded("part_time"))


@pytest.mark.parametrize("year", ["2019", "2019.0", "2 019", "2,019", "2.019E+03", "2019 (p)"])
def test_a_year_is_found_under_any_number_format(tmp_path, year):
    rows = [["Année", "size", "percent"], *([2018, size, 100 / 6] for size in range(1, 7))]
    rows += [[year, *row] for row in rows_of("households_by_size")[1:]]
    rows += [[24_222, "", 199.9]]  # a sum under every column
    found = read(tmp_path, "households_by_size", delimited(rows, ";"), year=2019)
    assert (found.year, value(found, size=1)) == (2019, 35.2)
