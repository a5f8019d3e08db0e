"""The short cuts inside tabu search give what the long way round gives."""

import numpy as np
import pytest

import fjsp_teach as ft
from fjsp_teach.coding.arrays import arrays_of
from fjsp_teach.solvers.methods.tabu import team
from fjsp_teach.solvers.methods.tabu.graph import make_graph
from fjsp_teach.solvers.methods.tabu.timing import make_order, update_times
from fjsp_teach.solvers.methods.tabu.walk import STRETCH, walk


@pytest.mark.parametrize("seed", range(12))
def test_heads_and_tails_after_many_moves_are_those_worked_out_afresh(seed):
    stops = [(seed % 4, 5, 9), (1, 20, 23)] if seed % 3 == 0 else []
    shop = ft.generate(8, 4, durations=(seed % 2, 9), seed=seed).replace(downtime=stops)
    arrays, n = arrays_of(shop), shop.n_operations
    graph = make_graph(arrays, arrays.first_option[:-1], np.arange(n))
    order, rng = make_order(graph, np.arange(n)), np.random.default_rng(seed)
    for moves in (1, 2, 7, 300):
        walk(arrays, graph, order, moves, 0, rng, np.zeros(1, np.int64))
        assert (order.place[order.operation] == np.arange(n)).all()
        for links in graph.before, graph.job_before:
            assert all(order.place[u] < order.place[v] for v, u in enumerate(links[:n]) if u < n)
        afresh = make_graph(arrays, graph.option, order.operation.astype(np.int64))
        update_times(arrays, afresh, order, 0, n - 1)
        assert (afresh.head == graph.head).all() and (afresh.tail == graph.tail).all()


def test_a_splice_keeps_each_jobs_order_and_takes_from_both():
    shop, rng = ft.load("large"), np.random.default_rng(0)
    a, b = (team._plan_of(ft.decode(shop, genes)) for genes in ft.coding.random_genes(shop, 2))
    same_job = np.diff(arrays_of(shop).job_of) == 0
    for _ in range(30):
        child = team._splice(a, b, rng)
        assert (np.diff(child.start)[same_job] > 0).all()
        assert ((child.option == a.option) | (child.option == b.option)).all()
        assert (child.option != a.option).any() and (child.option != b.option).any()


def test_a_shop_with_a_long_critical_path_ends_near_its_bound():
    shop = ft.generate(200, 10, operations=10, options=(1, 4), durations=(1, 20))
    run = ft.solve(shop, "tabu", evaluations=10_000, progress=False)
    assert len(ft.critical_path(run.schedule)) > 2 * STRETCH
    assert run.cost < 1.03 * run.bound
