"""A widget says so when the student has changed a function that it was given."""

import pytest
from IPython.core.interactiveshell import InteractiveShell

RULE = "def rule(slot):\n    return helper(slot)"
BEGIN = f"""
from functools import partial
import fjsp_teach as ft
def helper(slot):
    return slot.end
def unused(slot):
    return 0
def weighing(weight):
    return lambda slot: weight * slot.end
def calling(slot, other):
    return other(slot)
{RULE}
weighed = weighing(1)
"""


@pytest.fixture
def run(monkeypatch, tmp_path):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    shell = InteractiveShell()
    monkeypatch.setattr("fjsp_teach.widgets.edits.get_ipython", lambda: shell)

    def run(code):
        shell.run_cell(code).raise_error()
        return shell.user_ns.get("it")

    run(BEGIN)
    return run


@pytest.mark.parametrize(
    ("given", "cell", "changed"),
    [
        ("rule", "def rule(slot):\n    return slot.start", "rule"),
        ("rule", "def rule(slot, more=1):\n    return helper(slot)", "rule"),
        ("rule", "def helper(slot):\n    return -slot.end", "helper"),
        ("partial(calling, other=rule)", "rule = lambda slot: 0", "rule"),
        ("weighed", "weighed = weighing(-1)", "weighed"),
        ("rule", f"# Run again.\n{RULE}", ""),
        ("rule", "def unused(slot):\n    return 1", ""),
        ("rule", RULE.replace("return", "# A remark.\n    return"), ""),
        ("weighed", "weighed = weighing(1)", ""),
        ("rule", "del helper", ""),
    ],
)
def test_only_a_change_to_what_it_uses_is_named(run, given, cell, changed):
    show = f"it = ft.widgets.DecoderStepper(ft.load('tiny'), rule={given})"
    notice = run(show).children[0]
    assert not notice.value
    run(cell)
    assert (f"You have changed {changed}," in notice.value) if changed else not notice.value
    assert (notice.layout.display == "none") == (not changed)
    assert not run(show).children[0].value
