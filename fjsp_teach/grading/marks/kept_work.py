"""A graded hand-in as the marks folder keeps it, so that a corrected master can grade it again."""

import io
import zipfile
from datetime import datetime
from functools import partial
from pathlib import Path

from nbformat import NotebookNode

from fjsp_teach.errors import InputError
from fjsp_teach.grading import cells
from fjsp_teach.grading.intake.archives import File
from fjsp_teach.grading.intake.companions import Companions
from fjsp_teach.grading.intake.reading import read_pieces
from fjsp_teach.grading.intake.submissions import Choice
from fjsp_teach.grading.marks.folder import Folder, Record, read_stored, write


def save(folder: Folder, record: Record, choice: Choice) -> None:
    write(folder.file("submitted", record), choice.content)
    if not choice.companions.files:
        _beside(folder, record).unlink(missing_ok=True)
        return
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.comment = "/".join(choice.companions.place).encode()  # the notebook's folder
        for file in choice.companions.files:
            archive.writestr("/".join(file.parts), file.read())
    write(_beside(folder, record), content.getvalue())


def load(folder: Folder, record: Record) -> Choice:
    companions, path = Companions(), _beside(folder, record)
    if path.exists():
        with zipfile.ZipFile(path) as archive:
            companions.place = tuple(filter(None, archive.comment.decode().split("/")))
            for name in archive.namelist():
                opener = partial(io.BytesIO, archive.read(name))
                companions.files.append(File(tuple(name.split("/")), datetime.min, opener))
    content = folder.file("submitted", record).read_bytes()
    pieces, _ = read_pieces(content)
    return Choice(content, pieces, companions=companions)


def was_run_with(master: NotebookNode, folder: Folder, record: Record) -> bool:
    """Whether the stored result is whole, and comes from this master's code and points."""
    try:
        graded = read_stored(folder.file("autograded", record))
    except InputError:
        return False
    return _terms(graded) == _terms(master)


def _terms(notebook: NotebookNode) -> list[tuple[str, float, str]]:
    found = []
    for cell in notebook.cells:
        if cells.kind(cell) in ("answer", "written"):
            found.append((cell.id, cells.points(cell), ""))
        elif cells.kind(cell) != "free" and cell.cell_type == "code":
            found.append((cell.id, cells.points(cell), cell.source))
    return found


def _beside(folder: Folder, record: Record) -> Path:
    return folder.record_file(record).with_suffix(".zip")
