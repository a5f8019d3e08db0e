"""`compare` on landscapes: costs may be tiny or negative, and have no common scale."""

import json

import pytest

import fjsp_teach as ft
from fjsp_teach.experiments import compare, load_results
from fjsp_teach.plots import box_plot, convergence_bands, gap_intervals
from fjsp_teach.solvers import Cec2021, Landscape, StandardLandscape

BUDGET = {"runs": 4, "evaluations": 900, "population": 10, "jobs": 1, "progress": False}


def pit(depth):
    return Landscape(lambda x: (x**2).sum() - depth, [-1, -1], [1, 1], name="pit")


@pytest.fixture(scope="module")
def results():
    landscapes = [StandardLandscape("sphere"), Cec2021(2), pit(5)]
    return compare(landscapes, ["dbo", "random"], **BUDGET)


def test_a_gap_is_the_error_and_overall_is_a_rank(results):
    table = results.table.set_index(["shop", "method", "seed"])
    alone = ft.solve(Cec2021(2), "dbo", seed=3, evaluations=900, population=10)
    row = table.loc[Cec2021(2).name, "dbo", 3]
    assert (row["cost"], row["gap"]) == (alone.cost, alone.cost - 1100)
    assert list(results.reference.values()) == [0, 1100, table["cost"]["pit"].min()]
    assert 0 < table["cost"]["sphere", "dbo", 0] < 1e-8 and table["gap"]["sphere", "dbo", 0] == 0
    assert results.curves.query("shop == 'sphere'")["best"].min() == table["cost"]["sphere"].min()
    ranks = results.only(["sphere", "pit"]).overall()["rank"]
    assert ranks.to_dict() == {"dbo": 1, "random": 2}
    assert list(results.only("pit").rank_tests()["better"]) == ["dbo"]


def test_saving_and_drawing(results, tmp_path):
    results.save(tmp_path / "a.json")
    results.save(tmp_path / "a.csv")
    assert load_results(tmp_path / "a.json").table.equals(results.table)
    assert json.loads((tmp_path / "a.json").read_bytes())["version"] == 2
    assert "seed,cost,gap" in (tmp_path / "a.csv").read_text("utf-8")
    assert box_plot(results, "pit").get_xlabel() == "cost on pit"
    for name, scale in ("pit", "linear"), ("sphere", "symlog"):
        ax = convergence_bands(results, name)
        assert (ax.get_title(), ax.get_ylabel(), ax.get_yscale()) == (name, "best cost", scale)
    assert results.only(pit(5)).shops == ["pit"]
    assert gap_intervals(results).get_xlabel().startswith("mean rank")
    with pytest.raises(ft.InputError, match="Name"):
        box_plot(results)


def test_a_saved_run_stands_only_for_its_own_function(tmp_path):
    first, again, deeper = (compare(pit(d), "dbo", folder=tmp_path, **BUDGET) for d in (5, 5, 7))
    assert again.table.equals(first.table)  # down to the seconds
    assert deeper.table["cost"].max() < -6.9


@pytest.mark.parametrize(
    "problems, method, cause",
    [
        (["tiny", pit(1)], "dbo", "shops or landscapes, not both"),
        ([pit(1), pit(2)], "dbo", "Two landscapes are called 'pit'"),
        (pit(1), "tabu", "tabu needs a shop"),
        (pit(-float("inf")), "random", "ended at inf"),
    ],
)
def test_refusals(problems, method, cause):
    with pytest.raises(ft.InputError, match=cause):
        compare(problems, method, **BUDGET)
