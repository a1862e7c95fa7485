"""Each kind of fault is refused, with the place and the cause."""

import gzip
import io
import re

import polars as pl
import pytest
from source_samples import delimited, read, rows_of, save, text_of, typed, workbook, zipped

from sources import load_sources
from sources.errors import InputError
from sources.reading import limits, read_grids

PYRAMID = "population_by_age"
WOMEN_37 = r"^female,37,\d+\n"


@pytest.mark.parametrize(
    ("table", "pattern", "replacement", "message"),
    [
        (PYRAMID, WOMEN_37, "", "population_by_age: file.csv is missing sex female, age 37"),
        (PYRAMID, WOMEN_37, r"\g<0>\g<0>", "female, age 37 is duplicated.*line 39.*line 40"),
        (PYRAMID, WOMEN_37, "female,37,-5\n", r"age 37 \(file.csv, line 39\) is negative: -5"),
        (PYRAMID, WOMEN_37, "female,37,12O4\n", "line 39: '12O4' is not a number"),
        (PYRAMID, WOMEN_37, "female,37,#REF!\n", "line 39: '#REF!' is not a number"),
        (PYRAMID, WOMEN_37, "female,37,1e99\n", "line 39: '1e99' is far too large"),
        (PYRAMID, WOMEN_37, "female,37,12 %\n", "line 39: the figure is in percent"),
        (PYRAMID, WOMEN_37, "female,37,398,112\n", "line 39 has more cells than the header"),
        (PYRAMID, WOMEN_37, "femal,37,398112\n", "line 39: sex 'femal' is not one of female, male"),
        (PYRAMID, WOMEN_37, "female,37.5,398112\n", "line 39: age '37.5' is not a whole number"),
        (PYRAMID, WOMEN_37, 'female,"37,398112\n', "line 39: a quotation mark is never closed"),
        (PYRAMID, r"^male.*\n", "", "missing sex male, age 0; .* and 97 more"),
        (PYRAMID, r"^\w+,9\d,.*\n", "", "age stops at 89"),
        (PYRAMID, r"\Z", "total,total,60000000\n", "adds up to 64,027,958, a gap of -4,027,958"),
        (PYRAMID, r"\d{3}$", "", "add up to 63,9.., against 64,027,958.*thousands"),
        (PYRAMID, r"(\d)$", r"\g<1>000", "against 64,027,958.*Check the unit"),
        (PYRAMID, "persons", "montant", "no column persons.*line 1.*'montant'"),
        (PYRAMID, r",(\w+)$", r",\1,\1", "could each be the column persons"),
        (PYRAMID, r"\A.*\n", "", "no header row"),
        (PYRAMID, r"^(fe)?male.*\n", "", "holds no figure"),
        (
            "activity_rates",
            r",(\d\d)\.(\d)$",
            r",0.\1\2",
            "never exceeds 1, so it looks like a share",
        ),
        (PYRAMID, r"^(male.*)\d{3}$", r"\1", "for men. Give both in the same unit"),
        ("activity_rates", r"^(male.*),(\d\d)\.", r"\1,0.\2", "both in the same unit"),
        ("living_alone_by_age", "80,", "80,120", "121. is missing.*without an upper bound"),
        ("activity_rates", "55.3", "155.3", r"20-24 is 155.3 \(file.csv, line 3\), above 100"),
        (
            "activity_rates",
            "percent",
            "Taux (en milliers)",
            "in thousands, but activity_rates needs",
        ),
        (
            "activity_rates",
            "female,15-19",
            "female,15-janv",
            "may have turned a class into this date",
        ),
        ("death_rates", r",(\d+)\d$", r",\1", "rates on another base"),
        ("wages", r"(\d{4})$", r"\g<1>0", "Check the unit"),
        ("part_time", "25,34", "25,30", "age 31-34 is missing"),
        ("part_time", "25,34", "20,34", "age 20-34 overlaps"),
        ("part_time", "50,64", "50,", r"age 50\+ reaches outside 15-64"),
        ("households_by_size", "35.2", "45.2", "add up to 109.9, a gap of 9.9"),
        ("family_figures", "mean_age_gap", "mean_age_gaps", "Did you mean 'mean_age_gap'"),
        ("family_figures", r"^unions.*\n", "", "missing figure unions_per_year"),
        ("family_figures", "percent,84", "percent,0.84", "lone_mothers_percent.*0.84, against 84"),
        ("calibration_targets", "thousands,800", "thousands,800000", "vacancies.*Check the unit"),
        ("calibration_targets", "thousands,800", "dollars,800", "the unit is 'dollars'"),
    ],
)
def test_a_faulty_table(tmp_path, table, pattern, replacement, message):
    text = re.sub(pattern, replacement, text_of(table), flags=re.MULTILINE)
    with pytest.raises(InputError, match=message):
        read(tmp_path, table, text)


@pytest.mark.parametrize("mark", ["s", "nd", "ND", ":", ": c", "", "-", "n/a", "///"])
def test_a_missing_value_is_never_zero(tmp_path, mark):
    text = text_of("wages").replace("1624", mark)
    with pytest.raises(InputError, match=r"age 25-49 \(file.csv, line 3\) is missing"):
        read(tmp_path, "wages", text)


def test_a_secret_term_is_not_left_out_of_a_sum(tmp_path):
    rows = [["zone", *row] if not i else ["a", *row] for i, row in enumerate(rows_of("firm_sizes"))]
    with pytest.raises(InputError, match=r"line 11\) is missing"):
        read(tmp_path, "firm_sizes", delimited([*rows, ["b", 1, 5, "s"]]), "sum_over = 'zone'")


def test_rates_are_not_added_up(tmp_path):
    header, *body = rows_of("part_time")
    rows = [["zone", *header], *([zone, *row] for zone in "ab" for row in body)]
    with pytest.raises(InputError, match=r"differ in 'zone' \('a', 'b'\)"):
        read(tmp_path, "part_time", delimited(rows))
    with pytest.raises(InputError, match="Rates and means cannot be added"):
        read(tmp_path, "part_time", delimited(rows), "sum_over = 'zone'")


def test_an_ambiguous_number_is_refused_until_the_mark_is_declared(tmp_path):
    rows = rows_of("wages")
    rows[1][-1], rows[2][-1], rows[3][-1] = "1,336", "1624.5", "1724,5"
    with pytest.raises(
        InputError, match=r"line 2: '1,336' is ambiguous.*both '1624.5' and '1724,5'"
    ):
        read(tmp_path, "wages", delimited(rows, ";"))
    with pytest.raises(InputError, match="line 4: '1724,5' is not a number with the declared"):
        read(tmp_path, "wages", delimited(rows, ";"), "decimal = '.'")


def test_a_workbooks_row_is_the_one_that_excel_shows(tmp_path):
    rows = typed(rows_of("wages"))
    rows[2][-1] = "beaucoup"
    with pytest.raises(InputError, match="sheet 'Salaires', row 5: 'beaucoup'"):
        read(tmp_path, "wages", workbook(Salaires=[[], [], *rows]))


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({}, "holds no table"),
        ({"wage.csv": "a,b\n1,2"}, "wage.csv is not named after a table.*Did you mean 'wages'"),
        (
            {"rates.csv": text_of("activity_rates")},
            "ambiguous.*activity_rates and unemployment_rates",
        ),
        ({"wages.csv": "ANNEE;SEXE;AGE;POP\n2014;M;0;5"}, "supplies population_by_age, not wages"),
        ({"sources.toml": "[wages"}, "not valid TOML"),
        ({"sources.toml": "[wage]"}, "no table 'wage'. Did you mean 'wages'"),
        ({"sources.toml": "[wages]\nsheets = 'a'"}, "no key 'sheets'. Did you mean 'sheet'"),
        ({"sources.toml": "[wages]\nunit = 'dozens'"}, r"\[wages\], 'unit'"),
        ({"sources.toml": "[wages]\nfile = 'w.csv'"}, "w.csv is not a file"),
        ({"sources.toml": "[wages]\nyear = 2014"}, "no file supplies wages"),
        ({"sources.toml": "[[wages]]\n[[wages]]"}, "give a `file` to each entry"),
        ({"sources.toml": '[wages]\nfile = "data\\new.csv"'}, "separate folders with /"),
        ({"sources.toml": "ignore = 3"}, "list of names"),
        *(
            ({"wages.csv": text_of("wages"), "sources.toml": f"[wages]\n{line}"}, message)
            for line, message in (
                ("sheet = 'a'", "no sheet 'a'"),
                ("columns.pay = 'euros'", "'pay' is not one of our columns"),
                ("columns.value = 'euro_per_month'", "Did you mean 'euros_per_month'"),
                ("where.occupation = 'farmer'", "holds no figure"),
            )
        ),
    ],
)
def test_a_faulty_folder(tmp_path, files, message):
    for name, content in files.items():
        save(tmp_path, name, content)
    with pytest.raises(InputError, match=message):
        load_sources(tmp_path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b" \n", "is empty"),
        (b"<!DOCTYPE html><p>404", "holds a web page"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 200)), "is not text"),
        ("a;b".encode("utf-16")[:-1], "damaged at byte"),
        (gzip.compress(b"a;b\n1;2")[:-6], "damaged, cut short"),
        (workbook(a=[[1]])[:-40], "damaged, cut short"),
        (zipped({"xl/workbook.xml": "<"}), "cannot be read as a workbook"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "cannot be read as a workbook"),
        (b"PAR1 and no more", "cannot be read as Parquet"),
        (zipped({"paper.pdf": "a"}), "holds no CSV"),
        (gzip.compress(gzip.compress(gzip.compress(b"a;b"))), "packed too many times"),
        (zipped({f"{n}.csv": "" for n in range(1001)}), "limit of 1,000 files"),
        (workbook(a=[[1] * 1000, *[[]] * 10_000, [1]]), "limit of 10,000,000 cells"),
        (workbook(a=[[1, *[None] * 16_382, 1]]), "16,384 columns, over the limit of 5,000"),
        (b"a;" * 5001, "5,001 columns"),
    ],
    ids=lambda case: case if isinstance(case, str) else "",
)
def test_a_file_that_is_no_table(tmp_path, content, message):
    with pytest.raises(InputError, match=f"^download.*{message}"):
        read_grids(save(tmp_path, "download", content))


def test_a_file_over_the_size_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as sparse:
        sparse.truncate(50_000 * limits.MEGABYTE)
    with pytest.raises(InputError, match="has 50,000 MB, over the limit of 100 MB"):
        read_grids(tmp_path / "huge.csv")


@pytest.mark.parametrize(
    "pack", [gzip.compress, lambda data: zipped({"a.csv": data[::2], "b.csv": data[::2]})]
)
def test_an_archive_that_unpacks_past_the_limit_is_refused(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MEGABYTE)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        read_grids(save(tmp_path, "packed", pack(b"1" * 1_100_000)))


def swollen(kind):
    """A small file that stores once a text which its cells show 210 MB of."""
    text, rows = "x" * 30_000, 7_000
    if kind == "xlsx":
        return workbook(a=[[text]] * rows)
    if kind == "parquet":
        buffer = io.BytesIO()
        pl.DataFrame({"a": pl.Series([text] * rows, dtype=pl.Enum([text]))}).write_parquet(buffer)
        return buffer.getvalue()
    content = (
        "<office:document-content><office:body><office:spreadsheet><table:table table:name='a'>"
        f"<table:table-row table:number-rows-repeated='{rows}'>"
        f"<table:table-cell office:value-type='string'><text:p>{text}</text:p></table:table-cell>"
        "</table:table-row></table:table></office:spreadsheet></office:body>"
        "</office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "content.xml": content, "META-INF/manifest.xml": "<a/>"})


@pytest.mark.parametrize("kind", ["xlsx", "parquet", "ods"])
def test_a_small_file_that_swells_is_refused(tmp_path, kind):
    file = save(tmp_path, f"small.{kind}", swollen(kind))
    assert file.stat().st_size < limits.MEGABYTE
    with pytest.raises(InputError, match=f"small.{kind} .* the limit of"):
        read_grids(file)
