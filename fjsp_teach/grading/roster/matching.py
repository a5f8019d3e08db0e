"""Which students on a roster each hand-in belongs to."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from fjsp_teach.errors import InputError
from fjsp_teach.grading.intake.layouts.uploads import Sender
from fjsp_teach.grading.names import some, spellings, squeezed, words
from fjsp_teach.grading.roster.people import Person, Roster, key

_ADVICE = {
    "moodle": "Each Moodle assignment has a worksheet of its own.",
    "brightspace": "Brightspace's files are matched by name, so export first and last names.",
    "plain": "Each file's or folder's name must hold a student's id, login or whole name.",
}


@dataclass
class Matches:
    people: dict[Sender, list[Person]] = field(default_factory=dict)  # empty if none was found
    groups: set[Sender] = field(default_factory=set)
    renamed: list[Sender] = field(default_factory=list)  # the id fits, and the name does not
    absent: list[Person] = field(default_factory=list)


def add_groups(roster: Roster, groups: Roster) -> None:
    """Give the roster's students the groups that another list has them in."""
    if not any(person.group for person in groups.people):
        raise InputError("The file of --groups has no column called group, or it is empty.")
    index, strangers = _Index(roster), []
    for member in groups.people:
        found = index.by_key[key(member.id)] or index.by_name[squeezed(member.name)]
        if len(found) == 1:
            found[0].group = member.group
        else:
            strangers.append(member.label)
    if 2 * len(strangers) > len(groups.people):
        raise InputError(f"Most students in --groups are not on the roster: {some(strangers)}.")


def match(roster: Roster, senders: list[Sender], for_groups: bool = False) -> Matches:
    """A hand-in with a group's name is the group's. With `for_groups`, so is any member's."""
    index, matches = _Index(roster), Matches()
    own = {sender: index.person(sender) for sender in senders}
    for sender, person in own.items():
        members = index.by_group[squeezed(sender.name)]
        if person and squeezed(sender.name) in spellings(person.name):
            members = []  # a student who is called as a group is
        if person and for_groups and not members:
            have_their_own = {each for other, each in own.items() if other != sender}
            group = index.by_group[squeezed(person.group)]
            members = [each for each in group if each not in have_their_own]
        if members:
            matches.groups.add(sender)
        elif person and not _agree(sender, person):
            matches.renamed.append(sender)
        matches.people[sender] = members or ([person] if person else [])
    found = {person for people in matches.people.values() for person in people}
    matches.absent = [person for person in roster.people if person not in found]
    return matches


def why_wrong(roster: Roster, layout: str, matches: Matches) -> str:
    """Empty if the roster fits these hand-ins."""
    if layout != "plain" and roster.lms not in ("plain", layout):
        return f"The roster is {roster.lms.title()}'s, but the submissions are {layout.title()}'s."
    # A Moodle group's id can equal a participant's. A Canvas group has a member's.
    doubted = matches.renamed if layout != "canvas" else []
    senders = [sender for sender in matches.people if not sender.is_anonymous]
    lost = [each.student for each in senders if not matches.people[each] or each in doubted]
    if 2 * len(lost) <= len(senders):
        return ""
    listed = some((f"{person.name} {person.id}".strip() for person in roster.people), 3)
    tried = [roster.header[at] for at in (*roster.headings.ids, *roster.headings.names)]
    return (
        f"This seems to be the wrong roster: for {len(lost)} of {len(senders)} hand-ins, such "
        f"as {some(lost, 3)}, it has no student or several. It lists {listed}. "
        f"The columns that were tried: {', '.join(dict.fromkeys(tried))}. "
        + _ADVICE.get(layout, "Is it another course's?")
    )


def student_for(person: Person, layout: str) -> str:
    """What a hand-in of theirs would be called."""
    if layout == "canvas":
        return re.sub(r"\W", "", person.name.lower()) + f"_{person.id}"
    if layout in ("moodle", "brightspace"):
        return f"{person.name}_{person.id}".strip("_")
    return person.id or person.name


def looks_like_group(sender: Sender) -> bool:
    kinds = r"(group|team|gruppe|groupe|grupo|equipo|equipe)"
    return re.search(rf"\b{kinds}(\b|\d)", " ".join(words(sender.name))) is not None


class _Index:
    def __init__(self, roster: Roster) -> None:
        self.roster = roster
        self.by_id = {key(person.id): person for person in roster.people if person.id}
        self.by_key: dict[str, list[Person]] = defaultdict(list)
        self.by_name: dict[str, list[Person]] = defaultdict(list)
        self.by_group: dict[str, list[Person]] = defaultdict(list)
        self.by_login: dict[str, list[Person]] = defaultdict(list)
        for person in roster.people:
            if login := roster.entry(person, "github"):
                self.by_login[login.casefold()].append(person)
            for each in {*person.keys, key(student_for(person, roster.lms))}:
                self.by_key[each].append(person)
            for each in spellings(person.name):
                self.by_name[each].append(person)
            if squeezed(person.group):
                self.by_group[squeezed(person.group)].append(person)

    def person(self, sender: Sender) -> Person | None:
        """By the LMS's id where the roster has it. Otherwise a name must fit one student alone."""
        if sender.lms == self.roster.lms and sender.lms in ("canvas", "moodle", "blackboard"):
            person = self.by_id.get(key(sender.id))
            is_group = sender.lms == "moodle" and looks_like_group(sender)
            if person and is_group and not _agree(sender, person):
                return None  # the group's id only happens to be a participant's
            return person
        exact = self.by_key[key(sender.student)]
        if sender.lms == "brightspace":  # some put the student's number after their own two
            exact = exact or self.by_key[key(sender.prefix.partition(" - ")[2])]
        with_id = [person for person in self.by_key[key(sender.id)] if _agree(sender, person)]
        found = exact or with_id or self.by_name[squeezed(sender.name)]
        if not found and sender.lms == "plain":
            found = self._on_github(sender.student) or self._mentioned(sender.student)
        return found[0] if len(found) == 1 else None

    def _on_github(self, text: str) -> list[Person]:
        """GitHub Classroom calls a folder ASSIGNMENT-USERNAME, and both may hold hyphens."""
        parts = text.casefold().split("-")
        endings = ("-".join(parts[at:]) for at in range(len(parts)))
        return next((self.by_login[each] for each in endings if each in self.by_login), [])

    def _mentioned(self, text: str) -> list[Person]:
        """Those whose id or whole name is in a name such as 20261234_a2, or Birch Bo - a2."""
        parts = set(words(text))
        ids = {key(part) for part in parts if len(part) > 3}
        found = []
        for person in self.roster.people:
            name = words(person.name)
            if ids & person.keys or (len(name) > 1 and parts.issuperset(name)):
                found.append(person)
        return found


def _agree(sender: Sender, person: Person) -> bool:
    """Whether the names have a word in common, as far as both are known."""
    if sender.lms == "plain" or not squeezed(sender.name) or not words(person.name):
        return True
    if sender.lms == "canvas":
        return any(word in squeezed(sender.name) for word in words(person.name))
    return bool(set(words(person.name)) & set(words(sender.name)))
