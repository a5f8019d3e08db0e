"""The record of what a learner has passed. Whatever is wrong with its file, a check goes on."""

import json
import os
import subprocess
import sys

import pytest

from fjsp_teach import record
from fjsp_teach.course import workspace
from fjsp_teach.course.exercises import check, my_progress

VERSION_1 = '{"format": "fjsp-teach progress", "version": 1, "passed": ["00-self-test", "later"]}'


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setenv("FJSP_TEACH_PROGRESS", str(tmp_path / "my-progress.json"))
    return tmp_path / "my-progress.json"


def pass_one():
    feedback = check("01-one-day", [5, 6])
    assert feedback.status == "right" and "01-one-day" in my_progress().passed
    return feedback.case


def test_only_a_right_answer_is_noted_and_it_stays(path):
    check("01-one-day", ...), check("01-one-day", [1, 2])
    assert not my_progress().passed and not path.exists()
    assert pass_one() == ""
    check("01-one-day", [1, 2])
    assert json.loads(path.read_text())["passed"] == ["01-one-day"]
    for shown in repr(my_progress()), my_progress()._repr_html_():
        assert "passed 1 of" in shown and "01-overlap" in shown and "01-one-day" not in shown


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_what_another_notebook_noted_is_kept(path, encoding):
    pass_one()
    path.write_text(VERSION_1, encoding)
    assert pass_one() == "" and my_progress().passed == {"00-self-test", "01-one-day", "later"}
    assert "1 of 15 self-tests" in repr(my_progress())


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"\xff\x00\xfe",
        b"[" * 100_000,
        b"[]",
        b'{"version": 1, "passed": []}',
        VERSION_1[:50].encode(),
        VERSION_1.replace('"later"', "{}").encode(),
        VERSION_1.replace("1,", '"one",').encode(),
        VERSION_1.replace("1,", '1, "work": [],').encode(),
    ],
    ids=range(9),
)
def test_a_damaged_one_is_set_aside(path, content):
    for number in 1, 2:
        path.write_bytes(content)
        assert "is damaged" in repr(my_progress()) and path.read_bytes() == content
        aside = path.with_name(f"my-progress-damaged-{number}.json")
        assert aside.name in pass_one() and aside.read_bytes() == content
        assert not my_progress().remark


def test_a_newer_one_is_left_alone(path):
    newer = VERSION_1.replace("1,", "2,")
    path.write_text(newer)
    assert "Upgrade" in pass_one() and path.read_text() == newer


def test_a_pass_that_cannot_be_written_waits_in_memory(path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError(13, "Permission denied")

    with monkeypatch.context() as read_only:
        read_only.setattr(type(path), "write_text", refuse)
        assert "Permission denied" in pass_one() and not list(path.parent.iterdir())
    assert record.note_pass("00-self-test") == ""
    assert json.loads(path.read_text())["passed"] == ["00-self-test", "01-one-day"]


def test_a_folder_in_its_place_or_none_around_it(path, monkeypatch):
    path.mkdir()
    assert "not a file" in pass_one()
    monkeypatch.setenv("FJSP_TEACH_PROGRESS", str(path / "gone" / "<b>.json"))
    assert "there is no folder" in pass_one()
    assert "<b>.json" not in check("01-one-day", [5, 6])._repr_html_()


def test_it_is_kept_where_the_kernel_started(tmp_path):
    code = "from fjsp_teach.course.exercises import check\nimport os\nos.chdir('..')\n"
    environment = os.environ | {"FJSP_TEACH_PROGRESS": ""}
    command = [sys.executable, "-c", code + "check('01-one-day', [5, 6])"]
    subprocess.run(command, cwd=tmp_path, env=environment, check=True)
    assert [path.name for path in tmp_path.iterdir()] == ["my-progress.json"]


def test_it_is_not_copied_with_the_course(tmp_path, monkeypatch):
    (tmp_path / "notebooks").mkdir()
    for name in "my-progress.json", "my-progress-damaged-1.json", "glossary.md":
        (tmp_path / "notebooks" / name).touch()
    monkeypatch.setattr(workspace, "COURSE", tmp_path)
    assert [path.name for path in workspace.copy_course(tmp_path / "copy")] == ["glossary.md"]
