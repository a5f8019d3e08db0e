"""Checking what `grade` was given, before anything is written."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from fjsp_teach.errors import InputError
from fjsp_teach.grading.authoring.lessons import lessons_of
from fjsp_teach.grading.authoring.masters import notebooks_in
from fjsp_teach.grading.intake import layouts
from fjsp_teach.grading.intake.archives import File
from fjsp_teach.grading.intake.layouts import blackboard
from fjsp_teach.grading.intake.layouts.uploads import Clues, Sender
from fjsp_teach.grading.marks import identity, terms
from fjsp_teach.grading.marks.folder import Folder
from fjsp_teach.grading.marks.register import Register
from fjsp_teach.grading.marks.terms import Terms
from fjsp_teach.grading.names import some
from fjsp_teach.grading.roster import column, matching
from fjsp_teach.grading.roster.people import read_roster
from fjsp_teach.grading.times import written


@dataclass
class Rules:
    """The options of `grade` that are about the class, and not about running notebooks."""

    layout: str | None = None
    roster: Path | None = None
    groups: Path | None = None
    encoding: str | None = None
    column: str | None = None
    due: str | None = None
    late_penalty: str | None = None
    extensions: Sequence[str] = ()


@dataclass
class Admitted:
    uploads: identity.Uploads
    groups: set[Sender]
    terms: Terms


def admit(
    course: Path,
    name: str,
    source: Path,
    files: list[File],
    folder: Folder,
    rules: Rules,
    skipped: list[str],
    tell: Callable[[str], None],
) -> Admitted:
    records, before = folder.records(), terms.load(folder, name)
    roster, groups = (
        read_roster(path, rules.encoding, tell) if path else None
        for path in (rules.roster, rules.groups)
    )
    files = [file for file in files if not _is_one_of(file, source, rules)]
    files = layouts.without_wrapper(files, source.stem if source.is_file() else None, name)
    clues = Clues(name, earlier=[r.sender for r in records if r.sender and r.assignment == name])
    clues.ids = {key for each in (roster, groups) if each for p in each.people for key in p.keys}
    download = layouts.sort_out(files, rules.layout, clues, skipped)
    uploads, layout = download.uploads, download.layout
    if not uploads:
        raise InputError(
            f"There are no submissions in {source}. Expected STUDENT.ipynb, STUDENT/ANY.ipynb, or "
            "a download from Canvas, Moodle, Blackboard or Brightspace."
            + "".join(f"\n  Skipped {line}" for line in skipped[:10])
        )
    found = "plain files or folders, one for each student" if layout == "plain" else layout.title()
    tell(f"Layout: {found}. Hand-ins: {len(uploads)}.")
    for remark in clues.remarks:
        tell(remark)

    given = Terms(
        before.layout if layout == "plain" else layout,  # work that came by email changes nothing
        roster=roster.table if roster else [],
        groups=groups.table if groups else [],
        column=rules.column or "",
        due=rules.due or "",
        late_penalty=rules.late_penalty or "",
        extensions=list(rules.extensions),
        lessons=lessons_of(course, name),
    )
    lineage = identity.trace(uploads, records, name, set())
    senders = {r.from_whom: r.student for r in [*lineage.records.values(), *lineage.absent]}
    gone = {record.from_whom.name for record in lineage.absent if record.sender} - {""}
    if twice := [s.name for s in uploads if s.name in gone and s not in lineage.continued]:
        tell(f"Already in this folder under other ids: {some(twice)}. Is this another activity?")
    register = Register(given, senders)
    if register.roster:
        matching.refuse_if_wrong(register.roster, layout, register.matches)
        titles = [name, before.column, *(blackboard.title(each) for each in uploads if each.prefix)]
        others = [other for other in notebooks_in(course / "solutions") if other != name]
        given.column = column.choose(register.roster, rules.column, [*filter(None, titles)], others)
        column.out_of(register.roster, given.column)  # refuses a scale, or what is no number
    for sender, record in lineage.records.items():  # each time must be clear, and on one clock
        register.verdict(record.from_whom, uploads[sender][0].time, False, 0)
    for record in lineage.absent:
        register.verdict(record.from_whom, record.time, False, 0)

    _state(register, before, tell)
    return Admitted(uploads, register.matches.groups, given)


def _is_one_of(file: File, source: Path, rules: Rules) -> bool:
    """The roster may lie among the submissions."""
    lists = [path.resolve() for path in (rules.roster, rules.groups) if path]
    return any(source.resolve().joinpath(*file.parts) == path for path in lists)


def _state(register: Register, before: Terms, tell: Callable[[str], None]) -> None:
    now = register.terms
    if register.roster:
        whose = "" if register.roster.lms == "plain" else f" from {register.roster.lms.title()}"
        tell(f"Roster{whose}: {len(register.roster.people)} students. Column: {now.column}.")
        if register.roster.lms == "plain" and now.layout not in ("plain", "brightspace"):
            own = "grading worksheet" if now.layout == "moodle" else "gradebook export"
            tell(f"It is not {now.layout.title()}'s {own}, so the grades file is made afresh.")
    if register.due:
        tell(f"Due: {written(register.due)}." + ("" if register.rule else " Nothing is deducted."))
    if register.rule:
        tell(f"Late work loses {register.rule}.")
    if register.rule and register.rule.period and now.layout == "canvas":
        tell(
            f"Canvas's zip gives no times, so LATE counts as one {register.rule.period}. For more, "
            "give --due, and those students' times in a roster column called 'handed in'."
        )
    options = {"roster": "roster", "groups": "groups", "late_penalty": "late-penalty"}
    dropped = [
        f"--{o}" for key, o in options.items() if getattr(before, key) and not getattr(now, key)
    ]
    dropped += [f"--extension {each}" for each in before.extensions if each not in now.extensions]
    if dropped:
        tell(f"The last run had {', '.join(dropped)}. This one does without.")
