"""totals.csv: a row for each person, over all assignments. Nobody is joined on a guess."""

from collections import defaultdict
from dataclasses import dataclass, field

from fjsp_teach.grading.marks.register import Register
from fjsp_teach.grading.names import as_spoken, squeezed, words
from fjsp_teach.grading.returning.recipients import is_excused
from fjsp_teach.grading.returning.rows import Row, number
from fjsp_teach.grading.roster.matching import student_for
from fjsp_teach.grading.roster.people import Person, key
from fjsp_teach.grading.roster.table import Table

UNSURE = "not joined for certain"


@dataclass(eq=False)
class Share:
    """One person's part in one assignment."""

    assignment: str
    student: str
    name: str
    ids: dict[str, str]  # by kind; only those that are the same in every assignment
    is_listed: bool  # on a roster, which would show a namesake
    score: float | None
    note: str = ""

    @property
    def spelling(self) -> str:
        return " ".join(sorted(words(self.name)))


@dataclass(eq=False)
class Total:
    shares: dict[str, Share] = field(default_factory=dict)

    @property
    def ids(self) -> set[tuple[str, str]]:
        return {each for share in self.shares.values() for each in share.ids.items()}

    @property
    def spellings(self) -> set[str]:
        return {share.spelling for share in self.shares.values()} - {""}

    def differing(self, other: "Total") -> set[str]:
        """The kinds of id that both have, with other values. A file's own name may change."""
        kinds = {kind for kind, _ in self.ids} & {kind for kind, _ in other.ids}
        return kinds - {kind for kind, _ in self.ids & other.ids} - {"plain"}


def shares_of(rows: list[Row], register: Register) -> list[Share]:
    """Each member of a group has one, and a student with several hand-ins only one."""
    found: dict[Person | str, Share] = {}
    for row in sorted(rows, key=lambda row: row.score is None):
        if not row.people:
            name, ids = " & ".join(row.real_names), _lasting_id(row)
            share = Share(row.assignment, row.student, name, ids, False, row.score, _note(row))
            found[row.student] = share
        for person in row.people:
            if person in found or register.chosen(person) not in (None, row.record.student_id):
                continue
            share = found[person] = _of_person(row, person, register)
            if is_excused(register, person):
                share.score, share.note = None, "excused"
            elif register.rivals(person) and not register.chosen(person):
                share.score, share.note = None, "several hand-ins"
    return list(found.values())


def table(shares: dict[str, list[Share]]) -> tuple[Table, list[str]]:
    """The file's rows, and the students who may have more than one of them."""
    totals = _joined([share for each in shares.values() for share in each])
    lines, unsure = [], []
    for total in totals:
        parts = [total.shares[name] for name in shares if name in total.shares]
        notes = [f"{part.assignment}: {part.note}" for part in parts if part.note]
        if len(parts) < len(shares) and _may_have_another_row(total, totals):
            notes.append(UNSURE)
            unsure.append(parts[0].student)
        scores = [total.shares[name].score if name in total.shares else None for name in shares]
        summed = sum(round(score or 0, 2) for score in scores)
        name = next((part.name for part in reversed(parts) if part.name), "")
        lines.append([parts[0].student, name, *map(number, [*scores, summed]), "; ".join(notes)])
    return [["student", "name", *shares, "total", "note"], *sorted(lines)], sorted(unsure)


def _note(row: Row) -> str:
    if row.waiting:
        return "pending"
    return "" if row.status == "graded" else row.status


def _lasting_id(row: Row) -> dict[str, str]:
    """The download's id for them, if it is the same in every assignment."""
    sender = row.record.from_whom
    lasts = sender.id and sender.lms != "moodle" and not sender.is_anonymous
    return {sender.lms: key(sender.id)} if lasts else {}


def _of_person(row: Row, person: Person, register: Register) -> Share:
    roster = register.roster
    assert roster
    is_own = row.record.from_whom not in register.matches.groups
    ids = _lasting_id(row) if is_own else {}
    for at in roster.headings.ids:
        value, kind = key(roster.cell(person.row, at)), squeezed(roster.header[at])
        if at == roster.headings.ids[0] and roster.lms in ("canvas", "blackboard", "moodle"):
            kind = roster.lms
        elif "@" in value and "email" not in ids:
            kind = "email"
        # Moodle numbers its participants afresh for each assignment, and "Student" is a name.
        if value.strip("- ") and kind not in ("moodle", "student"):
            ids[kind] = value
    student = row.student if is_own else student_for(person, register.terms.layout)
    return Share(row.assignment, student, as_spoken(person.name), ids, True, row.score, _note(row))


def _joined(shares: list[Share]) -> list[Total]:
    """First by ids. Then by a name that a roster shows to be one student's alone."""
    total_of = {share: Total({share.assignment: share}) for share in shares}
    by_id: dict[tuple[str, str], list[Share]] = defaultdict(list)
    by_name: dict[str, list[Share]] = defaultdict(list)
    for share in shares:
        by_name[share.spelling].append(share)
        for each in share.ids.items():
            by_id[each].append(share)

    for each in sorted(by_id):
        _join(by_id[each], total_of)
    for spelling in sorted(by_name.keys() - {""}):
        alike = [total_of[share] for share in by_name[spelling]]
        is_listed = any(share.is_listed for share in by_name[spelling])
        if is_listed and not any(one.differing(other) for one in alike for other in alike):
            _join(by_name[spelling], total_of)
    return list(dict.fromkeys(total_of.values()))


def _join(shares: list[Share], total_of: dict[Share, Total]) -> None:
    """Not if two are of one assignment, as with namesakes or a family's one address."""
    first, *others = dict.fromkeys(total_of[share] for share in shares)
    assignments = [name for total in (first, *others) for name in total.shares]
    if len(set(assignments)) == len(assignments):
        for other in others:
            first.shares |= other.shares
            total_of |= dict.fromkeys(other.shares.values(), first)


def _may_have_another_row(total: Total, totals: list[Total]) -> bool:
    """An id of one kind on both rows tells two people apart. A new address does not."""
    for other in totals:
        if not total.shares.keys() & other.shares.keys():
            kinds, is_namesake = total.differing(other), total.spellings & other.spellings
            if not kinds or (is_namesake and kinds == {"email"}):
                return True
    return False
