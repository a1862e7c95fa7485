"""Parameter files, and the checks on what users set."""

import pytest

from simulation.labour import LAW, PARAMETERS, check_values, load_parameters, write_parameters
from sources.errors import InputError


def test_the_default_values_lie_within_their_bounds():
    values = load_parameters()
    assert values.keys() == PARAMETERS.keys()
    for name, spec in PARAMETERS.items():
        assert spec.range[0] <= spec.low <= values[name] <= spec.high <= spec.range[1], name
    check_values({name: legal.value for name, legal in LAW.items()}, "law.toml")


def test_published_parameters_keep_the_papers_value():
    ours, theirs = load_parameters(), load_parameters("paper")
    published = [name for name, spec in PARAMETERS.items() if spec.status == "published"]
    assert {name: ours[name] for name in published} == {name: theirs[name] for name in published}
    assert theirs["pessimistic_weight"] == 0.789


def test_a_written_file_reads_back_exactly(tmp_path):
    values = load_parameters() | {"kernel_spread": 1 / 7, "minimum_wage": 1200.5}
    write_parameters(values, tmp_path / "mine.toml", "Two lines\nof note")
    assert load_parameters(tmp_path / "mine.toml") == values


def test_a_file_from_windows_may_set_one_value(tmp_path):
    (tmp_path / "mine.toml").write_bytes(b"\xef\xbb\xbf[parameters]\r\nkernel_spread = 0.3\r\n")
    assert load_parameters(tmp_path / "mine.toml") == load_parameters() | {"kernel_spread": 0.3}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("kernel_sprad = 0.2", "Did you mean kernel_spread"),
        ("kernel_spread = 7", "from 0.001 to 1"),
        ("kernel_spread = nan", "kernel_spread cannot be nan"),
        ("kernel_spread = '0.2'", "Give a number"),
        ("prospects = 2.5", "a whole number"),
        ("kernel_spread = 0,2", "line 1"),
        ("format = 2", "Upgrade worksim"),
        ("parameters = 3", r"write \[parameters\]"),
    ],
)
def test_a_mistake_names_the_file_and_the_remedy(tmp_path, text, message):
    (tmp_path / "mine.toml").write_text(text)
    with pytest.raises(InputError, match=f"mine.toml.*{message}"):
        load_parameters(tmp_path / "mine.toml")
