"""DBO and annealing. The expected values are worked out by hand from each equation."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy import array as v
from numpy.testing import assert_allclose

import fjsp_teach as ft
from fjsp_teach import solvers as s
from fjsp_teach.solvers.perturbations import PERTURBATIONS, perturb
from fjsp_teach.solvers.swarm import SHARES

X, PREV = v([2.0, 8.0]), v([3.0, 4.0])


def test_roll():
    assert_allclose(s.roll(X, PREV, v([6, 6]), +1, 0.1, 0.3), [2 + 0.3 + 1.2, 8 + 0.4 + 0.6])
    assert_allclose(s.roll(X, PREV, v([6, 6]), -1, 0.1, 0.3), [2 - 0.3 + 1.2, 8 - 0.4 + 0.6])


@pytest.mark.parametrize(
    "degrees, expected", [(45, [3, 12]), (135, [1, 4]), (0, X), (90, X), (180, X)]
)
def test_dance(degrees, expected):
    assert_allclose(s.dance(X, PREV, math.radians(degrees)), expected)


def test_region_is_cut_to_the_bounds_and_ordered_where_the_centre_is_negative():
    assert_allclose(s.region(v([4, 8, -4]), 0.5, -5, 10), [[2, 4, -5], [6, 10, -2]])


def test_breed():
    # 4 + 0.5 * (2 - 3) + 0.1 * (2 - 5) = 3.2, and 6 + 1 * (8 - 3) + 0.5 * (8 - 9) = 10.5, cut to 9
    assert_allclose(
        s.breed(X, v([4, 6]), v([3, 3]), v([5, 9]), v([0.5, 1]), v([0.1, 0.5])), [3.2, 9]
    )


def test_forage():
    # 2 - 2 * (2 - 3) + 0.1 * (2 - 5), and 8 - 2 * (8 - 3) + 0.5 * (8 - 9)
    assert_allclose(s.forage(X, v([3, 3]), v([5, 9]), -2, v([0.1, 0.5])), [3.7, -2.5])


def test_steal():
    # 5 + 0.5 * 1 * (2 + 3), and 5 + 0.5 * -2 * (2 + 3)
    assert_allclose(s.steal(X, v([4, 6]), v([5, 5]), v([1, -2]), 0.5), [7.5, 0])


@pytest.mark.parametrize(
    "population, expected",
    [(100, [27, 3, 30, 20, 20]), (10, [3, 0, 3, 2, 2]), (1, [0, 0, 1, 0, 0])],
)
def test_shares_become_whole_beetles_by_largest_remainder(population, expected):
    assert s.whole_beetles(SHARES, population) == expected


def test_dbo_minimises_any_function_and_every_behaviour_has_successes():
    bowl = s.Landscape(lambda x: ((x - [3, -2]) ** 2).sum(), [-10, -10], [10, 10])
    run = ft.solve(bowl, "dbo")
    assert_allclose(run.position, [3, -2], atol=1e-3)
    assert (run.history[["roll", "dance", "breed", "forage", "steal"]].sum() > 0).all()
    assert run.history["mean"].is_monotonic_decreasing, "a beetle keeps only a move that improves"


def test_perturbations():
    genes = v([1, 2, 3, 4, 5, 6])
    assert s.reverse(genes, 4, 1).tolist() == [1, 5, 4, 3, 2, 6]
    assert s.exchange(genes, 1, 4).tolist() == [1, 5, 3, 4, 2, 6]
    assert s.insert(genes, 1, 4).tolist() == [1, 2, 5, 3, 4, 6]
    assert s.insert(genes, 4, 1).tolist() == [1, 3, 4, 5, 2, 6]
    assert genes.tolist() == [1, 2, 3, 4, 5, 6]


@given(st.integers(1, 9), st.integers(0, 999))
def test_the_compiled_perturbations_are_the_readable_ones(length, seed):
    x = np.tile(np.arange(1, length + 1), (30, 1))
    compiled = perturb(x, PERTURBATIONS, np.random.default_rng(seed))
    assert (compiled == perturb(x, list(PERTURBATIONS), np.random.default_rng(seed))).all()


def test_metropolis_accepts_with_the_chance_in_its_equation():
    rng = np.random.default_rng(0)
    share = np.mean([s.metropolis(2, 4, rng) for _ in range(20_000)])
    assert share == pytest.approx(math.exp(-0.5), abs=0.01)
    assert s.metropolis(0, 0, rng) and not s.metropolis(1, 0, rng)


def test_the_papers_settings_and_what_a_run_records():
    run = ft.solve(ft.load("medium"))
    history = run.history
    assert (run.iterations, run.evaluations, len(history)) == (100, 20_100, 101)
    assert_allclose(history.temperature[1:], 3000 * 0.97 ** np.arange(100))
    assert history.acceptance.mean() > 0.95 and 0.28 < history.diversity[0] < 0.3
    assert history.best.is_monotonic_decreasing and (history.best <= history["mean"]).all()
    assert [plan.makespan for _, plan in run.improvements] == history.best.unique().tolist()


def test_a_students_own_parts_are_used():
    shop = ft.load("medium")
    still = {"behaviours": {"rest": lambda scene, rng: scene.x}, "shares": {"rest": 1}}
    run = ft.solve(shop, iterations=3, perturbations=[lambda genes, i, j: genes], **still)
    assert run.history["mean"].nunique() == 1
    run = ft.solve(shop, iterations=3, accept=lambda delta, temperature, rng: delta < 0)
    assert run.history.acceptance.max() == 0
