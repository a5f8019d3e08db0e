"""Slides and handouts, opened from a file in Chromium. Any other request fails the test."""

import base64
import io
import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image
from playwright.sync_api import expect, sync_playwright

from fjsp_teach.course.handouts import find_lesson, handout, slides
from fjsp_teach.paths import COURSE

pytestmark = pytest.mark.browser
LESSONS = sorted(COURSE.glob("notebooks/*.ipynb"))
PROJECTOR = {"width": 1024, "height": 768}
CUT_OFF = """[...document.querySelectorAll('section')].filter(slide => {
  slide.querySelectorAll('details').forEach(fold => fold.open = true)
  const floor = slide.querySelector('footer').getBoundingClientRect()
  return floor.bottom > innerHeight || [...slide.querySelectorAll('.content *')].some(part => {
    const box = part.getBoundingClientRect()
    return box.left < 0 || box.top < 0 || box.right > innerWidth || box.bottom > floor.top
  })
}).map(slide => slide.querySelector('.number').textContent)"""


@pytest.fixture(scope="module")
def browser(chromium_path):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path)


@pytest.fixture
def visit(browser, tmp_path):
    page = browser.new_page(viewport=PROJECTOR, has_touch=True, offline=True)
    faults, files = [], []
    page.on("request", lambda request: request.url in files or faults.append(request.url))
    page.on("console", lambda message: faults.append(message.text))  # such as a refused request
    page.on("pageerror", faults.append)

    def visit(html):
        path = tmp_path / f"{len(files)}.html"
        path.write_text(html, encoding="utf-8")
        files.append(path.as_uri())
        page.goto(path.as_uri())
        return page

    yield visit
    page.close()
    assert faults == []


@pytest.fixture
def own(tmp_path):
    def write(*cells):
        nbformat.write(new_notebook(cells=list(cells)), tmp_path / "mine.ipynb")
        return tmp_path / "mine.ipynb"

    return write


def number(page):
    return int(page.inner_text(".current .number").split("/")[0])


def test_every_lesson_fits_on_a_projector_and_all_its_formulas_convert(visit):
    formulas = 0
    for lesson in LESSONS:
        page = visit(slides(lesson, answers=True))
        assert page.evaluate(CUT_OFF) == [], lesson.name
        zooms = page.locator(".content").evaluate_all("all => all.map(one => +one.style.zoom)")
        assert len(zooms) > 10 and min(zooms) > 0.5, lesson.name
        assert page.locator(".latex").all_text_contents() == [], lesson.name
        assert "$" not in "".join(page.locator(".markdown").all_text_contents()), lesson.name
        formulas += page.locator("math").count()
    assert formulas > 300


def test_slides_hold_all_that_the_handout_does_in_its_order(visit):
    def words(make, parts):
        page = visit(make(find_lesson("01"), answers=True))
        return "".join("".join(page.locator(parts).all_text_contents()).split())

    assert words(slides, ".content") == words(handout, "main > :not([data-slide=skip])")


def test_a_handout_draws_fractions_and_fits_on_paper(visit):
    page = visit(handout(find_lesson("01"), answers=False))
    above, below = (part.bounding_box() for part in page.locator("mfrac > *").all()[:2])
    assert above["y"] + above["height"] <= below["y"]
    page = visit(handout(find_lesson("10"), answers=True))  # it has the widest table
    page.set_viewport_size({"width": 672, "height": 1000})  # A4, less the margins
    page.emulate_media(media="print")
    assert page.locator("main div").evaluate_all(
        "all => all.every(part => part.scrollWidth <= part.clientWidth + 1)"
    )


def test_keys_buttons_swipes_and_the_address_move_through_the_slides(visit):
    page = visit(slides(find_lesson("00"), answers=False))
    last = page.locator("section").count()
    keys = ["ArrowLeft", "ArrowRight", "Space", "PageDown", "Shift+Space", "End", "Space", "Home"]
    for key, slide in zip(keys, [1, 2, 3, 4, 3, last, last, 1], strict=True):
        page.keyboard.press(key)
        assert number(page) == slide and page.url.endswith(f"#{slide}"), key
    page.get_by_label("Next slide").click()
    page.keyboard.press("Space")
    assert number(page) == 3
    touch = page.context.new_cdp_session(page)
    for kind, xs in ("touchStart", [600]), ("touchMove", [400]), ("touchEnd", []):
        points = [{"x": x, "y": 400} for x in xs]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    expect(page.locator(".current .number")).to_have_text(f"4 / {last}")
    page.evaluate("location.hash = 7")
    page.reload()
    assert number(page) == 7 and page.locator("section:visible").count() == 1


def test_a_pdf_has_a_page_for_each_slide(visit):
    page = visit(slides(find_lesson("00"), answers=True))
    page.evaluate("addEventListener('beforeprint', () => fold = document.querySelector('[open]'))")
    pdf = page.pdf(prefer_css_page_size=True)
    assert len(re.findall(rb"/Type /Page\b", pdf)) == page.locator("section").count()
    assert page.evaluate("fold.tagName") == "DETAILS" and page.locator("[open]").count() == 0


def test_slide_types_from_jupyterlab_are_kept(visit, own):
    kinds = ["slide", "-", "fragment", "skip", "notes", "subslide"]
    cells = [
        new_markdown_cell(f"## {kind}\n\ntext", metadata={"slideshow": {"slide_type": kind}})
        for kind in kinds
    ]
    page = visit(slides(own(*cells), answers=False))
    for headings in ["slide", "-"], ["slide", "-", "fragment"], ["subslide"]:
        assert page.locator("h2:visible").all_text_contents() == headings
        page.keyboard.press("Space")


@pytest.mark.parametrize("make", [slides, handout])
def test_a_lecturers_own_notebook_needs_no_other_file(visit, own, tmp_path, make):
    file = io.BytesIO()
    Image.new("RGB", (3000, 2000)).save(file, "png")
    (tmp_path / "my shop.png").write_bytes(file.getvalue())
    attached = {"a.png": {"image/png": base64.b64encode(file.getvalue()).decode()}}
    outputs = [
        new_output("stream", text="<b>printed</b>"),
        new_output("display_data", {"text/html": "<script>x</script>", "text/plain": "<A chart>"}),
        new_output("error", ename="E", evalue="", traceback=["\x1b[31mIt broke\x1b[0m"]),
    ]
    path = own(
        new_code_cell("set_up()", metadata={"tags": ["colab"]}),
        new_markdown_cell("![](my%20shop.png) ![](attachment:a.png)", attachments=attached),
        new_markdown_cell("![Far](https://example.invalid/a.png) ![Lost](b.png) [Near](c.ipynb)"),
        new_markdown_cell("<div>A box with $x^2$</div> and loose words"),
        new_code_cell("a < b", outputs=outputs),
    )
    page = visit(make(path, answers=False))
    text = page.text_content("main")
    for words in "<b>printed</b>", "<A chart>", "It broke", "[Lost] Near", "loose words", "a < b":
        assert words in text
    assert "set_up" not in text and "\x1b" not in text and page.locator("msup").count() == 1
    assert page.locator("img").evaluate_all("all => all.map(i => i.naturalWidth)") == [3000] * 2
    assert page.locator("a").all_text_contents() == ["[Far]"]


def test_what_is_too_large_shrinks_to_fit_and_an_empty_notebook_is_one_slide(visit, own):
    long = new_code_cell("f()", outputs=[new_output("stream", text="line\n" * 80)])
    wide = new_markdown_cell("$$" + "x + " * 80 + "1$$")
    assert visit(slides(own(long, wide), answers=False)).evaluate(CUT_OFF) == []
    assert visit(slides(own(), answers=False)).inner_text(".number") == "1 / 1"
