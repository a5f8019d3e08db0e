"""Nothing of a prediction's result reaches the browser until the student has committed."""

import pytest
from matplotlib import pyplot
from playwright.sync_api import expect
from widgets.hands import shown

import fjsp_teach as ft
from fjsp_teach.widgets import Prediction


def commit(prediction, text):
    prediction.card.receive({"kind": "submit", "id": "form", "text": text})


def test_the_result_is_held_back_and_the_first_answer_counts():
    figure, ax = pyplot.subplots()
    prediction = Prediction("<i>?", ["<a>", "b"], answer="b", explanation="<u>Secret", result=ax)
    assert not pyplot.fignum_exists(figure.number), "the notebook would show it"
    for text in "", "2", "-1", "b":
        commit(prediction, text)
        sent = str(prediction.card.get_state(["value"])) + repr(prediction)
        assert "Choose one" in prediction.message.value and prediction.guess is None
        assert "Secret" not in sent and "<img" not in sent
    commit(prediction, "0")
    commit(prediction, "1")
    seen = prediction.card.value
    assert prediction.guess == "<a>" and "The answer: b." in seen and "<img" in seen
    assert "&lt;u&gt;Secret" in seen and not any(tag in seen for tag in ("<i>", "<a>", "<u>"))


@pytest.mark.parametrize(
    ("text", "guess", "near"),
    [("500", 500, True), (" 12,5 h", 12.5, False), ("−3", -3, False), ("600", 600, False)],
)
def test_a_number(text, guess, near):
    prediction = Prediction("How long?", answer=520, unit="h", result=ft.load("tiny"))
    commit(prediction, text)
    assert prediction.guess == guess and ("✓" in prediction.card.value) == near
    assert "The answer is 520 h." in prediction.card.value and "<table" in prediction.card.value


@pytest.mark.parametrize("text", ["", "many", "nan", "1e999", "1,500", "1 2"])
def test_what_is_no_number_commits_nothing(text):
    prediction = Prediction("How long?", answer=520)
    commit(prediction, text)
    assert prediction.guess is None and "Type one number" in prediction.message.value


@pytest.mark.parametrize("choices", [None, ["a"], "ab", [1]])
def test_an_answer_that_cannot_be_given_is_refused(choices):
    with pytest.raises(ft.InputError):
        Prediction("Which?", choices, answer="b")


@pytest.mark.browser
def test_by_pointer_and_by_keyboard(lab):
    panel = shown(lab, "Prediction('Which?', ['one', 'two'], answer='one', explanation='Because.')")
    panel.get_by_label("two").check()
    assert lab.python("it.guess") is None and "Because" not in panel.inner_html()
    panel.get_by_role("button", name="Commit").click()
    assert lab.python("it.guess") == "two"
    expect(panel).to_contain_text("Because.")

    panel = shown(lab, "Prediction('How many?', answer=14)")
    panel.get_by_role("textbox").press_sequentially("a few\n")
    expect(panel.get_by_role("alert")).to_contain_text("Type one number")
    panel.get_by_role("textbox").clear()
    panel.get_by_role("textbox").press_sequentially("13\n")
    assert lab.python("it.guess") == 13
