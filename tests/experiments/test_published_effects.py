"""The table of published effects stays in step with the model."""

import shlex

import pytest

from benchmarks.published_effects import EXPERIMENTS, published_rows, verdict
from simulation.experiments.effects import COSTS_PER_HEAD
from simulation.labour import INDICATORS, PARAMETERS
from simulation.scenarios import scenario_names


def test_each_published_row_names_what_the_model_runs_and_measures():
    rows = published_rows()
    assert set(rows["indicator"]) <= {*INDICATORS, *COSTS_PER_HEAD}
    assert set(rows.select("experiment", "variant").iter_rows()) == {
        (name, variant) for name, each in EXPERIMENTS.items() for variant in each.variants
    }
    for experiment in EXPERIMENTS.values():
        command, *swept = shlex.split(experiment.command)
        if command == "sweep":
            assert swept[0] in PARAMETERS
            assert list(experiment.variants) == sorted(experiment.variants, key=float)
        else:
            assert set(experiment.variants) <= set(scenario_names())


@pytest.mark.parametrize(
    ("published", "interval", "said"),
    [
        ("up", (0.1, 2), "agrees"),
        ("up", (-0.1, 2), "we find no effect"),
        ("up", (-2, -0.1), "opposite"),
        ("down", (-2, -0.1), "agrees"),
        ("none", (-1, 1), "agrees"),
        ("none", (0.1, 2), "we find an effect"),
    ],
)
def test_a_direction_counts_only_if_the_interval_leaves_out_zero(published, interval, said):
    assert verdict(published, *interval) == said
