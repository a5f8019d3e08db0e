import pytest
from grading.warm_up import make_course
from typer.testing import CliRunner

from fjsp_teach.cli import app


@pytest.fixture
def course(tmp_path):
    """A course of its own, with the warm-up released."""
    return make_course(tmp_path / "course")


@pytest.fixture
def command():
    """Run `fjsp-teach` in this process, since a new one takes seconds to import nbgrader."""
    return lambda *words: CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)
