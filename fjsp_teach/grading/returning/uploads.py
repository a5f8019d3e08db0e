"""DIR/upload/: the grades file and the zip of feedback for one assignment."""

import io
import re
import zipfile
from collections import defaultdict

from fjsp_teach.grading.marks.folder import Folder, write
from fjsp_teach.grading.marks.identity import folder_name
from fjsp_teach.grading.marks.register import Register
from fjsp_teach.grading.names import some
from fjsp_teach.grading.returning import grade_sheets
from fjsp_teach.grading.returning.grade_sheets import Recipient
from fjsp_teach.grading.returning.rows import Row, number
from fjsp_teach.grading.returning.sheets import csv_bytes
from fjsp_teach.grading.roster import column
from fjsp_teach.grading.roster.matching import looks_like_group
from fjsp_teach.grading.roster.people import key


def write_uploads(folder: Folder, name: str, rows: list[Row], register: Register) -> list[str]:
    """Returns what the lecturer should know before uploading."""
    roster, terms = register.roster, register.terms
    lms = roster.lms if roster and roster.lms != "plain" else terms.layout
    fills = roster is not None and (roster.lms == lms or lms == "brightspace")
    anonymous = any(row.record.from_whom.is_anonymous for row in rows)
    ready = [row for row in rows if row.score is not None and not row.waiting]

    left_out: dict[str, list[str]] = defaultdict(list)
    recipients = [
        each for row in ready for each in _recipients(row, lms, fills, register, left_out)
    ]
    recipients = _without_doubles(recipients, left_out)
    if roster and fills and not anonymous:
        recipients = _without_excused(recipients, register, left_out)
        table = grade_sheets.filled(roster, terms.column, register.out_of, recipients)
    else:
        table = grade_sheets.made("plain" if anonymous else lms, terms.column or name, recipients)
    write(folder.root / "upload" / f"{name}-grades.csv", csv_bytes(table))

    by_student = lms not in ("canvas", "moodle") or (lms, terms.layout) == ("canvas", "plain")
    pages, taken = {}, dict[str, str]()
    for each in recipients:
        entry = _entry(each, "plain" if by_student else lms, name, taken)
        if entry:
            pages[entry] = (folder.root / each.row.page).read_bytes()
        else:
            left_out["Feedback to send by hand, as it did not come from Canvas"].append(
                each.row.page
            )
    write(folder.root / "upload" / f"{name}-feedback.zip", _zipped(pages))

    remarks = [
        f"upload/{name}-grades.csv has {len(recipients)} marks, and the zip {len(pages)} pages."
    ]
    remarks += _counts(rows, ready, register)
    remarks += [f"{why}: {some(who, 20)}." for why, who in left_out.items()]
    return remarks + _advice(lms, fills, anonymous, by_student, rows, register)


def _recipients(
    row: Row, lms: str, fills: bool, register: Register, left_out: dict[str, list[str]]
) -> list[Recipient]:
    sender = row.record.from_whom
    is_group = sender in register.matches.groups
    if sender.is_anonymous or (lms in ("plain", "brightspace") and not fills):
        return [Recipient(row, sender.id, sender.name, None)]
    if row.people and (fills or is_group):
        ids = [person.id for person in row.people]
        has_lms_ids = fills or (all(ids) and (lms == "blackboard" or all(map(str.isdecimal, ids))))
        if lms == "canvas" and not fills:  # the roster's ids are Canvas's if the sender's is one
            has_lms_ids = key(sender.id) in map(key, ids)
        if has_lms_ids:
            return [Recipient(row, person.id, person.name, person) for person in row.people]
    elif register.roster and not row.people:
        return []  # `_counts` lists them
    elif sender.lms == lms and sender.id and not (lms == "moodle" and looks_like_group(sender)):
        person = row.people[0] if row.people else None
        return [Recipient(row, sender.id, (person and person.name) or sender.name, person)]
    why = f"Left out until --roster has {lms.title()}'s own list, with their ids"
    left_out[why].append(row.student)
    return []


def _without_doubles(
    recipients: list[Recipient], left_out: dict[str, list[str]]
) -> list[Recipient]:
    claims = defaultdict(list)
    for each in recipients:
        claims[each.person or each.row.student].append(each)
    for first, *others in claims.values():
        if others:
            both = " and ".join(each.row.student for each in (first, *others))
            why = "Left out, with several hand-ins; delete the records of those that do not count"
            left_out[why].append(f"{first.name or first.id} ({both})")
    return [each[0] for each in claims.values() if len(each) == 1]


def _without_excused(
    recipients: list[Recipient], register: Register, left_out: dict[str, list[str]]
) -> list[Recipient]:
    roster, kept = register.roster, []
    assert roster
    place = column.place(roster, register.terms.column)
    for each in recipients:
        if each.person and roster.cell(each.person.row, place).upper() == "EX":
            left_out["Left out, as the roster excuses them"].append(each.person.label)
        else:
            kept.append(each)
    return kept


def _entry(each: Recipient, lms: str, name: str, taken: dict[str, str]) -> str:
    """The page's name in the zip. Empty if Canvas could not match it."""
    record, file = each.row.record, f"feedback-{name.replace('_', '-')}.html"
    sender = record.from_whom
    if lms == "canvas":
        # Canvas takes the first two numbers for the ids, so the name may hold none.
        letters = re.sub(r"[\W\d_]|^anon$", "", sender.name)[:40] or "student"
        who = sender.id if sender.is_anonymous else f"{letters}_{sender.id}"
        return f"{who}_{record.attachment}_{file}" if record.attachment else ""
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


def _counts(rows: list[Row], ready: list[Row], register: Register) -> list[str]:
    counts = {
        "Held back, pending a mark by hand": sum(row.waiting for row in rows),
        "Left out, with no score": sum(row.score is None for row in rows),
        "Included, though flagged for review": sum(row.status == "review" for row in ready),
        "Charged for lateness": sum(row.penalty > 0 for row in rows),
        "Not charged, as the time of hand-in is unknown": sum(row.time_unknown for row in rows),
    }
    remarks = [f"{what}: {count}." for what, count in counts.items() if count]
    strays = [row for row in rows if not row.people and not row.record.from_whom.is_anonymous]
    if register.roster and strays:
        names = some((row.student for row in strays), len(strays))
        remarks.append(f"Not on the roster, so left out: {names}.")
    return remarks


def _advice(
    lms: str, fills: bool, anonymous: bool, by_student: bool, rows: list[Row], register: Register
) -> list[str]:
    most, matches, advice = rows[0].max_score, register.matches, []
    senders = [row.record.from_whom for row in rows if row.page]
    if anonymous:
        advice.append(
            "Canvas imports no anonymous grades, and no roster can match them: type the marks into "
            "SpeedGrader, or post grades, download again and grade again. Your marks carry over."
        )
    elif lms == "brightspace" and not fills:
        advice.append("Brightspace can import the marks only if its own export is the --roster.")
    elif lms != "plain" and not fills:
        advice.append(f"The marks are out of {number(most)}: check that {lms.title()}'s are too.")
    if fills and register.out_of and register.out_of != most:
        advice.append(f"Scaled from {number(most)} to the roster's {number(register.out_of)}.")
    if matches.renamed:
        names = some(sender.student for sender in matches.renamed)
        advice.append(f"Matched by id, but called otherwise on the roster: {names}.")
    if lms == "canvas" and any(looks_like_group(s) and s not in matches.groups for s in senders):
        advice.append("Canvas names one member of each group. Give --groups to mark them all.")
    if lms in ("blackboard", "brightspace"):
        advice.append(
            f"{lms.title()}'s rules for importing grades are unconfirmed: check its preview."
        )
    if by_student:
        why = (
            ""
            if lms == "plain"
            else f"No bulk upload of this feedback to {lms.title()} is confirmed. "
        )
        advice.append(f"{why}The pages in the zip are named by student.")
    return advice
