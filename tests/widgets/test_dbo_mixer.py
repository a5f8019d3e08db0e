"""The mixer's runs are the ones that its sliders describe."""

import pytest
from playwright.sync_api import expect
from widgets.hands import shown

import fjsp_teach as ft
from fjsp_teach.widgets import DboMixer, dbo_mixer

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")


@pytest.fixture(autouse=True)
def short_runs(monkeypatch):
    monkeypatch.setattr(dbo_mixer, "EVALUATIONS", 300)
    monkeypatch.setattr(dbo_mixer, "RUNS", 2)


def means(runs):
    return [run.history["mean"].tolist() for run in runs]


def test_every_control_reaches_the_runs():
    shop = ft.load("medium")
    panel = DboMixer(shop)
    assert means(panel.runs["yours"]) == means(panel.runs["the paper's"])
    panel.weights["dance"].value = 53
    for name, value in {"k": 1, "b": 0, "S": 0.05}.items():
        panel.constants[name].value = value
    panel.repair.value, panel.rule.value, panel.seed.value = "rank", "earliest-start", 7

    def runs(method, **settings):
        settings |= {"rule": "earliest-start", "population": 30}
        settings |= {"repair": "rank"} if method == "dbo" else {}
        return [ft.solve(shop, method, seed=seed, evaluations=300, **settings) for seed in (7, 8)]

    yours = runs("dbo", shares=[weight / 150 for weight in (27, 53, 30, 20, 20)], k=1, b=0, S=0.05)
    assert means(panel.runs["yours"]) == means(yours)
    assert means(panel.runs["random"]) == means(runs("random"))
    assert f"ended at {yours[0].cost:g}, {yours[1].cost:g}." in panel.chart.value
    assert panel.chart.value.count('class="bar ') == shop.n_operations
    panel.reset.click()
    assert means(panel.runs["yours"]) == means(runs("dbo"))


def test_no_beetles_gets_a_message_and_keeps_the_picture():
    panel = DboMixer(ft.load("tiny"))
    for slider in panel.weights.values():
        before, slider.value = panel.curves.value, 0
    assert "Every share is 0" in panel.message.value and panel.curves.value == before
    panel.weights["dance"].value = 1
    assert not panel.message.value and panel.curves.value != before


def test_a_shop_of_one_operation():
    assert "ended at 1.5, 1.5." in DboMixer(ft.Instance([[{0: 1.5}]])).chart.value


@pytest.mark.parametrize("shop", ["large", ft.Instance([[{0: 1}]] * 501)], ids=["name", "too big"])
def test_an_unsuitable_shop_is_refused(shop):
    with pytest.raises(ft.InputError):
        DboMixer(shop)


def test_a_preset_and_a_behaviour_of_ones_own_reach_the_runs():
    def wander(scene, rng):
        return rng.uniform(scene.lower, scene.upper, scene.x.shape)

    shop = ft.load("medium")
    panel = DboMixer(shop, behaviours=wander)
    for name in "wander", "steal":
        settings = {"behaviours": {"wander": wander}, "shares": {name: 1}, "population": 30}
        runs = [ft.solve(shop, "dbo", seed=seed, evaluations=300, **settings) for seed in (0, 1)]
        assert means(panel.runs["yours"]) == means(runs) and f"{name} (30)" in panel.curves.value
        panel.alone["steal"].click()


@pytest.mark.browser
def test_in_the_browser(lab):
    panel = shown(lab, "DboMixer(ft.load('small'))")
    panel.get_by_role("button", name="Only steal").click()
    assert lab.python("[slider.value for slider in it.weights.values()]") == [0, 0, 0, 0, 100]
    expect(panel).to_contain_text("steal (30)")
    with lab.changing(panel):
        lab.slide(panel, "S", -1)
