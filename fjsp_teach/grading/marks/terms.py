"""What `grade` has been told about an assignment. It holds until the lecturer changes it."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from fjsp_teach.errors import InputError
from fjsp_teach.grading.marks.folder import Folder, read_versioned, write
from fjsp_teach.grading.roster.table import Table

FORMAT = 2


@dataclass
class Terms:
    layout: str = "plain"
    show_hidden: bool = False  # only until the next `grade`
    roster: Table = field(default_factory=list)
    groups: Table = field(default_factory=list)
    column: str = ""
    due: str = ""
    late_penalty: str = ""
    extensions: list[str] = field(default_factory=list)  # each is STUDENT=TIME
    cpu_seconds: float | None = None
    megabytes: float | None = None
    lessons: Table = field(default_factory=list)  # task, part, lesson, and its address
    lab_url: str = ""
    chosen: dict[str, str] = field(default_factory=dict)  # which of a student's hand-ins counts


def path_of(folder: Folder, assignment: str) -> Path:
    return folder.root / "records" / f"{assignment}.json"


def load(folder: Folder, assignment: str) -> Terms:
    path = path_of(folder, assignment)
    if not path.is_file():
        return Terms()
    try:
        stored = read_versioned(path, FORMAT)
        del stored["format"]
        return Terms(**stored)
    except (ValueError, TypeError, KeyError) as error:
        raise InputError(
            f"Cannot read {path}: {error}. Delete it, and grade again with all your options."
        ) from error


def save(folder: Folder, assignment: str, terms: Terms) -> None:
    write(path_of(folder, assignment), json.dumps({"format": FORMAT, **asdict(terms)}))
