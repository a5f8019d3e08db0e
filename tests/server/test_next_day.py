"""A student saves a notebook and comes back to it, in real JupyterLab."""

import json
import sys

import nbformat
import pytest
from playwright.sync_api import expect

from fjsp_teach.paths import COURSE
from tools.browser import NOTEBOOK, jupyterlab, thing

pytestmark = pytest.mark.browser
LESSON = "notebooks/01-the-problem.ipynb"
OPTIMAL = [(1, 0), (2, 1), (1, 1), (0, 0), (2, 2), (0, 1), (1, 0), (0, 2)]
SMALL = """
import ipywidgets
import fjsp_teach as ft
from fjsp_teach.progress import Progress
Progress("Waiting", at_once=True).close()
display(ipywidgets.Button(description="Mine"), ft.widgets.ScheduleBuilder(ft.load("tiny")))
with ft.widgets.Prediction("How long?", answer=10):
    print("The", "secret".upper())
"""


def cell_with(lab, code):
    cells = lab.page.locator(".jp-NotebookPanel:not(.lm-mod-hidden) .jp-CodeCell")
    return cells.filter(has=lab.page.locator(".jp-InputArea-editor", has_text=code))


def rewrite(lab, old, new):
    (number,) = (n for n, cell in enumerate(lab.notebook().cells) if old in cell.source)
    source = lab.notebook().cells[number].source.replace(old, new)
    lab.page.evaluate(f"s => {NOTEBOOK}.model.cells.get({number}).sharedModel.setSource(s)", source)


def run_alone(lab, code):
    cell_with(lab, code).locator(".jp-InputPrompt").click()
    lab.command("notebook:run-cell")
    return cell_with(lab, code).locator(".jp-OutputArea")


def assert_readable(lab):
    """JupyterLab says "Loading widget..." for two seconds before it gives the error."""
    assert "jupyter.widget-view" not in json.dumps(lab.notebook())
    expect(lab.page.locator(".fjsp-saved").first).to_be_attached()
    expect(lab.page.get_by_text("Loading widget")).to_have_count(0)
    expect(lab.page.get_by_text("Error displaying")).to_have_count(0)
    drawn = "[...document.querySelectorAll('.jp-OutputArea img')].every(i => i.naturalWidth)"
    lab.page.wait_for_function(drawn)


def test_a_lesson_is_done_saved_and_opened_by_a_new_server(tmp_path, chromium_path):
    options = {"launcher": ("fjsp_teach", "lab", "."), "home": tmp_path / "home"}
    options["environment"] = {"FJSP_TEACH_PROGRESS": ""}
    with jupyterlab(tmp_path, **options) as lab:
        lab.open(LESSON)
        lab.run_all()
        prediction = cell_with(lab, "How large is the largest load?")
        prediction.locator("input[name=text]").fill("300")
        prediction.locator("input[name=text]").press("Shift+Enter")
        builder = cell_with(lab, "builder = ScheduleBuilder")
        builder.get_by_role("button", name="Start again").click()
        done = [0, 0, 0]
        for job, machine in OPTIMAL:
            thing(builder, f"job {job}").click()
            thing(builder, f"slot {job} {done[job]} {machine}").click()
            done[job] += 1
            lab.settle(builder)
        rewrite(lab, "my_plan = ...", "my_plan = builder.schedule")
        expect(run_alone(lab, "my_plan = builder")).to_contain_text("✓ Right.")
        rewrite(lab, '"01-overlap", overlap)', '"01-overlap", overlap')  # left half written
        lab.save()
        question = cell_with(lab, 'self_test("01")')
        question.get_by_role("radio").first.press("Space")  # after the last save
        question.get_by_role("radio").first.press("Shift+Enter")
        expect(question.get_by_role("radio")).to_have_count(0)
        lab.settle(question)
        explanation = question.locator(".fjsp-question > div").last.inner_text()

    assert "The answer: 524 h" in (tmp_path / LESSON).read_text("utf-8")
    with jupyterlab(tmp_path, **options) as lab:
        lab.open(LESSON)
        assert_readable(lab)
        plan = cell_with(lab, "builder = ScheduleBuilder")
        expect(plan.get_by_alt_text("8 of 8 operations placed")).to_be_visible()
        expect(run_alone(lab, "my_plan = builder")).to_contain_text("Run All Cells")
        for state in "saved", "run again":
            prediction = cell_with(lab, "How large is the largest load?")
            expect(prediction).to_contain_text("The answer: 524 h. You predicted: 300 h.")
            expect(prediction).to_contain_text("14 of the 24 machines get no work")
            expect(cell_with(lab, "What share of the recipes")).not_to_contain_text("The answer")
            expect(cell_with(lab, 'self_test("01")')).to_contain_text(explanation)
            if state == "saved":
                lab.command("notebook:run-all-cells")
                expect(plan.get_by_role("button", name="Undo")).to_be_visible()
                expect(lab.page.get_by_text("SyntaxError")).to_have_count(1)
        expect(cell_with(lab, "my_plan = builder")).to_contain_text("✓ Right.")

        lab.open("notebooks/00-start-here.ipynb")
        expect(run_alone(lab, "my_progress()")).to_contain_text("You have passed 1 of")


def test_as_binder_starts_it_with_a_reload_a_copy_and_a_new_session(tmp_path, chromium_path):
    def binder(flags):
        return ["bash", COURSE / "start", sys.executable, "-m", "jupyterlab", *flags]

    with jupyterlab(tmp_path, command=binder) as lab:
        lab.show(SMALL)
        lab.save()
        saved = (tmp_path / "scratch.ipynb").read_text("utf-8")
        assert "SECRET" not in saved and "Waiting:" not in saved and "widget-view" not in saved

        busy = "import os, time\nwhile not os.path.exists('go'): time.sleep(0.1)"
        kernel = f"{NOTEBOOK}.sessionContext.session.kernel"
        lab.page.evaluate(f"code => void {kernel}.requestExecute({{code}})", busy)
        lab.page.reload()
        expect(lab.page.get_by_text("Loading widget").first).to_be_visible()
        (tmp_path / "go").touch()
        expect(lab.page.get_by_role("button", name="Commit")).to_be_visible()
        lab.page.reload()
        lab.page.wait_for_function("window.jupyterapp")
        lab.page.evaluate("window.jupyterapp.restored")
        lab.command("docmanager:open", path="scratch.ipynb")
        expect(lab.page.get_by_role("button", name="Mine")).to_be_visible()
        lab.page.locator("input[name=text]").press_sequentially("12\n")
        expect(lab.page.locator(".fjsp-question")).to_contain_text("The SECRET")
        lab.save()

        lab.page.evaluate("jupyterapp.serviceManager.contents.copy('scratch.ipynb', '')")
        lab.page.evaluate(f"{NOTEBOOK}.dispose()")  # its kernel lives on, but is not the copy's
        lab.current = None
        lab.open("scratch-Copy1.ipynb")
        assert_readable(lab)

    with jupyterlab(tmp_path, command=binder) as lab:  # which trusts no notebook
        lab.open("scratch.ipynb")
        assert_readable(lab)
        outputs = lab.page.locator(".jp-OutputArea")
        expect(outputs.get_by_alt_text("Your plan: 0 of 8")).to_be_visible()
        for text in "A widget was here.", "You predicted: 12.", "The SECRET":
            expect(outputs).to_contain_text(text)
        rewrite(lab, SMALL, "ft")
        expect(run_alone(lab, "ft")).to_contain_text("If you have just opened this notebook")


def test_a_lesson_that_release_0_2_0_saved_has_no_error(lab):
    view = {"model_id": "0" * 32, "version_major": 2, "version_minor": 0}
    data = {"application/vnd.jupyter.widget-view+json": view, "text/plain": "Race"}
    output = nbformat.v4.new_output("display_data", data)
    notebook = nbformat.read(COURSE / LESSON, as_version=4)
    notebook.cells[2].outputs = [output]
    nbformat.write(notebook, lab.folder / "old.ipynb")
    lab.open("old.ipynb")
    assert_readable(lab)
