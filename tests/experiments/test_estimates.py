"""Paired differences, costs per job and elementary effects, on numbers whose answers are known."""

import numpy as np
import pytest
from scipy import stats

from simulation.calibration.space import Dimension
from simulation.experiments.effects import (
    MOVES,
    Outcome,
    flow_effects,
    indicator_effects,
    period_effects,
)
from simulation.experiments.screening import CHANCE, elementary_effects
from simulation.experiments.statistics import paired_difference, ratio_of_means
from simulation.labour import INDICATORS


def outcome(**indicators):
    row = [indicators.get(name, 1.0) for name in INDICATORS]
    return Outcome(np.array([row], dtype=float), np.zeros(len(MOVES)), np.zeros((4, 10)))


def test_paired_differences_agree_with_scipy_and_skip_undefined_pairs():
    reference = np.array([10.0, 12.0, 9.0, 11.5, 50.0])
    variant = np.array([10.4, 12.1, 9.9, 11.4, np.nan])
    found = paired_difference(reference[:, None], variant[:, None])
    expected = stats.ttest_rel(variant[:4], reference[:4])
    assert found["p_value"] == pytest.approx(expected.pvalue)
    assert (*found["ci_low"], *found["ci_high"]) == pytest.approx(expected.confidence_interval())
    assert (*found["reference"], *found["difference"], *found["pairs"]) == pytest.approx(
        (10.625, 0.325, 4)
    )


def test_one_pair_gives_a_difference_and_no_interval():
    effects = indicator_effects([outcome()], [outcome(employed=3)]).filter(indicator="employed")
    assert effects.select("difference", "ci_low", "p_value").row(0) == (2, None, None)


def test_the_interval_of_a_ratio_covers_the_truth_19_times_in_20():
    generator = np.random.default_rng(0)
    covered = 0
    for _ in range(1000):
        jobs = generator.normal(10, 3, 12)
        _, low, high = ratio_of_means(50 + 2 * (jobs - 10) + generator.normal(0, 9, 12), jobs)
        covered += low <= 5 <= high
    assert 930 <= covered <= 970


def test_cost_per_job_is_given_only_when_employment_moves():
    def costs(jobs):
        variant = [
            outcome(
                employed=1 + each,
                unemployed=1 - each / 2,
                charge_reduction_cost=6001,
                net_public_cost=2001,
            )
            for each in jobs
        ]
        effects = indicator_effects([outcome()] * len(jobs), variant)
        rows = effects.select("indicator", "difference").iter_rows()
        return {name: value for name, value in rows if "cost_per" in name}

    # 100,000 jobs, half taken by the unemployed, for 6 billion of reductions.
    # Net of what comes back, they cost 2 billion.
    assert costs([90, 100, 110]) == pytest.approx(
        {
            "gross_cost_per_job_created": 60_000,
            "gross_cost_per_unemployed_avoided": 120_000,
            "net_cost_per_job_created": 20_000,
        }
    )
    assert costs([-90, 100, 20]) == {}


def test_a_period_averages_its_years_within_each_pair():
    def years(*employed):
        rows = [outcome(employed=each).indicators for each in (np.mean(employed), *employed)]
        return outcome()._replace(indicators=np.concatenate(rows))

    variant = [years(100, 2, 6), years(100, 8, 4)]
    effects = period_effects([years(0, 0, 0)] * 2, variant, {"late": (2, 3)})
    [late] = effects.filter(indicator="employed").to_dicts()
    # Differences of 4 and 6: a standard error of 1, and Student's 12.706 for one degree of freedom.
    assert (late["difference"], late["ci_high"]) == pytest.approx((5, 17.706), abs=1e-3)


@pytest.mark.parametrize(
    ("indicator", "group"),
    [
        ("activity_rate_women_25_49", ("activity_rate", "female", "25-49", None)),
        ("wage_manager_50_64", ("wage", None, "50-64", "manager")),
        ("unemployment_rate_blue_collar", ("unemployment_rate", None, None, "blue_collar")),
        ("wage_p10", ("wage_p10", None, None, None)),
    ],
)
def test_groups_are_read_from_the_names_of_indicators(indicator, group):
    effects = indicator_effects([outcome()], [outcome()]).filter(indicator=indicator)
    assert effects.select("measure", "sex", "age_group", "occupation").row(0) == group


def test_a_move_made_under_one_scenario_only_is_kept():
    variant = outcome()
    variant.flows[MOVES.index(("ftc", "oec"))] = 500
    effects = flow_effects([outcome()], [variant])
    assert effects.select("from_state", "to_state", "difference").rows() == [("ftc", "oec", 500)]


def test_screening_finds_the_slopes_of_a_known_function_and_its_noise():
    space = [Dimension("a", 0, 2, 1), Dimension("b", 10, 20, 15), Dimension("idle", 0, 1, 0)]

    def model(points):
        return [
            {"y": 3 * values["a"] - values["b"] + np.random.default_rng(draw).normal()}
            for values, draw in points
        ]

    table = elementary_effects(space, model, trajectories=6, seed=0)
    found = {row["parameter"]: row for row in table.to_dicts()}
    assert [found[name]["mu"] for name in ("a", "b", "idle")] == pytest.approx([6, -10, 0])
    assert found["b"]["mu_star"] == pytest.approx(10)
    assert found[CHANCE]["mu_star"] > 0.3
    assert table.equals(elementary_effects(space, model, trajectories=6, seed=0))
