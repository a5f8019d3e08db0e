"""Gestures as the browser reports them, for tests that need no browser."""

import re


def click(stage, name):
    stage.receive({"kind": "click", "id": name})


def drop(stage, name, at=(0, 0), *, start=(0, 0), onto=None):
    for kind in "drag", "drop":
        stage.receive({"kind": kind, "id": name, "start": [*start], "at": [*at], "onto": onto})


def things(stage, kind):
    """The names of all that can be touched, of one kind."""
    return re.findall(f'data-id="({kind}[ 0-9]*)"', stage.value)


def shown(lab, code):
    """Run code in JupyterLab. It ends in a widget, which the kernel then knows as `it`."""
    *setup, last = code.splitlines()
    imports = "import fjsp_teach as ft\nfrom fjsp_teach.widgets import *"
    return lab.show("\n".join([imports, *setup, f"it = {last}", "it"]))
