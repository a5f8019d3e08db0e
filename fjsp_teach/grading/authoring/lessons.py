"""Which lesson teaches each task or part, from the course's solutions/lessons.csv."""

import csv
import re
from pathlib import Path

from fjsp_teach import paths
from fjsp_teach.errors import InputError


def lessons_of(course: Path, name: str) -> list[list[str]]:
    """Rows of task, part, lesson and its address. A course without the file uses the kit's."""
    for root in (course, paths.COURSE):
        path = root / "solutions" / "lessons.csv"
        if path.is_file():
            try:
                with path.open(encoding="utf-8-sig", newline="") as file:
                    rows = [
                        row for row in csv.DictReader(file, restval="") if row["assignment"] == name
                    ]
                return [
                    [row["task"], row["part"], row["lesson"], _address(course, row["lesson"])]
                    for row in rows
                ]
            except (KeyError, UnicodeError, csv.Error) as error:
                raise InputError(
                    f"{path} must be UTF-8, with the headings assignment,task,part,lesson."
                ) from error
    return []


def _address(course: Path, lesson: str) -> str:
    """Of "Lesson 03: Slots and gaps", as JupyterLab names a heading. Empty if there is none."""
    named = re.fullmatch(r"Lesson (\d+)(?:: (.+))?", lesson)
    if not named:
        return ""
    for root in (course, paths.COURSE):
        found = list(root.glob(f"notebooks/{named[1]}-*.ipynb"))
        if found:
            original = min(found, key=lambda path: len(path.name))  # a copy's name is longer
            heading = f"#{named[2].replace(' ', '-')}" if named[2] else ""
            return f"notebooks/{original.name}{heading}"
    return ""
