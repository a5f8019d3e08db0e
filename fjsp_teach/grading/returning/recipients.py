"""Who gets a mark in an upload, under which id, and who is left out and why."""

from collections import defaultdict
from dataclasses import dataclass

from fjsp_teach.grading.marks.register import Register
from fjsp_teach.grading.returning.rows import Row
from fjsp_teach.grading.roster import column
from fjsp_teach.grading.roster.matching import looks_like_group
from fjsp_teach.grading.roster.people import Person, key


@dataclass
class Recipient:
    row: Row
    id: str  # the LMS's
    name: str
    person: Person | None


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
        self.takes_zip = self.lms == "moodle" or self.lms == layout == "canvas"
        self.left_out: dict[str, list[str]] = defaultdict(list)  # by cause

        # A Moodle assignment is for teams or it is not, and only teams have a default group.
        senders = [row.record.from_whom for row in rows if row.record.from_whom.lms == "moodle"]
        is_blind = any(not sender.name for sender in senders)
        self._teams = any(not sender.id for sender in senders) and not is_blind

        scored = [each for row in rows if row.score is not None for each in self._of(row)]
        ready = [each for each in self._without_doubles(scored) if not each.row.waiting]
        self.all = [each for each in ready if not self._is_excused(each)]

    def _of(self, row: Row) -> list[Recipient]:
        sender, register = row.record.from_whom, self.register
        if register.anonymous or (self.lms in ("plain", "brightspace") and not self.fills):
            return [Recipient(row, sender.id, sender.name, None)]
        why = f"Left out until {self.lms.title()}'s own list is the --roster"
        if sender.is_anonymous:
            why = "Left out, as they are still anonymous"
        elif register.roster and not row.people:
            return []  # they are listed as not on the roster
        elif self.fills or sender in register.matches.groups:
            if self._has_lms_ids(row):
                return [Recipient(row, person.id, person.name, person) for person in row.people]
        elif sender.lms == self.lms and sender.id and not self._may_be_moodle_group(row):
            person = row.people[0] if row.people else None
            return [Recipient(row, sender.id, (person and person.name) or sender.name, person)]
        self.left_out[why].append(row.student)
        return []

    def _has_lms_ids(self, row: Row) -> bool:
        """Whether the roster's ids for a group's members can be the LMS's own."""
        ids = [person.id for person in row.people]
        if self.fills:
            return True
        if self.lms == "canvas":  # the sender is one of them
            return key(row.record.from_whom.id) in map(key, ids)
        return all(ids) and (self.lms == "blackboard" or all(map(str.isdecimal, ids)))

    def _may_be_moodle_group(self, row: Row) -> bool:
        is_person = bool(row.people)
        is_team = self._teams or looks_like_group(row.record.from_whom)
        return self.lms == "moodle" and is_team and not is_person

    def _without_doubles(self, recipients: list[Recipient]) -> list[Recipient]:
        claims = defaultdict(list)
        for each in recipients:
            claims[each.person or each.row.student].append(each)
        why = "Left out, with several hand-ins; delete the record of each that does not count"
        for first, *others in claims.values():
            if others:
                records = [each.row.record for each in (first, *others)]
                files = " or ".join(f"records/{r.assignment}/{r.student_id}.json" for r in records)
                self.left_out[why].append(f"{first.name or first.id} ({files})")
        return [each[0] for each in claims.values() if len(each) == 1]

    def _is_excused(self, each: Recipient) -> bool:
        roster = self.register.roster
        if not (self.fills and roster and each.person):
            return False
        present = roster.cell(each.person.row, column.place(roster, self.register.terms.column))
        if present.upper() == "EX":
            self.left_out["Left out, as the roster excuses them"].append(each.person.label)
        return present.upper() == "EX"
