"""The set-up cell, `fjsp_teach.colab`, and hand-ins from Colab. tools/colab installs for real."""

import copy
import csv
import json
import subprocess
import sys
from importlib import metadata
from types import SimpleNamespace

import nbformat
import pytest
from nbgrader.utils import compute_checksum

from fjsp_teach import InputError, colab
from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring.masters import master_path, read_master
from fjsp_teach.grading.authoring.templates import templates_of
from fjsp_teach.grading.intake.assembly import assemble
from fjsp_teach.grading.intake.companions import named_in
from fjsp_teach.grading.intake.matching import identify
from fjsp_teach.grading.intake.reading import read_pieces
from fjsp_teach.grading.written import answer_cells
from fjsp_teach.paths import COURSE
from tools.address import notebooks
from tools.colab.mock import _message
from tools.colab.saving import as_colab_saves

NAME = "a1-model"
CHECK = "from fjsp_teach import colab; colab.check()"


def released():
    return nbformat.read(COURSE / "assignments" / NAME / f"{NAME}.ipynb", as_version=4)


def answered():
    notebook = released()
    solved = {cell.id: cell.source for cell in read_master(master_path(COURSE, NAME)).cells}
    for cell in notebook.cells:
        if cells.kind(cell) in ("answer", "written"):
            cell.source = solved[cell.id]
    return notebook


@pytest.fixture
def page(monkeypatch, tmp_path):
    """The kit takes this process for Colab's. Returns where the open notebook goes."""
    monkeypatch.setitem(sys.modules, "google.colab", SimpleNamespace())
    monkeypatch.setitem(sys.modules, "google.colab._message", _message)
    monkeypatch.setenv("MOCK_COLAB", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    return tmp_path / "open.ipynb"


@pytest.fixture
def pip(monkeypatch):
    """Hides the packages in `lacking`, and notes in `asked` what pip would be given."""
    state, installed = SimpleNamespace(lacking=(), asked=[], fails=False), metadata.distributions

    def run(command, **_):
        assert "--no-deps" in command
        state.asked.append(command[-1])
        return SimpleNamespace(returncode=state.fails, stderr="Looking\nERROR: No wheel.\n")

    def distributions(name):
        return [] if name in state.lacking else installed(name=name)

    needs = ["numpy>=2", "pooch>=1.8", "nbgrader", "ortools>=9.12", "ruff; extra == 'dev'"]
    monkeypatch.setattr(subprocess, "run", run)
    monkeypatch.setattr(metadata, "distributions", distributions)
    monkeypatch.setattr(metadata, "requires", lambda _: needs)
    return state


def test_each_notebook_has_the_same_set_up_cell_below_its_title():
    sources = set()
    for path in notebooks():
        found = nbformat.read(path, as_version=4).cells
        assert [cell for cell in found if "colab" in cell.metadata.get("tags", [])] == found[1:2]
        assert found[0].cell_type == "markdown" and not found[1].outputs
        assert cells.kind(found[1]) == "free", "or a hand-in without it would count as damaged"
        sources.add(found[1].source)
    assert len(sources) == 1


def test_outside_colab_the_cell_loads_nothing_of_the_kit_and_says_nothing():
    code = f"{released().cells[1].source}\nassert 'fjsp_teach' not in sys.modules"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")


def test_outside_colab_nothing_is_installed_or_checked(pip, capsys):
    pip.lacking = ("ortools",)
    colab.set_up()
    colab.check()
    assert pip.asked == [] and capsys.readouterr().out.startswith("Outside Colab")


def test_only_what_is_missing_and_needed_is_installed(page, pip):
    pip.lacking = "pooch", "nbgrader", "ortools", "ruff"
    colab.set_up()
    assert pip.asked == ["pooch>=1.8", "ortools==9.12.4544"]


def test_only_or_tools_may_fail_to_install(page, pip, capsys):
    pip.lacking, pip.fails = ("ortools",), True
    colab.set_up()
    assert "No wheel.\nThe lessons will skip" in capsys.readouterr().out
    pip.lacking = ("pooch",)
    with pytest.raises(InputError, match="Could not install pooch>=1.8. ERROR: No wheel."):
        colab.set_up()


def test_check_says_what_to_do_if_colab_does_not_answer(page):
    with pytest.raises(InputError, match="Colab did not send this notebook"):
        colab.check()


def test_check_refuses_a_lesson(page):
    lesson = nbformat.read(notebooks()[0], as_version=4)
    page.write_text(json.dumps(as_colab_saves(lesson)))
    with pytest.raises(InputError, match="this notebook is not one of the assignments"):
        colab.check()


def test_a_mounted_drive_is_not_searched_for_files_to_hand_in(tmp_path):
    for folder in "drive/MyDrive", "data":
        (tmp_path / folder).mkdir(parents=True)
        (tmp_path / folder / "a.csv").touch()
    found = named_in('drive.mount("/content/drive"), open("data/a.csv")', tmp_path / "unsaved")
    assert [file.parts for file in found.files] == [("data", "a.csv")]


def test_our_checksum_is_nbgraders():
    marked = [cell for cell in answered().cells if cells.kind(cell) != "free"]
    assert {cells.kind(cell) for cell in marked} == {"given", "answer", "test", "written"}
    assert [*map(cells.checksum, marked)] == [*map(compute_checksum, marked)]


@pytest.mark.parametrize("call", [CHECK, CHECK.replace("; ", "\n"), "colab.check()"])
def test_the_cell_that_checks_is_not_taken_for_a_written_answer(call):
    notebook = released()
    notebook.cells.append(nbformat.v4.new_code_cell(call))
    pieces, edition = read_pieces(json.dumps(as_colab_saves(notebook)).encode())
    template = identify(pieces, edition, templates_of(COURSE))
    assembled, damage = assemble(pieces, template, template.notebook)
    assert not damage and cells.is_untouched(assembled.cells[-1])
    assert answer_cells(assembled, assembled.cells[-1].id) == []


def test_hand_ins_with_and_without_the_cell_and_from_colab_get_the_same_marks(cli, tmp_path):
    plain = answered()
    earlier, addressed, checked = (copy.deepcopy(plain) for _ in range(3))
    del earlier.cells[1]
    title = earlier.cells[0]  # as it was handed out before it spoke of Colab
    title.source = title.source.replace(f" In Colab, run `{CHECK}` in a new cell instead.", "")
    title.metadata.nbgrader.checksum = compute_checksum(title)
    assert title.source != plain.cells[0].source
    addressed.cells[1].source = plain.cells[1].source.replace('= ""', '= "elsewhere.zip"')
    checked.cells.append(nbformat.v4.new_code_cell(CHECK))
    class_ = {
        "plain": plain,
        "earlier": earlier,
        "addressed": addressed,
        "colab": as_colab_saves(checked),
        "stripped": as_colab_saves(checked, keeping_metadata=False),
    }
    (tmp_path / "in").mkdir()
    for student, notebook in class_.items():
        (tmp_path / "in" / f"{student}.ipynb").write_text(json.dumps(notebook))
    done = cli("grade", NAME, tmp_path / "in", "--out", tmp_path / "marks")
    assert done.returncode == 0, done.stderr
    with (tmp_path / "marks/grades.csv").open(encoding="utf-8-sig") as file:
        rows = {row.pop("student"): row for row in csv.DictReader(file)}
    rows["stripped"]["note"] = rows["stripped"]["note"].partition(";")[0]  # which says so
    assert rows == dict.fromkeys(class_, rows["plain"]) and rows["plain"]["score"] == "90"
