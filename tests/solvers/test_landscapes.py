"""The standard test functions, against values worked by hand and SciPy's Rosenbrock."""

import math

import numpy as np
import pytest
from scipy.optimize import rosen

import fjsp_teach as ft
from fjsp_teach.solvers import LANDSCAPES, StandardLandscape


@pytest.mark.parametrize(
    ("name", "x", "value"),
    [
        ("sphere", [3, 4], 25),
        ("rastrigin", [1, 0.5], 21.25),
        ("ackley", [1, 1], 20 - 20 * math.exp(-0.2)),
        ("griewank", [math.pi, math.pi * 2**0.5], 3 * math.pi**2 / 4000),
        ("rosenbrock", [0.3, -2, 1.5], rosen([0.3, -2, 1.5])),
    ],
)
def test_known_values(name, x, value):
    assert StandardLandscape(name, len(x)).costs(x) == pytest.approx([value])


@pytest.mark.parametrize("name", LANDSCAPES)
@pytest.mark.parametrize("shift", [0, 0.5, [0.3, -0.9, 0]])
def test_a_shift_moves_the_optimum_and_nothing_else(name, shift):
    plain, shifted = StandardLandscape(name, 3), StandardLandscape(name, 3, shift)
    x = np.random.default_rng(0).uniform(plain.lower, plain.upper, (200, 3))
    offset = np.multiply(shift, plain.upper)
    assert shifted.optimum == pytest.approx(plain.optimum + offset)
    assert shifted.costs(shifted.optimum) == pytest.approx([0], abs=1e-12)
    assert (shifted.costs(x) > 0).all()
    assert shifted.costs(x + offset) == pytest.approx(plain.costs(x))
    assert (shifted.lower == plain.lower).all() and (shifted.upper == plain.upper).all()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["spere"], "Did you mean 'sphere'"),
        (["sphere", 0], "dimensions"),
        (["rosenbrock", 1], "dimensions"),
        (["sphere", 2, 30], "outside its box"),
        (["sphere", 2, math.nan], "outside its box"),
        (["sphere", 2, [0.1]], "one for each dimension"),
        (["sphere", 2, "far"], "shift must be"),
        (["sphere", 2, None], "shift must be"),
    ],
)
def test_bad_input_is_explained(arguments, words):
    with pytest.raises(ft.InputError, match=words):
        StandardLandscape(*arguments)
