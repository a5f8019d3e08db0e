"""Which edition of which assignment a notebook is. Only the course's own edition is graded."""

from fjsp_teach.grading.intake.matching import Template, identify
from fjsp_teach.grading.intake.reading import Piece

OTHER_EDITION = "other-edition"  # the status of a notebook that is not graded for this reason


def recognise(
    pieces: list[Piece], stated: int, templates: list[Template]
) -> tuple[Template | None, int]:
    """The notebook's assignment and edition. `stated` is 0 if its metadata gives no edition.

    A first edition need not say so, and Colab drops what a later one says. Content then decides.
    `templates` may hold closed editions, each after the course's own.
    """
    if template := identify(pieces, stated or 1, templates):
        if stated:
            return template, stated
        is_first = _has_other_tasks(pieces, template) or _is_rewritten(pieces, template)
        return template, 1 if is_first else template.edition
    edition = stated or 1
    for template in templates:
        if template.edition != edition and _is_rewritten(pieces, template):
            return template, edition
    return None, 0


def why_not_graded(file: str, edition: int, ours: Template) -> str:
    return (
        f"{file} is edition {edition} of {ours.name}, and this course grades only edition "
        f"{ours.edition}: ask for that one, or give a course of edition {edition} as --course"
    )


def _has_other_tasks(pieces: list[Piece], template: Template) -> bool:
    """Whether it has an answer cell that the template lacks, and lacks one of the template's."""
    theirs = {piece.claims[0] for piece in pieces if piece.marks.get("solution") and piece.claims}
    ours = set(template.ids("answer", "written"))
    return bool(theirs - ours) and bool(ours - theirs)


def _is_rewritten(pieces: list[Piece], template: Template) -> bool:
    """Whether it is a whole notebook with the template's title, and little of its text."""
    released = list(template.pieces.values())
    has_title = _first_line(released[0]) in map(_first_line, pieces)
    is_whole = len(pieces) > len(released) / 2  # and not just answers, typed into a new notebook
    same_text, _ = template.likeness(pieces)
    return has_title and is_whole and same_text < 0.25


def _first_line(piece: Piece) -> str:
    return piece.text.partition("\n")[0]
