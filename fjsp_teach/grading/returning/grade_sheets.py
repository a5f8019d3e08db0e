"""The grades file, in the form that each LMS takes back. docs/lms.md has their rules."""

from fjsp_teach.grading.intake.layouts import blackboard
from fjsp_teach.grading.names import squeezed
from fjsp_teach.grading.returning import moodle_comments
from fjsp_teach.grading.returning.history import History
from fjsp_teach.grading.returning.recipients import Recipient
from fjsp_teach.grading.returning.rows import number
from fjsp_teach.grading.roster import column
from fjsp_teach.grading.roster.people import Person, Roster, key
from fjsp_teach.grading.roster.table import Table


def filled(
    roster: Roster, heading: str, out_of: float | None, recipients: list[Recipient], past: History
) -> Table:
    """Only who each student is, and this assignment's mark. Any other cell could erase a mark."""
    by_person = {each.person: each.row for each in recipients if each.person}
    rows = [(person, by_person[person]) for person in roster.people if person in by_person]
    if roster.lms == "canvas":
        most = rows[0][1].max_score if rows else None
        return _for_canvas(roster, heading, most, [(p, row.scaled(out_of)) for p, row in rows])

    columns, ids = roster.headings.columns, roster.headings.ids
    names = [columns[meaning] for meaning in ("name", "first", "last") if meaning in columns]
    who = sorted({*(ids[:1] if roster.lms == "moodle" else ids), *names})
    if roster.lms == "brightspace" and column.place(roster, heading) is None:
        heading += " Points Grade"
    table = [[roster.header[at] for at in who] + [heading]]
    for person, row in rows:
        line = [roster.cell(person.row, at) for at in who]
        sender = row.record.from_whom
        if sender.lms == roster.lms == "blackboard" and sender.id.lstrip("0") == person.id:
            line[who.index(ids[0])] = sender.id  # a spreadsheet has dropped its zeros
        table.append([*line, number(row.scaled(out_of))])

    def add(title: str, values: list[str]) -> None:
        for line, value in zip(table, [title, *values], strict=True):
            line.append(value)

    if roster.lms == "brightspace":
        add("End-of-Line Indicator", ["#"] * len(rows))
    if roster.lms == "moodle":
        add(roster.header[columns["modified"]], [roster.cell(p.row, "modified") for p, _ in rows])
    if "comment" in columns:
        comments = []
        for person, row in rows:
            present, ours = roster.cell(person.row, "comment"), moodle_comments.of(row)
            comments.append(moodle_comments.merged(present, past.comments.get(person.id, []), ours))
        add(roster.header[columns["comment"]], comments)
    return table


def _for_canvas(
    roster: Roster, heading: str, most: float | None, marks: list[tuple[Person, float]]
) -> Table:
    """In the order that its importer needs, whatever the order of the roster's columns."""
    section = [squeezed(title) for title in roster.header].index("section")
    table = [["Student", "ID", "Section", heading]]
    if roster.points_row is not None:
        place = column.place(roster, heading)
        points = number(most) if place is None else roster.cell(roster.points_row, place)
        table.append(["    Points Possible", "", "", points])
    for person, mark in marks:
        table.append([person.name, key(person.id), roster.cell(person.row, section), number(mark)])
    return table


def made(lms: str, title: str, recipients: list[Recipient]) -> Table:
    """The smallest sheet that needs no roster."""
    marks = [(each.id, each.name, number(each.row.score)) for each in recipients]
    if lms == "canvas":
        return [
            ["Student", "ID", "Section", title],
            *([name, i, "", mark] for i, name, mark in marks),
        ]
    if lms == "moodle":  # with no column of comments, since a blank one would erase Moodle's
        lines = ([f"Participant {i}", name, mark, "-"] for i, name, mark in marks)
        return [["Identifier", "Full name", "Grade", "Last modified (grade)"], *lines]
    if lms == "blackboard" and recipients:
        row = recipients[0].row
        title = (
            title if title != row.assignment else blackboard.title(row.record.from_whom) or title
        )
        heading = f"{title} [Total Pts: {number(row.max_score)} Score]"
        return [["Username", heading], *([i, mark] for i, _, mark in marks)]
    rows = [each.row for each in recipients]
    lines = ([row.student, number(row.score), number(row.max_score)] for row in rows)
    return [["student", "score", "max_score"], *lines]
