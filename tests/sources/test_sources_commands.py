"""`worksim sources`, as real processes."""

import csv
import os

from source_samples import save, text_of

from sources import CATALOGUE


def test_export_edit_list_and_show(worksim, tmp_path):
    assert worksim("sources", "export", "mes tables").returncode == 0
    folder = tmp_path / "mes tables"
    assert {file.name for file in folder.iterdir()} == {f"{table}.csv" for table in CATALOGUE}

    (folder / "part_time.csv").unlink()
    edited = text_of("wages").replace(",", ";").replace("1336", "1 400,5")
    file = save(folder, "wages.csv", edited)
    listed = worksim("sources", "list", "--sources", folder, "--format", "csv")
    rows = {row["table_name"]: row for row in csv.DictReader(listed.stdout.splitlines())}
    assert (rows["wages"]["origin"], rows["wages"]["publisher"]) == ("wages.csv", "the user's file")
    assert (rows["part_time"]["origin"], rows["part_time"]["publisher"]) == ("embedded", "INSEE")

    shown = worksim("sources", "show", "wages", "--file", file, "--format", "csv")
    assert shown.stdout == text_of("wages").replace("1336", "1400.5")

    again = worksim("sources", "export", folder)
    assert (again.returncode, file.read_text()) == (2, edited)
    assert "wages.csv" in again.stderr


def test_a_mistake_exits_with_2_and_no_traceback(worksim, tmp_path):
    save(tmp_path, "wages.csv", text_of("wages").replace("1336", "s"))
    for arguments, message in (
        (("show", "wages", "--file", "wages.csv"), "line 2"),
        (("show", "pyramid"), "no table 'pyramid'"),
        (("list", "--year", "2019"), "--sources"),
        (("list", "--sources", "nowhere"), "nowhere"),
    ):
        result = worksim("sources", *arguments)
        assert (result.returncode, result.stdout) == (2, "")
        assert message in " ".join(result.stderr.split())
        assert "Traceback" not in result.stderr


def test_inspected_text_is_not_a_formula(worksim, tmp_path):
    save(tmp_path, "file.csv", "name;value\n=1+1;-2\n")
    result = worksim("sources", "inspect", "file.csv", "--format", "csv")
    assert result.stdout == "name,value\n'=1+1,-2\n"


def test_accents_survive_an_ascii_locale(worksim, tmp_path):
    save(tmp_path, "données/wages année.csv", f"{text_of('wages')}Champ : Corse\n")
    locale = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    result = worksim("sources", "list", "--sources", "données", env=locale)
    assert (result.returncode, "wages année.csv" in result.stdout) == (0, True)
    assert "Warning: wages année.csv says 'Corse'" in result.stderr
