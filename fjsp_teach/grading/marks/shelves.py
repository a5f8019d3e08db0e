"""Which edition a marks folder keeps under which name. nbgrader allows one master for a name."""

from collections.abc import Callable

from nbformat import NotebookNode

from fjsp_teach.errors import InputError
from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring.masters import notebooks_in, read_master
from fjsp_teach.grading.marks.folder import Folder


class Shelves:
    """The first edition that a folder meets takes the assignment's own name."""

    def __init__(self, folder: Folder, name: str) -> None:
        self._folder, self._name = folder, name
        stored = notebooks_in(folder.root / "solutions") if folder.is_in_use else {}
        ours = [book for book in stored if book == name or book.startswith(f"{name}-edition-")]
        try:
            self._stored = {book: read_master(stored[book]) for book in ours}
        except InputError as error:
            raise InputError(f"{error}\nDelete that copy, and grade again.") from None
        self.books = {cells.edition(master): book for book, master in self._stored.items()}

    def book_for(self, edition: int) -> str:
        taken = self._name in self.books.values()
        name = f"{self._name}-edition-{edition}" if taken else self._name
        return self.books.setdefault(edition, name)

    def masters(
        self, of_course: dict[int, NotebookNode], tell: Callable[[str], None]
    ) -> dict[int, NotebookNode]:
        """An edition that is no longer current keeps the master, and the seeds, that marked it."""
        masters, current = dict(of_course), next(iter(of_course))
        for edition, book in self.books.items():
            if edition != current:
                masters[edition] = self._stored[book]
                if _sources(masters[edition]) != _sources(of_course.get(edition)):
                    path = self._folder.master(book)
                    tell(f"Edition {edition} keeps the master that it was graded with: {path}")
        return masters


def _sources(master: NotebookNode | None) -> list[str]:
    return [cell.source for cell in master.cells] if master else []
