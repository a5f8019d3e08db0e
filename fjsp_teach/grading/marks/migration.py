"""What a marks folder of release 0.1.0 or 0.2.0 lacks, worked out from what it has."""

from contextlib import suppress

from nbgrader.api import Gradebook

from fjsp_teach.errors import InputError
from fjsp_teach.grading.marks import digests, terms
from fjsp_teach.grading.marks.folder import Folder, Record
from fjsp_teach.grading.marks.register import Register, registers_of
from fjsp_teach.grading.returning import history, moodle_comments
from fjsp_teach.grading.returning.recipients import Recipients
from fjsp_teach.grading.returning.rows import rows_of
from fjsp_teach.grading.roster.people import read_roster


def records_of(folder: Folder) -> list[Record]:
    """The folder's records, each with its attempt filled in. Nothing is written."""
    records = folder.records()
    _fill_in_attempts(folder, records)
    return records


def _fill_in_attempts(folder: Folder, records: list[Record]) -> list[Record]:
    """Returns the records that needed it."""
    old = [record for record in records if not record.attempt.work]
    registers = registers_of(folder, records) if old else {}
    for record in old:
        path, attempt = folder.file("submitted", record), record.attempt
        was_run = not record.status and path.exists()
        attempt.work = digests.digest(path.read_bytes() if was_run else b"")
        attempt.listed = registers[record.assignment].listed(record)
        if record.from_whom.lms == "moodle":
            attempt.first_listed = attempt.listed
    return old


def migrate(folder: Folder, book: Gradebook) -> None:
    """Store those attempts, and note what the last reports said. The caller has the folder."""
    records = folder.records()
    for record in _fill_in_attempts(folder, records):
        folder.save(record)
    for name, register in registers_of(folder, records).items():
        if not history.path_of(folder, name).exists():
            rows = rows_of(folder, book, register)
            out_of = Recipients(rows, register).out_of or max(row.max_score for row in rows)
            past = history.History(history.standings(rows), out_of, _sent(folder, name, register))
            for row in rows:
                for person in row.people:
                    past.note_comments(person.id, moodle_comments.of(row))
            terms.save(folder, name, register.terms)  # release 0.1.0 stored none
            history.save(folder, name, past)


def _sent(folder: Folder, name: str, register: Register) -> dict[str, list[str]]:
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
