"""Checking what `grade` was given against the marks folder, before anything is written."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from fjsp_teach.errors import InputError
from fjsp_teach.grading import arrivals
from fjsp_teach.grading.authoring.lessons import lessons_of
from fjsp_teach.grading.authoring.masters import notebooks_in
from fjsp_teach.grading.intake import layouts
from fjsp_teach.grading.intake.archives import File
from fjsp_teach.grading.intake.editions import OTHER_EDITION
from fjsp_teach.grading.intake.layouts import blackboard
from fjsp_teach.grading.intake.layouts.uploads import Clues
from fjsp_teach.grading.intake.matching import Template
from fjsp_teach.grading.marks import identity, terms
from fjsp_teach.grading.marks.deadlines import Deadlines, merged_extensions
from fjsp_teach.grading.marks.folder import Folder, Record
from fjsp_teach.grading.marks.migration import old_names
from fjsp_teach.grading.marks.register import Register
from fjsp_teach.grading.marks.terms import Terms
from fjsp_teach.grading.names import some
from fjsp_teach.grading.returning import history
from fjsp_teach.grading.roster import column, matching
from fjsp_teach.grading.roster.people import Roster, key
from fjsp_teach.grading.rules import Rules, clears, is_older_worksheet, remembered, updated


@dataclass
class Admitted:
    terms: Terms
    to_grade: list[arrivals.Arrival]
    standing: list[Record]  # their results stay, though their time of hand-in may be news
    replaced: list[Record]


@dataclass
class Admission:
    course: Path
    name: str
    folder: Folder
    rules: Rules
    skipped: list[str]
    tell: Callable[[str], None]

    def admit(self, source: Path, files: list[File], templates: list[Template]) -> Admitted:
        """The first of the `templates` is this assignment, as the course has it."""
        name, records, before = self.name, self.folder.records(), self._remembered_terms()
        now = updated(before, self.rules, self.tell)
        download = self._download(source, files, now, records)
        uploads = download.uploads
        hand_ins = {each: arrivals.look_at(uploads[each], name, templates) for each in uploads}
        arrivals.refuse_another_assignment(hand_ins.values(), name, str(source))
        self._name_other_editions(list(hand_ins.values()), templates[0].edition)
        if download.layout != "plain":  # work that came by email changes nothing
            now.layout = download.layout
        now.lessons = lessons_of(self.course, name)

        replaced = old_names.give_senders(self._own(records), uploads)
        lineage = self._trace(uploads, [each for each in records if each not in replaced], now)
        register = Register(now, [*lineage.records.values(), *lineage.absent])
        self._check_class(register, download.layout, lineage)
        self._refuse_another_class(before, now, records)
        now.column = self._column(register, uploads, records)
        now.extensions = merged_extensions(register, list(self.rules.extensions))

        accepted = [register.called(who, "--accept") for who in self.rules.accept]
        sorter = arrivals.Sorter(register, accepted, had_roster=bool(before.roster))
        for sender, record in lineage.records.items():
            sorter.take(hand_ins[sender], record, lineage.continued.get(sender))
        sorter.name_mismatches(self.tell)
        self.skipped += sorter.skipped
        if absent := some(record.student for record in lineage.absent):
            self.skipped.append(
                f"{absent}: not among these submissions, so their earlier work stands"
            )

        if is_older_worksheet(now.roster, before.roster):
            self.tell("This worksheet is older than the one that the folder has, which stays.")
            now = replace(now, roster=before.roster, column=before.column)
        standing = [*sorter.standing, *lineage.absent]
        everybody = [*(each.record for each in sorter.to_grade), *standing]
        register = Register(now, everybody)
        self._take_times(register, everybody, had_roster=bool(before.roster))
        self._state_terms(register, before)
        return Admitted(now, sorter.to_grade, standing, replaced)

    def _own(self, records: list[Record]) -> list[Record]:
        return [record for record in records if record.assignment == self.name]

    def _remembered_terms(self) -> Terms:
        was_reported = history.path_of(self.folder, self.name).exists()
        if was_reported and not terms.path_of(self.folder, self.name).exists():
            self.tell(f"The folder has lost the options of {self.name}. Only those given now hold.")
        return terms.load(self.folder, self.name)

    def _name_other_editions(self, hand_ins: list[arrivals.HandIn], edition: int) -> None:
        if others := arrivals.having(hand_ins, OTHER_EDITION):
            self.tell(
                f"This course has edition {edition} of {self.name}, and grades no other. "
                f"Hand-ins of another edition: {len(others)} of {len(hand_ins)}. Marks that they "
                "already have stand. If you have a course folder of their edition, give it as "
                "--course in a second run."
            )

    def _trace(
        self, uploads: identity.Uploads, records: list[Record], now: Terms
    ) -> identity.Lineage:
        """A group is traced in ways of its own, but only a first pass shows which are groups."""
        first = identity.trace(uploads, records, self.name, set())
        groups = Register(now, [*first.records.values(), *first.absent]).matches.groups
        return identity.trace(uploads, records, self.name, groups)

    def _download(
        self, source: Path, files: list[File], now: Terms, records: list[Record]
    ) -> layouts.Download:
        lists = [path.resolve() for path in (self.rules.roster, self.rules.groups) if path]
        files = [each for each in files if source.resolve().joinpath(*each.parts) not in lists]
        files = layouts.without_wrapper(files, source.stem if source.is_file() else None, self.name)
        earlier = [record.sender for record in self._own(records) if record.sender]
        rosters = [Roster(table) for table in (now.roster, now.groups) if table]
        ids = {known for roster in rosters for person in roster.people for known in person.keys}
        clues = Clues(self.name, ids=ids, earlier=earlier)
        download = layouts.sort_out(files, self.rules.layout, clues, self.skipped)
        if not download.uploads:
            raise InputError(
                f"There are no submissions in {source}. Expected STUDENT.ipynb, STUDENT/ANY.ipynb, "
                "or a download from Canvas, Moodle, Blackboard or Brightspace."
                + "".join(f"\n  Skipped {line}" for line in self.skipped[:10])
            )
        found = download.layout.title()
        if download.layout == "plain":
            found = "plain files or folders, one for each student"
        self.tell(f"Layout: {found}. Hand-ins: {len(download.uploads)}.")
        for remark in clues.remarks:
            self.tell(remark)
        return download

    def _check_class(self, register: Register, layout: str, lineage: identity.Lineage) -> None:
        gone = {record.from_whom.name for record in lineage.absent if record.sender} - {""}
        new = [sender for sender in lineage.records if sender not in lineage.continued]
        if twice := [sender.name for sender in new if sender.name in gone]:
            self.tell(f"Already in this folder under other ids: {some(twice)}. Another activity?")
        if not register.roster:
            return
        # The roster must fit this download, or else the class that the folder has marks for.
        present = [record.from_whom for record in lineage.records.values()]
        marked = [record.from_whom for record in lineage.absent if not record.status]
        faults = []
        for senders in (present, present + marked):
            people = {sender: register.matches.people[sender] for sender in senders}
            matches = replace(register.matches, people=people)
            faults.append(matching.why_wrong(register.roster, layout, matches))
        if all(faults):
            hint = " This roster is remembered from an earlier run. Give another, or --roster none."
            is_given = self.rules.roster or self.rules.groups
            raise InputError(faults[0] if is_given else faults[0] + hint)

    def _refuse_another_class(self, before: Terms, now: Terms, records: list[Record]) -> None:
        has_marks = any(not record.status for record in self._own(records))
        if not (has_marks and before.roster and now.roster):
            return
        old, new = Roster(before.roster), Roster(now.roster)
        from_one_lms = old.lms == new.lms and new.lms != "plain"
        shared = {key(each.id) for each in old.people} & {key(each.id) for each in new.people}
        if from_one_lms and not shared:
            raise InputError(
                f"This roster shares no id with the one that {self.name} was graded with, so "
                "nothing was changed. For another class or activity, choose another --out. If "
                "the earlier roster was the wrong one, first grade once with --roster none."
            )

    def _column(self, register: Register, uploads: identity.Uploads, records: list[Record]) -> str:
        roster, earlier = register.roster, register.terms.column
        wanted = None if clears(self.rules.column) else self.rules.column
        heading = wanted or earlier
        if roster:
            titles = [self.name, earlier, *(blackboard.title(s) for s in uploads if s.prefix)]
            others = [name for name in notebooks_in(self.course / "solutions") if name != self.name]
            same = column.again(roster, earlier) if earlier and not wanted else None
            heading = same or column.choose(roster, wanted, [*filter(None, titles)], others)
            column.out_of(roster, heading)  # refuses a scale, or what is no number
        if heading and register.terms.layout not in ("plain", "moodle"):
            for other in sorted({record.assignment for record in records} - {self.name}):
                if terms.load(self.folder, other).column == heading:
                    raise InputError(
                        f"The column {heading!r} takes the marks of {other}, which this upload "
                        "would replace. Give another --column to one of the two."
                    )
        return heading

    def _take_times(self, register: Register, records: list[Record], had_roster: bool) -> None:
        """Take in the times on a new roster, and check that every time is clear."""
        roster, deadlines = register.roster, Deadlines(register)
        has_typed_times = roster and roster.lms != "moodle" and register.has_column("time")
        for record in records:
            attempt = record.attempt
            if self.rules.roster and has_typed_times:
                attempt.listed = register.listed(record)
            elif record.from_whom.lms == "moodle" and not had_roster and not attempt.listed:
                attempt.listed = attempt.first_listed = register.listed(record)
            deadlines.verdict(record, 0)

    def _state_terms(self, register: Register, before: Terms) -> None:
        now, roster, deadlines = register.terms, register.roster, Deadlines(register)
        if options := remembered(before, self.rules):
            self.tell(f"Remembered from earlier runs: {', '.join(options)}.")
        if roster:
            whose = "" if roster.lms == "plain" else f" from {roster.lms.title()}"
            self.tell(f"Roster{whose}: {len(roster.people)} students. Column: {now.column}.")
            if roster.lms == "plain" and now.layout not in ("plain", "brightspace"):
                own = "grading worksheet" if now.layout == "moodle" else "gradebook export"
                self.tell(f"It is not {now.layout.title()}'s {own}, so the grades file is new.")
        for statement in deadlines.statements():
            self.tell(statement)
        if deadlines.rule and deadlines.rule.period and now.layout == "canvas":
            self.tell(
                f"Canvas's zip gives no times, so LATE counts as one {deadlines.rule.period}. For "
                "more, give --due, and those students' times in a roster column called 'handed in'."
            )
