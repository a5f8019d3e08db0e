"""One assignment's class: whose each hand-in is, and who handed nothing in."""

from collections import defaultdict
from itertools import groupby

from fjsp_teach.errors import InputError, did_you_mean
from fjsp_teach.grading.intake.layouts.uploads import Sender
from fjsp_teach.grading.marks.digests import digest
from fjsp_teach.grading.marks.folder import Folder, Record
from fjsp_teach.grading.marks.terms import Terms, load
from fjsp_teach.grading.names import some, spellings, squeezed
from fjsp_teach.grading.roster import column, matching
from fjsp_teach.grading.roster.people import Person, Roster, key
from fjsp_teach.grading.times import time_or_none


class Register:
    def __init__(self, terms: Terms, records: list[Record]) -> None:
        self.terms = terms
        self.records = {record.from_whom: record for record in records}
        senders = list(self.records)
        self.roster = Roster(terms.roster or terms.groups) if terms.roster or terms.groups else None
        self.matches = matching.Matches({sender: [] for sender in senders})
        self.anonymous = {each.is_anonymous for each in senders if each.lms == "canvas"} == {True}
        if self.roster:
            if terms.groups:
                matching.add_groups(self.roster, Roster(terms.groups))
            self.matches = matching.match(self.roster, senders, bool(terms.groups))
            if self.anonymous:  # they could be anybody
                self.matches.absent = []
        self.hand_ins: dict[Person, list[Record]] = defaultdict(list)
        for record in records:
            for person in self.people(record):
                self.hand_ins[person].append(record)

    @property
    def out_of(self) -> float | None:
        """The points of the roster's column, if it says."""
        return column.out_of(self.roster, self.terms.column) if self.roster else None

    def people(self, record: Record) -> list[Person]:
        return self.matches.people[record.from_whom]

    def has_column(self, meaning: str) -> bool:
        return self.roster is not None and meaning in self.roster.headings.columns

    def entry(self, person: Person, meaning: str) -> str:
        return self.roster.entry(person, meaning) if self.roster else ""

    def listed(self, record: Record) -> str:
        """The roster's time of a hand-in, as it is written there. A group has its latest."""
        texts = filter(None, (self.entry(person, "time") for person in self.people(record)))
        return max(texts, key=lambda text: str(time_or_none(text)), default="")

    def rivals(self, person: Person) -> list[Record]:
        """A student's graded hand-ins, if there are several under different names."""
        graded = [record for record in self.hand_ins.get(person, []) if not record.status]
        return graded if len(graded) > 1 else []

    def rivalry(self, person: Person) -> str:
        """What a choice among them is stored under. New work makes it a new question."""
        rivals = sorted((each.student_id, each.attempt.work) for each in self.rivals(person))
        return digest(person.id or person.name, rivals)

    def chosen(self, person: Person) -> str | None:
        """The `student_id` of the rival that counts, once a marker has said so."""
        return self.terms.chosen.get(self.rivalry(person))

    def undecided(self) -> list[Person]:
        return [each for each in self.hand_ins if self.rivals(each) and not self.chosen(each)]

    def called(self, who: str, option: str) -> Sender | Person:
        """The one student with this `student` value, id, login, address or name."""
        people, records = self.roster.people if self.roster else [], self.records
        layout = self.terms.layout
        # Who fits by each kind of evidence, the surest first.
        tests = (
            [sender for sender in records if who in (records[sender].student, sender.student)],
            [person for person in people if key(who) in person.keys],
            [sender for sender in records if key(who) == key(sender.id)],
            [person for person in people if squeezed(who) in spellings(person.name)],
            [sender for sender in records if squeezed(sender.name) in spellings(who)],
            [person for person in people if who == matching.student_for(person, layout)],
            [sender for sender in records if who == records[sender].student_id],  # once anonymous
        )
        for found in tests:
            if len(found) == 1:
                return self._own_hand_in(found[0])
            if found:
                ids = some(each.id for each in found)
                raise InputError(f"{option}: {who!r} fits several students. Use an id: {ids}.")
        known = [record.student for record in records.values()] + [p.label for p in people]
        raise InputError(f"{option}: no student is called {who!r:.60}.{did_you_mean(who, known)}")

    def _own_hand_in(self, who: Sender | Person) -> Sender | Person:
        """So that every way to name a student leads to the same one."""
        records = self.hand_ins.get(who, []) if isinstance(who, Person) else []
        is_alone = len(records) == 1 and records[0].from_whom not in self.matches.groups
        return records[0].from_whom if is_alone else who


def registers_of(folder: Folder, records: list[Record]) -> dict[str, Register]:
    """By assignment, on the terms that the folder remembers. `records` are in its order."""
    by_name = groupby(records, key=lambda record: record.assignment)
    return {name: Register(load(folder, name), list(own)) for name, own in by_name}
