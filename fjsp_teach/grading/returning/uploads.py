"""DIR/upload/: the grades file and the zip of feedback for one assignment."""

import io
import re
import zipfile

from fjsp_teach.grading.marks.folder import Folder, write
from fjsp_teach.grading.marks.identity import folder_name
from fjsp_teach.grading.returning import grade_sheets, remarks
from fjsp_teach.grading.returning.history import History
from fjsp_teach.grading.returning.recipients import Recipient, Recipients
from fjsp_teach.grading.returning.rows import Row
from fjsp_teach.spreadsheets import csv_bytes


def write_uploads(
    folder: Folder, name: str, rows: list[Row], to: Recipients, past: History
) -> list[str]:
    """Returns what the lecturer should know before uploading."""
    register = to.register
    heading = register.terms.column or name
    if register.roster and to.fills:
        table = grade_sheets.filled(register.roster, heading, to.out_of, to.all, past)
    else:
        table = grade_sheets.made("plain" if register.anonymous else to.lms, heading, to.all)
    write(folder.root / "upload" / f"{name}-grades.csv", csv_bytes(table))

    pages = {}
    taken: dict[str, str] = {}
    for each in to.all:
        if entry := _entry(each, to.lms if to.takes_zip else "plain", name, taken):
            pages[entry] = (folder.root / each.row.page).read_bytes()
        else:
            to.left_out["Send by hand, as the work is not in Canvas"].append(each.row.page)
    write(folder.root / "upload" / f"{name}-feedback.zip", _zipped(pages))

    where = f", in the column {heading!r}" if to.fills else ""
    written = [
        f"upload/{name}-grades.csv holds {_counted(len(to.all), 'mark')}{where}.",
        f"upload/{name}-feedback.zip holds {_counted(len(pages), 'page')}.",
    ]
    return [*written, *remarks.on_students(rows, to), *remarks.on_the_lms(rows, to)]


def _counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def _entry(each: Recipient, lms: str, name: str, taken: dict[str, str]) -> str:
    """The page's name in the zip. Empty if Canvas could not match it."""
    record, file = each.row.record, f"feedback-{name.replace('_', '-')}.html"
    sender = record.from_whom
    if lms == "canvas":
        # Canvas takes the first two numbers for the ids, so the name may hold none.
        letters = re.sub(r"[\W\d_]|^anon$", "", sender.name)[:40] or "student"
        who = sender.id if sender.is_anonymous else f"{letters}_{sender.id}"
        attachment = record.attempt.attachment
        return f"{who}_{attachment}_{file}" if attachment else ""
    if lms == "moodle":
        letters = " ".join(re.findall(r"[^\W_]+", each.name))[:40] or "Participant"
        return f"{letters}_{each.id}_assignsubmission_file/{file}"
    student = each.row.name
    if each.person and len(each.row.people) > 1:
        student = f"{each.name} {each.id}".strip()
    elif sender.lms == "brightspace":
        student = f"{sender.prefix} - {sender.name}"
    return f"{folder_name(student, taken)} - {file}"


def _zipped(pages: dict[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, page in pages.items():
            entry = zipfile.ZipInfo(name)  # dated 1980, so the same pages give the same zip
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, page, zipfile.ZIP_DEFLATED)
    return content.getvalue()
