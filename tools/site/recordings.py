"""The widgets that play a film, recorded for each setting of their main controls.

A lesson is run up to the widget, so the site shows what a student would see in JupyterLab.
"""

import base64
import gzip
import itertools
import json
import re
from typing import NamedTuple

import ipywidgets as w
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from matplotlib import pyplot

RUN_IT = '<a href="#run-it">run this notebook</a>'
PRESSES = 8  # of a button, after which the site starts again with the first


class Plan(NamedTuple):
    film: str  # the widget's attribute
    controls: dict[str, str]  # for each, the frame that a change goes to: first, last or same
    note: str = ""


PLANS = {
    "GanttPlayer": Plan("chart", {"story": "last", "critical": "same"}),
    "DecoderStepper": Plan("chart", {"rule": "same", "shuffle": "first"}),
    "SwarmPlayer": Plan(
        "swarm",
        {"name": "same", "mix": "same"},
        f"To change the shift, the seed or the number of beetles, {RUN_IT}.",
    ),
}


def still_of(cell):
    """The name of the widget whose still picture ends a cell, or None."""
    data = cell.outputs[-1].get("data", {}) if cell.get("outputs") else {}
    found = re.match(r"([\w-]+): run this cell", data.get("text/plain", ""))
    return found[1] if found and "image/png" in data else None


def recorded(notebook):
    """By cell id, the HTML that plays its widget. One with a student's own function has none."""
    return {
        cell.id: markup(record(widget, plan), cell, plan.note)
        for cell, widget, plan in players(notebook)
    }


def front_player(notebook):
    """The lesson's first player, which starts to build the plan as soon as the page opens."""
    first = next(players(notebook), None)
    if first is None:
        raise ValueError("Lesson 00 has lost its stored pictures. Run: python -m tools.lessons 00")
    cell, player, plan = first
    player.story.value = "build"
    return markup(record(player, plan) | {"playing": True}, cell)


def players(notebook):
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    wanted = [c for c in code if still_of(c) in PLANS and "own" not in c.metadata.get("tags", ())]
    if not wanted:
        return
    shell = InteractiveShell.instance()
    shell.reset()
    pyplot.switch_backend("agg")
    for cell in code[: code.index(wanted[-1]) + 1]:
        with capture_output():
            result = shell.run_cell(cell.source)
        result.raise_error()
        pyplot.close("all")
        if cell in wanted:
            yield cell, result.result, PLANS[still_of(cell)]


def record(widget, plan):
    """A take for each setting, named by the number of each control's option, as in "2,0"."""
    film, pieces, takes = getattr(widget, plan.film), {}, {}
    controls = [getattr(widget, name) for name in plan.controls]
    recording = {
        "controls": list(map(described, controls, plan.controls.values())),
        "frame": film.frame,
    }

    def frames():
        """As lists of numbers in `pieces`, which all the takes share."""
        numbers = [pieces.setdefault(piece, len(pieces)) for piece in film.film["pieces"]]
        return [[numbers[n] for n in frame] for frame in film.film["frames"]]

    def reply(thing):
        """The frame that a click leads to, if it is the first click."""
        widget.guesses.clear()
        film.receive({"kind": "click", "id": thing})
        return {"frame": film.frame, "shows": frames()[film.frame - film.film["first"]]}

    for setting in settings(controls):
        take = {name: film.film[name] for name in ("name", "first", "interval")}
        things = re.findall(r'data-id="(slot [^"]+)"', "".join(film.film["pieces"]))
        take |= {"frames": frames(), "replies": {thing: reply(thing) for thing in things}}
        takes[",".join(map(str, setting))] = take
    return recording | {"takes": takes, "pieces": [*pieces]}


def settings(controls):
    """Work the controls, and yield each setting. A button cannot be undone, so it changes last."""
    button = next((control for control in controls if isinstance(control, w.Button)), None)
    others = [control for control in controls if control is not button]
    for presses in range(PRESSES + 1 if button else 1):
        if presses:
            button.click()
        for numbers in itertools.product(*(range(len(options(each))) for each in others)):
            chosen = dict(zip(others, numbers, strict=True)) | {button: presses}
            for control in others:
                if isinstance(control, w.Checkbox):
                    control.value = bool(chosen[control])
                else:
                    control.index = chosen[control]
            yield [chosen[control] for control in controls]


def options(control):
    if isinstance(control, w.Dropdown):
        return [each if isinstance(each, str) else each[0] for each in control.options]
    return list(range(2 if isinstance(control, w.Checkbox) else PRESSES + 1))


def described(control, goes_to):
    chosen = getattr(control, "index", getattr(control, "value", 0))
    return {
        "kind": type(control).__name__,
        "label": control.description,
        "options": options(control),
        "chosen": int(chosen),
        "goesTo": goes_to,
    }


def markup(recording, cell, note=""):
    """The still picture stays until the script has unpacked the recording."""
    text = json.dumps(recording, separators=(",", ":"))
    packed = base64.b64encode(gzip.compress(text.encode(), mtime=0)).decode()
    still = cell.outputs[-1].data["image/png"].strip()
    return (
        '<div class="fjsp-recorded">'
        f'<img alt="A still picture of the {still_of(cell)}" src="data:image/png;base64,{still}">'
        f'<script type="application/gzip">{packed}</script></div>'
    ) + (note and f'<p class="fjsp-note">{note}</p>')
