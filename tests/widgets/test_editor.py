"""The chromosome editor always shows the schedule of the chromosome that it shows."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import shops

import fjsp_teach as ft
from fjsp_teach.widgets import ChromosomeEditor

TINY, BEETLE, LAYER = ft.load("tiny"), [3, 7, 6, 1, 4, 8, 2, 5], [1, 1, 2, 0, 1, 0, 2, 0]


@settings(max_examples=20)
@given(shops(), st.lists(st.integers(0, 99), max_size=12))
def test_any_edits(shop, edits):
    editor = ChromosomeEditor(shop)
    for edit in edits:
        place, kind = divmod(edit, 5)
        place %= shop.n_operations
        if kind == 0:
            editor.two_layers.value = not editor.two_layers.value
        elif kind == 1:
            editor.machines[place].index = edit % len(editor.machines[place].options)
        else:
            (editor.shuffle if kind == 2 else editor.buttons[place]).click()
        genes = [int(button.description) for button in editor.buttons]
        layer = [menu.value for menu in editor.machines] if editor.two_layers.value else None
        assert editor.schedule == ft.decode(shop, genes, machines=layer)
        assert editor.text.value.split() == list(map(str, genes)) and not editor.message.value


def test_the_nudge_that_lesson_02_asks_for():
    editor = ChromosomeEditor(ft.load("small"))
    first = editor.genes
    editor.repair.value = "round"
    editor.text.value = editor.text.value.replace("11 20 ", "11.6 20.6 ", 1)
    changes = {old: new for old, new in zip(first, editor.genes, strict=True) if old != new}
    assert first[:2] == [11, 20] and changes == {11: 12, 20: 21, 21: 11, 12: 20}
    editor.repair.value = "rank"
    assert editor.genes == first


def test_the_edits_that_lesson_02_asks_for():
    editor = ChromosomeEditor(TINY, BEETLE, machines=LAYER)
    editor.buttons[0].click()
    editor.buttons[3].click()
    assert editor.genes == [1, 7, 6, 3, 4, 8, 2, 5] and "same schedule" in editor.status.value
    editor.machines[0].value = 0
    before = editor.schedule
    editor.buttons[0].click()
    editor.buttons[2].click()
    moved = len(set(editor.schedule) - set(before))
    assert moved > 1 and editor.chart.value.count('class="bar marked"') == moved
    assert f"it was {before.makespan}" in editor.status.value


@pytest.mark.parametrize(
    ("text", "repair", "words"),
    [
        ("", "none", "Type 8 numbers"),
        ("1 2 3 4 5 6 7 7", "none", "lacks 8"),
        ("1 2 3 4 5 6 7 <b>", "round", "&lt;b&gt;"),
        ("1 2 3 4 5 6 7 nan", "rank", "NaN"),
        ("1 2 3 4 5 6 7 nan", "none", "lacks 8"),
    ],
)
def test_bad_text_gets_a_message_and_loses_nothing(text, repair, words):
    editor = ChromosomeEditor(TINY, BEETLE)
    editor.repair.value = repair
    editor.text.value = text
    assert words in editor.message.value
    assert editor.genes == BEETLE and editor.text.value == text


def test_a_typed_vector_is_repaired_by_the_chosen_method():
    editor = ChromosomeEditor(TINY, BEETLE)
    editor.text.value = "[2.3, 2, 3, 4, 5, 6, 7, inf]"
    editor.repair.value = "round"
    assert editor.genes == [2, 1, 3, 4, 5, 6, 7, 8] and not editor.message.value
    editor.text.value = "3.3, 2, 3, 4, 5, 6, 7, 8"
    assert editor.genes == [3, 2, 1, 4, 5, 6, 7, 8]
    editor.repair.value = "rank"
    assert editor.genes == [3, 1, 2, 4, 5, 6, 7, 8]


@pytest.mark.browser
def test_in_jupyterlab(lab):
    panel = lab.show(
        "import fjsp_teach as ft\nfrom fjsp_teach.widgets import ChromosomeEditor\n"
        f"ChromosomeEditor(ft.load('tiny'), {BEETLE})"
    )
    panel.locator("svg.gantt").wait_for()
    with lab.changing(panel):
        panel.get_by_role("button", name="3", exact=True).click()
        panel.get_by_role("button", name="6", exact=True).click()
    panel.get_by_role("textbox").fill("1 2 3")
    panel.get_by_role("textbox").press("Enter")
    panel.get_by_role("alert").get_by_text("Type 8 numbers").wait_for()
