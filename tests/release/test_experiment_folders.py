"""An experiment folder of an earlier release resumes, and can be read."""

import shutil
import zipfile

import pytest
from release import stored

import fjsp_teach as ft
from fjsp_teach.experiments import bench, compare, identity, load_results

RELEASES = stored.RECORD.parent
pytestmark = pytest.mark.filterwarnings("ignore:Equal evaluations are not equal work")


@pytest.fixture
def made(monkeypatch):
    """The method of each run that was really made."""
    methods = []

    def noting(shop, method, **arguments):
        methods.append(method)
        return ft.solve(shop, method, **arguments)

    monkeypatch.setattr(bench, "solve", noting)
    return methods


@pytest.fixture
def folder_0_1_0(tmp_path):
    return shutil.copytree(RELEASES / "0.1.0/files/experiment", tmp_path / "runs")


@pytest.fixture
def resume_0_2_0(tmp_path):
    with zipfile.ZipFile(RELEASES / "0.2.0/experiment.zip") as archive:
        archive.extractall(tmp_path)
    shops, methods = [tmp_path / "named.csv", "small"], ["dbo-sa", "tabu"]
    return lambda: compare(shops, methods, runs=1, evaluations=300, folder=tmp_path / "runs")


def without_gaps(results):
    return sorted(results.table.drop(columns="gap").to_numpy().tolist())


def test_a_folder_of_0_1_0_repeats_only_tabu_which_has_changed(folder_0_1_0, made):
    held = stored.recorded("files/contents")["runs"]
    for _ in range(2):
        runs = stored.runs_in(stored.experiment(folder_0_1_0))
        assert made == ["tabu", "tabu"]
        assert [run for run in runs if run[1] != "tabu"] == [r for r in held if r[1] != "tabu"]
    assert load_results(folder_0_1_0).methods == ["cold", "random", "tabu", "tabu (2)"]


def test_a_folder_of_0_1_0_is_read_and_left_as_it_is(folder_0_1_0):
    before = {path: path.read_bytes() for path in folder_0_1_0.iterdir()}
    saved = load_results(RELEASES / "0.1.0/files/results.json")
    assert without_gaps(load_results(folder_0_1_0)) == without_gaps(saved)
    assert {path: path.read_bytes() for path in folder_0_1_0.iterdir()} == before


def test_a_folder_of_0_2_0_repeats_no_run_and_gains_its_settings(resume_0_2_0, made, tmp_path):
    before = load_results(tmp_path / "runs")
    first, second = resume_0_2_0(), resume_0_2_0()
    after = load_results(tmp_path / "runs")
    assert made == []
    assert without_gaps(before) == without_gaps(first) == without_gaps(second)
    assert without_gaps(after) == without_gaps(before)
    assert (after.settings, after.reference) == (first.settings, first.reference)


@pytest.mark.parametrize(
    ("name", "experiment", "held"),
    [
        ("experiment", stored.with_a_shared_rule, "runs"),
        ("landscapes", stored.on_landscapes, "runs on landscapes"),
        ("from-a-plan", stored.from_a_plan, "runs from a plan"),
    ],
)
def test_other_experiments_of_0_2_0_repeat_no_run(name, experiment, held, made, tmp_path):
    results = experiment(shutil.copytree(RELEASES / "0.2.0/files" / name, tmp_path / name))
    assert made == []
    assert stored.runs_in(results) == stored.recorded("files/contents", "0.2.0")[held]


def test_old_runs_do_not_count_under_a_later_results_version(resume_0_2_0, made, monkeypatch):
    monkeypatch.setattr(identity, "RESULTS_VERSION", 2)
    resume_0_2_0()
    assert len(made) == 4


def test_two_old_runs_that_cannot_be_told_apart_are_not_mixed(folder_0_1_0, resume_0_2_0):
    """Both releases ran tabu on the small shop, and here they did so in one folder."""
    with pytest.raises(ft.InputError, match="two runs of tabu on small with seed 0"):
        load_results(folder_0_1_0)
    resume_0_2_0()
    assert {"tabu", "tabu (2)"} < set(load_results(folder_0_1_0).methods)
