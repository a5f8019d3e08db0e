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
_DATED = re.compile(r"(?P<title>.+?) ?\((?P<what>.+)\)")
_CANVAS_SPLIT = ["lastname", "firstname", "id"]
_MOODLE_MEANINGS = {  # by a part of the heading
    # A comment with a number is one marker's, and "Submission comments" are the student's own.
    "comment": re.compile(r"^(?!.*(\d|submission)).*(feedback|comment|coment|komment)"),
    "most": re.compile("maxim|bestwert|^s[ck]al[ae]$|^bareme$"),
    "unlocked": re.compile("canbechanged|kanngeandert|peutetremodifi|puede(ser)?cambia"),
}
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
    def names(self) -> list[int]:
        return [self.columns[part] for part in ("name", "first", "last") if part in self.columns]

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
    lacks_last = "first" in found.columns and "last" not in found.columns
    if lacks_last and "name" in keys:
        found.columns["last"] = found.columns.pop("name")  # Vorname, Name

    if grade_columns := _moodles_grade(row, keys, found.ids):
        _read_as_moodles(found, row, keys, *grade_columns)
    elif _is_canvas(row, keys):
        found.lms, found.items = "canvas", _items(row, _CANVAS_ITEM)
    elif "endoflineindicator" in keys or "orgdefinedid" in keys:
        found.lms, found.items = "brightspace", _items(row, _BRIGHTSPACE_ITEM)
    elif "username" in keys and (_items(row, _BLACKBOARD_ITEM) or "lastaccess" in keys):
        found.lms, found.items = "blackboard", _items(row, _BLACKBOARD_ITEM)
    has_names = "name" in found.columns or "last" in found.columns
    return found if found.ids or has_names else None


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


def _moodles_grade(row: list[str], keys: list[str], ids: list[int]) -> tuple[int, int] | None:
    """The places of "Grade" and "Last modified (grade)", which a worksheet has in any language."""
    places = {key: at for at, key in enumerate(keys) if key and at not in ids}
    for at, text in enumerate(row):
        dated = _DATED.fullmatch(text)
        if dated and squeezed(dated["what"]) in places:
            return places[squeezed(dated["what"])], at
    return None


def _read_as_moodles(
    found: Headings, row: list[str], keys: list[str], grade: int, modified: int
) -> None:
    found.lms, found.items = "moodle", {grade: row[grade]}
    columns = found.columns
    columns["modified"] = modified
    if "duedate" in keys:  # every student has one, as soon as any has an override
        columns["due"] = keys.index("duedate")
        if columns["extension"] == columns["due"]:
            del columns["extension"]
    dated = _items(row, _DATED)
    for at, key in enumerate(keys):
        meanings = [meaning for meaning, part in _MOODLE_MEANINGS.items() if part.search(key)]
        if at != modified and dated.get(at) == dated[modified]:  # "Last modified (submission)"
            columns["time"] = at
        elif meanings:
            columns[meanings[0]] = at
    if found.ids and keys[found.ids[0]] in _IDENTIFIER:
        return
    # In a language that we do not know, the columns are known by their places.
    first = keys.index(next(filter(None, keys)))
    found.ids.insert(0, first)
    for meaning, at in {"name": first + 1, "most": grade + 1}.items():
        if at not in (*dated, grade, *columns.values()):
            columns.setdefault(meaning, at)
