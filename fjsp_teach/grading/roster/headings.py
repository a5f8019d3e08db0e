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
    "direcciondecorreo"
)
_MEANINGS = {
    "name": "fullname name studentname vollstandigername nomcomplet nombrecompleto 姓名 student",
    "first": "firstname givenname forename first vorname prenom nombre",
    "last": "lastname surname familyname last nachname nom nomdefamille apellidos",
    "group": "group groupname team teamname gruppe groupe grupo",
    "time": "handedin submitted submittedat datesubmitted submissiontime timestamp",
    "extension": "extension extendedto due duedate",
}
_IDENTIFIER = ("id", "identifier", "identifiant", "identificador")
_DATED = re.compile(r"(?P<start>.+?) ?\((?P<what>.+)\)")
_CANVAS_SPLIT = ["lastname", "firstname", "id"]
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
        for place in [keys.index(key) for key in names.split() if key in keys][:1]:
            found.columns[meaning] = place
    if "first" in found.columns and "last" not in found.columns and "name" in keys:
        found.columns["last"] = found.columns.pop("name")  # Vorname, Name

    if _moodle(row, keys, found):
        found.lms = "moodle"
    elif "section" in keys and (keys[:2] == ["student", "id"] or keys[:3] == _CANVAS_SPLIT):
        found.lms, found.items = "canvas", _items(row, _CANVAS_ITEM)
    elif "endoflineindicator" in keys or "orgdefinedid" in keys:
        found.lms, found.items = "brightspace", _items(row, _BRIGHTSPACE_ITEM)
    elif "username" in keys and (_items(row, _BLACKBOARD_ITEM) or "lastaccess" in keys):
        found.lms, found.items = "blackboard", _items(row, _BLACKBOARD_ITEM)
    return found if found.ids or found.columns.keys() & {"name", "last"} else None


def _items(row: list[str], pattern: re.Pattern[str]) -> dict[int, str]:
    return {at: found["title"] for at, text in enumerate(row) if (found := pattern.fullmatch(text))}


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
    for at, key in enumerate(keys):
        if at in dated and at != modified and dated[at]["start"] == dated[modified]["start"]:
            found.columns["time"] = at
        elif re.search("feedback|comment|coment|komment", key):
            found.columns["comment"] = at
        elif re.search("maxim|bestwert|^s[ck]al[ae]$|^bareme$", key):
            found.columns["most"] = at
    for meaning, at in ("name", found.ids[0] + 1), ("most", grade + 1):
        if at not in (*dated, grade, *found.columns.values()) and is_foreign:
            found.columns.setdefault(meaning, at)
    return True
