"""The controls that differ between ipywidgets 7 and 8. `python -m tools.colab` runs these on 7."""

import os

import pytest
from playwright.sync_api import expect
from widgets.hands import shown

pytestmark = pytest.mark.browser
#: The version in the kernel and that in the browser, as tools/colab has set them up.
KERNEL, BROWSER = os.environ.get("FJSP_TEACH_WIDGETS", "8 8").split()
COLOURS = """panel => {
    const colour = () => getComputedStyle(panel.querySelector(".fjsp-stage")).color;
    panel.style.cssText += "--jp-widgets-color: rgb(1, 2, 3); --jp-content-font-color1: black";
    const themed = colour();
    panel.style.cssText += "--jp-widgets-color: initial; --jp-content-font-color1: initial";
    panel.querySelector(".fjsp-stage").parentNode.style.color = "rgb(4, 5, 6)";
    return [themed, colour()];
}"""


def test_the_versions_are_those_asked_for(lab):
    panel = shown(lab, "Planner()")
    assert lab.python("__import__('ipywidgets').__version__").startswith(KERNEL)
    expect(panel.locator({"7": ".ui-slider", "8": ".noUi-target"}[BROWSER])).to_have_count(1)


def test_a_fold_has_its_title_and_opens(lab):
    panel = shown(lab, "Planner()")
    expect(panel.get_by_placeholder("such as 9999")).to_be_hidden()
    panel.get_by_text("Reading options, if a message asks for one").click()
    expect(panel.get_by_placeholder("such as 9999")).to_be_visible()
    assert panel.locator(".fjsp-fold option:checked").all_inner_texts() == ["automatic"] * 3


def test_an_upload_arrives_and_the_clock_runs_a_search(lab):
    panel = shown(lab, "Planner()")
    with lab.page.expect_file_chooser() as chooser:
        panel.get_by_role("button", name="Upload a shop").click()
    shop = b"2 2\n2 1 1 3 1 2 4\n2 1 1 4 1 2 3\n"
    chooser.value.set_files({"name": "two.fjs", "mimeType": "text/plain", "buffer": shop})
    expect(panel.get_by_role("link", name="Excel")).to_have_attribute("download", "two-plan.xlsx")
    lab.slide(panel, "Seconds", -2)
    assert lab.python("it.seconds.value") == 1
    panel.get_by_role("button", name="Solve").click()
    expect(panel).to_contain_text("tabu reached 10")


def test_a_slider_raises_the_sign(lab):
    panel = shown(lab, "Planner()")
    watch = """sign => new MutationObserver(() => window.signed = true).observe(
        sign, {attributeFilter: ["class"]}, window.signed = false)"""
    panel.locator(".fjsp-pacer").evaluate(watch)
    lab.slide(panel, "Seconds", 1)
    lab.settle(panel)
    assert lab.page.evaluate("window.signed")


def test_a_stages_words_take_colabs_colour_or_else_the_pages(lab):
    panel = shown(lab, "Prediction('How many?', answer=1)")
    assert panel.evaluate(COLOURS) == ["rgb(1, 2, 3)", "rgb(4, 5, 6)"]
