"""The worked examples in the tasks' text that no visible test repeats."""

import pytest
from assignments.running import FIRST

import fjsp_teach as ft

answers = FIRST.answers


def test_the_model():
    a = answers("a1-model")
    shop, entries = a["example"], list(a["example_plan"])
    for last, broken in {
        (1, 1, 0, 6, 8): set(),
        (1, 1, 0, 2, 4): {"downtime"},
        (1, 1, 0, 1, 2): {"duration", "order", "overlap"},
        (1, 0, 1, 1, 2): {"once"},
    }.items():
        assert a["broken_rules"](shop, [*entries[:-1], ft.Entry(*last)]) == broken
    assert a["machine_report"](shop, entries) == [(4, 2, 1, 0), (4, 0, 1, 2)]
    assert a["three_bounds"](shop) == {"job": 5, "load": 4, "machine": 5}
    assert a["finish_alone"](shop, 1) == 7 == ft.solve(shop, "exhaustive").cost


def test_decoding():
    a = answers("a2-decoding")
    slot, busy = a["earliest_slot"], [(5, 9), (1, 3), (6, 7)]
    assert [slot(busy, *row) for row in [(0, 1), (0, 2), (4, 2), (6, 0)]] == [0, 3, 9, 6]
    entries = a["decode_beetle"](a["example"], [1, 2, 3, 4], "earliest-finish", slot)
    assert entries == [(0, 0, 0, 0, 2), (0, 1, 1, 2, 5), (1, 0, 1, 1, 2), (1, 1, 0, 4, 5)]
    shop = ft.Instance([[{0: 2}, {0: 1, 1: 1}], [{0: 3}]])
    plan = [(0, 0, 0, 4, 6), (0, 1, 1, 6, 7), (1, 0, 0, 0, 3)]
    assert a["encode_plan"](shop, plan) == ([3, 1, 2], [0, 1, 0])


def test_fitting():
    fit = answers("a4-annealing")["fit_temperature"]
    assert fit([1, 9, 0, -3], 0.2) == pytest.approx(1.09, abs=0.005)


def test_taking_stock():
    shop = ft.Instance([[{0: 2}, {1: 3}], [{0: 2}, {1: 1}]])
    plan = ft.Schedule(shop, [(0, 0, 0, 0, 2), (0, 1, 1, 2, 5), (1, 0, 0, 2, 4), (1, 1, 1, 5, 6)])
    stock = answers("a6-capstone")["take_stock"](plan, 0, 3, 2)
    assert stock == ([(0, 0, 0, 0, 2), (0, 1, 1, 2, 5)], [5, 3], [5, 5])
