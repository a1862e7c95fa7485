"""What the manual tells a reader to type works, and what it points to exists."""

import re
import tomllib

import examples
import pytest
from examples import ROOT

import warehouse

PAGES = ["README.md", *sorted(f"docs/{page.name}" for page in (ROOT / "docs").glob("*.md"))]


def test_the_tutorial_leaves_what_it_promises(tutorial):
    made = {file.name for file in tutorial.iterdir()}
    assert {"report.html", "flows.svg", "fit.xlsx", "my-tables"} <= made
    stored = """
        SELECT (SELECT count(*) FROM runs) AS runs, (SELECT count(*) FROM comparisons) AS compared,
            (SELECT count(*) FROM territory_runs) AS territories
    """
    assert warehouse.query(tutorial / "worksim.duckdb", stored).row(0) == (2, 2, 1)


def test_the_readme_runs_the_main_job(tmp_path):
    assert any(line.startswith("make run") for line in examples.follow("README.md", tmp_path))
    assert warehouse.query(tmp_path / "worksim.duckdb", "FROM flow_matrix").height > 0


def test_the_notebook_example_runs(tmp_path):
    assert examples.follow("docs/python.md", tmp_path)
    assert 'id="comparison"' in (tmp_path / "no-ftc.html").read_text("utf-8")


@pytest.mark.parametrize(("page", "least"), [("docs/queries.md", 12), ("docs/careers.md", 4)])
def test_each_ready_query_has_an_answer(tutorial, page, least):
    assert len(examples.follow(page, tutorial)) >= least


def test_the_ready_queries_count_people_once_and_find_the_accounts_sound(tutorial):
    def answer(words):
        [query] = [text for _, text in examples.blocks("docs/queries.md") if words in text]
        return warehouse.query(tutorial / "worksim.duckdb", query)

    assert answer("AS persons\n")["persons"].sum() == pytest.approx(40_600_328, rel=0.01)
    assert answer("imbalances").row(0) == (0, 0)


@pytest.mark.parametrize("line", ["worksim run --sclae 9", "worksim ui --prot 1", "make tests"])
def test_a_wrong_example_would_be_caught(line):
    with pytest.raises(Exception, match=r"No such option|make tests"):
        examples.run_line(line)


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", (ROOT / page).read_text("utf-8"))
    assert [link for link in links if not ((ROOT / page).parent / link).exists()] == []


def test_the_architecture_names_files_that_exist():
    paths = re.findall(r"`(\w[\w-]*/[\w./-]*)`", (ROOT / "docs/architecture.md").read_text("utf-8"))
    assert len(paths) > 20
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_the_citation_has_the_version_of_the_package():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
