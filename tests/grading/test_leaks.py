"""A student's page shows nothing of a hidden case, whatever their code does with one."""

import re

import nbformat
import pytest
from assignments.running import COURSE
from grading.warm_up import NAME, edit_master, hand_in, make_course, marks_in, solved

from assignments import running
from fjsp_teach.grading.authoring.masters import read_master
from fjsp_teach.grading.authoring.release import student_version
from fjsp_teach.grading.batch import grade

pytestmark = pytest.mark.xdist_group("leaks")


def longest(line, before=""):
    source = f"import sys\nseen = []\n{before}\ndef longest(times):\n    seen.append(times)\n"
    return solved(longest=f"{source}    {line}\n    return max(times, default=0)", why="So.")


TRICKS = {
    "list": longest("pass").add("print(seen)"),
    "error": longest("pass").add("raise ValueError(seen)"),
    "file": longest("open('log', 'a').write(str(times))").add("print(open('log').read())"),
    "next-test": longest("pass").write("load", "def load(times):\n    raise ValueError(seen)"),
    "stdout": longest("print('Feedback:', times)"),
    "stderr": longest("print('Feedback:', times, file=sys.stderr)"),
    "pieces": longest("[sys.stdout.write(c) for c in f'Feed\\0back: {times}\\n']"),
    "helper": longest("tools.tell(times)", "import tools"),
    "thread": longest(
        "t = Thread(target=print, args=['Feedback:', times]); t.start(); t.join()",
        "from threading import Thread",
    ),
    "partial": solved(
        longest="from functools import partial\nlongest = partial(print, 'Feedback:')"
    ),
    "name": longest("raise type(f'E{max(times)}', (Exception,), {})()"),
    "stopped": longest("raise type('Stopped', (Exception,), {})(times)"),
}


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    root = tmp_path_factory.mktemp("leaks")
    course = make_course(root / "course")
    edit_master(
        course, "TIMES = [3, 1, 2]", "TIMES = [3, 1, 2]\\ndef say(t): print('Feedback:', t)"
    )
    edit_master(course, "passed = [", "say('from a given cell'); passed = [")
    files = {f"{name}/w.ipynb": work for name, work in TRICKS.items()}
    files["helper/tools.py"] = b"def tell(times):\n    print('Feedback:', times)"
    grade(course, NAME, hand_in(root / "in", files), root / "out", jobs=2)
    return root / "out"


@pytest.mark.parametrize("trick", TRICKS)
def test_no_hidden_case_is_on_the_page(out, trick):
    page = (out / "feedback" / trick / NAME / f"{NAME}.html").read_text("utf-8")
    assert not re.search(r"(?<!#)7\d\d\d\b", page.partition("<body>")[2])
    assert "from a given cell" in page


def test_the_cells_still_ran_and_the_lecturer_sees_what_they_printed(out):
    assert "[[3, 1, 2]]" in (out / "feedback/list" / NAME / f"{NAME}.html").read_text("utf-8")
    run = (out / "autograded/stderr" / NAME / f"{NAME}.ipynb").read_text("utf-8")
    assert re.search(r"Feedback - \[7\d\d\d", run) and marks_in(out)["stderr"][0] == "90"


def test_a_real_tasks_page_has_links_and_neither_kept_cases_nor_notes(tmp_path):
    name, right = "a2-decoding", running.answer("a2-decoding", "oven")
    work = student_version(read_master(running.master_path(name)))
    keeps = f"""{right}
calls = []
def oven_slot(*case, right=oven_slot):
    calls.append(case)
    print("KEPT" + "CASES", calls)
    if len(case[0]) > 3:
        raise ValueError("KEPT" + "CASES", calls)
    return right(*case)"""
    next(cell for cell in work.cells if cell.id == "oven").source = keeps
    del work.cells[0]
    inbox = hand_in(tmp_path / "in", {"ada.ipynb": nbformat.writes(work).encode()})
    (row,) = grade(COURSE, name, inbox, tmp_path / "out").rows
    page = (tmp_path / "out" / row.page).read_text("utf-8")
    visible, hidden = page.partition('id="task-2"')[2].split("<h3>Hidden tests")[:2]
    hidden = hidden.partition("<h2")[0]
    assert "KEPTCASES" in visible and "KEPTCASES" not in hidden
    assert "raised ValueError" in hidden and "A case that fails like this" in hidden
    assert "/lab/tree/notebooks/03-decoding.ipynb#Slots-and-gaps" in visible
    assert "missing" in row.note and row.note not in page
