"""An assignment's names in the gradebook, where one name holds one edition."""

from fjsp_teach.errors import InputError
from fjsp_teach.grading.authoring.masters import notebooks_in, read_master
from fjsp_teach.grading.authoring.release import student_version
from fjsp_teach.grading.intake.matching import Template
from fjsp_teach.grading.marks.folder import Folder


class Books:
    """An edition other than the course's is closed: its master and its marks stay as they are."""

    def __init__(self, folder: Folder, name: str, edition: int) -> None:
        records = [record for record in folder.records() if record.assignment == name]
        stored = _stored_templates(folder, name) if folder.is_in_use else {}
        #: The names that the folder has used so far, by edition.
        self.names = {record.edition: record.book for record in records}
        self.names |= {template.edition: book for book, template in stored.items()}
        #: By these, a notebook of a closed edition is known even if it does not say what it is.
        self.closed = [template for template in stored.values() if template.edition != edition]
        free = f"{name}-edition-{edition}" if name in self.names.values() else name
        #: The name of the course's edition.
        self.current = self.names.get(edition, free)


def _stored_templates(folder: Folder, name: str) -> dict[str, Template]:
    templates = {}
    for book, path in notebooks_in(folder.root / "solutions").items():
        if book == name or book.startswith(f"{name}-edition-"):
            try:
                templates[book] = Template(student_version(read_master(path)), name)
            except InputError as error:
                raise InputError(f"{error}\nDelete that copy, and grade again.") from None
    return templates
