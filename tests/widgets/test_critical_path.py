import pytest
from hypothesis import given, settings
from strategies import shops

import fjsp_teach as ft
from fjsp_teach.coding import random_genes
from fjsp_teach.widgets import CriticalPathExplorer


@pytest.fixture
def explorer():
    return CriticalPathExplorer(ft.decode(ft.load("tiny"), range(1, 9)))


@pytest.mark.parametrize(
    ("operation", "longer", "about", "effect"),
    [
        ("P(1,3)", 4, "has a slack of 4", "stays the same"),
        ("P(1,3)", 5, "has a slack of 4", "rises by 1"),
        ("P(1,1)", 3, "is critical", "rises by 3"),
        ("P(1,1)", -3, "is critical", "falls by 1"),  # another chain takes over
    ],
)
def test_longer_and_shorter(explorer, operation, longer, about, effect):
    explorer.operation.label, explorer.longer.value = operation, longer
    assert about in explorer.about.value and effect in explorer.verdict.value
    assert explorer.now.value.count("bar marked") == 4
    assert ("bar ghost" in explorer.now.value) == ("slack" in about)


def test_a_kept_move_changes_the_plan_but_never_the_shop(explorer):
    explorer.operation.label, explorer.place.label = "P(1,2)", "M3, after P(2,1)"
    explorer.keep.click()
    assert explorer.schedule.makespan == 10 and explorer.schedule.shop == ft.load("tiny")
    assert explorer.place.label == "where it is" and explorer.keep.disabled
    explorer.restart.click()
    assert explorer.schedule.makespan == 11


def test_impossible_changes_get_a_message(explorer):
    explorer.operation.label, explorer.longer.value = "P(1,2)", -3
    assert "takes only 2" in explorer.message.value and not explorer.then.value
    explorer.longer.value, explorer.place.label = 0, "M3, after P(1,3)"
    assert "in a circle" in explorer.message.value and explorer.keep.disabled
    explorer.operation.label = "P(3,1)"
    assert not explorer.message.value and explorer.then.value


@settings(max_examples=15)
@given(shops())
def test_any_moves_on_any_shop_stay_feasible(shop):
    explorer = CriticalPathExplorer(ft.decode(shop, random_genes(shop)))
    for number in range(shop.n_operations):
        explorer.operation.index = number
        explorer.longer.value = (-10, 10)[number % 2]
        explorer.place.index = len(explorer.place.options) - 1
        explorer.keep.click()
        assert ft.violations(explorer.schedule) == []


def test_refuses_what_is_not_a_feasible_schedule():
    tiny = ft.load("tiny")
    for given_, said in (tiny, "Give a schedule"), (ft.Schedule(tiny, []), "must be feasible"):
        with pytest.raises(ft.InputError, match=said):
            CriticalPathExplorer(given_)


@pytest.mark.browser
def test_in_jupyterlab(lab):
    panel = lab.show(
        "import fjsp_teach as ft\n"
        "ft.widgets.CriticalPathExplorer(ft.decode(ft.load('tiny'), range(1, 9)))"
    )
    with lab.changing(panel):
        lab.slide(panel, "Takes longer by", 1)
    with lab.changing(panel):
        panel.get_by_label("Operation", exact=True).select_option(label="P(1,2)")
    with lab.changing(panel):
        panel.get_by_label("Move it to").select_option(index=3)
    with lab.changing(panel):
        panel.get_by_role("button", name="Keep the move").click()
