"""The course's real assignments are told apart, and their answers found, without any metadata."""

import pytest
from assignments.running import COURSE, NAMES, master_path

from fjsp_teach.grading.authoring.masters import read_master
from fjsp_teach.grading.authoring.templates import templates_of
from fjsp_teach.grading.intake.matching import identify
from fjsp_teach.grading.intake.reading import Piece


@pytest.fixture(scope="module")
def templates():
    return templates_of(COURSE)


@pytest.mark.parametrize("name", NAMES)
def test_answers_are_found_by_content_alone(templates, name):
    master = read_master(master_path(name))
    pieces = {cell.id: Piece(cell.source, cell.cell_type) for cell in master.cells}
    template = identify(list(pieces.values()), 1, templates)
    assert template.name == name
    answers = {cell_id: pieces[cell_id] for cell_id in template.ids("answer", "written")}
    assert template.match(list(pieces.values())).answers == answers
