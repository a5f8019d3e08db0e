"""A written answer is all that the student wrote for it, in added cells too."""

from itertools import takewhile

from nbformat import NotebookNode

from fjsp_teach.grading import cells

#: Stands in for an empty written answer if a person should look before it is given 0.
MAYBE_ELSEWHERE = "*Nothing was written here, but the answer may be in another cell.*"


def answer_cells(notebook: NotebookNode, cell_id: str) -> list[NotebookNode]:
    """Of an assembled notebook: the answer's own cell if it was used, and those added around it.

    If it is empty and no prose is beside it, any Markdown that was added may be the answer.
    """
    at = [cell.id for cell in notebook.cells].index(cell_id)
    own = notebook.cells[at]
    start = at
    while start and _is_added(notebook.cells[start - 1]):
        start -= 1
    above = [*_edited_question(notebook, start - 1), *notebook.cells[start:at]]
    below = list(takewhile(_is_added, notebook.cells[at + 1 :]))
    is_empty = cells.is_untouched(own) or own.source == MAYBE_ELSEWHERE
    found = [*above, *below] if is_empty else [*above, own, *below]
    if own.source != MAYBE_ELSEWHERE or any(map(is_prose, found)):
        return found
    return [
        cell for cell in notebook.cells if cell in found or (_is_added(cell) and is_prose(cell))
    ]


def is_prose(cell: NotebookNode) -> bool:
    return bool(cell.cell_type == "markdown")


def as_written(cell: NotebookNode) -> str:
    """A Markdown cell's text before it was disarmed for the formgrader."""
    return str(cell.metadata.get("fjsp_teach", {}).get("source", cell.source))


def _edited_question(notebook: NotebookNode, at: int) -> list[NotebookNode]:
    """A question that the student typed into is kept, as an added cell above the master's."""
    if at < 1:
        return []
    above, heading = notebook.cells[at - 1], notebook.cells[at].source.partition("\n")[0]
    return [above] if _is_added(above) and as_written(above).startswith(heading) else []


def _is_added(cell: NotebookNode) -> bool:
    return cells.kind(cell) == "free"
