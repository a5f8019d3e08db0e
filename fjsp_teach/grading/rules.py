"""The options of `grade`, laid over those that the marks folder remembers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from fjsp_teach.errors import InputError
from fjsp_teach.grading.marks.deadlines import CLEARS
from fjsp_teach.grading.marks.terms import Terms
from fjsp_teach.grading.roster.people import Roster, read_roster, with_columns_of
from fjsp_teach.grading.roster.table import Table
from fjsp_teach.grading.times import time_or_none


@dataclass
class Rules:
    """One that is left out stays as it was. The word "none" clears it."""

    layout: str | None = None
    roster: Path | None = None
    groups: Path | None = None
    encoding: str | None = None
    column: str | None = None
    due: str | None = None
    late_penalty: str | None = None
    extensions: Sequence[str] = ()
    accept: Sequence[str] = ()  # students whose work counts, though it seems older
    lab_url: str | None = None


def clears(value: object) -> bool:
    return value is not None and str(value).lower() == CLEARS


def updated(before: Terms, rules: Rules, tell: Callable[[str], None]) -> Terms:
    """All but the column and the extensions, which can be settled only once the class is known."""
    now = replace(
        before,
        due=_text(before.due, rules.due),
        late_penalty=_text(before.late_penalty, rules.late_penalty),
        lab_url=_text(before.lab_url, rules.lab_url),
    )
    if now.lab_url and not now.lab_url.startswith(("http://", "https://")):
        raise InputError("--lab-url must begin with https:// or http://.")
    if clears(rules.roster):
        now.roster = []
    elif rules.roster:
        roster = read_roster(rules.roster, rules.encoding, tell)
        now.roster = roster.table
        if before.roster:
            now.roster = with_columns_of(Roster(before.roster), roster, tell)
    if clears(rules.groups):
        now.groups = []
    elif rules.groups:
        now.groups = read_roster(rules.groups, rules.encoding, tell).table
    if clears(rules.roster) or clears(rules.column):
        now.column = ""
    return now


def remembered(before: Terms, rules: Rules) -> list[str]:
    """The options that hold although they were left out."""
    options = {
        "--roster": (before.roster, rules.roster),
        "--groups": (before.groups, rules.groups),
        "--due": (before.due, rules.due),
        "--late-penalty": (before.late_penalty, rules.late_penalty),
        "--extension": (before.extensions, rules.extensions),
    }
    return [option for option, (stored, given) in options.items() if stored and not given]


def is_older_worksheet(table: Table, earlier: Table) -> bool:
    """Moodle's times only move forward, so a worksheet that turns some back is an older one."""
    if not (table and earlier):
        return False
    new, old = Roster(table), Roster(earlier)
    if new.lms != "moodle" or old.lms != "moodle":
        return False
    known, moves = {person.id: person for person in old.people}, set()
    for person in [each for each in new.people if each.id in known]:
        for meaning in ("time", "modified"):
            now = _when(new.entry(person, meaning))
            then = _when(old.entry(known[person.id], meaning))
            if now and then and now != then:
                moves.add("back" if now < then else "forward")
    return moves == {"back"}


def _when(text: str) -> datetime | None:
    time = time_or_none(text) if text else datetime.min
    return time and time.replace(tzinfo=None)


def _text(before: str, given: str | None) -> str:
    return "" if clears(given) else given or before
