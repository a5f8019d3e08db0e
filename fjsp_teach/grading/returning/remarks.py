"""What the lecturer should know before uploading."""

import re

from fjsp_teach.grading.names import some
from fjsp_teach.grading.returning.recipients import Recipient, Recipients, present_mark
from fjsp_teach.grading.returning.rows import Row, number
from fjsp_teach.grading.roster.matching import looks_like_group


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
    register, lms, most = to.register, to.lms.title(), rows[0].max_score
    senders = [row.record.from_whom for row in rows]
    remarks = []
    if register.anonymous:
        remarks.append(
            "Canvas imports no anonymous grades, and no roster can match them: type the marks into "
            "SpeedGrader, or post grades, download again and grade again. Your marks carry over."
        )
    if lms == "Brightspace" and not to.fills:
        remarks.append("Brightspace can import the marks only if its own export is the --roster.")
    elif lms != "Plain" and not to.fills:
        remarks.append(f"The marks are out of {number(most)}: check that {lms}'s are too.")
    elif register.out_of and register.out_of != most:
        remarks.append(f"Scaled from {number(most)} to the roster's {number(register.out_of)}.")
    if lms == "Moodle" and not register.roster:
        remarks.append("If students handed in as groups, do not upload this: give the worksheet.")
    ungrouped = [sender for sender in senders if sender not in register.matches.groups]
    if lms == "Canvas" and any(map(looks_like_group, ungrouped)):
        remarks.append("Canvas names one member of each group. Give --groups to mark them all.")
    if lms in ("Blackboard", "Brightspace"):
        remarks.append(f"{lms}'s rules for importing grades are unconfirmed: check its preview.")
    zeros = [each.label for each in to.all if number(each.row.scaled(to.out_of)) == "0"]
    if lms == "Moodle" and zeros:
        remarks.append(f"Some versions of Moodle do not save a 0. Check: {', '.join(zeros)}.")
    if lms == "Moodle":
        remarks.append(
            "Upload the grades file first, and the feedback zip second. Moodle skips every student "
            "whose grade or feedback is newer than the worksheet, so download a new one for "
            "--roster before each further upload."
        )
    elif to.takes_zip:
        remarks.append("Upload the grades file first, and the feedback zip second.")
    else:
        why = f"No bulk upload of this feedback to {lms} is confirmed. " * (lms != "Plain")
        remarks.append(f"{why}The pages in the zip are named by student.")
    return remarks
