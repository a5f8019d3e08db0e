from itertools import product

import pytest
from hypothesis import given, settings
from strategies import shops

import fjsp_teach as ft
from fjsp_teach.widgets import PerturbationViewer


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
    assert f"{kind}(genes, 1, 5)" in viewer.strips.value and verdict in viewer.verdict.value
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


@pytest.mark.browser
def test_in_jupyterlab(lab):
    panel = lab.show("import fjsp_teach as ft\nft.widgets.PerturbationViewer(ft.load('small'))")
    with lab.changing(panel):
        lab.slide(panel, "Place i", 1)
    with lab.changing(panel):
        panel.get_by_role("button", name="Keep it").click()
