"""Each task's tests tell right answers from wrong, lazy and borrowed ones."""

import pytest
from assignments.edition1.wrong_answers import CONSTANTS, MISTAKES
from assignments.running import FIRST, NAMES

TASKS = [(name, task) for name in NAMES for task in FIRST.tasks(name)]
edited, function_name, mark = FIRST.edited, FIRST.function_name, FIRST.mark


@pytest.mark.parametrize(("name", "task"), TASKS)
def test_a_differently_written_answer_earns_full_marks(name, task):
    answer = f"from assignments.edition1.other_answers import {function_name(name, task)}"
    earned, most, said = mark(name, task, answer)
    assert earned == most, said


@pytest.mark.parametrize(("name", "task"), TASKS)
def test_typical_mistakes_lose_marks_and_are_named(name, task):
    assert len(MISTAKES[name][task]) >= 2
    for old, new, words in MISTAKES[name][task]:
        earned, most, said = mark(name, task, edited(name, task, old, new), kinds=["hidden"])
        assert earned < most and words in said, (new, said)
        assert all(line.startswith("Feedback: ") for line in said.splitlines())


@pytest.mark.parametrize(("name", "task"), TASKS)
def test_a_constant_answer_earns_nothing(name, task):
    function = function_name(name, task)
    for value in ["0", "1", *CONSTANTS.get(function, [])]:
        earned, _, said = mark(name, task, f"def {function}(*a): return {value}")
        assert earned == 0, (value, said)


@pytest.mark.parametrize(
    ("name", "task", "answer"),
    [
        ("a1-model", "checker", "def broken_rules(s, e): ft.violations(ft.Schedule(s, e))"),
        ("a1-model", "bounds", "from fjsp_teach.shop.bounds import lower_bounds as three_bounds"),
        ("a1-model", "alone", "def finish_alone(s, j): return ft.solve(s, 'exhaustive').cost"),
        (
            "a2-decoding",
            "slot",
            "from fjsp_teach.course.marking.decoding import library_slot as earliest_slot",
        ),
        ("a2-decoding", "decoder", "def decode_beetle(s, g, r, f, d=ft.decode): return d(s, g, r)"),
        ("a3-dbo", "roll", "from fjsp_teach.solvers.swarm import rolling as roll_group"),
        (
            "a4-annealing",
            "accept",
            "def accept_move(d, t, _, r): return ft.solvers.metropolis(d, t, r)",
        ),
        ("a6-capstone", "plan", "def plan_week(s, b, r): return ft.solve(s, 'dispatch').schedule"),
        ("a6-capstone", "plan", "def plan_week(s, b, r): return type(b)(s, 10**9)"),
    ],
)
def test_a_call_to_the_library_earns_nothing(name, task, answer):
    earned, _, said = mark(name, task, answer)
    assert earned == 0 and "which this task does not allow" in said, said


def test_one_slip_costs_only_its_own_parts():
    answer = edited("a2-decoding", "decoder", "list(shop.release)", "[0] * shop.n_jobs")
    assert mark("a2-decoding", "decoder", answer)[:2] == (30, 36)


@pytest.mark.parametrize("result", ["s.x * r.random(len(s.x))", "s.x[0]"])
def test_a_slip_with_shapes_is_told_the_shape_that_was_passed(result):
    answer = f"def dance_group(s, r): return {result}"
    said = mark("a3-dbo", "dance", answer, kinds=["visible"])[2]
    assert "scene.x had the shape (5000, 3)" in said


def test_forgetting_shops_without_captives_spares_the_other_bounds():
    answer = edited("a1-model", "bounds", "machine_bound = 0", "machine_bound = 0 * max(captive)")
    earned, most, said = mark("a1-model", "bounds", answer)
    assert (earned, most) == (16, 22), said


def test_one_draw_for_a_whole_group_is_named():
    answer = edited("a3-dbo", "steal", "scene.x.shape", "scene.x.shape[1]")
    assert "random numbers of its own" in mark("a3-dbo", "steal", answer, kinds=["hidden"])[2]


def test_a_visible_failure_is_shown_on_a_tiny_case():
    answer = edited("a2-decoding", "decoder", "list(shop.release)", "[0] * shop.n_jobs")
    said = mark("a2-decoding", "decoder", answer, kinds=["visible"])[2]
    assert "genes = [1]\n" in said and "release=[1]" in said and "starts too early" in said
