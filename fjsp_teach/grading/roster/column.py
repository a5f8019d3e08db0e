"""The column of a roster that takes the marks, and the points that it is out of."""

import re

from fjsp_teach.errors import InputError, did_you_mean
from fjsp_teach.grading.names import some, squeezed, words
from fjsp_teach.grading.roster.people import Roster

_NUMBER = r"\d+(?:[.,]\d+)?"


def choose(roster: Roster, wanted: str | None, titles: list[str], others: list[str]) -> str:
    """Its heading, which is new if the roster has no column for marks.

    `titles` are what this assignment is known as, its own name first, and `others` the names of
    the course's other assignments. A wrong column would overwrite other marks, so doubt refuses.
    """
    items, row = roster.headings.items, roster.header
    if roster.lms == "moodle":
        return row[min(items)]
    if not items:
        spare = [at for at, text in enumerate(row) if squeezed(text) in ("score", "grade", "mark")]
        empty = [row[at] for at in spare if _is_empty(roster, at)]
        return wanted or (empty[0] if empty else titles[0])
    found = _called(roster, wanted) if wanted else _likely(roster, titles, others)
    if len(found) == 1:
        return row[found[0]]
    if not wanted:
        fault = "It is not clear."
    elif found:
        fault = f"{wanted!r} fits {len(found)} of them."
    else:
        fault = f"{wanted!r} fits none of them.{did_you_mean(wanted, items.values())}"
    raise InputError(
        f"Which column of the roster takes the marks of {titles[0]}? {fault} Give --column "
        f"with one of: {some((repr(row[at]) for at in found or items), 30)}."
    )


def again(roster: Roster, heading: str) -> str | None:
    """The column that took the marks before, also if it has been renamed and kept its id."""
    number = re.search(r"\(\d+\)$|\|\d+$", heading)
    for at in roster.headings.items:
        now = roster.header[at]
        if squeezed(heading) == squeezed(now) or (number and now.endswith(number[0])):
            return now
    return None if roster.headings.items else heading


def place(roster: Roster, heading: str) -> int | None:
    return roster.header.index(heading) if heading in roster.header else None


def out_of(roster: Roster, heading: str) -> float | None:
    """None if the roster does not say."""
    if roster.lms == "moodle":
        text = max(roster.cell(person.row, "most") for person in roster.people)
        if "\n" in text or re.search(r"(?i)s[ck]al|barème", roster.cell(roster.top, "most")):
            raise InputError("This Moodle assignment is graded on a scale. Set it to points.")
    elif roster.lms == "canvas":
        row = roster.points_row
        text = "" if row is None else roster.cell(row, place(roster, heading))
    else:
        stated = re.search(rf"(?i)(?:Pts: (?:up to )?|Max ?Points:)({_NUMBER})", heading)
        text = stated[1] if stated else ""
    if re.fullmatch(r"\d{1,3}([., ]\d{3})+[.,]\d\d", text):  # 1,000.00
        return int(re.sub(r"\D", "", text)) / 100
    if text and not re.fullmatch(_NUMBER, text):
        raise InputError(f"The roster says that {heading!r} is out of {text!r:.40}: not a number.")
    return float(text.replace(",", ".") or 0) or None


def _called(roster: Roster, wanted: str) -> list[int]:
    """By its title, its whole heading, or the id at the end of that."""
    found = []
    for at, title in roster.headings.items.items():
        heading = roster.header[at]
        if squeezed(wanted) in (squeezed(title), squeezed(heading), *words(heading)[-1:]):
            found.append(at)
    return found


def _likely(roster: Roster, titles: list[str], others: list[str]) -> list[int]:
    row, items, name = roster.header, roster.headings.items, titles[0]
    known = {squeezed(title) for title in titles}
    if same := [at for at in items if known & {squeezed(items[at]), squeezed(row[at])}]:
        return same
    if named := [at for at in items if squeezed(name) in squeezed(items[at])]:
        return named
    # What is left is a guess, so the column must be empty, and not named like another assignment.
    own = {word for word in words(name) if len(word) > 1}
    foreign = {word for other in others for word in words(other)} - own
    free = [at for at in items if _is_empty(roster, at) and foreign.isdisjoint(words(items[at]))]
    if len(items) == 1:
        return free
    on_topic = [at for at in free if own & set(words(items[at]))]
    return [at for at in on_topic if _numbers(name) & _numbers(items[at])]  # or it may be a quiz


def _numbers(text: str) -> set[str]:
    return set(re.findall(r"\d+", text))


def _is_empty(roster: Roster, column: int) -> bool:
    """Blackboard writes "Needs Grading" where there is no mark yet."""
    return not any(re.match(r"\d", roster.cell(person.row, column)) for person in roster.people)
