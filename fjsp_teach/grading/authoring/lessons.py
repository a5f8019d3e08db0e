"""Which lesson teaches each task or part, from the lessons.csv beside a master."""

import csv
import re
from pathlib import Path

from fjsp_teach import layout, paths
from fjsp_teach.errors import InputError


def lessons_of(course: Path, name: str) -> list[list[str]]:
    """Rows of task, part, lesson and its address. A master without the file uses the kit's."""
    files = [root / "solutions" / name / "lessons.csv" for root in (course, paths.COURSE)]
    path = next((path for path in files if path.is_file()), None)
    if path is None:
        return []
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file, restval=""))
        return [
            [row["task"], row["part"], row["lesson"], _address(course, row["lesson"])]
            for row in rows
        ]
    except (KeyError, UnicodeError, csv.Error) as error:
        raise InputError(f"{path} must be UTF-8, with the headings task,part,lesson.") from error


def _address(course: Path, lesson: str) -> str:
    """Of "Lesson 03: Slots and gaps", as JupyterLab names a heading. Empty if there is none."""
    named = re.fullmatch(r"Lesson (\d+)(?:: (.+))?", lesson)
    notebooks = layout.lessons_for(paths.COURSE) | layout.lessons_in(course / "notebooks")
    if not named or named[1] not in notebooks:
        return ""
    heading = f"#{named[2].replace(' ', '-')}" if named[2] else ""
    return f"notebooks/{notebooks[named[1]].name}{heading}"
