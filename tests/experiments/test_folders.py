"""`load_results` reads the runs in an experiment folder, and never mixes different ones."""

import json

import pytest
from pandas.testing import assert_frame_equal

import fjsp_teach as ft
from fjsp_teach.experiments import compare, identity, load_results, variant
from fjsp_teach.plots import box_plot, convergence_bands
from fjsp_teach.plots.figures import private_figure
from fjsp_teach.solvers import StandardLandscape

SMALL = {"runs": 2, "evaluations": 120, "progress": False}


@pytest.mark.parametrize("shops", [["factory", "medium"], [StandardLandscape("ackley")]])
def test_a_folder_gives_what_compare_gave(tmp_path, shops):
    results = compare(shops, [variant("few", "dbo", population=7), "pso"], folder=tmp_path, **SMALL)
    results.save(tmp_path / "results.json")  # other files may lie there too
    again = load_results(tmp_path)
    assert_frame_equal(again.table, results.table)
    assert_frame_equal(again.curves, results.curves)
    assert (again.settings, again.reference) == (results.settings, results.reference)


def test_different_things_with_one_name_are_kept_apart(tmp_path):
    compare("small", "random", folder=tmp_path, **SMALL)
    compare("small", "random", folder=tmp_path, **SMALL | {"evaluations": 50})
    compare(ft.load("tiny").replace(name="small"), "random", folder=tmp_path, **SMALL)
    results = load_results(tmp_path)
    assert results.shops == ["small", "small (2)"] and len(results.table) == 6
    spent = results.table.groupby("method")["evaluations"].agg(set).to_dict()
    assert spent == {"random": {120}, "random (2)": {50}}
    assert results.settings["random (2)"] == {"method": "random", "evaluations": 50}


def test_a_new_results_version_makes_fresh_runs(tmp_path, monkeypatch):
    compare("tiny", "random", folder=tmp_path, **SMALL)
    monkeypatch.setattr(identity, "RESULTS_VERSION", identity.RESULTS_VERSION + 1)
    compare("tiny", "random", folder=tmp_path, **SMALL)
    assert load_results(tmp_path).methods == ["random", "random (2)"]


def test_methods_are_not_ranked_on_different_shops(tmp_path):
    compare(["small", "tiny"], "random", folder=tmp_path, **SMALL)
    compare("tiny", "sa", folder=tmp_path, **SMALL)
    results, ax = load_results(tmp_path), private_figure().add_subplot()
    assert list(results.summary()["runs"]) == [2, 2, 2]
    for unfair in (
        results.overall,
        results.rank_tests,
        lambda: results.save(tmp_path / "results.json"),
        lambda: box_plot(results, ax=ax),
        lambda: convergence_bands(results, ax=ax),
    ):
        with pytest.raises(ft.InputError, match="sa has no run on small with seed 0"):
            unfair()
    with pytest.raises(ft.InputError, match="no run of sa on small"):
        results.only("small", "sa")
    assert len(results.only("tiny").rank_tests()) == 1
    assert [name.get_text() for name in box_plot(results, "small", ax=ax).get_yticklabels()] == [
        "random"
    ]


@pytest.mark.parametrize(
    "damage",
    [
        lambda saved: saved.update(version=3),
        lambda saved: saved.pop("heading"),
        lambda saved: saved["heading"].update(seed=9),
        lambda saved: saved["heading"].update(best_known="10"),
        lambda saved: saved["heading"].update(settings=4),
        lambda saved: saved["run"].update(makespan=None),
    ],
)
def test_a_damaged_run_is_named_and_then_made_again(tmp_path, damage):
    compare("tiny", "random", folder=tmp_path, **SMALL)
    path = min(tmp_path.iterdir())
    damage(saved := json.loads(path.read_text()))
    path.write_text(json.dumps(saved))
    with pytest.raises(ft.InputError, match=f"{path.name} is damaged"):
        load_results(tmp_path)
    compare("tiny", "random", folder=tmp_path, **SMALL)
    assert len(load_results(tmp_path).table) == 2


def test_a_folder_that_makes_no_table_is_explained(tmp_path):
    with pytest.raises(ft.InputError, match="holds no runs"):
        load_results(tmp_path)
    for problem in "tiny", StandardLandscape("sphere"):
        compare(problem, "random", folder=tmp_path, **SMALL)
    with pytest.raises(ft.InputError, match="on shops and on landscapes"):
        load_results(tmp_path)


def test_a_folder_with_the_name_of_stored_results_is_pointed_out(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    compare("tiny", "random", folder="factory", **SMALL)
    with pytest.warns(UserWarning, match="give './factory'"):
        assert load_results("factory").shops == ["factory"]
    assert load_results("./factory").shops == ["tiny"]
