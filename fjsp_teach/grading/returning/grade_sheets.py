"""The grades file, in the form that each LMS takes back. docs/lms.md has their rules."""

import html
import re

from fjsp_teach.grading.intake.layouts import blackboard
from fjsp_teach.grading.returning.prose import render
from fjsp_teach.grading.returning.recipients import Recipient
from fjsp_teach.grading.returning.rows import Row, number
from fjsp_teach.grading.roster import column
from fjsp_teach.grading.roster.people import Roster
from fjsp_teach.grading.roster.table import Table
from fjsp_teach.grading.safe_text import printable


def filled(
    roster: Roster, heading: str, out_of: float | None, recipients: list[Recipient]
) -> Table:
    """The roster's own rows. A blank mark could erase one, so other students' rows are left out."""

    def cells(row: int) -> list[str]:
        return (roster.table[row] + [""] * roster.width)[: roster.width]

    place = column.place(roster, heading)
    is_new = place is None
    if place is None:
        place = roster.width - (roster.lms == "brightspace")  # its last column ends the line
        heading += " Points Grade" * (roster.lms == "brightspace")
    comment = roster.headings.columns.get("comment")

    table = [cells(row) for row in (roster.top, *roster.preamble)]
    if is_new:
        for line in table:
            is_points = "Points Possible" in line[0] and recipients
            line.insert(place, number(recipients[0].row.max_score) if is_points else "")
        table[0][place] = heading
    by_row = {each.person.row: each.row for each in recipients if each.person}
    for at, row in sorted(by_row.items()):
        line = cells(at)
        sender, ids = row.record.from_whom, roster.headings.ids
        if sender.lms == roster.lms == "blackboard" and sender.id.lstrip("0") == line[ids[0]]:
            line[ids[0]] = sender.id  # a spreadsheet has dropped its zeros
        if comment is not None:
            line[comment] = _with_comments(line[comment], row)
        if is_new:
            line.insert(place, "")
        line[place] = number(row.scaled(out_of))
        table.append(line)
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


def _with_comments(present: str, row: Row) -> str:
    """Moodle shows this cell as HTML. What it already holds stays."""
    shown = _text_of(present)
    for comment in map(printable, row.comments.values()):
        as_typed = "<p>" + html.escape(comment.strip(), False).replace("\n", "<br>") + "</p>"
        rendered = str(render(comment)).strip()
        if not any(_text_of(form) in shown for form in (as_typed, rendered)):  # uploaded earlier
            present += as_typed if "<math" in rendered else rendered  # Moodle may drop MathML
    return present


def _text_of(markup: str) -> str:
    return "".join(html.unescape(re.sub("<[^>]*>", "", markup)).split())
