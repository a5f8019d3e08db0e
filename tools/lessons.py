"""Run lessons in real JupyterLab, and store their outputs with a still picture of each widget.

python -m tools.lessons [NN ...] [--screenshots FOLDER]

With --screenshots, it also saves each lesson page by page, in the light and the dark theme.
"""

import argparse
import base64
import io
import re
import shutil
import tempfile
from pathlib import Path

import matplotlib
import nbformat
from PIL import Image

from fjsp_teach.grading.authoring.approval import approve
from fjsp_teach.paths import COURSE, atomically
from tools.browser import LAPTOP, jupyterlab

WIDGET = "application/vnd.jupyter.widget-view+json"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
PNG = r"(?<=data:image/png;base64,)[^\"]+"
PAGE = {"width": LAPTOP["width"], "height": 1500}


def small_png(data):
    """256 colours are enough for a chart, and take a third of the space."""
    picture = Image.open(io.BytesIO(data)).convert("RGB")
    file = io.BytesIO()
    picture.quantize(256, Image.Quantize.FASTOCTREE).save(file, "png", optimize=True)
    return base64.b64encode(file.getvalue()).decode()


def stored_prediction(lab, model, panel):
    """The question, and its result in a closed fold. Committing brings its pictures on screen."""
    if panel.get_by_role("radio").count():
        panel.get_by_role("radio").first.check()
    else:
        panel.get_by_role("textbox").fill("1")
    panel.get_by_role("button", name="Commit").click()
    panel.get_by_text("You predicted").wait_for()
    lab.page.mouse.move(0, 0)  # or it would light a job in a later picture
    find = "__import__('ipywidgets').widget_serialization['from_json']"
    html = lab.python(f"{find}('IPY_MODEL_{model}', None)._folded()")
    html = re.sub(PNG, lambda found: small_png(base64.b64decode(found[0])), html)
    stills = (small_png(svg.screenshot()) for svg in panel.locator("svg").all())
    picture = '<img alt="The result, as a chart" src="data:image/png;base64,{}">'
    return re.sub(r"(?s)<svg.*?</svg>", lambda _: picture.format(next(stills)), html)


def stored_outputs(lab, cell, on_screen):
    """Widgets need a kernel, and inline SVG a trusted notebook, so both are stored as pictures."""
    kept = []
    for number, output in enumerate(cell.outputs):
        data = output.get("data", {})
        if WIDGET in data or "<svg" in data.get("text/html", ""):
            area = on_screen.locator(".jp-OutputArea-output").nth(number)
            picture = area.locator("> .fjsp-panel, > svg").or_(area.locator("> div")).first
            if not picture.count() or not picture.is_visible():
                continue  # a progress bar that has closed
            text = data["text/plain"]
            if text.startswith("Predict:"):
                folded = stored_prediction(lab, data[WIDGET]["model_id"], picture)
                output.data = {"text/html": folded, "text/plain": text}
            else:
                output.data = {"image/png": small_png(picture.screenshot()), "text/plain": text}
        elif "image/png" in data:
            data["image/png"] = small_png(base64.b64decode(data["image/png"]))
        kept.append(output)
    return kept


def refresh(lab, path, screenshots):
    shutil.copy(path, lab.folder)
    notebook = nbformat.read(path, as_version=4)
    lab.open(path.name)
    lab.run_all()
    lab.page.wait_for_timeout(2000)  # for the last widget to appear
    ran = lab.notebook().cells
    for number, cell in enumerate(notebook.cells):
        cell.metadata = {"tags": cell.metadata.tags} if cell.metadata.get("tags") else {}
        if "colab" in cell.metadata.get("tags", []):  # JupyterLab then shows only its first line
            cell.metadata.jupyter = {"source_hidden": True}
        if cell.cell_type == "code":
            cell.execution_count = ran[number].execution_count
            cell.outputs = stored_outputs(
                lab, ran[number], lab.page.locator(".jp-Cell").nth(number)
            )
    notebook.metadata = nbformat.from_dict(METADATA)
    notebook = nbformat.from_dict(notebook)
    approve(notebook, path.name)
    with atomically(path) as scratch:
        nbformat.write(notebook, scratch)
    print(f"{path.name}: {path.stat().st_size // 1000} KB")
    for theme in ("Dark", "Light") if screenshots else ():
        lab.theme(theme)
        scroller = lab.page.locator(".jp-Notebook .jp-WindowedPanel-outer")
        height = scroller.evaluate(
            "e => e.querySelector('.jp-WindowedPanel-viewport').scrollHeight"
        )
        for page, top in enumerate(range(0, height, PAGE["height"] - 180), 1):
            scroller.evaluate("(e, top) => e.scrollTo(0, top)", top)
            lab.page.wait_for_timeout(200)
            lab.page.screenshot(path=screenshots / f"{path.name[:2]}-{theme.lower()}-{page}.png")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("numbers", nargs="*", default=[""], metavar="NN")
    parser.add_argument("--screenshots", type=Path)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        # Without the public benchmarks, as a newcomer has it.
        offline = {"FJSP_TEACH_DATA": "", "XDG_CACHE_HOME": f"{folder}/.cache"}
        offline["FJSP_TEACH_PROGRESS"] = f"{folder}/my-progress.json"  # with nothing committed
        offline["MPLCONFIGDIR"] = matplotlib.get_cachedir()
        with jupyterlab(folder, environment=offline) as lab:
            lab.page.set_viewport_size(PAGE)
            for number in arguments.numbers:
                for path in sorted((COURSE / "notebooks").glob(f"{number}*.ipynb")):
                    refresh(lab, path, arguments.screenshots)
