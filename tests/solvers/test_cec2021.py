"""The competition's functions against the organisers' values, and without their data."""

import itertools
import json

import numpy as np
import pytest

import fjsp_teach as ft
from fjsp_teach.solvers import Cec2021

BIASES = [100, 1100, 700, 1900, 1700, 1600, 2100, 2200, 2400, 2500]


def test_every_value_of_the_organisers_program(cec2021):
    lines = (cec2021 / "values.jsonl").read_text("utf-8").splitlines()
    assert len(lines) == 240
    for point in map(json.loads, lines):
        x, value = point.pop("x"), point.pop("value")
        landscape = Cec2021(dimensions=len(x), data=cec2021 / "input_data", **point)
        assert landscape.costs(x)[0] == pytest.approx(value, rel=1e-8), point
        assert "own" not in landscape.name


@pytest.mark.parametrize("function", range(1, 11))
def test_the_optimum_is_lowest_whatever_the_switches(function):
    for size, *on in itertools.product((10, 20), *[(False, True)] * 3):
        bias, shift, rotation = on
        landscape = Cec2021(function, size, bias=bias, shift=shift, rotation=rotation)
        assert "our own seeded data" in repr(landscape)
        assert landscape.lowest == bias * BIASES[function - 1]
        assert landscape.optimum.any() == shift and abs(landscape.optimum).max() <= 80
        assert landscape.function(landscape.optimum) == pytest.approx(landscape.lowest, abs=1e-8)
        reach = np.logspace(-2, 4, 30)[:, np.newaxis]  # from very near to far outside the box
        points = landscape.optimum + reach * np.random.default_rng(0).normal(size=(30, size))
        costs = landscape.costs(points)
        assert (costs > landscape.lowest).all() and np.isfinite(costs).all()
        assert costs[::7] == pytest.approx([landscape.function(x) for x in points[::7]])


def test_our_own_data_is_the_same_every_time_and_really_rotates():
    x = np.linspace(-50, 50, 10)
    assert Cec2021(1).costs(x) == Cec2021(1).costs(x) != Cec2021(1, rotation=False).costs(x)


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ({"function": 11}, "function must be a whole number from 1 to 10"),
        ({"function": 1, "dimensions": 30}, r"one of \(2, 10, 20\), not 30"),
        ({"function": 1, "shift": 0.5}, "shift must be True or False"),
        ({"function": 5, "dimensions": 2}, r"one of \(10, 20\), not 2"),
        ({"function": 1, "data": 3}, "path of the folder"),
        ({"function": 1, "data": "no such folder"}, "Cannot read .*M_1_D10.txt"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(ft.InputError, match=cause):
        Cec2021(**arguments)


def test_a_folder_of_data_is_read_or_its_damage_named(tmp_path):
    (tmp_path / "shift_data_1.txt").write_bytes(b"\xef\xbb\xbf 3 4 99 99\r\n")
    (tmp_path / "M_1_D2.txt").write_text("0 1\n1 0\n")
    assert Cec2021(1, 2, data=tmp_path).costs([4, 6]) == 100 + 2**2 + 10**6
    for damage in b"", b"0 1\n", b"0 1\n1\n", b"0 1\n1 x\n", b"0 1\n1 nan\n", b"\xff\xfe":
        (tmp_path / "M_1_D2.txt").write_bytes(damage)
        with pytest.raises(ft.InputError, match="M_1_D2.txt is damaged"):
            Cec2021(1, 2, data=tmp_path)
