import pytest
from playwright.sync_api import expect

import fjsp_teach as ft
from fjsp_teach.solvers import exchange
from fjsp_teach.widgets import SearchLab
from fjsp_teach.widgets.search_lab import MOST_POINTS, MOST_RUNS


@pytest.fixture
def panel():
    return SearchLab(ft.load("medium"))


def tick(panel):
    panel.clock.value += 1


def finish(panel, **settings):
    if settings:
        panel.form.fill(**settings)
    panel.slow.value = False
    panel.run.click()
    while panel.clock.playing:
        tick(panel)
    return panel.trials[-1]


def same_run(trial, run):
    return trial.schedule == run.schedule and trial.points[-1][:2] == (run.evaluations, run.cost)


def test_the_two_presets_are_the_librarys_methods(panel):
    assert same_run(panel.trials[0], ft.solve(panel.shop, "random"))
    assert same_run(panel.trials[1], ft.solve(panel.shop, "dbo-sa", evaluations=20_100))
    panel.form.tuned.click()
    assert same_run(finish(panel), ft.solve(panel.shop, "dbo-sa-tuned"))
    panel.form.paper.click()
    assert panel.form.describe() == "the paper's settings"


def test_every_setting_reaches_the_search(panel):
    settings = {"population": 12, "evaluations": 900, "seed": 5, "k": 0.2, "b": 0.6, "S": 1.5}
    settings |= {"rule": "earliest-start", "repair": "rank"}
    settings |= {"temperature": 4, "cooling": 0.8, "steps": 3}
    weights = {"roll": 1, "dance": 1, "breed": 2, "forage": 0, "steal": 4}
    trial = finish(panel, **settings, **weights, reverse=False, insert=False)
    shares = [weight / 8 for weight in weights.values()]
    run = ft.solve(panel.shop, "dbo-sa", **settings, shares=shares, perturbations=[exchange])
    assert same_run(trial, run)
    assert trial.points[-1].mean == run.history["mean"].iloc[-1]
    assert "cooling 0.8, steps 3, no reverse, no insert" in panel.table.value


def test_a_pause_changes_nothing_and_late_ticks_do_no_work(panel):
    panel.run.click()
    tick(panel)
    panel.pause.click()
    held = panel.curves.value
    tick(panel)
    assert panel.curves.value == held and panel.run.description == "Resume"
    assert 100 < panel.trials[-1].points[-1].evaluations < 20_100
    assert same_run(finish(panel), ft.solve(panel.shop, evaluations=20_100))
    assert len(panel.trials) == 3


def test_settings_that_change_in_a_pause_start_a_new_run(panel):
    panel.run.click()
    panel.form.fill(seed=9)
    assert "for the next run" in panel.note.value
    panel.pause.click()
    assert panel.run.description == "Run" and "To resume run 3" in panel.note.value
    panel.form.fill()
    assert panel.run.description == "Resume" and not panel.note.value
    assert finish(panel, population=500, steps=200).state == "paused", "a refusal loses no run"
    assert same_run(finish(panel, seed=9), ft.solve(panel.shop, evaluations=20_100, seed=9))
    assert [trial.state for trial in panel.trials[2:]] == ["stopped", "finished"]


@pytest.mark.parametrize("paused", [False, True])
def test_stop_keeps_the_best_so_far(panel, paused):
    panel.run.click()
    if paused:
        panel.pause.click()
    panel.stop.click()
    tick(panel)
    panel.pause.click()
    assert (panel.trials[-1].state, panel.trials[-1].points[-1].evaluations) == ("stopped", 100)
    assert not panel.clock.playing and ft.violations(panel.schedule) == []
    assert finish(panel, evaluations=300).number == 4


def test_memory_is_bounded_and_runs_can_be_forgotten(panel):
    assert len(finish(panel, method="sa", population=1, evaluations=1000).points) <= MOST_POINTS + 2
    for _ in range(MOST_RUNS):
        finish(panel, evaluations=200)
    assert [trial.number for trial in panel.trials] == list(range(4, 4 + MOST_RUNS))
    assert panel.curves.value.count('class="best"') == MOST_RUNS
    panel.forget.click()
    assert panel.curves.value.count('class="best"') == 1


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        (dict.fromkeys(("roll", "dance", "breed", "forage", "steal"), 0), "Every share is 0"),
        (dict.fromkeys(("reverse", "exchange", "insert"), False), "needs a move"),
        ({"population": 500, "steps": 200}, "Lower the population or the steps"),
    ],
)
def test_an_impossible_setting_gets_a_message(panel, settings, said):
    assert finish(panel, **settings).number == 2
    assert said in panel.message.value
    assert finish(panel, evaluations=200).state == "finished" and not panel.message.value


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("jobs", [[[{0: 0}]], [[{0: 0.1}, {1: 0.4}], [{0: 0.3, 1: 0.2}]]])
def test_extreme_settings_on_odd_shops(jobs):
    panel = SearchLab(ft.Instance(jobs, job_names=[f"<i>{n}" for n in range(len(jobs))]))
    for method in panel.form.fields["method"].options:
        for settings in (
            {"evaluations": 1},
            {"evaluations": 150, "fit": True},
            {"evaluations": 40, "population": 1, "temperature": 0, "cooling": 0, "k": 10, "S": 0},
            {"evaluations": 700, "population": 500, "temperature": 10**6, "steps": 200},
        ):
            trial = finish(panel, method=method, **settings)
            assert trial.points[-1].evaluations == settings["evaluations"]
            assert "nan" not in panel.curves.value and "<i>" not in panel.chart.value


def test_a_run_is_named_by_what_was_changed(panel):
    finish(panel, temperature=1, evaluations=300)
    assert ">3: evaluations 300, temperature 1<" in panel.curves.value
    assert ">1: random<" in panel.curves.value


def test_every_setting_is_in_one_group_and_the_rare_ones_are_folded(panel):
    def fields(box):
        children = getattr(box, "children", None)
        return [box] if children is None else sum(map(fields, children), [])

    form = panel.form
    assert all(fields(form).count(field) == 1 for field in form.fields.values())
    assert form.more.selected_index is None and form.fields["k"] in fields(form.more)
    assert form.fields["temperature"] not in fields(form.more)


def test_a_solver_of_ones_own_runs_and_may_fail_half_way():
    def guess(shop, search):
        while True:
            search.evaluate(search.sample(100))
            if search.seed and search.iteration == 3:
                raise ValueError("<b>tired")
            yield

    panel = SearchLab(ft.load("medium"), solvers=guess)
    assert panel.trials[-1].name == "3: guess"
    assert same_run(panel.trials[-1], ft.solve(panel.shop, guess, evaluations=20_100))
    panel.form.fill(method="guess", seed=1)
    assert finish(panel).state == "failed"
    assert "guess raised ValueError: &lt;b&gt;tired" in panel.message.value
    assert finish(panel, evaluations=200).state == "finished" and not panel.message.value


@pytest.mark.browser
def test_run_pause_and_stop_in_jupyterlab(lab):
    # One beetle for 200,000 evaluations, in slow motion: far longer than the clicks below take.
    panel = lab.show(
        "import fjsp_teach as ft\n"
        "panel = ft.widgets.SearchLab(ft.load('small'))\n"
        "panel.form.fill(population=1, evaluations=200_000)\n"
        "panel"
    )
    _, _, evaluations, state = (panel.locator("tbody td").nth(n) for n in range(4))
    for go, halt, halted in ("Run", "Pause", "paused"), ("Resume", "Stop", "stopped"):
        panel.get_by_role("button", name=go).first.click()
        expect(state).to_have_text("running")
        with lab.changing(panel):
            pass  # it must go on by itself
        panel.get_by_role("button", name=halt).click()
        expect(state).to_have_text(halted)
        done = evaluations.inner_text()
        lab.page.wait_for_timeout(400)  # four ticks, if the clock were still going
        lab.wait_until_idle()
        assert evaluations.inner_text() == done != "200,000"
