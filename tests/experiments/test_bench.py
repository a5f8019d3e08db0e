"""An experiment is the runs that `solve` would give, however it is spread out or broken off."""

import json
import os
import subprocess
import sys
import time

import psutil
import pytest
from pandas.testing import assert_frame_equal

import fjsp_teach as ft
from fjsp_teach.experiments import bench, compare, load_results, variant

SMALL = {"runs": 3, "evaluations": 300, "progress": False}


def assert_same(a, b):
    assert_frame_equal(a.table.drop(columns="seconds"), b.table.drop(columns="seconds"))
    assert_frame_equal(a.curves.drop(columns="seconds"), b.curves.drop(columns="seconds"))


@pytest.fixture
def solved(monkeypatch):
    """The seeds of the runs that were really made."""
    seeds = []

    def counting(*arguments, seed, **settings):
        seeds.append(seed)
        return ft.solve(*arguments, seed=seed, **settings)

    monkeypatch.setattr(bench, "solve", counting)
    return seeds


def test_each_row_is_the_run_that_solve_gives():
    cold = variant("cold", "dbo-sa", temperature=2, population=5)
    results = compare(["medium", "large"], ["ga", cold], **SMALL | {"runs": [7, 2]}, population=20)
    expected = [
        (name, label, seed, ft.solve(ft.load(name), method, seed=seed, evaluations=300, **own).cost)
        for name in ("medium", "large")
        for label, method, own in [
            ("ga", "ga", {"population": 20}),
            ("cold", "dbo-sa", cold.settings),
        ]
        for seed in (7, 2)
    ]
    assert [row[:4] for row in results.table.itertuples(index=False)] == expected
    assert set(results.table["evaluations"]) == {300}
    last = results.curves.groupby(["shop", "method", "seed"], sort=False)["best"].last()
    assert list(last) == [row[3] for row in expected]


def test_methods_with_different_usual_budgets_get_the_same_one():
    table = compare("tiny", ["dbo", "dbo-sa"], runs=1).table
    assert list(table["evaluations"]) == [20_100, 20_100]


def test_a_time_limit_replaces_the_evaluations_and_a_variants_limit_replaces_both():
    results = compare(
        "tiny", ["random", variant("short", "dbo", iterations=2)], runs=1, time_limit=0.05
    )
    assert list(results.table["stopped"]) == ["seconds", "iterations"]
    assert results.settings["random"] == {"method": "random", "time_limit": 0.05}
    assert results.settings["short"] == {"method": "dbo", "iterations": 2}


def own_solver():
    def guess(shop, search):
        while True:
            search.evaluate(search.sample(50))
            yield

    return guess


def test_worker_processes_give_the_same_table(monkeypatch):
    alone = compare(["medium", "small"], ["dbo-sa", own_solver()], **SMALL)
    monkeypatch.setenv("FJSP_TEACH_CORES", "2")
    assert_same(compare(["medium", "small"], ["dbo-sa", own_solver()], jobs=2, **SMALL), alone)
    assert os.environ["FJSP_TEACH_CORES"] == "2"


def test_a_dask_cluster_gives_the_same_table(tmp_path, cli):
    distributed = pytest.importorskip("distributed")
    local = {"n_workers": 1, "threads_per_worker": 2, "host": "127.0.0.1"}
    with (
        distributed.LocalCluster(**local, dashboard_address="127.0.0.1:0") as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        there = compare("medium", ["dbo-sa", own_solver()], client=client, folder=tmp_path, **SMALL)
        assert any(client.run(lambda: "fjsp_teach.solvers" in sys.modules).values())
        flags = [
            "--methods",
            "dbo-sa",
            "--runs",
            "3",
            "--evaluations",
            "300",
            "--out",
            "out.json",
            "--scheduler",
        ]
        done = cli("compare", "medium", *flags, cluster.scheduler_address, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert len(list(tmp_path.glob("*.json"))) == 6 + 1
    assert_same(there, compare("medium", ["dbo-sa", own_solver()], **SMALL))
    assert_same(load_results(tmp_path / "out.json"), compare("medium", "dbo-sa", **SMALL))


# Seeds from 3 on wait for a file, so the kill lands half way however slow the computer is.
SCRIPT = """
import os, time
from fjsp_teach.experiments import compare

def gated(shop, search):
    while search.seed >= 3 and not os.path.exists("open"):
        time.sleep(0.05)
    while True:
        search.evaluate(search.sample(50))
        yield

results = compare("medium", [gated, "dbo-sa"], runs=6, evaluations=300, folder="runs")
results.save("out.json")
"""


def test_an_experiment_that_is_killed_carries_on_and_gives_the_same_table(tmp_path):
    def saved():
        return {file: file.read_bytes() for file in tmp_path.glob("runs/[!.]*.json")}

    command, one_core = [sys.executable, "-c", SCRIPT], os.environ | {"FJSP_TEACH_CORES": "1"}
    process = psutil.Popen(command, cwd=tmp_path, env=one_core)
    try:
        deadline = time.monotonic() + 600
        while len(saved()) < 6:
            assert process.poll() is None and time.monotonic() < deadline
            time.sleep(0.05)
    finally:
        process.kill()
        process.wait()
    before = saved()
    assert len(before) == 6 and not (tmp_path / "out.json").exists()

    (tmp_path / "open").touch()
    subprocess.run(command, cwd=tmp_path, env=one_core, check=True)
    assert before.items() < saved().items(), "a run was repeated: its seconds have changed"
    unbroken = compare("medium", [variant("gated", own_solver()), "dbo-sa"], **SMALL | {"runs": 6})
    assert_same(load_results(tmp_path / "out.json"), unbroken)


def test_only_missing_or_damaged_runs_are_made_again(tmp_path, solved):
    first = compare("small", "random", folder=tmp_path, **SMALL)
    files = {json.loads(file.read_text())["run"]["seed"]: file for file in tmp_path.iterdir()}
    files[1].write_text(files[1].read_text()[:40])
    renamed = ft.load("small").replace(name="mine")
    again = compare(renamed, variant("luck", "random"), folder=tmp_path, **SMALL | {"runs": 4})
    assert solved == [0, 1, 2, 1, 3]
    assert (again.shops, again.methods) == (["mine"], ["luck"])
    assert list(again.table["makespan"][:3]) == list(first.table["makespan"])


@pytest.mark.parametrize(
    "change",
    [{"evaluations": 200}, {"rule": "earliest-start"}, {"population": 7}, {"shops": "medium"}],
)
def test_a_saved_run_never_stands_in_for_a_different_one(tmp_path, solved, change):
    plan = SMALL | {"shops": "small", "methods": "random", "runs": 1, "folder": tmp_path}
    compare(**plan)
    name = change.get("shops", "small")
    compare(**plan | change | {"shops": ft.load(name).replace(name="small")})
    assert solved == [0, 0]


CELL = """
BATCH = 10
class Sampler:
    def draw(self, search):
        return search.sample(BATCH)
def helper(search, times=1):
    return [search.evaluate(Sampler().draw(search)) for _ in range(times)]
def mine(shop, search):
    while True:
        helper(search)
        yield
"""


@pytest.mark.parametrize(
    ("old", "new", "runs"),
    [
        ("BATCH = 10", "# only a comment\nBATCH = 10", 1),
        ("BATCH = 10", "BATCH = 11", 2),
        ("times=1", "times=2", 2),
        ("sample(BATCH)", "sample(BATCH + 1)", 2),
        ("helper(search)\n", "helper(search, 3)\n", 2),
        ("BATCH = 10", "import threading\nBATCH = 10\nSampler = threading.Lock()", 1),
        ("yield", "yield {'n': len(loop)}\nloop = []\nloop.append(loop)", 2),
    ],
)
def test_editing_a_solver_or_what_it_uses_makes_fresh_runs(tmp_path, solved, old, new, runs):
    for cell in (CELL, CELL.replace(old, new)):
        exec(cell, notebook := {"__name__": "__main__"})
        compare("tiny", notebook["mine"], runs=1, evaluations=30, folder=tmp_path)
    assert len(solved) == runs


def test_an_interrupted_run_is_not_saved(tmp_path):
    def impatient(shop, search):
        search.evaluate(search.sample(5))
        yield
        if search.seed == 1:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        compare("tiny", impatient, folder=tmp_path, **SMALL)
    assert [json.loads(file.read_text())["run"]["seed"] for file in tmp_path.iterdir()] == [0]


def test_a_faulty_solver_fails_early_and_is_named(solved):
    def faulty(shop, search):
        return 1 / 0

    with pytest.raises(ZeroDivisionError, match="faulty on tiny, with seed 0"):
        compare("tiny", ["random", faulty], **SMALL)
    assert solved == [0, 0]


def test_progress_is_shown_unless_it_is_turned_off(monkeypatch, capsys):
    monkeypatch.setattr("fjsp_teach.progress.QUIET_SECONDS", 0)
    compare("tiny", "random", **SMALL)
    assert capsys.readouterr().err == ""
    compare("tiny", "random", **SMALL | {"progress": True})
    assert "0 of 3 runs" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"shops": []}, "at least one shop"),
        ({"shops": ["tiny", "tiny"]}, "Two shops are called 'tiny'"),
        ({"methods": ["dbo", "dbo"]}, "Two methods are called 'dbo'"),
        ({"methods": ["random", "dbo_sa"]}, "Did you mean 'dbo-sa'"),
        ({"methods": {"a": "dbo"}}, "must be a list"),
        ({"methods": [("dbo", {})]}, r"variant\(label"),
        ({"methods": "dispatch", "population": 5}, "does not use the setting 'population'"),
        ({"population": 0}, "population must be .* random on tiny"),
        ({"runs": 0}, "runs must be"),
        ({"runs": [1, 1]}, "all different"),
        ({"seed": 3}, "runs=10"),
        ({"jobs": 0}, "jobs must be"),
        ({"client": "cluster"}, "distributed.Client"),
        ({"folder": __file__}, "Cannot save runs"),
    ],
)
def test_bad_plans_are_explained(change, words):
    with pytest.raises(ft.InputError, match=words):
        compare(**SMALL | {"shops": "tiny", "methods": "random"} | change)
