"""Every self-test can be asked, failed and passed. Its answers are tested in its own folder."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import expect
from widgets.hands import shown, things

import fjsp_teach as ft
from fjsp_teach import layout
from fjsp_teach.course.exercises import my_progress, self_test
from fjsp_teach.course.loading import questions_of
from fjsp_teach.paths import COURSE
from fjsp_teach.widgets.answer_form import read_whole_numbers

each_lesson = pytest.mark.parametrize("lesson", layout.lessons_for(COURSE))


def submit(test, text=""):
    test.card.receive({"kind": "submit", "id": things(test.card, "form")[0], "text": text})


def typed(question, *, right):
    answer = question.answer
    if question.choices:
        return str((list(question.choices).index(answer) + (not right)) % len(question.choices))
    if isinstance(answer, list):
        return ", ".join(str(item + (not right)) for item in answer)
    return repr(float(answer) + (0 if right else 1 + question.within))


def seen(markup):
    return re.sub(r"gantt-[-\d]+", "", markup)


@each_lesson
def test_each_question_is_well_formed_and_its_answer_varies(lesson):
    makers, rng = questions_of(lesson), np.random.default_rng(0)
    assert len(makers) == 3
    for make in makers:
        questions = [make(rng) for _ in range(30)]
        for question in questions:
            assert type(question.answer) in (int, float, str, list), make.__name__
            assert isinstance(question.answer, str) == (question.answer in question.choices)
            for picture in re.findall(r"(?s)<svg.*?</svg>", question.case + question.picture):
                ElementTree.fromstring(picture)
            assert "<svg" in question.picture and seen(question.picture) != seen(question.case)
            assert question.why and not re.search(
                r"np\.\w+\(|\bnan\b", question.text + question.why
            )
        answers = [str(question.answer) for question in questions]
        assert max(map(answers.count, answers)) <= 20, f"{make.__name__}: one answer will do"
        assert len({seen(q.text + q.case) for q in questions}) >= 15, f"{make.__name__}: few cases"


@each_lesson
def test_a_miss_brings_a_new_case_and_three_hits_pass(lesson, tmp_path, monkeypatch):
    monkeypatch.setenv("FJSP_TEACH_PROGRESS", str(tmp_path / "record.json"))
    test = self_test(lesson, seed=1)
    for number in range(3):
        missed = test.question
        assert missed.picture not in test.card.value and not my_progress().passed
        submit(test, typed(missed, right=False))
        assert "✗" in test.card.value and missed.picture in test.card.value
        submit(test)
        assert test.number == number
        assert seen(test.question.text + test.question.case) != seen(missed.text + missed.case)
        submit(test, typed(test.question, right=True))
        assert "✓ Right" in test.card.value and test.passed == (number == 2)
        submit(test)
    assert my_progress().passed == {f"{lesson}-self-test"} and not test.message.value


def test_without_a_seed_the_cases_are_new():
    assert len({seen(self_test(0).question.case) for _ in range(3)}) > 1


def test_a_slip_or_a_second_click_costs_no_try():
    test = self_test("00", seed=0)
    question, form = test.question, things(test.card, "form")[0]
    submit(test, "twelve")
    assert "Type one number" in test.message.value and test.given is None
    for _ in range(2):
        test.card.receive({"kind": "submit", "id": form, "text": str(question.answer)})
    assert test.right and test.question is question


@pytest.mark.parametrize("text", ["3 1 -2", "[3, 1, −2]", " 3,1,-2, ", "(3; 1; -2)"])
def test_a_list_is_read_however_it_is_typed(text):
    assert read_whole_numbers(text, 3) == [3, 1, -2]
    for slip in f"{text} 4", text.replace("1", "1.5"), "":
        with pytest.raises(ft.InputError, match="Type 3 whole numbers"):
            read_whole_numbers(slip, 3)


@pytest.mark.parametrize("lesson", ["98", "three", None, 1.5])
def test_an_unknown_lesson_is_named(lesson):
    with pytest.raises(ft.InputError, match="lesson"):
        self_test(lesson)


@pytest.mark.browser
def test_is_passed_by_keyboard_alone(lab):
    panel = shown(lab, "from fjsp_teach.course.exercises import *\nself_test('00')")
    panel.get_by_role("textbox").press_sequentially("99\n")
    expect(panel).to_contain_text("✗ You said 99")
    for _ in range(3):
        lab.settle(panel)  # the moment in which Enter counts as a double one
        lab.page.keyboard.press("Enter")
        expect(panel.get_by_role("textbox")).to_be_focused()
        lab.page.keyboard.type(f"{lab.python('it.question.answer')}\n")
        expect(panel).to_contain_text("✓ Right")
    expect(panel).to_contain_text("You have passed")
    assert "00-self-test" in my_progress().passed
