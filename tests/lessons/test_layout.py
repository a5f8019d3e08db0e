"""What every lesson holds, in what order; and that the course's maps and plans cover them all."""

import re

import nbformat
import pytest

from fjsp_teach import layout
from fjsp_teach.course.exercises.standing import title_of
from fjsp_teach.course.loading import checks_of
from fjsp_teach.paths import COURSE

PATHS = layout.lessons_in(COURSE / "notebooks")
LESSONS = {number: title_of(path) for number, path in PATHS.items()}
FOLD = r"(?s)<details>.*?</details>"
GUIDE = "docs/lecturer.md"
each_lesson = pytest.mark.parametrize("lesson", PATHS)


def cells(lesson):
    return nbformat.read(PATHS[lesson], as_version=4).cells


def prose(lesson):
    return "\n\n".join(cell.source for cell in cells(lesson) if cell.cell_type == "markdown")


def minutes(lesson):
    return int(re.search(r"\*\*Time:\*\* (\d+) minutes", cells(lesson)[0].source)[1])


@each_lesson
def test_no_prediction_is_spoiled(lesson):
    found = [n for n, cell in enumerate(cells(lesson)) if "Prediction(" in cell.source]
    assert found and "**Predict" not in prose(lesson)
    for number in found:
        cell, outcome = cells(lesson)[number : number + 2]
        assert cell.metadata == {"tags": ["prediction"]} and "with Prediction(" in cell.source
        assert not re.search(r'answer=[-\d.]+[,)]|": True\b', cell.source), "compute it"
        assert outcome.metadata.tags == ["outcome"]
        assert not re.sub(FOLD, "", outcome.source).strip(), "fold the discussion"
        (output,) = cell.outputs
        assert set(output.data) == {"text/html", "text/plain"}
        stored = output.data["text/html"]
        assert "The answer:" in stored
        assert not re.search("The answer:|<img|<pre|<table", re.sub(FOLD, "", stored))


@each_lesson
def test_a_widgets_answers_are_folded(lesson):
    assert "<details><summary>What you should see</summary>" in prose(lesson)
    assert "<details open" not in prose(lesson)


@each_lesson
def test_ends_with_a_self_test_and_further_reading(lesson):
    headings = re.findall(r"(?m)^## (.*)", prose(lesson))
    assert headings[-2:] == ["Test yourself", "Further reading"] and "What you learned" in headings
    assert f'self_test("{lesson}")' in [cell.source for cell in cells(lesson)]
    reading = prose(lesson).split("## Further reading")[1]
    sources = re.findall(r"(?m)^- .*", reading)
    assert 2 <= len(sources) <= 4 and all("](http" in source for source in sources)
    assert "(glossary.md)" in reading


@each_lesson
def test_the_record_knows_its_title_and_exercises(lesson):
    assert cells(lesson)[0].source.startswith(f"# {lesson} · {LESSONS[lesson]}\n")
    asked = [cell.source for cell in cells(lesson) if "exercise" in cell.metadata.get("tags", [])]
    assert [source.splitlines()[-1].split('"')[1] for source in asked] == list(checks_of(lesson))


def test_the_glossary_is_in_order_and_each_term_is_in_its_lesson():
    text = (COURSE / "notebooks/glossary.md").read_text("utf-8")
    entries = re.findall(r"(?m)^\| (.+?) \| .+ \| \[(\d\d)\]\((.+)\) \|$", text)
    terms = [term for term, _, _ in entries]
    assert terms == sorted(set(terms), key=str.lower)
    assert {(lesson, link) for _, lesson, link in entries} == {(n, PATHS[n].name) for n in PATHS}
    words = {lesson: prose(lesson).lower() for lesson in PATHS}
    missing = [t for t, n, _ in entries if re.split(r",| \(", t)[0].lower() not in words[n]]
    assert missing == []


def test_the_maps_have_every_lesson():
    readme, guide = ((COURSE / page).read_text("utf-8") for page in ("README.md", GUIDE))
    for lesson, title in LESSONS.items():
        assert f"| [{lesson} {title}](notebooks/{PATHS[lesson].name}) |" in readme
        assert lesson == "00" or f"| [{lesson} {title}]({PATHS[lesson].name}) |" in prose("00")
        notes = guide.split(f"### {lesson} {title} ({minutes(lesson)})\n\n")[1]
        timings = re.findall(r" (\d+)(?:,|$)", re.split(r"\.(?: [A-Z]|\n)", notes)[0])
        assert sum(map(int, timings)) == minutes(lesson), lesson


def test_the_plans_fit_their_hours():
    guide = (COURSE / GUIDE).read_text("utf-8")
    session, month, term = re.split(r"\*\*(?:Four weeks|A term)", guide.split("\n## Slides")[0])
    assert sum(map(int, re.findall(r"\((\d+)(?: minutes)?\)", session))) == 120
    weeks = re.findall(r"(?m)^\| \d \| ([\d, ]+) \|", month)
    assert len(weeks) == 4
    assert all(sum(map(minutes, week.split(", "))) <= 180 for week in weeks)
    lessons = re.findall(r"\d\d", re.search(r"\| Lesson \|.*", term)[0])
    assert ["00", *lessons] == list(LESSONS) and max(map(minutes, lessons)) <= 90
