"""p-values for small samples, against trying every shuffle."""

from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import mannwhitneyu, rankdata, wilcoxon

from fjsp_teach.experiments import compare
from fjsp_teach.experiments.statistics import MOST_EXACT, rank_sum, signed_rank

SAMPLES = st.lists(st.integers(0, 4), min_size=1, max_size=6).map(np.array)


def two_sided(totals, observed):
    totals = np.array(totals)
    return min(1, 2 * min(np.mean(totals <= observed), np.mean(totals >= observed)))


@given(SAMPLES, SAMPLES)
def test_the_rank_sum_p_counts_every_shuffle(a, b):
    ranks = rankdata([*a, *b])
    totals = [sum(chosen) for chosen in combinations(ranks, len(a))]
    assert rank_sum(a, b)[1] == pytest.approx(two_sided(totals, ranks[: len(a)].sum()))


@given(st.lists(st.integers(-3, 3), min_size=1, max_size=10).map(np.array))
def test_the_signed_rank_p_counts_every_flip(differences):
    unequal = differences[differences != 0]
    ranks = rankdata(abs(unequal))
    totals = [np.dot(flips, ranks) for flips in product([0, 1], repeat=len(ranks))]
    p = signed_rank(0 * differences, differences)[1]
    assert p == pytest.approx(two_sided(totals, ranks[unequal > 0].sum()))


def test_without_ties_they_are_scipys_exact_values():
    a, b = np.random.default_rng(0).normal([[0], [0.6]], 1, (2, 30))
    assert rank_sum(a, b)[1] == pytest.approx(mannwhitneyu(a, b, method="exact").pvalue)
    assert signed_rank(a, b)[1] == pytest.approx(wilcoxon(a, b, method="exact").pvalue)


def test_the_approximation_takes_over_smoothly():
    a, b = np.random.default_rng(1).integers([[0], [1]], [[9], [10]], (2, MOST_EXACT // 2))
    assert rank_sum(a, b)[1] == pytest.approx(mannwhitneyu(a, b).pvalue, rel=0.1)
    assert rank_sum(np.tile(a, 2), b)[1] == pytest.approx(mannwhitneyu(np.tile(a, 2), b).pvalue)


def test_three_tied_runs_name_no_winner():
    (test,) = compare("small", ["dbo-sa", "dispatch"], runs=3).rank_tests().to_dict("records")
    assert test["p"] == pytest.approx(2 / 20) and test["better"] not in ("dbo-sa", "dispatch")
