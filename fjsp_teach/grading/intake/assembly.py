"""The notebook that is really run: the master's cells, with a student's work put into them."""

import builtins
import copy

from nbformat import NotebookNode, from_dict
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from fjsp_teach.grading.intake.companions import Companions
from fjsp_teach.grading.intake.matching import Match, Template
from fjsp_teach.grading.intake.pictures import attach
from fjsp_teach.grading.intake.reading import Piece
from fjsp_teach.grading.safe_text import inert_markdown
from fjsp_teach.grading.written import MAYBE_ELSEWHERE

#: In the running order, a cell of the assignment is its id and a student's own cell is a Piece.
Step = str | Piece


def assemble(
    pieces: list[Piece],
    template: Template,
    master: NotebookNode,
    companions: Companions | None = None,
) -> tuple[NotebookNode, list[str]]:
    """The notebook to run, and the damage that had to be mended to get it."""
    match, companions = template.match(pieces), companions or Companions()
    steps = _running_order(pieces, template, match)
    _bring_helpers_forward(steps, template, match)
    sources = {cell.id: cell.source for cell in master.cells}
    released = {cell.id: cell for cell in template.notebook.cells}
    notebook = new_notebook(metadata=copy.deepcopy(template.notebook.metadata))
    for number, step in enumerate(steps):
        if isinstance(step, Piece):
            cell = new_code_cell() if step.cell_type == "code" else new_markdown_cell()
            cell.id = f"added-cell-{number}"
            _fill(cell, step, companions)
        else:
            cell = copy.deepcopy(released[step])
            if template.kinds[step] in ("given", "test"):
                cell.source = sources[step]
            elif answer := match.answers.get(step) or _stand_in(step, steps, template, match):
                _fill(cell, answer, companions)
        notebook.cells.append(cell)
    return notebook, match.damage


def _fill(cell: NotebookNode, piece: Piece, companions: Companions) -> None:
    cell.source = piece.source
    if cell.cell_type == "markdown":
        written, attachments = attach(piece.source, piece.pictures, companions.read)
        cell.source = inert_markdown(written)
        if cell.source != written:
            cell.metadata.fjsp_teach = from_dict({"source": written})
        if attachments:
            cell.attachments = from_dict(attachments)


def _stand_in(cell_id: str, steps: list[Step], template: Template, match: Match) -> Piece | None:
    """What to put in an answer cell left untouched, if the answer may be somewhere else."""
    if template.kinds[cell_id] == "answer":  # the stub must not replace the student's function
        names = template.pieces[cell_id].functions
        work = [*match.own, *match.answers.values()]
        elsewhere = any(names & piece.functions & piece.defines for piece in work)
        return Piece("# Answered in another cell.") if elsewhere else None
    released = {piece.text for piece in template.pieces.values()}
    at = steps.index(cell_id)
    for piece in match.own:
        beside = piece in steps[max(at - 1, 0) : at + 2]
        if piece.text not in released and (beside or piece.cell_type == "markdown"):
            return Piece(MAYBE_ELSEWHERE)
    return None  # nbgrader gives an untouched answer 0 without asking


def _running_order(pieces: list[Piece], template: Template, match: Match) -> list[Step]:
    """The assignment's own order. An added cell stays after its answer or before what follows."""
    before: dict[str, list[Piece]] = {cell_id: [] for cell_id in template.kinds}
    after: dict[str, list[Piece]] = {cell_id: [] for cell_id in template.kinds}
    waiting: list[Piece] = []
    previous = ""
    for piece in pieces:
        place = match.places.get(piece)
        if piece in match.own:
            if not place and template.kinds.get(previous) in ("answer", "written"):
                after[previous].append(piece)
            else:
                waiting.append(piece)
        if place:
            # Nothing comes between a task's tests: the hidden ones see what the visible one saw.
            if template.kinds.get(previous) != "test" or template.kinds[place] != "test":
                before[place] += waiting
                waiting = []
            previous = place
    steps: list[Step] = []
    for cell_id in template.kinds:
        steps += [*before[cell_id], cell_id, *after[cell_id]]
    return steps + waiting


def _bring_helpers_forward(steps: list[Step], template: Template, match: Match) -> None:
    """Move an added cell up to an answer that needs it, as if the student had run it first."""
    known = set(vars(builtins))
    for cell_id in template.kinds:
        answer = match.answers.get(cell_id) if template.kinds[cell_id] == "answer" else None
        if answer is None:
            known |= template.pieces[cell_id].defines
            continue
        known |= answer.defines
        needed = answer.uses | template.pieces[cell_id].functions
        end = steps.index(cell_id) + 1
        while end < len(steps) and isinstance(steps[end], Piece):
            end += 1
        for piece in _added(steps[:end]):
            known |= piece.defines
            if piece.defines & needed:
                needed |= piece.uses
        late, helpers = _added(steps[end:]), set()
        while helper := next((piece for piece in late if piece.defines & (needed - known)), None):
            helpers.add(helper)
            known |= helper.defines
            needed |= helper.uses
        steps[end:] = sorted(steps[end:], key=lambda step: step not in helpers)


def _added(steps: list[Step]) -> list[Piece]:
    return [step for step in steps if isinstance(step, Piece)]
