"""Which lesson teaches each task or part, from the course's solutions/lessons.csv."""

import csv
from pathlib import Path

from fjsp_teach import paths
from fjsp_teach.errors import InputError


def lessons_of(course: Path, name: str) -> list[list[str]]:
    """Rows of task, part and lesson. A copy of the course without the file uses the kit's."""
    for root in (course, paths.COURSE):
        path = root / "solutions" / "lessons.csv"
        if path.is_file():
            try:
                with path.open(encoding="utf-8-sig", newline="") as file:
                    rows = [
                        row for row in csv.DictReader(file, restval="") if row["assignment"] == name
                    ]
                return [[row["task"], row["part"], row["lesson"]] for row in rows]
            except (KeyError, UnicodeError, csv.Error) as error:
                raise InputError(
                    f"{path} must be UTF-8, with the headings assignment,task,part,lesson."
                ) from error
    return []
