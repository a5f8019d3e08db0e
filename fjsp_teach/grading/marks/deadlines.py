"""When each student's work was due, and so what its lateness costs."""

from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from fjsp_teach.errors import InputError
from fjsp_teach.grading.intake.layouts.uploads import Sender
from fjsp_teach.grading.marks import lateness
from fjsp_teach.grading.marks.folder import Record
from fjsp_teach.grading.marks.register import Register
from fjsp_teach.grading.roster.people import Person
from fjsp_teach.grading.times import read_time, written

CLEARS = "none"


@dataclass
class _Grant:
    until: lateness.Extension
    source: str


class Deadlines:
    """Making one checks the terms, so `grade` makes one before it writes anything."""

    def __init__(self, register: Register) -> None:
        terms, self._register = register.terms, register
        self.due = read_time(terms.due, "--due", whole_day=True) if terms.due else None
        self.rule = lateness.read_rule(terms.late_penalty) if terms.late_penalty else None
        needs_due = (self.rule or terms.extensions) and terms.layout != "canvas"
        if needs_due and not self.due:
            raise InputError(
                "--late-penalty and --extension need --due. Only Canvas marks LATE. "
                f"To do without, give them as {CLEARS}."
            )
        self._grants: dict[Sender | Person, list[_Grant]] = defaultdict(list)
        self._moodles_due: datetime | None = None
        for text in terms.extensions:
            who, until = _split(text)
            with suppress(InputError):  # after an interruption, the student may have no record yet
                grant = _Grant(lateness.read_extension(until, who), "--extension")
                self._grants[register.called(who, "--extension")].append(grant)
        if register.roster and (self.due or self.rule):
            self._take_from_roster(register.roster.people)

    def _take_from_roster(self, people: list[Person]) -> None:
        overrides = {}
        for person in people:
            if text := self._register.entry(person, "extension"):
                until = lateness.read_extension(text, person.label)
                self._grants[person].append(_Grant(until, "the roster"))
            if text := self._register.entry(person, "due"):
                overrides[person] = read_time(text, f"In row {person.row + 1} of the roster,")
        if not overrides or not self.due:
            return
        # Moodle lists everybody's due date. Only one that differs from the class's is an override.
        counts = Counter(sorted(overrides.values()))
        self._moodles_due = self.due if self.due in counts else counts.most_common(1)[0][0]
        for person, until in overrides.items():
            if until != self._moodles_due:
                self._grants[person].append(_Grant(until, "Moodle's override"))

    def statements(self) -> list[str]:
        """Which due time holds for whom, and why."""
        said = []
        if self.due:
            no_rule = "" if self.rule else " Nothing is deducted."
            said.append(f"Due: {written(self.due)}.{no_rule}")
        if self._moodles_due and self._moodles_due != self.due:
            said.append(f"Moodle's worksheet has {written(self._moodles_due)}, but --due holds.")
        if self.rule:
            said.append(f"Late work loses {self.rule}.")
        records = self._register.records
        for owner, grants in self._grants.items():
            who = owner.label if isinstance(owner, Person) else records[owner].student
            said += [f"{who}: {self._effect(grant)}." for grant in grants]
        return said

    def _effect(self, grant: _Grant) -> str:
        if grant.until is None or not self.due:
            return f"lateness is waived, by {grant.source}"
        until = lateness.extended(self.due, grant.until)
        if until <= self.due:
            return f"--due holds, as {grant.source} gives no later time ({written(until)})"
        return f"due {written(until)}, by {grant.source}"

    def is_waived(self, record: Record) -> bool:
        return None in self._extensions(record)

    def verdict(self, record: Record, most: float) -> lateness.Verdict:
        dated = self._dated(record)
        if not self.due and not self.rule:
            return lateness.Verdict(note="late" if dated.attempt.late else "")
        flagged = dated.attempt.late if dated.from_whom.lms == "canvas" else None
        extensions = self._extensions(record) or self._extensions(dated)
        return lateness.judge(self._time(dated), flagged, self.due, extensions, self.rule, most)

    def _dated(self, record: Record) -> Record:
        """A copy that came by email under another name is as late as the one in the LMS."""
        register = self._register
        others = [each for person in register.people(record) for each in register.hand_ins[person]]
        in_lms = [each for each in others if each.from_whom.lms != "plain"]
        return in_lms[0] if in_lms and record.from_whom.lms == "plain" else record

    def _extensions(self, record: Record) -> list[lateness.Extension]:
        owners: list[Sender | Person] = [record.from_whom, *self._register.people(record)]
        return [grant.until for owner in owners for grant in self._grants.get(owner, [])]

    def _time(self, record: Record) -> datetime | None:
        attempt, people = record.attempt, self._register.people(record)
        if attempt.time:
            return datetime.fromisoformat(attempt.time)
        if not self.due or not attempt.listed:
            return None
        where = f"In row {people[0].row + 1} of the roster," if people else record.student
        try:
            return read_time(attempt.listed, where)
        except InputError as error:
            if record.from_whom.lms != "moodle":
                raise
            advice = "Or download it again in English, and do not save it from a spreadsheet."
            raise InputError(f"{error} {advice}") from None


def merged_extensions(register: Register, given: list[str]) -> list[str]:
    """The remembered extensions, with those `given` now. A student's last one holds."""
    remembered = dict(map(_split, register.terms.extensions))
    new = [_split(text) for text in given if text != CLEARS]
    dropped = remembered if CLEARS in given else dict(new)
    kept = {who: until for who, until in remembered.items() if who not in dropped}
    merged: dict[Sender | Person, str] = {}
    for who, until in [*kept.items(), *new]:
        clears = until.lower() == CLEARS
        try:
            owner = register.called(who, "--extension")
        except InputError as error:
            if who in kept:
                advice = f"Drop it with --extension '{who}={CLEARS}'."
                raise InputError(f"The folder remembers {error} {advice}") from None
            if clears and who in remembered:  # a student who has left the class
                continue
            raise
        if clears:
            merged.pop(owner, None)
            continue
        lateness.read_extension(until, who)
        # A `student` value outlives a change of name, and another roster.
        if isinstance(owner, Sender) and owner not in register.matches.groups:
            who = register.records[owner].student
        merged[owner] = f"{who}={until}"
    return list(merged.values())


def _split(text: str) -> tuple[str, str]:
    who, _, until = text.rpartition("=")
    if not who.strip():
        raise InputError(f"Write --extension {text!r:.60} as STUDENT=TIME, or STUDENT=+2d.")
    return who.strip(), until.strip()
