"""`dbo-sa-literal` and `dbo-keys`. Their long runs are checked in experiments/test_stored.py."""

import numpy as np
import pytest

import fjsp_teach as ft
from fjsp_teach.solvers.methods.dbo_keys import KeySwarm, genes_of
from fjsp_teach.solvers.swarm import SHARES

SHOP = ft.load("medium")


def test_the_literal_reading_cools_at_every_step():
    met = []
    settings = {"population": 1, "iterations": 3, "accept": lambda _, T, rng: met.append(T)}
    run = ft.solve(SHOP, "dbo-sa-literal", **settings)
    assert met == pytest.approx([3000 * 0.97**step for step in range(120)])
    assert run.evaluations == 1 + 3 * 41


@pytest.mark.parametrize("said", [None, "earliest-start", "earliest-finish"])
def test_the_literal_reading_has_its_own_rule_unless_told_otherwise(said):
    run = ft.solve(SHOP, "dbo-sa-literal", iterations=1, **({"rule": said} if said else {}))
    assert run.schedule == ft.decode(SHOP, run.position, said or "earliest-start")
    assert run.schedule.makespan == run.cost


def test_an_unknown_moment_to_cool_is_refused():
    with pytest.raises(ft.InputError, match="cool_every 'steps'. Did you mean 'step'"):
        ft.solve(SHOP, "sa", cool_every="steps")


def test_the_lowest_key_goes_first():
    assert genes_of(np.array([[0.3, -0.9, 0.1, 0.1]])).tolist() == [[2, 3, 4, 1]]


@pytest.mark.parametrize("sideways", [False, True])
def test_keys_stay_real_and_keep_their_costs(sideways):
    search = ft.start(SHOP, "dbo-keys")
    swarm, level_moves = KeySwarm(search, 20, SHARES, None, 0.1, 0.3, 0.5), 0
    swarm.sideways = sideways
    for _ in range(10):
        x, costs = swarm.x, swarm.costs
        swarm.move()
        level_moves += ((swarm.x != x).any(axis=1) & (swarm.costs == costs)).sum()
        assert (swarm.costs <= costs).all() and abs(swarm.x).max() <= 1
        assert (swarm.costs == ft.coding.makespans(SHOP, genes_of(swarm.x))).all()
    assert (level_moves > 0) == sideways and swarm.costs.min() == search.best_cost
    far = np.random.default_rng(0).normal(0, 50, swarm.x.shape)
    assert (genes_of(swarm.make_legal(far)) == genes_of(far)).all()
