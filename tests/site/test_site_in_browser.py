"""The built site in Chromium, served from a sub-folder as on GitHub Pages. A request to any other
place, a missing file or an error in a script fails the test."""

import re
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import nbformat
import pytest
from playwright.sync_api import expect, sync_playwright

import fjsp_teach as ft
from fjsp_teach.paths import COURSE
from fjsp_teach.widgets import DecoderStepper, GanttPlayer, Prediction, SwarmPlayer
from tools.browser import LAPTOP, PATIENCE

pytestmark = [pytest.mark.browser, pytest.mark.xdist_group("site")]
LESSONS = sorted(path.stem for path in COURSE.glob("notebooks/*.ipynb"))
PHONE = {"width": 360, "height": 640}


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def home(site):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=site.parent)) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/site/"
        server.shutdown()


@pytest.fixture(scope="module")
def browser(site, chromium_path):
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path)


@pytest.fixture
def page(browser, home, site):
    page, faults = browser.new_page(viewport=LAPTOP, base_url=home, has_touch=True), []
    page.set_default_timeout(PATIENCE * 1000)

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    page.route(re.compile(f"^(?!{re.escape(home)}|{re.escape(site.as_uri())})"), refuse)
    page.on("response", lambda answer: answer.status < 400 or faults.append(answer.url))
    page.on("pageerror", lambda error: faults.append(error))
    yield page
    page.close()
    assert faults == []


def shows(place, markup):
    """Wait until a stage has the words and the shapes that a widget in Python has drawn."""
    same = """([stage, markup]) => {
        const drawn = Object.assign(document.createElement("div"), { innerHTML: markup });
        const gist = (root) => root.textContent + [...root.querySelectorAll("path")].map(
            (path) => path.getAttribute("d"));
        return gist(stage.querySelector(":scope > div:not([class])")) === gist(drawn);
    }"""
    stage = place.locator(".fjsp-stage").element_handle()
    place.page.wait_for_function(same, arg=[stage, markup])


def assert_formulas_render_and_it_fits(page):
    assert page.locator(".math:not(:has(.katex)), .katex-error").all_inner_texts() == [], page.url
    for screen in LAPTOP, PHONE:
        page.set_viewport_size(screen)
        assert page.evaluate("document.documentElement.scrollWidth") == screen["width"], page.url


def test_search_finds_the_critical_path(page):
    page.goto("index.html")
    page.get_by_placeholder("Search").fill("critical path")
    page.keyboard.press("Enter")
    expect(page.locator(".search-summary")).to_contain_text("Search finished")
    page.locator("ul.search a[href*='09-reference-solvers']").first.click()
    expect(page.locator("h1")).to_contain_text("Reference solvers")


@pytest.mark.parametrize("screen", [LAPTOP, PHONE], ids=["laptop", "phone"])
def test_the_first_screen_shows_the_factory_being_scheduled(page, screen):
    page.set_viewport_size(screen)
    page.goto("index.html")
    chart = page.locator(".fjsp-stage svg")
    expect(chart).to_contain_text(re.compile(r"(?<!\d)[1-9]\d of 130 operations placed"))
    expect(chart).to_be_in_viewport(ratio=1)


def test_it_plays_from_a_disk_too_and_waits_for_those_who_want_no_motion(page, site):
    page.emulate_media(reduced_motion="reduce")
    page.goto((site / "index.html").as_uri())
    expect(page.locator(".fjsp-player")).to_contain_text("▶ Play")
    page.get_by_role("button", name="Back").click()
    expect(page.locator(".fjsp-stage svg")).to_contain_text("129 of 130 operations placed")


def test_the_player_plays_what_it_does_in_python(page):
    player = GanttPlayer(ft.solve(ft.load("factory"), "dbo-sa", population=200, seed=0))
    page.goto("notebooks/00-start-here.html")
    place = page.locator(".fjsp-recorded")
    shows(place, player.chart.value)
    place.get_by_role("button", name="Play").click()
    expect(place).to_contain_text("Pause")
    expect(place).to_contain_text("▶ Play")  # it has reached the end
    place.get_by_label("Show").select_option("time passing")
    place.get_by_label("Critical path").check()
    place.get_by_role("button", name="Back").click()
    player.story.value, player.critical.value = "clock", True
    shows(place, player.chart.frames[-2])


def test_the_stepper_answers_clicks_and_keeps_the_score_as_in_python(page):
    stepper = DecoderStepper(ft.load("tiny"), [5, 2, 4, 1, 8, 3, 7, 6], placed=5)
    page.goto("notebooks/03-decoding.html")
    place = page.locator(".fjsp-recorded").first
    opening = stepper.chart.value
    shows(place, opening)
    place.get_by_label("Rule").select_option("earliest-start")
    stepper.rule.value = "earliest-start"
    shows(place, stepper.chart.value)
    place.get_by_role("button", name="New beetle").click()
    stepper.shuffle.click()
    for _ in range(8):
        shows(place, stepper.chart.value)
        slot = place.locator("[data-id^=slot]").last
        stepper.chart.receive({"kind": "click", "id": slot.get_attribute("data-id")})
        slot.click()
        shows(place, stepper.chart.value)
        place.get_by_role("button", name="Next").click(force=True)
        stepper.slider.value += 1
    expect(place).to_contain_text(re.compile(r"\([1-7] of 8 right so far\)"))
    place.get_by_role("button", name="Run the cell again").click()
    shows(place, opening)


def test_on_a_phone_a_tap_lights_a_job_and_the_whole_plan_is_in_view(page):
    page.set_viewport_size(PHONE)
    page.goto("notebooks/00-start-here.html")
    chart = page.locator(".fjsp-recorded svg")
    chart.locator("[data-job='20'] > .bar").first.tap()
    expect(chart.locator(".fjsp-job").first).to_have_attribute("data-job", "20")
    expect(chart).to_be_in_viewport(ratio=0.99)


def test_the_swarm_plays_what_it_does_in_python(page):
    swarm = SwarmPlayer("ackley", shift=0.5)
    page.goto("notebooks/04-dung-beetles.html")
    place = page.locator(".fjsp-recorded")
    shows(place, swarm.swarm.value)
    place.get_by_label("Landscape").select_option("rastrigin")
    place.get_by_label("Behaviours").select_option("only steal")
    swarm.name.value, swarm.mix.value = "rastrigin", "only steal"
    shows(place, swarm.swarm.value)
    place.get_by_role("button", name="Play").click()
    expect(place).to_contain_text(re.compile(r"Iteration [4-9] of 40"))


@pytest.mark.parametrize(
    "typed", ["116", "117 h", " 110,5", "225/2", "−3", "1e2", "1,500", "", "0x10", "<b>$&"]
)
def test_a_typed_prediction_is_judged_as_in_python(page, typed):
    python = Prediction(
        "How long does the best possible plan take?", answer=112, within=4, unit="h"
    )
    python.card.receive({"kind": "submit", "id": "form 0", "text": typed})
    page.goto("notebooks/00-start-here.html")
    card = page.locator(".text_html").filter(has_text="How long does the best")
    expect(card).not_to_contain_text("112")
    card.get_by_role("textbox").fill(typed)
    page.keyboard.press("Enter")
    if python.guess is None:
        expect(card.get_by_role("alert")).to_contain_text(f"or 1500, not '{typed}'.")
        expect(card).not_to_contain_text("112")
    else:
        expect(card).to_contain_text(re.sub("<.*?>", "", python.card.value) + "Our run")


def test_a_choice_is_asked_for_and_judged(page):
    for choice, verdict in ("DBO, by a smaller factor", "The answer"), ("PSO", "✓ The answer"):
        page.goto("notebooks/04-dung-beetles.html")
        card = page.locator(".text_html").filter(has_text="at a shift of 0.1?")
        card.get_by_role("button", name="Commit").click()
        expect(card.get_by_role("alert")).to_have_text("Choose one of the answers first.")
        card.get_by_label(choice).check()
        card.get_by_role("button", name="Commit").click()
        expect(card).to_contain_text(f"shift of 0.1?{verdict}: PSO. You predicted: {choice}.")
        expect(card.get_by_role("img")).to_be_visible()


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_lesson_is_light_and_all_its_predictions_reveal(page, lesson):
    page.goto(f"notebooks/{lesson}.html")
    weight = page.evaluate("""() => performance.getEntries()
        .filter((file) => file.decodedBodySize && !file.name.includes("/_static/"))
        .reduce((sum, file) => sum + file.decodedBodySize, 0)""")
    assert 50_000 < weight <= 1_500_000
    cells = nbformat.read(COURSE / f"notebooks/{lesson}.ipynb", as_version=4).cells
    asked = sum("prediction" in cell.metadata.get("tags", ()) for cell in cells)
    expect(page.locator(".fjsp-question form")).to_have_count(asked)
    page.evaluate("""() => document.querySelectorAll(".fjsp-question form").forEach((form) => {
        Object.assign(form.querySelector("input"), { checked: true, value: "0" });
        form.requestSubmit();
    })""")
    expect(page.locator(".fjsp-question", has_text="You predicted")).to_have_count(asked)
    assert_formulas_render_and_it_fits(page)


def test_the_other_pages_render_and_fit(page, site):
    others = [
        p for p in site.rglob("*.html") if p.stem not in LESSONS and "_modules" not in p.parts
    ]
    for path in [*others, site / "_modules/fjsp_teach/coding/decoder.html"]:  # one of the listings
        page.goto(path.relative_to(site).as_posix())
        assert_formulas_render_and_it_fits(page)


def test_a_formula_renders_in_its_own_font_and_the_theme_can_be_changed(page):
    page.goto("notebooks/04-dung-beetles.html")
    expect(page.locator(".katex-display").first).to_be_visible()
    page.wait_for_function(
        "[...document.fonts].some((f) => f.family === 'KaTeX_Math' && f.status === 'loaded')"
    )
    expect(page.locator("body")).to_have_css("background-color", "rgb(255, 255, 255)")
    page.locator(".theme-toggle:visible").click()
    expect(page.locator("body")).to_have_css("background-color", "rgb(19, 20, 22)")
