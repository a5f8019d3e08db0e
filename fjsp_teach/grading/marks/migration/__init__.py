"""Bringing a marks folder of release 0.1.0 or 0.2.0 up to date, as it is opened.

No other part of the grader knows an older format. One step has to wait for a download, because
0.1.0 kept nothing but a name for each student: see `old_names.py`.
"""

import re
from contextlib import suppress

from nbgrader.api import Gradebook

from fjsp_teach.errors import InputError
from fjsp_teach.grading.marks import terms
from fjsp_teach.grading.marks.folder import Folder, Record, write
from fjsp_teach.grading.marks.migration.old_records import is_old
from fjsp_teach.grading.marks.register import Register, registers_of
from fjsp_teach.grading.returning import history, moodle_comments
from fjsp_teach.grading.returning.recipients import Recipients
from fjsp_teach.grading.returning.rows import rows_of
from fjsp_teach.grading.roster.people import read_roster

_OLD_IMPORT = re.compile(rb"^(\s*from\s+fjsp_teach)\.course(\.grading\s+import\s)", re.MULTILINE)


def is_due(folder: Folder) -> bool:
    return any(map(is_old, folder.record_files()))


def migrate(folder: Folder, records: list[Record], book: Gradebook) -> None:
    """Store the `records` that `old_records.read_all` gave, and what an older folder lacks.

    The records go last, so that the migration is still due after an interruption.
    """
    settings = folder.settings.read_bytes()
    if _OLD_IMPORT.search(settings):
        write(folder.settings, _OLD_IMPORT.sub(rb"\1\2", settings))
    for name, register in registers_of(folder, records).items():
        if not history.path_of(folder, name).exists():
            terms.save(folder, name, register.terms)  # release 0.1.0 stored none
            history.save(folder, name, _last_reports(folder, book, name, register))
    for record in records:
        if is_old(folder.record_file(record)):
            folder.save(record)


def _last_reports(
    folder: Folder, book: Gradebook, name: str, register: Register
) -> history.History:
    rows = rows_of(folder, book, register)
    out_of = Recipients(rows, register).out_of or max(row.max_score for row in rows)
    past = history.History(history.standings(rows), out_of, _comments_sent(folder, name, register))
    for row in rows:
        for person in row.people:
            past.note_comments(person.id, moodle_comments.of(row))
    return past


def _comments_sent(folder: Folder, name: str, register: Register) -> dict[str, list[str]]:
    """The last upload held the worksheet's own comments, followed by ours."""
    people = register.roster.people if register.roster else []
    theirs = {person.id: register.entry(person, "comment") for person in people}
    sent = {}
    with suppress(InputError):  # there may be none, or one with no students
        upload = read_roster(folder.root / "upload" / f"{name}-grades.csv", None, lambda _: None)
        for person in upload.people:
            cell, own = upload.entry(person, "comment"), theirs.get(person.id, "")
            if cell != own and cell.startswith(own):
                sent[person.id] = [cell.removeprefix(own)]
    return sent
