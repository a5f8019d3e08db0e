"""Which LMS wrote a sheet, and what its columns hold, from its row of headings."""

import re
import unicodedata
from dataclasses import dataclass, field

from fjsp_teach.grading.names import squeezed

#: Headings, squeezed. Where several are present, the first is preferred.
_IDS = (
    "canvasuserid id identifier identifiant identificador username orgdefinedid studentid userid "
    "studentnumber studentno idnumber sisuserid sisloginid loginid login netid matrikelnummer "
    "matrikelnr matricule 学号 student email emailaddress emailadresse mail adressedecourriel "
    "direcciondecorreo githubusername"
)
_MEANINGS = {
    "name": "fullname name studentname vollstandigername nomcomplet nombrecompleto 姓名 student",
    "first": "firstname givenname forename first vorname prenom nombre",
    "last": "lastname surname familyname last nachname nom nomdefamille apellidos",
    "group": "group groupname team teamname gruppe groupe grupo",
    "time": "handedin submitted submittedat datesubmitted submissiontime timestamp",
    "extension": "extension extendedto due duedate",
    "github": "githubusername",
}
_IDENTIFIER = ("id", "identifier", "identifiant", "identificador")
_DATED = re.compile(r"(?P<start>.+?) ?\((?P<what>.+)\)")
_CANVAS_SPLIT = ["lastname", "firstname", "id"]
_MOODLE_COMMENT = re.compile("feedback|comment|coment|komment")
_MOODLE_OTHER_COMMENT = re.compile(r"\d|submission")  # a marker's, or the student's own
_MOODLE_MOST = re.compile("maxim|bestwert|^s[ck]al[ae]$|^bareme$")
_MOODLE_UNLOCKED = re.compile("canbechanged|kanngeandert|peutetremodifi|puede(ser)?cambia")
_CANVAS_ITEM = re.compile(r"(?P<title>.*?) ?\(\d+\)", re.DOTALL)
_BLACKBOARD_ITEM = re.compile(r"(?P<title>.*?) ?(\[[^\[\]]*\] ?(\|\d+)?|\|\d+)", re.DOTALL)
_BRIGHTSPACE_ITEM = re.compile(r"(?i)(?P<title>.*?) Points Grade( <.*>)?", re.DOTALL)


@dataclass
class Headings:
    lms: str = "plain"
    ids: list[int] = field(default_factory=list)  # the LMS's own first
    columns: dict[str, int] = field(default_factory=dict)  # by meaning
    items: dict[int, str] = field(default_factory=dict)  # the titles of columns that take marks

    @property
    def understood(self) -> int:
        return len(self.ids) + len(self.columns)


def understand(row: list[str]) -> Headings | None:
    """None if no heading says who the students are."""
    row = [unicodedata.normalize("NFKC", heading).strip() for heading in row]
    keys = [squeezed(heading) for heading in row]
    found = Headings(ids=[keys.index(key) for key in _IDS.split() if key in keys])
    for meaning, names in _MEANINGS.items():
        present = [key for key in names.split() if key in keys]
        if present:
            found.columns[meaning] = keys.index(present[0])
    if "first" in found.columns and "last" not in found.columns and "name" in keys:
        found.columns["last"] = found.columns.pop("name")  # Vorname, Name

    if _moodle(row, keys, found):
        found.lms = "moodle"
    elif _is_canvas(row, keys):
        found.lms, found.items = "canvas", _items(row, _CANVAS_ITEM)
    elif "endoflineindicator" in keys or "orgdefinedid" in keys:
        found.lms, found.items = "brightspace", _items(row, _BRIGHTSPACE_ITEM)
    elif "username" in keys and (_items(row, _BLACKBOARD_ITEM) or "lastaccess" in keys):
        found.lms, found.items = "blackboard", _items(row, _BLACKBOARD_ITEM)
    return found if found.ids or found.columns.keys() & {"name", "last"} else None


def _items(row: list[str], pattern: re.Pattern[str]) -> dict[int, str]:
    return {at: found["title"] for at, text in enumerate(row) if (found := pattern.fullmatch(text))}


def _is_canvas(row: list[str], keys: list[str]) -> bool:
    if "section" not in keys:
        return False
    if keys[:2] == ["student", "id"] or keys[:3] == _CANVAS_SPLIT:
        return True
    # Somebody has moved the columns.
    has_names = "student" in keys or {"lastname", "firstname"} <= set(keys)
    return has_names and "id" in keys and bool(_items(row, _CANVAS_ITEM))


def _moodle(row: list[str], keys: list[str], found: Headings) -> bool:
    """In any language, a worksheet has "Grade" and "Last modified (grade)"."""
    dated = {at: match for at, text in enumerate(row) if (match := _DATED.fullmatch(text))}
    named = {key: at for at, key in enumerate(keys) if key and at not in found.ids}
    graded = [(at, named[what]) for at in dated if (what := squeezed(dated[at]["what"])) in named]
    if not graded:
        return False
    modified, grade = graded[0]
    is_foreign = not found.ids or keys[found.ids[0]] not in _IDENTIFIER
    if is_foreign:  # in other languages, columns are known by their places
        found.ids.insert(0, keys.index(next(filter(None, keys))))
    found.items = {grade: row[grade]}
    found.columns["modified"] = modified
    if "duedate" in keys:  # every student has one, as soon as any has an override
        found.columns["due"] = keys.index("duedate")
        if found.columns["extension"] == found.columns["due"]:
            del found.columns["extension"]
    for at, key in enumerate(keys):
        if at in dated and at != modified and dated[at]["start"] == dated[modified]["start"]:
            found.columns["time"] = at
        elif _MOODLE_COMMENT.search(key) and not _MOODLE_OTHER_COMMENT.search(key):
            found.columns["comment"] = at
        elif _MOODLE_MOST.search(key):
            found.columns["most"] = at
        elif _MOODLE_UNLOCKED.search(key):
            found.columns["unlocked"] = at
    for meaning, at in ("name", found.ids[0] + 1), ("most", grade + 1):
        if at not in (*dated, grade, *found.columns.values()) and is_foreign:
            found.columns.setdefault(meaning, at)
    return True
