"""What a student does in Colab, and what must come of it."""

import json
import subprocess
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_notebook

from fjsp_teach.course.workspace import first_lesson
from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring.bundle import write_bundle
from fjsp_teach.grading.authoring.masters import master_path, notebooks_in, read_master
from fjsp_teach.paths import COURSE
from tools.address import IN_A_CELL
from tools.colab.mock.output import WIDGET
from tools.colab.runtime import Runtime
from tools.colab.saving import as_colab_saves

ASSIGNMENTS = notebooks_in(COURSE / "assignments")
CHECK = "from fjsp_teach import colab; colab.check()"


def opened(path: Path, kit_zip: str = "") -> NotebookNode:
    """The notebook with this address in its set-up cell, whatever the repository's own is."""
    return nbformat.reads(IN_A_CELL.sub(kit_zip.encode(), path.read_bytes()).decode(), 4)


def set_up_cell(kit_zip: str = "") -> NotebookNode:
    return opened(COURSE / first_lesson(COURSE), kit_zip).cells[1]


def run(runtime: Runtime, *code: NotebookNode, show_log: bool = True) -> list[NotebookNode]:
    """Run cells in a new kernel, and return their outputs."""
    notebook = new_notebook(cells=list(code))
    place = {"metadata": {"path": runtime.work}}
    client = NotebookClient(notebook, kernel_name="python3", timeout=900, resources=place)
    client.execute(stderr=None if show_log else subprocess.DEVNULL)
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def printed(outputs: list[NotebookNode]) -> str:
    return "".join(output.get("text", "") for output in outputs)


def uploads_the_bundle(runtime: Runtime) -> None:
    """Then the first lesson runs in the same kernel, with none of Colab's packages replaced."""
    before = runtime.packages()
    write_bundle(COURSE, list(ASSIGNMENTS), runtime.page / "upload")
    outputs = run(runtime, *opened(COURSE / first_lesson(COURSE)).cells)
    after = runtime.packages()
    assert before <= after, f"replaced: {before - after}"
    added = sorted(package.partition("==")[0] for package in after - before)
    assert added == ["fjsp-teach", "ortools"], added
    widgets = [output for output in outputs if WIDGET in output.get("data", {})]
    panels = [each for each in widgets if "run this cell" in each.data["text/plain"].lower()]
    assert panels and all("colab" in panel.metadata.get(WIDGET, {}) for panel in panels)
    assert list(runtime.work.iterdir()) == []


def uploads_the_wrong_file(runtime: Runtime) -> None:
    (runtime.page / "upload").write_text("my essay")
    try:
        run(runtime, set_up_cell(), show_log=False)
    except CellExecutionError as error:
        assert "Is it the kit's zip?" in error.evalue, error
    else:
        raise AssertionError("The set-up cell took a file that is no zip.")


def downloads_the_repository(runtime: Runtime) -> None:
    """GitHub's zip holds the solutions, and none of them may stay behind."""
    runtime.forget_the_kit()
    names = subprocess.check_output(["git", "ls-files", "-zco", "--exclude-standard"], cwd=COURSE)
    with zipfile.ZipFile(runtime.page / "main.zip", "w") as archive:
        for name in names.decode().split("\0"):
            if (COURSE / name).is_file():
                archive.write(COURSE / name, f"fjsp-teach-main/{name}")
    handler = partial(SimpleHTTPRequestHandler, directory=runtime.page)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        said = printed(run(runtime, set_up_cell(f"http://127.0.0.1:{server.server_port}/main.zip")))
        server.shutdown()
    assert "is ready" in said and "Choose" not in said, said
    left = [p for p in runtime.folder.rglob("a?-*.ipynb") if b"BEGIN SOLUTION" in p.read_bytes()]
    assert left == [] and list(runtime.work.iterdir()) == [], left


def checks(runtime: Runtime, name: str, *, run_all: bool) -> None:
    """Each task has its right answer, the written question has none, and an added cell fails."""
    notebook, master = opened(ASSIGNMENTS[name]), read_master(master_path(COURSE, name))
    solved = {cell.id: cell.source for cell in master.cells}
    answers = [cell for cell in notebook.cells if cells.kind(cell) == "answer"]
    for cell in answers:
        cell.source = solved[cell.id]
    notebook.cells.append(new_code_cell(CHECK))
    to_run = list(notebook.cells) if run_all else [notebook.cells[1], notebook.cells[-1]]
    notebook.cells.insert(2, new_code_cell("def slip():\n    return 1 / 0\n\nslip()"))
    (runtime.page / "open.ipynb").write_text(json.dumps(as_colab_saves(notebook)))
    said = printed(run(runtime, *to_run))
    verdicts = said[said.index(f"Checking this notebook as {name}, edition 2.") :]
    assert f"{len(answers)} of {len(answers)} visible tests passed" in verdicts, said
    assert "line 2, in slip: return 1 / 0" in verdicts and "\nto do " in verdicts, said
    assert "\ndamaged " not in verdicts and "\nproblem " not in verdicts, said
