"""Digests, by which a second run knows what has changed since the first."""

import hashlib
from functools import cache

from nbformat import NotebookNode

from fjsp_teach import paths
from fjsp_teach.grading import cells
from fjsp_teach.grading.written import answer_cells


def digest(*values: object) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()[:32]


def of_master(master: NotebookNode) -> str:
    """Tests call the library, so a change to it can change a mark too."""
    content = [(cell.id, cell.source, cells.points(cell)) for cell in master.cells]
    return digest(content, _library())


def of_answers(notebook: NotebookNode) -> dict[str, str]:
    """For each cell with points, a digest of the work that a mark given by hand would be for."""
    sources, found = {cell.id: cell.source for cell in notebook.cells}, {}
    for cell in notebook.cells:
        if cells.kind(cell) == "test":
            found[cell.id] = digest(sources.get(cells.task(cell.id)))
        elif cells.kind(cell) == "written":
            parts = answer_cells(notebook, cell.id)
            found[cell.id] = digest([(part.source, part.get("attachments")) for part in parts])
    return found


@cache
def _library() -> str:
    return digest([path.read_bytes() for path in sorted(paths.PACKAGE.rglob("*.py"))])
