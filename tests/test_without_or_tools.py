"""Where OR-Tools is missing, only `cp-sat` is. It is hidden here, if it is installed."""

import os
import subprocess
import sys

import nbformat
import pytest
from grading.warm_up import read_csv
from optional import hiding, needs_or_tools, with_old_highspy

import fjsp_teach as ft
from fjsp_teach.grading.authoring.masters import read_master
from fjsp_teach.grading.authoring.release import student_version
from fjsp_teach.paths import COURSE
from fjsp_teach.widgets import ScheduleBuilder


def first_on_path(folder):
    return os.pathsep.join(filter(None, [str(folder), os.environ.get("PYTHONPATH")]))


@pytest.mark.parametrize(
    "words", ["solve tiny --method cp-sat", "compare tiny --methods sa,cp-sat --time-limit 0.01"]
)
def test_asking_for_cp_sat_gives_one_line(cli, tmp_path, words):
    path = first_on_path(hiding(tmp_path / "hidden", "ortools"))
    done = cli(*words.split(), cwd=tmp_path, PYTHONPATH=path)
    (line,) = [
        line for line in done.stderr.splitlines() if "Compiling" not in line and line.strip()
    ]
    assert done.returncode == 2 and not done.stdout
    assert line.startswith("Error: cp-sat needs OR-Tools, which is not installed here. Use tabu")


def test_one_that_will_not_load_is_not_called_missing(cli, tmp_path):
    broken = hiding(tmp_path / "broken", "ortools", error="ImportError('DLL load failed')")
    done = cli("solve", "tiny", "--method", "cp-sat", PYTHONPATH=first_on_path(broken))
    assert done.returncode == 2 and "will not load here (DLL load failed)" in done.stderr


@needs_or_tools
def test_after_highspy_the_message_names_it_and_not_the_doctor(tmp_path):
    code = "import highspy, fjsp_teach as ft; ft.solve(ft.load('tiny'), 'cp-sat')"
    path = {"PYTHONPATH": first_on_path(with_old_highspy(tmp_path / "old"))}
    command = [sys.executable, "-c", code]
    done = subprocess.run(command, env=os.environ | path, capture_output=True, text=True)
    message = done.stderr.splitlines()[-1]
    assert "will not load after highspy" in message and "doctor" not in message


@pytest.mark.parametrize(
    "name, title", [("tiny", "An optimal plan: makespan 10"), ("small", "search: makespan 32")]
)
def test_the_builder_still_has_a_plan_to_compare_with(monkeypatch, name, title):
    monkeypatch.setitem(sys.modules, "ortools.sat.python", None)
    builder = ScheduleBuilder(ft.load(name))
    builder.compare.value = True
    assert title in builder.best_chart.value and builder._best.method != "cp-sat"


@needs_or_tools
def test_marks_are_the_same(cli, tmp_path):
    name, imported = "a1-model", "from ortools.sat.python import cp_model"
    master = read_master(COURSE / "solutions" / name / f"{name}.ipynb")
    answers = {
        c.id: c.source for c in master.cells if c.metadata.get("nbgrader", {}).get("solution")
    }
    start = "def forge_optimum(shop, *arguments, **keywords):\n    "
    optimum = {
        "right": answers["optimum"],
        "imports": f"{imported}\n{answers['optimum']}",
        "models": f"{imported}\n{start}cp_model.CpModel()\n    return 5",
        "solves": f"import fjsp_teach as ft\n{start}return ft.solve(shop, 'cp-sat').cost",
    }
    (tmp_path / "in").mkdir()
    for student, source in optimum.items():
        notebook = student_version(master)
        for cell in notebook.cells:
            cell.source = (answers | {"optimum": source}).get(cell.id, cell.source)
        nbformat.write(notebook, tmp_path / "in" / f"{student}.ipynb")

    def graded(out, **environment):
        done = cli("grade", name, tmp_path / "in", "--out", out, cwd=COURSE, **environment)
        assert done.returncode == 0, done.stderr
        return {row["student"]: row for row in read_csv(out / "grades.csv")}

    have = graded(tmp_path / "have")
    lack = graded(tmp_path / "lack", PYTHONPATH=first_on_path(hiding(tmp_path / "h", "ortools")))
    scores = {student: float(row["score"]) for student, row in have.items()}
    assert scores == {student: float(row["score"]) for student, row in lack.items()}
    assert scores["right"] == scores["imports"] > scores["models"] == scores["solves"]
    assert "ortools" in lack["imports"]["note"] and "ortools" not in have["imports"]["note"]
