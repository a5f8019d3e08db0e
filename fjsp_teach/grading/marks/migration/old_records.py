"""Reading a record of an older format as one of today's. Nothing is written here."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from fjsp_teach.errors import InputError
from fjsp_teach.grading.authoring.masters import read_master
from fjsp_teach.grading.authoring.release import student_version
from fjsp_teach.grading.intake.assembly import assemble
from fjsp_teach.grading.intake.matching import Template
from fjsp_teach.grading.intake.reading import read_pieces
from fjsp_teach.grading.marks import digests
from fjsp_teach.grading.marks.folder import FORMAT, Folder, Record, in_order, stored_record
from fjsp_teach.grading.marks.register import registers_of


def is_old(path: Path) -> bool:
    with stored_record(path) as stored:
        return bool(stored["format"] < FORMAT)


def read_all(folder: Folder) -> list[Record]:
    records = in_order(_read(folder, path) for path in folder.record_files())
    if undated := [record for record in records if not record.attempt.work]:
        registers = registers_of(folder, records)
        for record in undated:
            _fill_in_attempt(folder, record, registers[record.assignment].listed(record))
    return records


def _read(folder: Folder, path: Path) -> Record:
    with stored_record(path) as stored:
        # Format 1 digested only a written answer's own cell, and not the cells added around it.
        has_brief_digests = stored.pop("brief_digests", stored["format"] == 1)
        if stored["format"] < 3:
            stored.setdefault("exposed", "release 0.1.0 had none")
            stored["attempt"] = _take_attempt(stored)
        record = Record.of(stored)
    if has_brief_digests and record.answers:
        with suppress(OSError, InputError):  # then its marked answers are shown once more
            record.answers = _answers(folder, record)
    return record


def _take_attempt(stored: dict[str, Any]) -> dict[str, Any]:
    """Before format 3, these facts were fields of the record, and lateness was a note."""
    time, replaced = stored.pop("handed_in", ""), stored.pop("overrides", "")
    is_late = "late" in stored["notes"]
    if is_late:
        stored["notes"].remove("late")
    return {
        "attachment": stored.pop("attachment", 0),
        "time": time,
        "latest": time,
        "late": is_late,
        "emailed": bool(replaced),
        "superseded": [replaced] if replaced else [],
    }


def _answers(folder: Folder, record: Record) -> dict[str, str]:
    master = read_master(folder.master(record.book))
    pieces, _ = read_pieces(folder.file("submitted", record).read_bytes())
    notebook, _ = assemble(pieces, Template(student_version(master)), master)
    return digests.of_answers(notebook)


def _fill_in_attempt(folder: Folder, record: Record, listed: str) -> None:
    """The files beside the notebook were not kept, so `work` is the notebook's digest alone."""
    path = folder.file("submitted", record)
    was_run = not record.status and path.exists()
    record.attempt.work = digests.digest(path.read_bytes() if was_run else b"")
    record.attempt.listed = listed
    if record.from_whom.lms == "moodle":
        record.attempt.first_listed = listed
