"""Predictions, self-tests and hand-built plans come back from the learner's record."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from playwright.sync_api import expect
from widgets.hands import click, shown, things

import fjsp_teach as ft
from fjsp_teach import record
from fjsp_teach.course.exercises import my_progress, self_test, start_afresh
from fjsp_teach.widgets import Prediction, ScheduleBuilder

TINY = ft.load("tiny")


def submit(panel, text=""):
    panel.card.receive({"kind": "submit", "id": things(panel.card, "form")[0], "text": text})


def asked(answer=10, question="How long?"):
    with Prediction(question, answer=answer) as prediction:
        print("Because.")
    return prediction


def place_one(builder):
    click(builder.chart, things(builder.chart, "slot")[-1])


def test_a_prediction_comes_back_with_its_result_until_it_is_taken_back():
    submit(asked(), "0")
    assert asked().guess == 0 and "Because." in asked().card.value
    for other in asked(11), asked(question="How short?"):
        assert other.guess is None and "Because." not in other.card.value
    (prediction := asked()).again.click()
    assert "Because." not in prediction.card.value and asked().guess is None


def test_a_choice_comes_back():
    submit(Prediction("Which?", {"a": True, "b": False}), "1")
    assert Prediction("Which?", {"a": True, "b": False}).guess == "b"


@given(st.lists(st.sampled_from(["place", "place", "place", "undo", "clear"]), max_size=12))
def test_a_plan_comes_back_as_it_was_left(actions):
    record.forget_work()
    builder = ScheduleBuilder(TINY, [(0, 0)])
    for action in actions:
        if action != "place":
            getattr(builder, action).click()
        elif things(builder.chart, "slot"):
            place_one(builder)
    assert ScheduleBuilder(TINY, [(0, 0)]).entries == builder.entries
    assert len(ScheduleBuilder(TINY, [(1, 0)]).entries) == 1, "other opening moves"
    assert len(ScheduleBuilder(ft.load("trap"), [(0, 0)]).entries) == 1


@given(st.lists(st.booleans(), max_size=7), st.integers(0, 99))
def test_a_self_test_goes_on_alike_however_often_it_is_interrupted(hits, seed):
    def cases(reopening):
        record.forget_work()
        test, seen = self_test("00", seed), []
        for hit in hits:
            for text in str(test.question.answer if hit else -1), "":
                submit(test, text)
                test = self_test("00", seed) if reopening else test
                seen.append((test.number, test.question.text, test.question.why, test.given))
        return seen

    assert cases(reopening=True) == cases(reopening=False)


def test_the_first_case_stays_once_it_is_shown_and_start_again_goes_back_to_question_one():
    (test := self_test("00"))._repr_mimebundle_()
    assert self_test("00").question.why == test.question.why
    submit(test, str(test.question.answer)), submit(test)
    assert self_test("00").number == 1 and self_test("01").number == 0
    test.again.click()
    assert test.number == self_test("00").number == 0


def test_a_record_of_release_0_2_0_gains_work_and_keeps_its_passes():
    record.record_path().write_text(
        '{"format": "fjsp-teach progress", "version": 1, "passed": ["00-beat-it"]}'
    )
    submit(asked(), "9"), place_one(ScheduleBuilder(TINY))
    panel = start_afresh()
    assert asked().guess == 9 and my_progress().passed == {"00-beat-it"}
    panel.forget.click()
    assert asked().guess is None and not ScheduleBuilder(TINY).entries
    assert my_progress().passed == {"00-beat-it"} and "forgotten" in panel.status.value


JUNK = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=2), inner),
    max_leaves=5,
)


@given(JUNK, st.sampled_from(["random", "question", "typed", "all"]))
def test_work_that_makes_no_sense_stops_no_lesson(junk, part):
    record.forget_work()
    submit(asked(), "9"), place_one(ScheduleBuilder(TINY)), submit(self_test("00"), "1")
    content = json.loads(record.record_path().read_text())
    for name, work in content["work"].items():
        in_part = isinstance(work, dict) and part in work
        content["work"][name] = work | {part: junk} if in_part else junk
    record.record_path().write_text(json.dumps(content))
    assert "How long?" in asked().card.value and "Question" in self_test("00").card.value
    assert "Your plan" in ScheduleBuilder(TINY).chart.value


def test_work_that_cannot_be_written_is_remembered_meanwhile():
    record.record_path().mkdir()
    try:
        submit(prediction := asked(), "9")
        assert "only until the kernel stops" in prediction.message.value and asked().guess == 9
    finally:
        record.record_path().rmdir()


@pytest.mark.browser
@pytest.mark.parametrize("key", ["Enter", "Shift+Enter", "Control+Enter"])
def test_a_key_submits_and_a_second_press_does_not_skip_the_explanation(lab, key):
    panel = shown(lab, "from fjsp_teach.course.exercises import *\nself_test('00')")
    count = lab.notebook().cells[0].execution_count
    # The second press comes at the worst moment: just as the explanation appears.
    panel.evaluate("""panel => new MutationObserver((_, observer) => {
        if (!document.activeElement.matches("form button")) return;
        document.activeElement.click();
        observer.disconnect();
        panel.dataset.pressed = "twice";
    }).observe(panel, {subtree: true, childList: true})""")
    panel.get_by_role("textbox").fill("99")
    panel.get_by_role("textbox").press(key)
    expect(panel).to_have_attribute("data-pressed", "twice")
    assert lab.python("it.given") == 99 and lab.notebook().cells[0].execution_count == count
    lab.page.keyboard.press(key)
    assert lab.python("it.given") is None
