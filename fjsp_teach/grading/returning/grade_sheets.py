"""The grades file, in the form that each LMS takes back. docs/lms.md has their rules."""

from fjsp_teach.grading.intake.layouts import blackboard
from fjsp_teach.grading.names import squeezed
from fjsp_teach.grading.returning import moodle_comments
from fjsp_teach.grading.returning.history import History
from fjsp_teach.grading.returning.recipients import Recipient
from fjsp_teach.grading.returning.rows import Row, number
from fjsp_teach.grading.roster import column
from fjsp_teach.grading.roster.people import Person, Roster, key
from fjsp_teach.grading.roster.table import Table


def filled(
    roster: Roster, heading: str, out_of: float | None, recipients: list[Recipient], past: History
) -> Table:
    """Only who each student is, and this assignment's mark. Any other cell could erase a mark."""
    by_person = {each.person: each.row for each in recipients if each.person}
    rows = {person: by_person[person] for person in roster.people if person in by_person}
    if roster.lms == "canvas":
        return _for_canvas(roster, heading, out_of, rows)
    if roster.lms == "brightspace" and heading not in roster.header:
        heading += " Points Grade"

    ids = roster.headings.ids[:1] if roster.lms == "moodle" else roster.headings.ids
    columns = {
        at: [roster.header[at], *(roster.cell(person.row, at) for person in rows)]
        for at in sorted({*ids, *roster.headings.names})
    }
    if roster.lms == "blackboard":
        columns[ids[0]][1:] = map(_with_zeros, columns[ids[0]][1:], rows.values())
    added = [[heading, *(number(row.scaled(out_of)) for row in rows.values())]]
    if roster.lms == "brightspace":
        added.append(["End-of-Line Indicator", *["#"] * len(rows)])
    if roster.lms == "moodle":
        added += _moodles_columns(roster, rows, past)
    return [list(line) for line in zip(*columns.values(), *added, strict=True)]


def _with_zeros(username: str, row: Row) -> str:
    """A spreadsheet drops the zeros at the start of a username, and the download has them."""
    sender = row.record.from_whom
    is_same = sender.lms == "blackboard" and sender.id.lstrip("0") == username
    return sender.id if is_same else username


def _moodles_columns(roster: Roster, rows: dict[Person, Row], past: History) -> list[list[str]]:
    modified = [roster.cell(roster.top, "modified")]
    comments = [roster.cell(roster.top, "comment")]
    for person, row in rows.items():
        modified.append(roster.cell(person.row, "modified"))
        present, sent = roster.cell(person.row, "comment"), past.comments.get(person.id, [])
        comments.append(moodle_comments.merged(present, sent, moodle_comments.of(row)))
    return [modified, comments] if "comment" in roster.headings.columns else [modified]


def _for_canvas(
    roster: Roster, heading: str, out_of: float | None, rows: dict[Person, Row]
) -> Table:
    """In the order that its importer needs, whatever the order of the roster's columns."""
    section = [squeezed(title) for title in roster.header].index("section")
    table = [["Student", "ID", "Section", heading]]
    if roster.points_row is not None:
        place = column.place(roster, heading)
        most = max((row.max_score for row in rows.values()), default=None)
        points = number(most) if place is None else roster.cell(roster.points_row, place)
        table.append(["    Points Possible", "", "", points])
    for person, row in rows.items():
        mark = number(row.scaled(out_of))
        table.append([person.name, key(person.id), roster.cell(person.row, section), mark])
    return table


def made(lms: str, title: str, recipients: list[Recipient]) -> Table:
    """The smallest sheet that needs no roster."""
    marks = [(each.id, each.name, number(each.row.score)) for each in recipients]
    if lms == "canvas":
        lines = ([name, i, "", mark] for i, name, mark in marks)
        return [["Student", "ID", "Section", title], *lines]
    if lms == "moodle":  # with no column of comments, since a blank one would erase Moodle's
        lines = ([f"Participant {i}", name, mark, "-"] for i, name, mark in marks)
        return [["Identifier", "Full name", "Grade", "Last modified (grade)"], *lines]
    if lms == "blackboard" and recipients:
        row = recipients[0].row
        if title == row.assignment:  # no --column was given
            title = blackboard.title(row.record.from_whom) or title
        heading = f"{title} [Total Pts: {number(row.max_score)} Score]"
        return [["Username", heading], *([i, mark] for i, _, mark in marks)]
    rows = [each.row for each in recipients]
    lines = ([row.student, number(row.score), number(row.max_score)] for row in rows)
    return [["student", "score", "max_score"], *lines]
