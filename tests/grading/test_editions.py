"""Only the course's own edition is graded. Another gets no mark, and takes none away."""

import json
import shutil

import pytest
from grading.evening import ESSAY, Evening
from grading.warm_up import (
    MASTER,
    NAME,
    RIGHT,
    Work,
    edit_master,
    hand_in,
    mark,
    marks_in,
    second_edition,
    solved,
    zipped,
)

from fjsp_teach import InputError
from fjsp_teach.grading.authoring.masters import read_master
from fjsp_teach.grading.authoring.release import student_version
from fjsp_teach.grading.authoring.templates import templates_of
from fjsp_teach.grading.check import check
from fjsp_teach.grading.intake.editions import recognise
from fjsp_teach.grading.intake.reading import read_pieces
from fjsp_teach.grading.marking.desk import Desk

OLD = "w.ipynb is edition 1 of warm-up, and this course grades only edition 2"


def saying(work, edition):
    """As saved by an editor that changes only the notebook's own metadata."""
    work.json["metadata"] = {"fjsp_teach": {"edition": edition}} if edition else {}
    return work


def rewritten():
    """An edition with the same title, and nothing else in common."""
    text = json.dumps(student_version(read_master(MASTER)))
    for word in [*RIGHT, "TIMES", "Return", "Three", "Why", "Hidden"]:
        text = text.replace(word, f"{word}s")
    return Work(text)


def only_answers(work):
    cells = [cell["id"] for cell in work.cells if cell["id"] not in ("longest", "total", "badge")]
    return work.delete(*cells).add("# Warm-up", cell_type="markdown").stripped()


@pytest.mark.parametrize(
    ("made", "edition"),
    [
        (lambda new: new, 2),
        (lambda new: saying(new, None), 2),
        (lambda new: saying(new.delete("total"), None), 2),
        (lambda new: saying(new.write("title", "# Warm-up\n\nCorrected since."), None), 2),
        (lambda new: new.stripped(), 2),
        (only_answers, 2),
        (lambda new: saying(new, 1), 1),
        (lambda new: saying(new, 3), 3),
        (lambda _: solved(), 1),
        (lambda _: rewritten(), 1),
        (lambda _: rewritten().stripped(), 1),
        (lambda _: saying(rewritten(), 3), 3),
    ],
)
def test_an_edition_is_known_by_what_it_says_or_else_by_its_content(course, made, edition):
    pieces, stated = read_pieces(bytes(made(second_edition(course))))
    template, found = recognise(pieces, stated, templates_of(course))
    assert (template.name, found) == (NAME, edition)


def test_check_names_another_edition(course, tmp_path):
    second_edition(course)
    with pytest.raises(InputError, match="is edition 1 of warm-up, and this course has edition 2"):
        check(hand_in(tmp_path, {"w.ipynb": solved()}) / "w.ipynb", course)


def test_a_class_that_mostly_has_another_edition(evening):
    older = Evening(shutil.copytree(evening.course, evening.root / "older"))
    new = second_edition(evening.course)
    blank = (evening.course / "assignments" / NAME / f"{NAME}.ipynb").read_bytes()
    files = {"ada/w.ipynb": solved(), "bo/w.ipynb": solved(), "bo/new.ipynb": blank}
    assert "Hand-ins of another edition: 2 of 2." in evening.grade(files)

    files |= {"cy.zip": zipped({"w.ipynb": solved(), "new.ipynb": new})}
    assert "Hand-ins of another edition: 2 of 3." in evening.grade(files)
    marks = marks_in(evening.out)
    for student in ("ada", "bo"):
        assert marks[student][:2] == ("", "other-edition") and OLD in marks[student][2]
    assert marks["cy"] == ("90", "review", "2 notebooks handed in; graded new.ipynb")
    assert "another edition of this assignment" in evening.page("ada")

    # The course of edition 1 grades the rest, and leaves the mark of edition 2 alone.
    assert "cy: the graded work stands" in older.grade()
    expected = {"ada": ("90", "graded", "edition 1"), "cy": marks["cy"]}
    assert expected.items() <= marks_in(evening.out).items()
    assert marks_in(evening.out)["bo"][0] == "90"
    evening.grade()
    assert expected.items() <= marks_in(evening.out).items()


def test_the_marks_of_a_closed_edition_stand(evening):
    evening.grade({"ada/w.ipynb": ESSAY, "bo/w.ipynb": ESSAY, "cy/w.ipynb": b"{"})
    mark(evening.out, "ada", 7)
    Desk(evening.out).finish()
    before = evening.stored()
    new = second_edition(evening.course)
    assert "Hand-ins of another edition: 2 of 3." in evening.grade()
    changed = [path.name for path, data in evening.stored().items() if data != before.get(path)]
    assert changed == ["summary.html"]  # it no longer announces Ada's mark

    evening.grade({"ada/w.ipynb": solved(why="Other words.")}, accept=["ada"])
    score, status, note = marks_in(evening.out)["ada"]
    assert (score, status) == ("97", "review") and OLD in note
    assert "Say &lt;why&gt;." in evening.page("ada")

    evening.grade({"ada/w.ipynb": new.write("why", "New."), "di/w.ipynb": ESSAY}, accept=["ada"])
    mark(evening.out, "bo", 5)
    Desk(evening.out).finish()
    marks = marks_in(evening.out)
    assert marks["ada"][:2] == ("90", "pending") and marks["di"][:2] == ("", "other-edition")
    assert marks["bo"] == ("95", "graded", "edition 1")


def test_a_closed_edition_with_the_same_cells_is_known_by_its_stored_master(evening):
    evening.grade({"ada/w.ipynb": solved()})
    edit_master(evening.course, '"kernelspec"', '"fjsp_teach": {"edition": 2}, "kernelspec"')
    edit_master(evening.course, "Return the sum", "Return twice the sum")
    evening.grade({"ada/w.ipynb": ESSAY})
    score, status, note = marks_in(evening.out)["ada"]
    assert (score, status) == ("90", "review") and OLD in note


def test_another_edition_never_replaces_graded_work(evening):
    evening.grade({"ashann_501_9001_w.ipynb": second_edition(evening.course)})
    for accept in [], ["501"]:
        evening.grade({"ashann_501_9002_w.ipynb": solved()}, accept=accept)
        score, status, note = marks_in(evening.out)["ashann_501"]
        assert (score, status) == ("90", "review") and OLD in note


def test_a_closed_edition_keeps_its_name_if_its_master_is_lost(evening):
    evening.grade({"ada.ipynb": solved()})
    shutil.rmtree(evening.out / "solutions")
    evening.grade({"bo.ipynb": second_edition(evening.course)})
    assert [row[:2] for row in marks_in(evening.out).values()] == [("90", "graded")] * 2
