"""The course's real assignments are told apart, and their answers found, without any metadata."""

import pytest

from fjsp_teach.grading.authoring.masters import master_path, notebooks_in, read_master
from fjsp_teach.grading.authoring.release import templates_of
from fjsp_teach.grading.intake.matching import identify
from fjsp_teach.grading.intake.reading import Piece
from fjsp_teach.paths import COURSE


@pytest.fixture(scope="module")
def templates():
    return templates_of(COURSE)


@pytest.mark.parametrize("name", notebooks_in(COURSE / "solutions"))
def test_answers_are_found_by_content_alone(templates, name):
    master, template = read_master(master_path(COURSE, name)), templates[name]
    pieces = {cell.id: Piece(cell.source, cell.cell_type) for cell in master.cells}
    assert identify(list(pieces.values()), templates) == name
    answers = {cell_id: pieces[cell_id] for cell_id in template.ids("answer", "written")}
    assert template.match(list(pieces.values())).answers == answers
