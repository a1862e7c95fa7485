"""The pages on the model name only what exists, and leave no indicator out."""

import re
from importlib import import_module
from pathlib import Path

from simulation.labour import INDICATORS
from simulation.labour.values.reference import reference_page

DOCS = Path(__file__).parents[2] / "docs"


def page(name):
    return (DOCS / name).read_text(encoding="utf-8")


def test_every_function_on_the_map_exists():
    functions = re.findall(r"`(\w+\.\w+|timetable)\.(\w+)`", page("model.md") + page("paper.md"))
    assert len(functions) > 50
    for module, name in functions:
        assert callable(getattr(import_module(f"simulation.labour.{module}"), name))


def test_every_indicator_is_defined():
    def family(name):
        name = re.sub(r"^(un)?employed_to_\w+|^inactive_to_\w+", "survey", name)
        name = re.sub(r"(?<=ended_by)_\w+|(?<=exit_share)_\w+", "", name)
        return re.sub(r"_\d\d_\d\d|_?(women|men|blue_collar|middle|manager)(?=_|$)", "", name)

    defined = {family(name) for name in re.findall(r"`(\w+)`", page("indicators.md"))}
    assert {family(name) for name in INDICATORS} <= defined


def test_the_page_of_parameters_is_up_to_date():
    assert page("reference/parameters.md") == reference_page(), "its head says how to renew it"
