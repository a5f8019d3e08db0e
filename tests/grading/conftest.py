import sys

import pytest
from grading.evening import Evening
from grading.warm_up import make_course
from typer.testing import CliRunner

from fjsp_teach.cli import app
from fjsp_teach.grading.running import execution

if sys.platform != "linux":  # the tests' own notebooks need no isolation, and it cannot be had
    execution.require_isolation = lambda *_: None


@pytest.fixture
def course(tmp_path):
    """A course of its own, with the warm-up released."""
    return make_course(tmp_path / "course")


@pytest.fixture
def evening(course):
    return Evening(course)


@pytest.fixture
def command():
    """Run `fjsp-teach` in this process, since a new one takes seconds to import nbgrader."""
    return lambda *words: CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)
