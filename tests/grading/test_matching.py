"""The course's real assignments are told apart, and their answers found, without any metadata."""

import pytest
from assignments.running import CURRENT, FIRST, NAMES

from fjsp_teach.grading.authoring.editions import templates_of
from fjsp_teach.grading.authoring.masters import read_master
from fjsp_teach.grading.intake.matching import identify
from fjsp_teach.grading.intake.reading import Piece


@pytest.fixture(scope="module")
def templates():
    return templates_of(CURRENT.root)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("edition", [1, 2])
def test_answers_are_found_by_content_alone(templates, name, edition):
    master = read_master({1: FIRST, 2: CURRENT}[edition].master_path(name))
    pieces = {cell.id: Piece(cell.source, cell.cell_type) for cell in master.cells}
    template = identify(list(pieces.values()), 1, templates)
    assert (template.name, template.edition) == (name, edition)
    answers = {cell_id: pieces[cell_id] for cell_id in template.ids("answer", "written")}
    assert template.match(list(pieces.values())).answers == answers
