"""One slip costs once, and the feedback says what happened and no more."""

import pytest

from fjsp_teach.course.marking import testing
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.task import Part, Task, left_unchanged


def late(ends, due, slip=""):
    """The ends that come after the due time, in rising order."""
    found = [end for end in ends if end > due or (slip == "tie" and end == due)]
    if slip == "all":
        found = ends
    return found if slip == "order" else sorted(found)


def cases(*, tie=False, shuffled=False, empty=False):
    def make(dice):
        ends = sorted([*dice.several(lambda: dice.roll(1, 12), 2, 5), 1, 13, 14])
        due = (
            20 if empty or not dice.roll(0, 3) else dice.pick(ends[:-2]) if tie else dice.roll(1, 9)
        )
        return {"ends": dice.shuffled(ends) if shuffled else ends, "due": due}

    return make


TASK = Task(
    "Late jobs",
    25,
    Form("a list of numbers, such as [4, 7]", [float]),
    [
        Part("In order", cases()),
        Part("Ties", cases(tie=True), slips={"tie": "counts a job that is just on time."}),
        Part("Any order", cases(shuffled=True), slips={"order": "does not sort."}),
        Part("Nobody late", cases(empty=True)),
        left_unchanged("ends left unchanged", cases(shuffled=True)),
    ],
    mistakes={"all": "ignores the due time."},
    seconds=0.2,
)


def crashing(ends, due):
    return late(ends, due)[0] and late(ends, due)


@pytest.fixture
def marked(capsys):
    def mark(answer, hidden=True):
        if hidden:
            points = testing.hidden(TASK, answer, late, 7)
        else:
            points = testing.visible(TASK, answer, lambda *at: testing.result_of(TASK, late, *at))
        said = capsys.readouterr().out
        return (
            points,
            [line.split("  ")[1].split(":")[0] for line in said.splitlines() if "FAILED" in line],
            said,
        )

    return mark


def test_a_right_answer_earns_everything(marked):
    assert marked(late) == (20, [], "")
    assert marked(late, hidden=False)[:2] == (5, [])


@pytest.mark.parametrize(
    ("answer", "part", "words"),
    [
        (lambda ends, due: late(ends, due, "tie"), "Ties", "just on time"),
        (lambda ends, due: late(ends, due, "order"), "Any order", "does not sort"),
        (lambda ends, due: late(ends, due) or None, "Nobody late", "None. It must return a list"),
        (crashing, "Nobody late", "IndexError"),
        (lambda ends, due: ends.sort() or late(ends, due), "ends left unchanged", "changed its"),
    ],
)
@pytest.mark.parametrize("hidden", [True, False])
def test_one_slip_costs_one_part_and_is_the_only_one_named(marked, answer, part, words, hidden):
    points, failed, said = marked(answer, hidden)
    assert (points, failed) == (16 if hidden else 4, [part])
    assert said.count(words) == 1 and "ends = [" in said
    assert [text for text in TASK.known_errors.values() if text in said and words not in text] == []


def test_a_slip_that_nobody_foresaw_costs_once_and_gets_no_advice(marked):
    points, failed, said = marked(
        lambda ends, due: [e for e in late(ends, due) if e != 12 or due < 6]
    )
    assert (points, len(failed)) == (16, 1) and "those of code" not in said and "excused" in said


def test_an_error_is_not_named_if_another_part_shows_that_the_code_is_free_of_it(marked):
    said = marked(
        lambda ends, due: late(ends, due, "all" if due == 20 and ends == sorted(ends) else "")
    )[2]
    assert "FAILED  Nobody late" in said and "ignores the due time" not in said


def test_a_large_mistake_is_named_and_costs_every_part(marked):
    points, _, said = marked(lambda ends, due: late(ends, due, "all"))
    assert points == 0 and said.count("ignores the due time") == 1


def test_two_slips_cost_two_parts_and_both_cases_are_shown(marked):
    def answer(ends, due):
        ends.sort()
        return late(ends, due, "tie")

    points, failed, said = marked(answer, hidden=False)
    assert (points, failed) == (3, ["Ties", "ends left unchanged"]) and said.count("due = ") == 2


def test_a_loop_that_is_endless_on_one_kind_of_case_costs_that_part(marked):
    def answer(ends, due):
        while ends == [1, 1, 1, 13, 14] or (due == 9 and 12 in ends):
            pass
        return late(ends, due)

    points, _, said = marked(answer)
    assert points == 16 and "Is a loop endless?" in said


def test_a_loop_that_is_always_endless_earns_nothing(marked):
    def answer(ends, due):
        while True:
            pass

    points, _, said = marked(answer)
    assert points == 0 and "Is a loop endless?" in said and "Review" not in said


def test_an_answer_that_may_only_be_slow_is_for_the_lecturer_to_review(marked):
    points, _, said = marked(lambda ends, due: [0 for _ in range(10**10) if due < 0])
    assert points == 0 and "\nReview: " in said


def test_the_case_in_hidden_feedback_is_not_a_hidden_one(marked):
    said = marked(lambda ends, due: late(ends, due, "order"))[2]
    hidden = [case for part in TASK.parts for case in part.hidden_cases(7)]
    assert "ends = [" in said
    assert not any(
        f"= {case['ends']}\nFeedback:             due = {case['due']}\n" in said for case in hidden
    )


@pytest.mark.parametrize(
    ("shape", "fits", "misfits"),
    [
        ([(int, float)], [[], [(1, 2.5)], {(1.0, 2)}], [None, [(1.5, 2)], [(1,)], "ab"]),
        ({"a": bool}, [{"a": True}, {"a": 0}], [{}, {"a": 2}, {"a": True, "b": 1}]),
        ((str, None), [("a", None)], [(1, None), ("a", 0)]),
    ],
)
def test_forms(shape, fits, misfits):
    assert [Form("", shape).fits(value) for value in fits + misfits] == [True] * len(fits) + [
        False
    ] * len(misfits)
