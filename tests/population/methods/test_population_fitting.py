import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from population.agents.matching import match_ages
from population.methods.fitting import Margin, fit_table
from population.methods.integerisation import DrawError, apportion, group_cells, round_table
from population.targets.ages import AGES, AgeGroups, flat_shape, smooth_rates
from sources.errors import InputError

LABELS = [("young", "old"), ("town", "country")]
SEEDS = st.integers(0, 2**32)


def margins(rows, columns):
    return [Margin("ages", (0,), np.array(rows)), Margin("places", (1,), np.array(columns))]


def test_a_fit_keeps_the_odds_ratio_and_leaves_the_seed_alone(capsys):
    # With all margins 30 and an odds ratio of 4, x / (30 - x) = 2.
    seed = np.array([[4.0, 1.0], [1.0, 1.0]])
    fitted = fit_table(seed, margins([30, 30], [30, 30]), LABELS)
    assert fitted == pytest.approx(np.array([[20, 10], [10, 20]]), rel=1e-6)
    assert seed.tolist() == [[4, 1], [1, 1]]
    assert capsys.readouterr().out == ""


def test_a_zero_target_empties_its_cells():
    fitted = fit_table(np.ones((2, 2)), margins([0, 10], [4, 6]), LABELS)
    assert fitted == pytest.approx(np.array([[0, 0], [4, 6]]))


@pytest.mark.parametrize(
    ("seed", "rows", "columns", "message"),
    [
        ([[1, 1], [1, 1]], [30, 30], [30, 45], r"ages and places contradict.*gap of 15\.0"),
        ([[1, 1], [0, 0]], [50, 10], [30, 30], r"ages asks for 10\.0 in old, which no cell"),
        ([[1, 0], [0, 1]], [50, 10], [0, 60], r"ages asks for 50\.0 in young, which no cell"),
        ([[1, 0], [0, 1]], [50, 10], [30, 30], r"ages cannot be met.*places: old.*gap of 20\.0"),
        ([[1, 1], [1, 1]], [-5, 65], [30, 30], r"ages: young is -5"),
        ([[1, 1], [1, 1]], [30, 30], [np.nan, 30], r"places: town is nan"),
    ],
)
def test_margins_that_cannot_hold_are_named(seed, rows, columns, message):
    with pytest.raises(InputError, match=message):
        fit_table(np.array(seed), margins(rows, columns), LABELS)


def test_margins_are_compared_on_the_axes_that_they_share():
    first = Margin("ages", (0,), np.array([10.0, 20.0]))
    second = Margin("census", (0, 1), np.array([[6.0, 6.0], [9.0, 9.0]]))
    with pytest.raises(InputError, match=r"ages and census contradict each other on young"):
        fit_table(np.ones((2, 2)), [first, second], LABELS)


def test_apportion_gives_the_largest_remainders():
    assert apportion(np.array([47.0, 16.0, 37.0]), 10).tolist() == [5, 1, 4]


@settings(max_examples=40)
@given(arrays(float, (3, 4), elements=st.floats(0.01, 50) | st.just(0.0)), SEEDS)
def test_rounding_moves_no_cell_row_or_column_by_one(table, seed):
    sums = [group_cells(table.shape, names) for names in ({0: "abc"}, {1: "wxyz"}, {})]
    counts = round_table(table, np.random.default_rng(seed), sums)
    assert np.abs(counts - table).max() < 1
    assert not counts[table == 0].any()
    for axis in (0, 1, None):
        assert np.abs(counts.sum(axis) - table.sum(axis)).max() < 1


def test_rounding_favours_no_cell():
    table, rng = np.array([0.1, 1.3, 0.5, 2.7, 0.4]), np.random.default_rng(0)
    draws = [round_table(table, rng, [group_cells(table.shape, {})]) for _ in range(300)]
    assert np.mean(draws, axis=0) == pytest.approx(table, abs=0.08)


def test_rounding_meets_a_weighted_total_or_says_that_it_cannot():
    table, rng = np.array([2.5, 1.5]), np.random.default_rng(0)
    persons = group_cells(table.shape, {}, weights=np.array([2, 4]))
    assert round_table(table, rng, exact=[(persons, np.array([10]))]).tolist() == [3, 1]
    with pytest.raises(DrawError):
        round_table(table, rng, exact=[(persons, np.array([11]))])


def test_smooth_rates_keep_each_group_and_do_not_jump():
    groups, people = AgeGroups(((20, 29), (30, 39), (40, 49))), 200.0 - AGES
    rates = smooth_rates(groups, np.array([0.2, 0.5, 0.8]), people, flat_shape(0), "table")
    for first, rate in ((20, 0.2), (30, 0.5), (40, 0.8)):
        ages = slice(first, first + 10)
        assert np.average(rates[ages], weights=people[ages]) == pytest.approx(rate)
    assert np.abs(np.diff(rates[20:50])).max() < 0.06


@settings(max_examples=40)
@given(arrays(np.int16, 30, elements=st.integers(20, 40)), SEEDS)
def test_matching_finds_an_arrangement_that_exists(ages, seed):
    rng = np.random.default_rng(seed)
    youngest, oldest = ages - rng.integers(6, size=30), ages + rng.integers(6, size=30)
    counts = np.bincount(ages, minlength=len(AGES))
    matched = match_ages(counts, rng.random(30), youngest, oldest, rng)
    assert sorted(matched) == sorted(ages)
    assert ((youngest <= matched) & (matched <= oldest)).all()


def test_matching_says_when_there_is_none():
    counts = np.bincount([5, 30], minlength=len(AGES))
    with pytest.raises(DrawError):
        match_ages(counts, np.zeros(2), np.zeros(2, int), np.full(2, 10), np.random.default_rng(0))
