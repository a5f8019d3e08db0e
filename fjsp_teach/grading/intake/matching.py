"""Which handed-in cell is which cell of the assignment. Content counts for more than metadata."""

import re
from dataclasses import dataclass, field
from itertools import takewhile

from nbformat import NotebookNode, from_dict

from fjsp_teach.grading import cells
from fjsp_teach.grading.intake.reading import Piece, pieces_of

#: The cell with which a student checks the notebook in Colab. It is no part of an answer.
_ONLY_CHECKS = re.compile(r"(from fjsp_teach import colab(; ?|\n))?colab\.check\(\)")


@dataclass
class Match:
    places: dict[Piece, str] = field(default_factory=dict)  # the id of each recognised piece
    answers: dict[str, Piece] = field(default_factory=dict)  # only those that were attempted
    own: list[Piece] = field(default_factory=list)  # the student's other work, in order
    damage: list[str] = field(default_factory=list)


class Template:
    """An assignment as released, which handed-in notebooks are compared with."""

    def __init__(self, released: NotebookNode, name: str = "") -> None:
        self.notebook, self.name, self.edition = released, name, cells.edition(released)
        self.pieces = dict(zip((c.id for c in released.cells), pieces_of(released), strict=True))
        self.kinds = {c.id: cells.kind(c) for c in released.cells if cells.kind(c) != "free"}

    def ids(self, *kinds: cells.Kind) -> list[str]:
        return [cell_id for cell_id, kind in self.kinds.items() if kind in kinds]

    def likeness(self, pieces: list[Piece]) -> tuple[float, float]:
        """The shares of its fixed cells, and of its answers, that a notebook holds."""
        texts = {piece.text for piece in pieces}
        functions = {name for piece in pieces for name in piece.functions}
        fixed = [self.pieces[i].text in texts for i in self.ids("given", "test")]
        answers = [bool(self.pieces[i].functions & functions) for i in self.ids("answer")]
        return sum(fixed) / max(len(fixed), 1), sum(answers) / max(len(answers), 1)

    def match(self, pieces: list[Piece]) -> Match:
        match = Match()
        copies: dict[str, list[Piece]] = {cell_id: [] for cell_id in self.kinds}
        for piece in pieces:
            cell_id, untouched = self._recognise(piece, copies)
            if cell_id:
                copies[cell_id].append(piece)
            if piece.text and not untouched and not _ONLY_CHECKS.fullmatch(piece.text):
                match.own.append(piece)

        for cell_id in self.ids("written"):
            copies[cell_id] = copies[cell_id] or self._below_question(cell_id, pieces, copies)
        for cell_id in self.ids("answer", "written"):
            if answer := self._answer(cell_id, copies, match):
                match.answers[cell_id] = answer
                match.places[answer] = cell_id
                match.own.remove(answer)
                if answer.marks == {} and not copies[cell_id]:
                    copies[cell_id].append(answer)
        for cell_id, found in copies.items():
            if len(found) == 1 and cell_id not in match.answers:
                match.places.setdefault(found[0], cell_id)
        match.damage = self._damage(pieces, copies, match)
        return match

    def _recognise(self, piece: Piece, seen: dict[str, list[Piece]]) -> tuple[str | None, bool]:
        """The cell that a piece stands for, and whether it is still as it was released."""
        claim = next((claim for claim in piece.claims if claim in self.kinds), None)
        same = [i for i in self.kinds if piece.text and self.pieces[i].text == piece.text]
        if same:
            least_seen = min(same, key=lambda i: len(seen[i]))
            return (claim if claim in same else least_seen), True
        return claim, claim is not None and _as_released_earlier(piece)

    def _below_question(
        self, cell_id: str, pieces: list[Piece], copies: dict[str, list[Piece]]
    ) -> list[Piece]:
        """A written answer that has lost its id is known only by its place."""
        ids = list(self.kinds)
        question = copies[ids[ids.index(cell_id) - 1]]
        below = pieces[pieces.index(question[-1]) + 1 :] if question else []
        known = {piece for found in copies.values() for piece in found}
        released = {"", *(piece.text for piece in self.pieces.values())}
        between = takewhile(lambda piece: piece not in known, below)
        return [p for p in between if p.cell_type == "markdown" and p.text not in released][:1]

    def _answer(self, cell_id: str, copies: dict[str, list[Piece]], match: Match) -> Piece | None:
        """The first attempt in the answer's own cell, else the first cell to define its name."""
        names = self.pieces[cell_id].functions if self.kinds[cell_id] == "answer" else set()
        attempts = [piece for piece in copies[cell_id] if piece in match.own]
        placed = {piece for other in self.ids("answer") for piece in copies[other]}
        loose = [piece for piece in match.own if piece.cell_type == "code" and piece not in placed]
        elsewhere = [piece for piece in loose if names & piece.functions]
        defining = [piece for piece in attempts if names & piece.functions]
        return next(iter(defining or attempts or elsewhere), None)

    def _damage(
        self, pieces: list[Piece], copies: dict[str, list[Piece]], match: Match
    ) -> list[str]:
        present = [cell_id for cell_id, found in copies.items() if found]
        order = sorted(present, key=lambda cell_id: pieces.index(copies[cell_id][0]))
        affected = {
            "missing": [i for i in copies if not copies[i] and i not in match.answers],
            "duplicated": [i for i in present if len(copies[i]) > 1],
            "moved": [i for i, due in zip(order, present, strict=True) if i != due],
            "edited though read-only": [
                i for i in self.ids("given", "test") if any(p in match.own for p in copies[i])
            ],
            "changed in type": [
                i for i in present if copies[i][0].cell_type != self.pieces[i].cell_type
            ],
            "stripped of metadata": [i for i in present if not copies[i][0].marks],
        }
        labels = cells.labels(self.notebook)

        def named(ids: list[str]) -> str:
            return ", ".join(labels[i] for i in ids) if len(ids) <= 3 else f"{len(ids)} cells"

        return [f"{named(ids)}: {what}" for what, ids in affected.items() if ids]


def _as_released_earlier(piece: Piece) -> bool:
    """Whether a cell differs only because the master was corrected after it was handed out."""
    if piece.marks.get("solution") or "checksum" not in piece.marks:
        return False
    metadata = {"nbgrader": piece.marks}
    cell = from_dict({"source": piece.source, "cell_type": piece.cell_type, "metadata": metadata})
    try:
        return bool(cells.checksum(cell) == piece.marks["checksum"])
    except (KeyError, TypeError, ValueError, AttributeError):
        return False


def identify(pieces: list[Piece], edition: int, templates: list[Template]) -> Template | None:
    """The assignment that a notebook is most like, if it is like any.

    Editors drop metadata, so the `edition` that it claims decides only between equals.
    """

    def score(template: Template) -> tuple[float, bool]:
        return sum(template.likeness(pieces)), template.edition == edition

    best = max(templates, key=score, default=None)
    return best if best and score(best)[0] >= 0.3 else None
