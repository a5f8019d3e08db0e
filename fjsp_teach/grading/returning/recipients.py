"""Who gets a mark in an upload, under which id, and who is left out and why."""

import re
from collections import defaultdict
from dataclasses import dataclass

from fjsp_teach.grading.marks.register import Register
from fjsp_teach.grading.names import squeezed
from fjsp_teach.grading.returning.rows import Row
from fjsp_teach.grading.roster import column
from fjsp_teach.grading.roster.matching import looks_like_group
from fjsp_teach.grading.roster.people import Person, key

#: Canvas drops a column whose title holds one of these.
_RESERVED = re.compile(r"(Current|Final) (Score|Points|Grade)|Override (Score|Grade|Status)")
_LOCKED = ("no", "nein", "non")


@dataclass
class Recipient:
    row: Row
    id: str  # the LMS's
    name: str
    person: Person | None

    @property
    def label(self) -> str:
        return self.person.label if self.person else self.row.student


class Recipients:
    def __init__(self, rows: list[Row], register: Register) -> None:
        roster, layout = register.roster, register.terms.layout
        self.register = register
        self.lms = roster.lms if roster and roster.lms != "plain" else layout
        #: Whether the grades file is the roster, filled in.
        self.fills = roster is not None and self.lms in (roster.lms, "brightspace")
        self.fills &= not register.anonymous
        #: The points to which the marks in the grades file are scaled, if the roster gives them.
        self.out_of = register.out_of if self.fills else None
        #: Canvas matches feedback by attachments' numbers, which only its own download has.
        self.takes_zip = self.lms == "moodle" or (self.lms == "canvas" and layout == "canvas")
        self.left_out: dict[str, list[str]] = defaultdict(list)  # by cause

        # A Moodle assignment is for teams or it is not, and only teams have a default group.
        senders = [row.record.from_whom for row in rows if row.record.from_whom.lms == "moodle"]
        is_blind = any(not sender.name for sender in senders)
        self._teams = any(not sender.id for sender in senders) and not is_blind

        scored = [each for row in rows if row.score is not None for each in self._of(row)]
        self.all = []
        for each in filter(self._counts, scored):
            if why := self._refusal(each):
                self.left_out[why].append(each.label)
            elif not each.row.waiting:
                self.all.append(each)

    def _of(self, row: Row) -> list[Recipient]:
        sender, register = row.record.from_whom, self.register
        if register.anonymous or (self.lms in ("plain", "brightspace") and not self.fills):
            return [Recipient(row, sender.id, sender.name, None)]
        if sender.is_anonymous:
            self.left_out["Left out, as they are still anonymous"].append(row.student)
            return []
        if register.roster and not row.people:
            return []  # they are listed as not on the roster
        is_group = sender in register.matches.groups
        if self.fills or (is_group and self._has_lms_ids(row)):
            return [Recipient(row, person.id, person.name, person) for person in row.people]
        if not is_group and self._has_own_id(row):
            person = row.people[0] if row.people else None
            return [Recipient(row, sender.id, (person and person.name) or sender.name, person)]
        why = f"Left out until {self.lms.title()}'s own list is the --roster"
        self.left_out[why].append(row.student)
        return []

    def _has_lms_ids(self, row: Row) -> bool:
        """Whether the roster's ids for a group's members can be the LMS's own."""
        ids = [person.id for person in row.people]
        if self.lms == "canvas":  # the sender is one of them
            return key(row.record.from_whom.id) in map(key, ids)
        return all(ids) and (self.lms == "blackboard" or all(map(str.isdecimal, ids)))

    def _has_own_id(self, row: Row) -> bool:
        """Whether the download's id is one student's. In Moodle it may be a group's."""
        sender = row.record.from_whom
        if sender.lms != self.lms or not sender.id:
            return False
        may_be_group = self.lms == "moodle" and (self._teams or looks_like_group(sender))
        return bool(row.people) or not may_be_group

    def _counts(self, each: Recipient) -> bool:
        """A student with several hand-ins under different names gets the one that was chosen."""
        if not each.person or not self.register.rivals(each.person):
            return True
        chosen = self.register.chosen(each.person)
        why = "Held back, with several hand-ins, until you choose one in fjsp-teach mark"
        if chosen is None and each.label not in self.left_out[why]:
            self.left_out[why].append(each.label)
        return chosen == each.row.record.student_id

    def _refusal(self, each: Recipient) -> str:
        """Why the LMS would not take this mark, or must not be given it."""
        register, person = self.register, each.person
        reserved = _RESERVED.search(register.terms.column or each.row.assignment)
        if self.lms == "canvas" and reserved and not register.anonymous:
            return (
                f"Left out, as Canvas ignores a column with {reserved[0]!r} in its title. Rename "
                "the assignment in Canvas, export again, and give that as --roster"
            )
        most = self.out_of or each.row.max_score
        mark = round(each.row.scaled(self.out_of), 2)
        if self.lms == "moodle" and not 0 <= mark <= most:
            return f"Left out, as Moodle takes only marks from 0 to {most:g}"
        if not (self.fills and person):
            return ""
        if is_excused(register, person):
            return "Left out, as the roster excuses them"
        if self.lms == "canvas" and present_mark(register, person) == "N/A":
            return "Left out, as Canvas has not assigned them this work and will not take a mark"
        if squeezed(register.entry(person, "unlocked")) in _LOCKED:
            return "Left out, as Moodle has locked their grade and will not take a mark"
        return ""


def is_excused(register: Register, person: Person) -> bool:
    return present_mark(register, person) == "EX"


def present_mark(register: Register, person: Person) -> str:
    roster = register.roster
    assert roster
    return roster.cell(person.row, column.place(roster, register.terms.column)).upper()
