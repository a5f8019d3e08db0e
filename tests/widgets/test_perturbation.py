from itertools import product

import pytest
from hypothesis import given, settings
from strategies import shops
from widgets.hands import shown

import fjsp_teach as ft
from fjsp_teach.widgets import PerturbationViewer
from tools.browser import thing


def choose(viewer, kind, i, j):
    viewer.kind.label, viewer.i.value, viewer.j.value = kind, i, j


@pytest.mark.parametrize(
    ("kind", "genes", "verdict"),
    [
        ("reverse", [1, 6, 5, 4, 3, 2, 7, 8], "Better: Δ = -1"),
        ("exchange", [1, 6, 3, 4, 5, 2, 7, 8], "Level"),
        ("insert", [1, 2, 6, 3, 4, 5, 7, 8], "Level"),
    ],
)
def test_shows_a_neighbour_keeps_it_and_starts_again(kind, genes, verdict):
    tiny = ft.load("tiny")
    viewer = PerturbationViewer(tiny, range(1, 9))
    choose(viewer, kind, 2, 6)
    assert f"{kind}(genes, 1, 5)" in viewer.charts.value and verdict in viewer.verdict.value
    assert f"After: makespan {ft.decode(tiny, genes).makespan}" in viewer.charts.value
    viewer.keep.click()
    assert viewer.genes.tolist() == genes
    viewer.restart.click()
    assert viewer.genes.tolist() == list(range(1, 9))


def test_two_genes_of_one_job_change_nothing():
    viewer = PerturbationViewer(ft.load("tiny"), range(1, 9))
    choose(viewer, "exchange", 1, 2)
    assert "very same schedule" in viewer.verdict.value and "bar marked" not in viewer.charts.value


@settings(max_examples=10)
@given(shops())
def test_only_equal_places_get_a_message(shop):
    viewer, ends = PerturbationViewer(shop), (1, shop.n_operations)
    for kind, i, j in product(("reverse", "exchange", "insert"), ends, ends):
        choose(viewer, kind, i, j)
        viewer.keep.click()
        assert ("two different places" in viewer.message.value) == (i == j)
        assert sorted(viewer.genes) == list(range(1, shop.n_operations + 1))


def test_refuses_genes_of_another_shop():
    with pytest.raises(ft.InputError, match="8 operations"):
        PerturbationViewer(ft.load("tiny"), [1, 2, 3])


def test_it_finds_each_improving_move_in_turn():
    small = ft.load("small")
    viewer, found = PerturbationViewer(small), set()
    for _ in range(15):
        viewer.find.click()
        assert "Better" in viewer.verdict.value
        found.add((viewer.kind.value, viewer.i.value, viewer.j.value))
    assert len(found) == 14 and "14 of the 1,386 moves" in viewer.census.value
    for _ in "double", "click":
        viewer.keep.click()
    assert "Kept" in viewer.verdict.value
    assert ft.decode(small, viewer.genes).makespan < ft.decode(small, viewer.first).makespan
    optimal = PerturbationViewer(ft.load("tiny"), [5, 2, 4, 1, 8, 3, 7, 6])
    optimal.find.click()
    assert "0 of the 168 moves" in optimal.census.value and "Level" in optimal.verdict.value


def test_a_move_of_ones_own_cannot_spoil_the_beetle():
    def exchange(genes, i, j):
        genes[i], genes[j] = genes[j], genes[i]
        return list(genes)

    viewer = PerturbationViewer(ft.load("tiny"), range(1, 9), perturbations=exchange)
    choose(viewer, "your exchange", 1, 8)
    assert viewer.genes.tolist() == list(range(1, 9))
    viewer.keep.click()
    assert viewer.genes.tolist() == [8, 2, 3, 4, 5, 6, 7, 1]
    viewer.find.click()
    assert "of the 56 moves" in viewer.census.value


@pytest.mark.browser
def test_by_pointer_and_by_keyboard(lab):
    panel = shown(lab, "PerturbationViewer(ft.load('tiny'), range(1, 9))")
    panel.get_by_label("Move", exact=True).select_option("insert")
    lab.drag(thing(panel, "gene 6"), thing(panel, "gene 1"))
    panel.get_by_role("button", name="Keep it").click()
    assert lab.python("it.genes.tolist()") == [1, 2, 7, 3, 4, 5, 6, 8]
    thing(panel, "gene 0").click()
    thing(panel, "gene 4").click()
    assert lab.python("it.i.value, it.j.value") == (1, 5)
    for key in "Enter", "ArrowLeft", "Enter":
        lab.page.keyboard.press(key)
    assert lab.python("it.i.value, it.j.value") == (5, 4)
    panel.get_by_role("button", name="Find an improving move").click()
    assert "Better" in lab.python("it.verdict.value")
