"""What all the pictures share: checked messages, lighting, gliding, zooming and slow work."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from playwright.sync_api import expect
from widgets.hands import click, shown

import fjsp_teach as ft
from fjsp_teach.widgets import BehaviourExplorer, GanttPlayer, ScheduleBuilder, Thermostat
from fjsp_teach.widgets import panel as panels
from tools.browser import NOTEBOOK, middle, spot, thing

JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=2), inner),
    max_leaves=4,
)
POINT = st.lists(st.floats() | st.integers(), min_size=2, max_size=2) | JSON
MESSAGES = JSON | st.fixed_dictionaries(
    {
        "id": st.sampled_from(["place 4", "place 0", "place 9", "place", 'place 4" ', ".*"]) | JSON,
        "kind": st.sampled_from(["click", "drag", "drop", "submit"]) | JSON,
    },
    optional={"at": POINT, "start": POINT, "onto": JSON, "text": JSON, "view": JSON},
)
EXPLORER = BehaviourExplorer()


@given(st.lists(MESSAGES, max_size=8))
def test_no_message_raises_or_leaves_the_map(messages):
    for message in messages:
        EXPLORER.picture.receive(message)
    assert all(abs(point).max() <= 10 for point in EXPLORER.places.values())
    assert EXPLORER.places["worst"].tolist() == [-7, 8], "a forager's picture does not have it"


@pytest.mark.parametrize("at", [[1, float("nan")], [1], "12", [True, 1], None, [10**400, 0]])
def test_a_garbled_drag_is_reported_and_changes_nothing(at):
    explorer = BehaviourExplorer()
    explorer.picture.receive({"kind": "drop", "id": "place 4", "start": [0, 0], "at": at})
    assert "no gesture" in explorer.message.value and explorer.scene().x.tolist() == [1, 5]


def test_a_name_cannot_pose_as_a_thing():
    name = 'data-id="job 7" data-does="click"'
    builder = ScheduleBuilder(ft.Instance([[{0: 1}]], job_names=[name], unit=name))
    click(builder.chart, "job 7")
    assert builder.job == 0


def test_the_browser_can_set_only_a_frame_that_exists():
    film = GanttPlayer(ft.solve(ft.load("tiny"), "dispatch")).chart
    before = film.get_state()
    for frame in 0, 10, "3", 2.5, None, True:
        film.set_state({"frame": frame, "film": {}, "_esm": ""})
    assert film.get_state() == before
    film.set_state({"frame": 3})
    assert film.slider.value == 3 and "2 of 8 operations placed" in film.value


def test_a_newer_request_drops_the_work_on_an_older(monkeypatch):
    thermostat = Thermostat(ft.load("small"))
    first, drawn = thermostat.run, []
    thermostat.picture.observe(drawn.append, "value")
    monkeypatch.setattr(panels, "asked_by_browser", lambda: True)
    monkeypatch.setattr("fjsp_teach.widgets.pacer.SLICE", 0)
    for temperature in 100, 300, 1000:
        thermostat.temperature.value = temperature
        for _ in range(20):
            thermostat.pacer.receive({})
        assert thermostat.pacer.working and thermostat.run is first
    while thermostat.pacer.working:
        thermostat.pacer.receive({})
    assert len(drawn) == 1 and thermostat.run.history["temperature"][1] == 1000


def strength(locator):
    return locator.evaluate("e => getComputedStyle(e.closest('[data-job]')).opacity")


@pytest.mark.browser
def test_the_pointer_lights_a_job_and_its_gene(lab):
    panel = shown(lab, "ChromosomeEditor(ft.load('tiny'), [3, 7, 6, 1, 4, 8, 2, 5])")
    bars = [panel.locator(f'.bar[data-op="{op}"]') for op in ("0,1", "0,2", "1,0")]
    bars[0].hover()
    assert [strength(each) for each in bars] == ["1", "1", "0.3"]
    assert [strength(thing(panel, f"gene {place}")) for place in (0, 1, 3)] == ["1", "0.3", "1"]
    assert panel.locator(".box.fjsp-lit").all_text_contents() == ["1", "P(1,2)"]
    lab.page.mouse.move(0, 0)
    expect(panel.locator(".fjsp-dim, .fjsp-lit")).to_have_count(0)


@pytest.mark.browser
def test_a_plain_schedule_lights_its_jobs_too(lab):
    code = "display(ft.decode(ft.load('tiny'), range(1, 9)))\nPrediction('?', answer=1)"
    shown(lab, code)
    bars = lab.page.locator(".jp-OutputArea .bar")
    bars.first.hover()
    assert [strength(bars.nth(n)) for n in (0, 2, 3)] == ["1", "1", "0.3"]


LEFT_ENDS = """panel => Object.fromEntries([...panel.querySelectorAll(".bar")].map(
    bar => [bar.dataset.key, bar.querySelector("rect").getBoundingClientRect().x]))"""
# Notes where the bars are at each change of the picture, before the browser paints it.
WATCH = f"""panel => {{
    window.seen = [];
    new MutationObserver(() => seen.push(({LEFT_ENDS})(panel))).observe(
        panel.querySelector("svg.gantt"), {{attributes: true, subtree: true}});
}}"""


@pytest.mark.browser
@pytest.mark.parametrize("motion", ["reduce", "no-preference"])
def test_bars_glide_from_where_they_were_unless_motion_is_reduced(lab, motion):
    lab.page.emulate_media(reduced_motion=motion)
    panel = shown(lab, "ChromosomeEditor(ft.load('tiny'), range(1, 9))")
    before = panel.evaluate(LEFT_ENDS)
    panel.get_by_role("button", name="Shuffle").hover()  # leaving a bar changes the picture too
    panel.evaluate(WATCH)
    panel.get_by_role("button", name="Shuffle").click()
    lab.settle(panel)
    expect(panel.locator(".bar[transform]")).to_have_count(0)
    after, first = panel.evaluate(LEFT_ENDS), lab.page.evaluate("seen[0]")
    assert after != pytest.approx(before, abs=3)
    assert first == pytest.approx(after if motion == "reduce" else before, abs=3)


@pytest.mark.browser
def test_a_zoomed_chart_has_longer_labels_and_takes_drags_at_the_right_time(lab):
    panel = shown(lab, "BreakdownLab(ft.solve(ft.load('medium'), 'dispatch').schedule)")
    labels = panel.locator("svg.gantt").first.locator(".bar text", has_text="P(")
    assert labels.count() < 64
    unit = spot(panel, 1, 0)[0] - spot(panel, 0, 0)[0]
    for _ in range(2):
        panel.get_by_role("button", name="Zoom in").press("Enter")
    assert spot(panel, 1, 0)[0] - spot(panel, 0, 0)[0] == pytest.approx(4 * unit, rel=0.01)
    expect(labels).to_have_count(64)
    tick = panel.locator(".ticks").first.get_by_text("30", exact=True)
    assert middle(tick)[0] == pytest.approx(spot(panel, 30, 0)[0], abs=1)
    lab.drag(spot(panel, 27, 0), spot(panel, 30, 0))
    assert lab.python("it.machine.index, it.time.value, it.duration.value") == (0, 27, 3)

    panel.get_by_role("slider", name="Scroll in time").press("Home")
    expect(panel.locator(".ticks text").first).to_have_text("0")
    lab.page.mouse.move(*spot(panel, 5, 3))
    lab.page.keyboard.down("Control")
    for _ in range(2):
        lab.page.mouse.wheel(0, 100)
    lab.page.keyboard.up("Control")
    expect(panel.get_by_role("slider", name="Scroll in time")).to_be_hidden()


@pytest.mark.browser
def test_a_busy_kernel_is_shown_and_gets_only_the_last_step_of_a_drag(lab, tmp_path):
    panel = shown(lab, "import os, time\nheard = []\nBehaviourExplorer()")
    lab.python("it.picture.on_msg(lambda _, message, __: heard.append(message['kind']))")
    wait = f"while not os.path.exists({str(tmp_path / 'go')!r}): time.sleep(0.05)"
    execute = f"code => {{ {NOTEBOOK}.sessionContext.session.kernel.requestExecute({{code}}) }}"
    lab.page.evaluate(execute, wait)
    try:
        lab.drag(spot(panel, 1, 5), spot(panel, -5, -5))
        expect(panel.locator(".fjsp-pacer span")).to_be_visible()
        ring = thing(panel, "place 4").locator("circle")
        assert middle(ring) == pytest.approx(spot(panel, -5, -5), abs=2), "it follows the pointer"
    finally:
        (tmp_path / "go").touch()
    assert lab.python("heard, it.scene().x.tolist()") == (["drag", "drop"], [-5, -5])
    expect(panel.locator(".fjsp-pacer span")).to_be_hidden()


@pytest.mark.browser
def test_without_a_kernel_a_drag_goes_back_and_the_panel_says_why(lab):
    panel = shown(lab, "ChromosomeEditor(ft.load('tiny'))")
    home = middle(thing(panel, "gene 0"))[0]
    lab.page.evaluate(f"{NOTEBOOK}.sessionContext.restartKernel()")
    lab.wait_until_idle()
    lab.drag(thing(panel, "gene 0"), thing(panel, "gene 2"))
    expect(panel.locator(".fjsp-pacer")).to_contain_text("Run All Cells")
    expect(panel.locator("[data-id][style*=translate], [data-id][transform]")).to_have_count(0)
    assert middle(thing(panel, "gene 0"))[0] == pytest.approx(home, abs=1)


@pytest.mark.browser
def test_a_zoomed_chart_follows_the_clock_and_keeps_its_faded_bars_as_they_are(lab):
    panel = shown(lab, "GanttPlayer(ft.solve(ft.load('medium'), 'dispatch'), 'clock')")
    for _ in range(3):
        panel.get_by_role("button", name="Zoom in").click()
    panel.get_by_role("slider", name="Frame").press("Home")
    expect(panel.locator(".ticks text").first).to_have_text("0")
    lab.page.mouse.move(*spot(panel, 0.3, 0))
    expect(panel.locator(".jobs > .fjsp-job")).to_have_count(1)
    assert strength(panel.locator(".jobs > .fjsp-dim").first) == "1"


@pytest.mark.browser
def test_names_stay_text_in_the_browser(lab):
    name = "<img src=x onerror=alert(1)>$a$"
    shop = f"ft.Instance([[{{0: 1}}]], job_names=[{name!r}], machine_names=[{name!r}])"
    panel = shown(lab, f"ScheduleBuilder({shop})")
    expect(panel.locator(".fjsp-jobs")).to_contain_text("<img src=x")
    thing(panel, "slot 0 0 0").click()
    assert lab.python("len(it.entries)") == 1 and not panel.locator("img, mjx-container").count()
