"""A stored notebook as the site shows it: with buttons, and with widgets that need no kernel."""

import html
import json
import re
from urllib.parse import quote

from nbformat.v4 import new_markdown_cell, new_output

from fjsp_teach.grading import cells
from fjsp_teach.widgets import Prediction
from tools.address import BRANCH
from tools.site.recordings import RUN_IT, recorded, still_of

FACTS = re.compile(r'data-prediction="([^"]*)"')
STILL = f'<p class="fjsp-note">Below is a still picture. To use its controls, {RUN_IT}.</p>'
HANDS_ON = f'<p class="fjsp-note">This part is for when you {RUN_IT}.</p>'
YOUR_TURN = (
    "Write your answer above, and run the cell again.",
    f"To write an answer and have it checked, {RUN_IT}.",
)


def page(notebook, name, address):
    """`name` is the notebook's path in the repository."""
    for cell in notebook.cells:
        if cells.kind(cell) in ("answer", "written") and not cells.is_untouched(cell):
            raise ValueError(f"{name} holds somebody's answers. Move it away, and release again.")
    notebook.cells = [c for c in notebook.cells if "colab" not in c.metadata.get("tags", ())]
    players = recorded(notebook)
    for cell in notebook.cells:
        cell.metadata["mystnb"] = {"image": {"alt": described(cell)}}
        if cell.id in players:
            cell.outputs[-1] = as_output(players[cell.id])
        elif still_of(cell):
            cell.outputs.insert(-1, as_output(STILL))
        elif "hands-on" in cell.metadata.get("tags", ()):
            cell.source = re.sub(r"\A(#.*\n)?", rf"\g<0>\n{HANDS_ON}\n\n", cell.source, count=1)
        for output in cell.get("outputs", ()):
            if markup := output.get("data", {}).get("text/html"):
                output.data["text/html"] = FACTS.sub(prediction, markup).replace(*YOUR_TURN)
    title, _, rest = notebook.cells[0].source.partition("\n")
    notebook.cells[0].source = rest
    notebook.cells.insert(0, new_markdown_cell(f"{title}\n\n{ways_to_run(name, address)}"))
    return notebook


def described(cell):
    """What a screen reader says for a cell's pictures. site.css tells them apart by it."""
    if widget := still_of(cell):
        return f"A still picture of the {widget}"
    is_figure = "<Figure size" in str(cell.get("outputs"))
    return "The result, as a chart" if is_figure else "The result, as a drawing"


def ways_to_run(name, address):
    file, up = name.rpartition("/")[2], "../" * name.count("/")
    buttons = []
    if address:
        repository = address.removeprefix("https://github.com/")
        binder = f"https://mybinder.org/v2/gh/{repository}/{BRANCH}?labpath={quote(name, safe='')}"
        colab = f"https://colab.research.google.com/github/{repository}/blob/{BRANCH}/{quote(name)}"
        buttons = [button("Run on Binder", binder), button("Run in Colab", colab)]
    buttons.append(button("Download notebook", quote(file), " download"))
    if name.startswith("assignments/"):
        here = "You can read the tasks here. To do them,"
    else:
        here = "Here each cell has been run for you, and the predictions work. To write code,"
    install = f'<a href="{up}STUDENTS.html#start">install the kit</a>'
    how = f"use Binder or Colab, or {install}" if address else f"{install}, which has this notebook"
    return (
        f'<div class="fjsp-run" id="run-it"><p>{here} {how}.</p> <p>{" ".join(buttons)} </p></div>'
    )


def button(text, link, more=""):
    return f'<a class="fjsp-button" href="{html.escape(link)}"{more}>{text}</a>'


def prediction(found):
    """In place of a stored prediction's facts: its card before and after a commit."""
    facts = json.loads(html.unescape(found[1]))
    question, choices, answer = facts["question"], facts["choices"], facts["answer"]
    if choices:
        widget = Prediction(question, {choice: choice == answer for choice in choices})
        guesses = choices
    else:
        widget = Prediction(question, answer=answer, within=facts["within"], unit=facts["unit"])
        guesses = [answer, answer + 2 * facts["within"] + 1]  # near enough, and not
    widget.guess = None  # whoever builds the site may have committed to one
    widget.draw()
    facts |= {"asking": widget.card.value, "told": []}
    for widget.guess in guesses:
        widget.draw()
        facts["told"].append(widget.card.value)
    return f'data-prediction="{html.escape(json.dumps(facts))}"'


def as_output(markup):
    return new_output("display_data", {"text/html": markup})
