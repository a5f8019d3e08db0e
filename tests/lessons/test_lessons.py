"""Every lesson runs offline from a fresh kernel, and is stored so that it reads without one."""

import os
import re
import tempfile

import matplotlib.font_manager  # lists the fonts now, so that no lesson remarks on the wait
import nbformat
import pytest
from nbclient import NotebookClient
from optional import HAS_OR_TOOLS, hiding
from traitlets.config import Config

from fjsp_teach.paths import COURSE

LESSONS = sorted((COURSE / "notebooks").glob("*.ipynb"))
WITH_CP_SAT = [path for path in LESSONS if re.search("cp[-_]sat", path.read_text("utf-8"))]
each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)

# Runs before a lesson: any attempt to reach another computer is an error.
OFFLINE = """
import sys
def _offline(event, arguments):
    if event == "socket.getaddrinfo" and arguments[0] not in ("localhost", "127.0.0.1", None):
        raise RuntimeError("the lesson tried to use the network")
sys.addaudithook(_offline)
"""


def exercises(notebook):
    """(stub cell, its call of check, the code in the folded answer below it)."""
    for cell, following in zip(notebook.cells, notebook.cells[1:], strict=False):
        if "exercise" in cell.metadata.get("tags", []):
            assert "answer" in following.metadata.tags
            hint, answer = following.source.split("<summary>Answer</summary>")
            assert "<summary>Hint</summary>" in hint
            code = re.search(r"```python\n(.*?)```", answer, re.DOTALL)[1]
            yield cell, cell.source.splitlines()[-1], code


def at_work(notebook):
    """Each widget that takes the student's own code, run again, with nothing to complain of."""
    cells = [cell for cell in notebook.cells if "own" in cell.metadata.get("tags", [])]
    for cell in cells:
        *before, widget = cell.source.splitlines()
        lines = [*before, f"it = {widget}", "assert it.own and not it.message.value, it.message"]
        yield nbformat.v4.new_code_cell("\n".join(lines))


def verdict(cell):
    return cell.outputs[-1].data["text/plain"].partition(".")[0]


@each_lesson
def test_runs_unanswered_and_each_shown_answer_passes(path, tmp_path, monkeypatch):
    if not HAS_OR_TOOLS and path in WITH_CP_SAT:
        pytest.skip("OR-Tools is not installed")
    verdicts, _ = run(path, tmp_path, monkeypatch)
    assert set(verdicts.values()) == {("Your turn", "✓ Right")}


@pytest.mark.parametrize("path", WITH_CP_SAT, ids=lambda path: path.stem)
def test_says_what_needs_or_tools_and_goes_on(path, tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(hiding(tmp_path / "hidden", "ortools")), os.pathsep)
    verdicts, notebook = run(path, tmp_path, monkeypatch)
    if path.name.startswith("09"):
        assert verdicts.pop("09-drying") == ("Skipped", "Skipped")
    assert set(verdicts.values()) == {("Your turn", "✓ Right")}
    for cell in notebook.cells:
        if "if has_cp_sat(" in cell.source:
            assert "needs OR-Tools" in "".join(output.get("text", "") for output in cell.outputs)


def test_lessons_show_a_students_own_code_in_their_widgets():
    assert any(list(at_work(nbformat.read(path, 4))) for path in LESSONS)


def run(path, tmp_path, monkeypatch):
    """What each exercise says of its stub and of its shown answer; and the notebook as it ran."""
    monkeypatch.delenv("FJSP_TEACH_DATA", raising=False)
    monkeypatch.delenv("MPLBACKEND")
    monkeypatch.setenv("MPLCONFIGDIR", matplotlib.get_cachedir())
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    notebook = nbformat.read(path, as_version=4)
    found = list(exercises(notebook))
    assert len(found) >= (1 if path.name.startswith("00") else 3)
    answered = [nbformat.v4.new_code_cell(f"{code}\n{call}") for _, call, code in found]
    notebook.cells = [nbformat.v4.new_code_cell(OFFLINE), *notebook.cells, *answered]
    notebook.cells += at_work(notebook)

    with tempfile.TemporaryDirectory() as sockets:
        config = Config()
        if os.name == "posix":  # another test may take a port before the kernel has bound it
            config.KernelManager.transport, config.KernelManager.ip = "ipc", f"{sockets}/kernel"
        NotebookClient(notebook, timeout=600, config=config).execute(cwd=tmp_path)

    verdicts = {
        call.split('"')[1]: (verdict(stub), verdict(answer))
        for (stub, call, _), answer in zip(found, answered, strict=True)
    }
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert not [output.ename for output in outputs if output.output_type == "error"]
    assert not [output.text for output in outputs if output.get("name") == "stderr"]
    return verdicts, notebook


@each_lesson
def test_is_stored_with_outputs_and_stills(path):
    text, notebook = path.read_text(encoding="utf-8"), nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    counts = [cell.execution_count for cell in code]
    assert counts == list(range(1, len(code) + 1)), "run: python -m tools.lessons"
    data = [output.get("data", {}) for cell in code for output in cell.outputs]
    stills = [d for d in data if "use the controls" in d.get("text/plain", "")]
    assert stills and all("image/png" in still for still in stills)
    assert "jupyter.widget" not in text and '"stderr"' not in text
    words = re.sub(r'"image/png": "[^"]*"', "", text)
    assert not re.search(r"/tmp/|/home/|/root/|site-packages|ipykernel_", words)
    assert path.stat().st_size <= 600_000


@each_lesson
def test_run_all_goes_on_past_an_answer_that_is_half_written(path):
    for cell in nbformat.read(path, as_version=4).cells:
        tags = set(cell.metadata.get("tags", []))
        assert ("raises-exception" in tags) == bool(tags & {"exercise", "own"}), cell.source


@each_lesson
def test_links_lead_somewhere(path):
    prose = "\n".join(c.source for c in nbformat.read(path, 4).cells if c.cell_type == "markdown")
    for link in re.findall(r"\]\((?!https?:|#|attachment:)([^)#\s]+)", prose):
        target = (path.parent / link).resolve()
        assert target.exists(), link
        assert target.relative_to(COURSE).parts[0] in ("notebooks", "assignments"), "not copied"
