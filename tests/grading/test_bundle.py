"""The students' bundle holds the course's own files, and never replaces a student's."""

import re
import shutil
import subprocess
import zipfile

import nbformat
import pytest
from grading.warm_up import MASTER, NAME, hand_in, linked, solved
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from fjsp_teach import InputError
from fjsp_teach.course import workspace
from fjsp_teach.grading.authoring.bundle import write_bundle
from fjsp_teach.grading.authoring.packing import include, pack
from fjsp_teach.grading.check import check
from fjsp_teach.paths import COURSE

LESSON = "notebooks/03-decoding.ipynb"
RELEASED = f"assignments/{NAME}/{NAME}.ipynb"


@pytest.fixture
def lesson(course):
    hand_in(course, {LESSON: (COURSE / LESSON).read_bytes()})
    return nbformat.read(course / LESSON, as_version=4)


def tagged(lesson, tag):
    return next(cell for cell in lesson.cells if tag in cell.metadata.get("tags", []))


def test_the_list_and_the_lessons_approvals_are_up_to_date():
    packed = pack(COURSE, [])
    ours = [name for name in packed.left_out if not name.startswith("assignments/")]
    if (COURSE / ".git").exists():
        tracked = subprocess.check_output(["git", "ls-files"], cwd=COURSE, text=True).split("\n")
        ours = [name for name in ours if name in tracked]
    for_lecturers = ["grader", "grading", "lecturer", "lms", "new-assignment", "new-lesson"]
    assert sorted(ours) == [f"docs/{page}.md" for page in for_lecturers]


def test_nothing_of_the_lecturers_is_packed_and_all_of_it_is_listed(course, lesson, command):
    shutil.copytree(COURSE / "solutions/a2-decoding", course / "solutions/a2-decoding")
    master = nbformat.read(course / "solutions/a2-decoding/a2-decoding.ipynb", as_version=4)
    answer = next(cell.source for cell in master.cells if cell.id == "shelves")
    strays = dict.fromkeys(["data/roster.csv", "docs/exam-answers.md", "fjsp_teach/a.csv"], b"x")
    strays |= {"notebooks/15-copy.ipynb": MASTER.read_bytes(), "notebooks/my-progress.json": b"{}"}
    strays |= {"fjsp_teach/mine.py": re.sub(".*###.*", "", answer).encode()}
    strays |= {"docs/method.md": b"=== BEGIN MARK SCHEME ===", f"assignments/{NAME}/mine.py": b""}
    hand_in(course, strays | {"fjsp_teach/__init__.py": b"", "grades.csv": b""})
    linked(course / "docs/data.md", course / "grades.csv")
    exercise = tagged(lesson, "exercise")
    exercise.source, exercise.outputs = "my_secret = 1", [new_output("stream", text="my_secret")]
    lesson.cells += [new_code_cell("my_secret"), new_markdown_cell("my_secret")]
    lesson.cells[0].source += "\n\nWelcome to our class."
    nbformat.write(lesson, course / LESSON)

    said = command("release", NAME, "--course", course, "--bundle", course / "kit.zip").stdout
    packed, left_out = said.split("Left out")
    assert "03-decoding.ipynb" in packed
    assert [name for name in [*strays, LESSON] if name not in left_out] == []
    with zipfile.ZipFile(course / "kit.zip") as bundle:
        names = ["fjsp_teach/__init__.py", f"originals/{RELEASED}", f"originals/{LESSON}"]
        assert bundle.namelist() == [f"fjsp-teach/{name}" for name in names]
        text = bundle.read(f"fjsp-teach/originals/{LESSON}").decode()
    assert "my_secret" not in text and "Welcome to our class." in text and "my_starts = ..." in text
    assert "my_secret" in (course / LESSON).read_text("utf-8")


def test_a_changed_lesson_or_a_new_file_goes_out_once_it_is_included(course, lesson):
    tagged(lesson, "prediction").source += "\n# Ours."
    nbformat.write(lesson, course / LESSON)
    with pytest.raises(InputError, match=f"may hold an answer.*refresh {LESSON}"):
        pack(course, [])
    hand_in(course, {"data/our [shop].csv": b"ours"})
    for name in (LESSON, "data/our [shop].csv"):
        include(course, course / name)
    files = pack(course, []).files
    assert b"# Ours." in files[LESSON] and files["data/our [shop].csv"] == b"ours"

    tagged(lesson, "exercise").source = "my_starts = [1, 2]"
    nbformat.write(lesson, course / LESSON)
    for name in (LESSON, f"solutions/{NAME}/{NAME}.ipynb"):
        with pytest.raises(InputError, match="it is answered|an answer to an assignment"):
            include(course, course / name)


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_in_a_clone_no_new_file_fits_a_pattern_and_stored_pictures_come_back(course, lesson):
    hand_in(course, {"fjsp_teach/ours.py": b"", "fjsp_teach/my_answers.py": b""})
    who = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    for words in ["init"], ["add", "fjsp_teach/ours.py", LESSON], [*who, "commit", "-m", "Start"]:
        subprocess.run(["git", *words], cwd=course, check=True, capture_output=True)
    tagged(lesson, "prediction").outputs = [new_output("stream", text="my_secret")]
    nbformat.write(lesson, course / LESSON)
    assert pack(course, []).files == {
        "fjsp_teach/ours.py": b"",
        LESSON: (COURSE / LESSON).read_bytes(),
    }


def test_unzipping_again_replaces_no_work(course, lesson, tmp_path, monkeypatch):
    write_bundle(course, [NAME], tmp_path / "one.zip")
    write_bundle(course, [NAME], tmp_path / "two.zip")
    assert (tmp_path / "one.zip").read_bytes() == (tmp_path / "two.zip").read_bytes()
    kit, work = tmp_path / "fjsp-teach", {LESSON: b"worked", RELEASED: bytes(solved())}
    monkeypatch.setattr(workspace, "COURSE", kit)
    shutil.unpack_archive(tmp_path / "one.zip", tmp_path)
    assert workspace.copy_course(kit) == [kit / LESSON, kit / RELEASED]
    hand_in(kit, work)
    shutil.unpack_archive(tmp_path / "two.zip", tmp_path)
    assert workspace.copy_course(kit) == []
    assert {name: (kit / name).read_bytes() for name in work} == work
    assert check(kit / RELEASED, kit)[0]


def test_a_bundle_replaces_no_other_file(course):
    shutil.make_archive(course / "submissions", "zip", course / "assignments")
    with pytest.raises(InputError, match="is not a bundle"):
        write_bundle(course, [NAME], course / "submissions.zip")


def test_a_bundles_pages_are_for_students_and_have_no_dead_links(tmp_path):
    write_bundle(COURSE, ["a2-decoding"], tmp_path / "kit.zip")
    shutil.unpack_archive(tmp_path / "kit.zip", tmp_path)
    readme = (tmp_path / "fjsp-teach/README.md").read_text("utf-8")
    assert "uv run fjsp-teach lab" in readme and not re.search(r"make (lab|test)", readme)
    assert "](docs/install.md)" in readme and "](https://" in readme
    for page in tmp_path.rglob("*.md"):
        for link in re.findall(r"\]\((?!https?:|#)([^)#\s]+)", page.read_text("utf-8")):
            assert (page.parent / link).exists(), (page.name, link)


def test_a_link_to_what_stays_behind_keeps_its_words(course, tmp_path):
    hand_in(course, {"README.md": b"[a](docs/lecturer.md#x) [b](docs/) ![c](c.png) [d](#e)"})
    hand_in(course, {"docs/lecturer.md": b"", "docs/data.md": b"[g](../README.md)"})
    write_bundle(course, [], tmp_path / "kit.zip")
    with zipfile.ZipFile(tmp_path / "kit.zip") as bundle:
        assert bundle.read("fjsp-teach/README.md") == b"a [b](docs/) c [d](#e)"
        assert bundle.read("fjsp-teach/docs/data.md") == b"[g](../README.md)"
