"""What the lecturer should know before uploading."""

import re

from fjsp_teach.grading.names import some
from fjsp_teach.grading.returning.recipients import Recipient, Recipients, present_mark
from fjsp_teach.grading.returning.rows import Row, number
from fjsp_teach.grading.roster.matching import looks_like_group

_ORDER = "Upload the grades file first, and the feedback zip second."
_BY_STUDENT = "The pages in the zip are named by student."


def on_students(rows: list[Row], to: Recipients) -> list[str]:
    included = {each.row.student: each.row for each in to.all}.values()
    counts = {
        "Included, though flagged for review": sum(row.status == "review" for row in included),
        "Charged for lateness": sum(row.penalty > 0 for row in rows),
        "Not charged, as the time of hand-in is unknown": sum(row.time_unknown for row in rows),
    }
    remarks = [f"{what}: {count}." for what, count in counts.items() if count]
    if waiting := [row.student for row in rows if row.waiting]:
        remarks.insert(0, f"Held back, pending a mark by hand: {len(waiting)} ({some(waiting)}).")
    if blank := [row.student for row in included if row.is_blank]:
        remarks.append(f"Included with 0, but with no answer at all: {some(blank)}. A wrong copy?")
    if unscored := [row.student for row in rows if row.score is None]:
        remarks.append(f"Left out, with no score: {len(unscored)} ({', '.join(unscored)}).")
    if strays := [row.student for row in rows if row.is_stray]:
        remarks.append(f"Not on the roster, so left out: {', '.join(strays)}.")
    if replaced := list(filter(None, (_replaced_mark(each, to) for each in to.all))):
        remarks.append(f"The upload replaces a mark that the roster has: {', '.join(replaced)}.")
    if renamed := [sender.student for sender in to.register.matches.renamed]:
        remarks.append(f"Matched by id, but called otherwise on the roster: {some(renamed)}.")
    return remarks + [f"{why}: {', '.join(who)}." for why, who in to.left_out.items() if who]


def _replaced_mark(each: Recipient, to: Recipients) -> str:
    """It may have been typed into the LMS."""
    present = present_mark(to.register, each.person) if to.fills and each.person else ""
    if not re.fullmatch(r"\d+([.,]\d+)?", present):
        return ""
    theirs, ours = number(float(present.replace(",", "."))), number(each.row.scaled(to.out_of))
    return f"{each.label} ({theirs} to {ours})" if theirs != ours else ""


def on_the_lms(rows: list[Row], to: Recipients) -> list[str]:
    register, lms = to.register, to.lms.title()
    remarks = []
    if register.anonymous:
        remarks.append(
            "Canvas imports no anonymous grades, and no roster can match them: type the marks into "
            "SpeedGrader, or post grades, download again and grade again. Your marks carry over."
        )
    remarks += _on_points(rows[0].max_score, to)
    if to.lms == "moodle":
        return remarks + _on_moodle(to)
    ungrouped = {row.record.from_whom for row in rows} - register.matches.groups
    if to.lms == "canvas" and any(map(looks_like_group, ungrouped)):
        remarks.append("Canvas names one member of each group. Give --groups to mark them all.")
    if to.lms in ("blackboard", "brightspace"):
        remarks.append(f"{lms}'s rules for importing grades are unconfirmed: check its preview.")
    if to.takes_zip:
        remarks.append(_ORDER)
    elif to.lms == "plain":
        remarks.append(_BY_STUDENT)
    else:
        remarks.append(f"No bulk upload of this feedback to {lms} is confirmed. {_BY_STUDENT}")
    return remarks


def _on_points(most: float, to: Recipients) -> list[str]:
    theirs = to.register.out_of
    if to.lms == "brightspace" and not to.fills:
        return ["Brightspace can import the marks only if its own export is the --roster."]
    if to.lms != "plain" and not to.fills:
        return [f"The marks are out of {number(most)}: check that {to.lms.title()}'s are too."]
    if theirs and theirs != most:
        return [f"Scaled from {number(most)} to the roster's {number(theirs)}."]
    return []


def _on_moodle(to: Recipients) -> list[str]:
    remarks = []
    if not to.register.roster:
        remarks.append("If students handed in as groups, do not upload this: give the worksheet.")
    if zeros := [each.label for each in to.all if number(each.row.scaled(to.out_of)) == "0"]:
        remarks.append(f"Some versions of Moodle do not save a 0. Check: {', '.join(zeros)}.")
    remarks.append(
        f"{_ORDER} Moodle skips every student whose grade or feedback is newer than the "
        "worksheet, so download a new one for --roster before each further upload."
    )
    return remarks
