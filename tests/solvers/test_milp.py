"""The mixed-integer model against the other exact methods, and against published optima."""

import json

import pytest
from hypothesis import given, settings
from optional import HAS_OR_TOOLS
from strategies import shops

import fjsp_teach as ft


@settings(max_examples=150)
@given(shops(jobs=3, operations=3))
def test_the_exact_methods_prove_the_same_optimum(shop):
    run = ft.solve(shop, "milp")
    assert run.optimal and run.stopped == "finished" and ft.violations(run.schedule) == []
    for other in ["exhaustive", "cp-sat"] if HAS_OR_TOOLS else ["exhaustive"]:
        assert run.cost == run.bound == ft.solve(shop, other).cost


@pytest.mark.parametrize("seed", range(15))
def test_with_release_times_and_downtime_in_the_way(seed):
    stops = [(0, 2, 4 + seed % 3), (1, seed, seed + 2.5), (0, 9, 11), (1, 500, 600)]
    shop = ft.generate(3, 2, operations=(2, 3), seed=seed)
    shop = shop.replace(release=[seed % 4, 0, 1.5], downtime=stops)
    run = ft.solve(shop, "milp")
    assert run.cost == run.bound == ft.solve(shop, "exhaustive").cost


@pytest.mark.parametrize("number", range(1, 11))
def test_it_proves_the_published_optima(number, benchmarks):
    shop = ft.load(f"sfjs{number:02}")
    run = ft.solve(shop, "milp")
    assert (run.bound, run.cost) == ft.known_bounds(shop)


def test_a_run_that_is_cut_short_keeps_a_true_bound_and_says_why(capfd):
    shop = ft.generate(7, 3, operations=4, durations=(10, 99), seed=1)
    optimum = ft.solve(shop, "tabu", evaluations=50_000).cost
    for budget, why in ({"evaluations": 3}, "evaluations"), ({"time_limit": 0.02}, "seconds"):
        run = ft.solve(shop, "milp", progress=False, **budget)
        assert run.stopped == why and not run.optimal
        assert ft.lower_bound(shop) <= run.bound <= optimum <= run.cost
    assert capfd.readouterr().out == ""


@pytest.mark.parametrize(
    "shop, cause",
    [
        (ft.load("factory"), "too large for milp: .* pairs .* cp-sat or tabu"),
        (ft.Instance([[{0: 600.001}], [{0: 1}]]), "too long or too fine"),
    ],
)
def test_what_is_too_large_is_refused_before_a_model_is_built(shop, cause, monkeypatch):
    monkeypatch.delattr("fjsp_teach.solvers.methods.milp.solving.linear_model")
    with pytest.raises(ft.InputError, match=cause):
        ft.solve(shop, "milp")


def test_the_command_gives_its_bound(cli):
    command = "solve", "medium", "--method", "milp", "--evaluations", 1
    bound = ft.lower_bound(ft.load("medium"))
    assert f"stopped before a proof with its bound at {bound}" in cli(*command).stdout
    assert json.loads(cli(*command, "--json").stdout)["bound"] == bound
