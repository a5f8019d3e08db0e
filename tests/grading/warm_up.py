"""Handed-in versions of the small master in course/, as plain JSON that tests can damage."""

import contextlib
import copy
import csv
import io
import json
import shutil
import zipfile
from functools import cache
from pathlib import Path

from nbgrader.api import Gradebook

from fjsp_teach import paths
from fjsp_teach.grading.authoring.masters import read_master
from fjsp_teach.grading.authoring.release import release, student_version
from fjsp_teach.grading.plain_nbgrader.config import COURSE_ID

NAME = "warm-up"
SAMPLE = Path(__file__).parent / "course"
MASTER = SAMPLE / "solutions" / NAME / f"{NAME}.ipynb"
RIGHT = {
    "longest": "def longest(times):\n    return sorted([0, *times])[-1]",
    "load": "def load(times):\n    return sum(times)",
    "badge": "def badge(student):\n    return student.upper()",
}


def make_course(folder):
    shutil.copytree(SAMPLE, folder)
    shutil.copy(paths.COURSE / "nbgrader_config.py", folder)
    release(folder, NAME)
    return folder


def edit_master(course, old, new):
    """Replace text in the master's JSON."""
    path = course / "solutions" / NAME / f"{NAME}.ipynb"
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def other_assignment():
    """The warm-up's master with every name changed."""
    text = MASTER.read_text(encoding="utf-8").replace("TIMES", "SPANS").replace("## ", "## Part ")
    for name in RIGHT:
        text = text.replace(f"{name}(", f"{name}_of(")
    return text.replace("Warm-up", "Other").encode()


@cache
def _released():
    return json.dumps(student_version(read_master(MASTER)))


class Work:
    """The released notebook. Each method changes it and returns it."""

    def __init__(self, released=None):
        self.json = json.loads(released or _released())
        self.cells = self.json["cells"]

    def index(self, cell_id):
        return [cell.get("id") for cell in self.cells].index(cell_id)

    def __getitem__(self, cell_id):
        return self.cells[self.index(cell_id)]

    def write(self, cell_id, source):
        return self.change(cell_id, source=source)

    def change(self, cell_id, **fields):
        self[cell_id].update(fields)
        return self

    def add(self, source, before=None, cell_type="code"):
        cell = {"cell_type": cell_type, "source": source, "metadata": {}}
        cell["id"] = f"new-{len(self.cells)}"
        if cell_type == "code":
            cell |= {"outputs": [], "execution_count": None}
        self.cells.insert(self.index(before) if before else len(self.cells), cell)
        return self

    def duplicate(self, cell_id, source=None):
        twin = copy.deepcopy(self[cell_id]) | {"id": f"twin-{len(self.cells)}"}
        self.cells.insert(self.index(cell_id) + 1, twin | {"source": source or twin["source"]})
        return self

    def delete(self, *ids):
        self.cells[:] = [cell for cell in self.cells if cell["id"] not in ids]
        return self

    def move(self, cell_id, before):
        cell = self.cells.pop(self.index(cell_id))
        self.cells.insert(self.index(before), cell)
        return self

    def each(self, change):
        for cell in self.cells:
            change(cell)
        return self

    def stripped(self):
        self.json["metadata"] = {}
        return self.each(lambda cell: (cell.update(metadata={}), cell.pop("id")))

    def __bytes__(self):
        return json.dumps(self.json, ensure_ascii=False).encode()


def solved(**answers):
    work = Work()
    for cell_id, source in (RIGHT | answers).items():
        work.write(cell_id, source)
    return work


def second_edition(course):
    """Make the course ask for `total` where it asked for `load`. Returns a right answer."""
    edit_master(course, "load(", "total(")
    edit_master(course, '"load', '"total')
    edit_master(course, '"kernelspec"', '"fjsp_teach": {"edition": 2}, "kernelspec"')
    work = Work(release(course, NAME).read_bytes())
    for cell_id, source in RIGHT.items():
        work.write(cell_id.replace("load", "total"), source.replace("load(", "total("))
    return work


def hand_in(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(bytes(content))
    return folder


def linked(path, target):
    """Whether a link could be made. Windows needs a privilege, and Wine quietly makes none."""
    with contextlib.suppress(OSError):
        path.symlink_to(target)
    return path.is_symlink()


def zipped(files, date=None):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name, date.timetuple()[:6]) if date else name
            archive.writestr(entry, bytes(data))
    return content.getvalue()


def mark(out, student, points, name=NAME, cell="why", comment="Say <why>."):
    """As the formgrader does."""
    with Gradebook(f"sqlite:///{out / 'gradebook.db'}", COURSE_ID) as book:
        entry = book.find_grade(cell, name, name, student)
        entry.manual_score, entry.needs_manual_grade = points, False
        if comment is not None:
            book.find_comment(cell, name, name, student).manual_comment = comment
        book.db.commit()


def marks_in(out):
    return {
        r["student"]: (r["score"], r["status"], r["note"]) for r in read_csv(out / "grades.csv")
    }


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
