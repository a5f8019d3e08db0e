"""How a test cell becomes points. Stock nbgrader gives most of these cells the wrong mark."""

import psutil
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from nbgrader.utils import determine_grade

from fjsp_teach.grading.running import execution, kernel
from fjsp_teach.grading.running.kernel import Limits
from fjsp_teach.grading.running.launcher import Launcher

POINTS = {
    "10": 10,
    "2.5": 2.5,
    "0.1 * 3 / 0.3 * 10": 10,  # a rounding error above the maximum
    "0": 0,
    "np.float64(0)": 0,
    "np.int64(0)": 0,
    "False": 0,
    "None": 0,
    "float('nan')": 0,
    "-1": 0,
    "10.5": 0,
    "assert True": 0,
    "with widgets.Output():\n    assert False\n10": 0,
    "@widgets.interact(x=1)\ndef tried(x):\n    assert False\n10": 0,
    "with widgets.Output():\n    assert True\n10": 10,
    "warnings.warn('hm')\nprint('hm', file=sys.stderr)\n10": 10,
    "10 * ('MY_TOKEN' not in os.environ and os.listdir() == [])": 10,
}


def a_test(name, source):
    marks = {"grade": True, "solution": False, "locked": True, "grade_id": name, "points": 10}
    return new_code_cell(source, id=name, metadata={"nbgrader": marks})


def run(setup, sources):
    tests = [a_test(f"t{number}-visible", source) for number, source in enumerate(sources)]
    notebook = new_notebook(cells=[new_code_cell(setup), *tests])
    with Launcher() as launcher:
        return execution.run(notebook, "ada", execution.Bench(launcher, Limits())), notebook.cells[
            1:
        ]


def test_only_a_plain_number_in_range_earns_points(monkeypatch):
    monkeypatch.setenv("MY_TOKEN", "made up")
    _, tests = run("import os, sys, warnings, numpy as np, ipywidgets as widgets", POINTS)
    assert {test.source: execution.earned(test) for test in tests} == POINTS
    assert {test.source: determine_grade(test)[0] for test in tests} == POINTS


@pytest.mark.skipif("sys.platform == 'win32'", reason="Windows has no SIGKILL")
def test_a_kernel_that_the_system_kills_is_for_the_lecturer_to_look_at():
    findings, tests = run("import os\nkept = 10", ["os.kill(os.getpid(), 9)", "kept"])
    assert [execution.earned(test) for test in tests] == [0, 10]
    assert findings.doubts == [
        "the visible test of 't0' was stopped: the system killed it, perhaps for lack of memory"
    ]


@pytest.mark.skipif("sys.platform == 'win32'", reason="Windows cannot interrupt a kernel")
def test_an_answer_that_has_looped_is_stopped_sooner_only_if_it_loops_again():
    setup = "import time\ndef spin():\n    while True: pass"
    sources = ["spin()", "spin()", "time.sleep(0.6)\n10"]
    tests = [a_test(f"t-visible-{number}", source) for number, source in enumerate(sources)]
    with Launcher() as launcher:
        bench = execution.Bench(launcher, Limits(cpu_seconds=2))
        findings = execution.run(new_notebook(cells=[new_code_cell(setup), *tests]), "ada", bench)
    assert [note.split()[-2] for note in findings.notes] == ["2", "0.2"] and not findings.doubts
    assert execution.earned(tests[2]) == 10


def test_a_sleeping_cell_is_stopped_where_every_process_is_called_running(monkeypatch):
    monkeypatch.setattr(psutil.Process, "status", lambda _: psutil.STATUS_RUNNING)
    monkeypatch.setattr(kernel, "SEES_SLEEP", False)  # as on macOS
    tests = [a_test("t-visible", "import time\ntime.sleep(60)\n10")]
    with Launcher() as launcher:
        bench = execution.Bench(launcher, Limits(cpu_seconds=1))
        findings = execution.run(new_notebook(cells=tests), "ada", bench)
    assert execution.earned(tests[0]) == 0 and "ran for more than 1 second" in findings.doubts[0]
