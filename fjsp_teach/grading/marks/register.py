"""One assignment's class: whose each hand-in is, who handed nothing in, and who was late."""

from collections import defaultdict
from datetime import datetime

from fjsp_teach.errors import InputError, did_you_mean
from fjsp_teach.grading.intake.layouts.uploads import Sender
from fjsp_teach.grading.marks import lateness
from fjsp_teach.grading.marks.terms import Terms
from fjsp_teach.grading.names import some, spellings, squeezed
from fjsp_teach.grading.roster import column, matching
from fjsp_teach.grading.roster.people import Person, Roster, key
from fjsp_teach.grading.times import read_time


class Register:
    """Making one checks the terms, so `grade` makes one before it writes anything."""

    def __init__(self, terms: Terms, senders: dict[Sender, str]) -> None:
        """`senders` gives each one's `student` value."""
        self.terms = terms
        self.roster = Roster(terms.roster or terms.groups) if terms.roster or terms.groups else None
        self.matches = matching.Matches({sender: [] for sender in senders})
        self.anonymous = {each.is_anonymous for each in senders if each.lms == "canvas"} == {True}
        if self.roster:
            if terms.groups:
                matching.add_groups(self.roster, Roster(terms.groups))
            self.matches = matching.match(self.roster, list(senders), bool(terms.groups))
            if self.anonymous:  # they could be anybody
                self.matches.absent = []

        self.due = read_time(terms.due, "--due", whole_day=True) if terms.due else None
        self.rule = lateness.read_rule(terms.late_penalty) if terms.late_penalty else None
        if (self.rule or terms.extensions) and not self.due and terms.layout != "canvas":
            raise InputError("--late-penalty and --extension need --due. Only Canvas marks LATE.")
        self._extensions: dict[Sender | Person, list[lateness.Extension]] = defaultdict(list)
        for text in terms.extensions:
            who, _, until = text.rpartition("=")
            if not who:
                raise InputError(f"Write --extension {text!r:.60} as STUDENT=TIME, or STUDENT=+2d.")
            owner = self._called(who.strip(), senders)
            self._extensions[owner].append(lateness.read_extension(until, who))

    @property
    def out_of(self) -> float | None:
        """The points of the roster's column, if it says."""
        return column.out_of(self.roster, self.terms.column) if self.roster else None

    def verdict(
        self, sender: Sender, time: datetime | None, late: bool, most: float
    ) -> lateness.Verdict:
        if not self.due and not self.rule:
            return lateness.Verdict(note="late" if late else "")
        people = self.matches.people[sender]
        extensions = list(self._extensions[sender])
        for person in people:
            assert self.roster
            extensions += self._extensions[person]
            if (text := self.roster.cell(person.row, "extension")).strip("'- "):
                extensions.append(lateness.read_extension(text, person.label))
        if self.due and not time:
            time = max(filter(None, map(self._handed_in, people)), key=str, default=None)
        flagged = late if sender.lms == "canvas" else None
        return lateness.judge(time, flagged, self.due, extensions, self.rule, most)

    def _handed_in(self, person: Person) -> datetime | None:
        assert self.roster
        text = self.roster.cell(person.row, "time")
        if not text.strip("'- "):
            return None
        try:
            return read_time(text, f"In row {person.row + 1} of the roster,")
        except InputError as error:
            advice = " Or download it again in English, and do not save it from a spreadsheet."
            raise InputError(f"{error}{advice * (self.roster.lms == 'moodle')}") from None

    def _called(self, who: str, senders: dict[Sender, str]) -> Sender | Person:
        """The one student with this `student` value, id, login, address or name."""
        people = self.roster.people if self.roster else []
        tests = (
            [sender for sender, student in senders.items() if who in (student, sender.student)],
            [person for person in people if key(who) in person.keys],
            [sender for sender in senders if key(who) == key(sender.id)],
            [person for person in people if squeezed(who) in spellings(person.name)],
            [
                sender
                for sender in senders
                if sender.name and squeezed(sender.name) in spellings(who)
            ],
            [p for p in people if who == matching.student_for(p, self.terms.layout)],
        )
        for found in tests:
            if len(found) == 1:
                return found[0]
            if found:
                ids = some(each.id for each in found)
                raise InputError(f"--extension: {who!r} fits several students. Use an id: {ids}.")
        hint = did_you_mean(who, [*senders.values(), *(person.label for person in people)])
        raise InputError(f"--extension: no student is called {who!r:.60}.{hint}")
