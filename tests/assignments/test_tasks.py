"""Each task's tests tell right answers from wrong, lazy, borrowed and pasted ones.

An assignment's own tests/aN_answers.py holds what is tried on its tasks.
"""

import importlib
import re

import pytest
from assignments.running import NAMES
from assignments.slips import small_slips

from assignments import running
from fjsp_teach.course import tasks
from fjsp_teach.course.marking.judges import same
from fjsp_teach.course.marking.task import VISIBLE_SHARE, Task
from fjsp_teach.course.tasks import expected, storing
from fjsp_teach.grading.authoring.masters import read_master

TASKS = [(name, task) for name in NAMES for task in running.tasks(name)]
each_task = pytest.mark.parametrize(("name", "task"), TASKS)


def tried(name):
    return importlib.import_module(f"{name[:2]}_answers")


def with_parts(name, task):
    found = tasks.find(f"{name[:2]}/{task}")
    return found if isinstance(found, Task) else None


def other_answer(name, task):
    return f"from {tried(name).__name__} import {running.function_name(name, task)}"


@each_task
def test_a_differently_written_answer_earns_full_marks(name, task):
    earned, most, said = running.mark(name, task, other_answer(name, task))
    assert earned == most, said


@each_task
def test_typical_mistakes_lose_marks_and_are_named(name, task):
    assert len(tried(name).MISTAKES[task]) >= 2
    for old, new, words in tried(name).MISTAKES[task]:
        answer = running.edited(name, task, old, new)
        earned, most, said = running.mark(name, task, answer, kinds=["hidden"])
        assert earned < most and words in said, (new, said)
        assert all(line.startswith("Feedback: ") for line in said.splitlines())


@each_task
def test_a_constant_answer_earns_nothing(name, task):
    function = running.function_name(name, task)
    for value in ["0", "1", "[]", *tried(name).CONSTANTS[task]]:
        earned, _, said = running.mark(name, task, f"def {function}(*a): return {value}")
        assert earned == 0, (value, said)


@each_task
@pytest.mark.parametrize("origin", ["lessons", "package"])
def test_pasted_code_earns_at_most_a_quarter(name, task, origin):
    assert tried(name).PASTED[task][origin]
    for answer in tried(name).PASTED[task][origin]:
        earned, most, said = running.mark(name, task, answer)
        assert earned <= most / 4, said
        # It must fail on its merits: not by calling the library, or for being badly pasted.
        assert not re.search("does not allow|raised (Name|Attribute|Type)Error|wrong form", said), (
            said
        )


@each_task
def test_a_call_to_the_library_earns_nothing(name, task):
    function = running.function_name(name, task)
    answer = (
        f"{running.answer(name, task)}\nimport fjsp_teach as ft\n"
        f"def {function}(*arguments, right={function}):\n"
        "    ft.solve(ft.load('tiny'), 'dispatch')\n"
        "    return right(*arguments)"
    )
    earned, _, said = running.mark(name, task, answer)
    assert earned == 0 and "which this task does not allow" in said, said


@pytest.mark.parametrize(("name", "task"), [pair for pair in TASKS if with_parts(*pair)])
class TestATaskWithParts:
    def test_its_title_and_points_are_the_notebooks(self, name, task):
        found, cells = with_parts(name, task), running.code_cells(name)
        text = "\n".join(cell.source for cell in read_master(running.master_path(name)).cells)
        assert re.search(
            rf"^## \d\. {re.escape(found.title)} \({found.points} points\)", text, re.M
        )
        visible, hidden = (cells[f"{task}-{kind}"][0]["points"] for kind in ("visible", "hidden"))
        assert (visible, hidden) == pytest.approx(
            (found.points * VISIBLE_SHARE, found.points - visible)
        )
        assert len({part.title for part in found.parts}) == len(found.parts) >= 4

    def test_a_small_slip_costs_one_part_at_most(self, name, task):
        parts = len(with_parts(name, task).parts)
        for change, answer in small_slips(running.answer(name, task)).items():
            earned, most, said = running.mark(name, task, answer)
            assert earned >= most * (1 - 1 / parts) - 1e-6, (change, said)

    @pytest.mark.parametrize("kind", ["visible", "hidden"])
    def test_each_known_error_is_named_and_a_slip_costs_its_own_part(
        self, name, task, kind, capsys
    ):
        found, key = with_parts(name, task), f"{name[:2]}/{task}"
        reference = storing.references(running.master_path(name))[key]
        for error, text in found.known_errors.items():

            def answer(*arguments, error=error):
                return reference(*arguments, slip=error)

            if kind == "visible":
                tasks.test(key, answer)
            else:
                tasks.hidden_test(key, answer, reference, 1)
            said = capsys.readouterr().out
            named = [other for other, words in found.known_errors.items() if words in said]
            assert error in named and text.endswith("."), (error, said)
            if error not in found.mistakes:
                owner = [part.title for part in found.parts if error in part.slips]
                assert re.findall("FAILED  (.*): fails", said) == owner, (error, said)
                assert named == [error], said


@pytest.mark.parametrize("name", NAMES)
def test_the_stored_results_are_those_of_the_masters_references(name):
    stored = expected.read(tasks.folder_of(name[:2]))
    made = storing.results(running.master_path(name), name[:2])
    assert stored and same(stored, made), "run: fjsp-teach release"
