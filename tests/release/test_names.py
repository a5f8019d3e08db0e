"""A program or notebook written against the release still finds all that it used."""

import subprocess
import sys

import pytest
from optional import HAS_OR_TOOLS
from release import surface
from release.stored import recorded

from fjsp_teach.course.exercises import check

OFFERED = recorded("offered")


def test_every_name_exists_and_takes_the_arguments_that_it_took():
    faults = {}
    for name, was in recorded("names").items():
        now = surface.parameters(surface.resolve(name))
        if was is not None and (broken := surface.breaks(was, now)):
            faults[name] = broken
    assert faults == {}


@pytest.mark.parametrize(
    ("changed", "fault"),
    [
        (lambda a, b=1, new=0, *, c=2: 0, None),
        (lambda a, b=1, *, d=2: 0, "c is gone"),
        (lambda a, new=0, b=1, *, c=2: 0, "b has moved"),
        (lambda a, *, b=1, c=2: 0, "b has moved"),
        (lambda a, b=1, *, c=3: 0, "c has another default"),
        (lambda a, b=1, *, c=2, d: 0, "d is new, and required"),
    ],
)
def test_a_changed_signature_is_noticed(changed, fault):
    def released(a, b=1, *, c=2): ...

    released.__module__ = changed.__module__ = "fjsp_teach"
    found = surface.breaks(surface.parameters(released), surface.parameters(changed))
    assert found == ([fault] if fault else [])


def test_the_notebooks_imports_work_in_a_fresh_interpreter():
    code = "\n".join(line for line in OFFERED["imports"] if HAS_OR_TOOLS or "ortools" not in line)
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_objects_keep_their_attributes():
    now = surface.attributes()
    for thing, names in OFFERED["attributes"].items():
        assert set(names) <= set(now[thing]), thing


@pytest.mark.parametrize("kind", ["commands", "methods"])
def test_flags_and_settings_keep_their_names_and_defaults(kind):
    now = getattr(surface, kind)()
    for name, options in OFFERED[kind].items():
        assert options.items() <= now[name].items(), name


def test_check_knows_every_exercise():
    assert {check(name, ...).status for name in OFFERED["exercises"]} == {"unanswered"}


@pytest.mark.parametrize("page", recorded("examples"))
def test_the_releases_examples_run(page, tmp_path, monkeypatch):
    if not HAS_OR_TOOLS and "cp-sat" in str(recorded("examples")[page]):
        pytest.skip("OR-Tools is not installed")
    monkeypatch.chdir(tmp_path)
    exec("\n".join(recorded("examples")[page]), {"__name__": "__main__"})


def test_a_widget_written_from_the_releases_docs_finds_its_clock():
    from fjsp_teach.widgets.panel import Clock, Panel

    ticks, clock = [], Clock(50)
    panel = type("Own", (Panel,), {"draw": lambda self: ticks.append(clock.value)})()
    panel.watch(clock)
    clock.playing = True
    clock.receive({"view": 1})
    assert ticks == [1]
