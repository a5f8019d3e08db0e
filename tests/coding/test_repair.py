from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import chisquare, rankdata

import fjsp_teach as ft
from fjsp_teach.coding import repair

vectors = st.lists(st.floats(-3, 15) | st.floats(allow_nan=False), min_size=1, max_size=12)


@given(vectors, st.integers(0, 99))
def test_round_keeps_first_occurrences_and_gives_a_permutation(x, seed):
    genes = repair(x, seed=seed).tolist()
    rounded = [round(min(max(value, 1), len(x))) for value in x]
    assert sorted(genes) == list(range(1, len(x) + 1))
    assert all(genes[rounded.index(number)] == number for number in rounded)


def test_round_fills_the_holes_in_every_order_equally_often():
    orders = Counter(map(tuple, repair(np.ones((6000, 4))).tolist()))
    assert len(orders) == 6 and chisquare(list(orders.values())).pvalue > 0.001


@given(vectors)
def test_rank_is_a_stable_ranking(x):
    assert repair(x, "rank").tolist() == rankdata(np.clip(x, 1, len(x)), "ordinal").tolist()


@pytest.mark.parametrize("x, method", [([1, np.nan], "round"), ([], "rank"), ([1], "floor")])
def test_refusals(x, method):
    with pytest.raises(ft.InputError):
        repair(x, method)
