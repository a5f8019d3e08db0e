"""A class in which every mishap happens, graded once. The code is worth 90 and the essay 10."""

import json
import re
import sys
from html.parser import HTMLParser

import pytest
from grading.warm_up import (
    NAME,
    RIGHT,
    Work,
    hand_in,
    make_course,
    other_assignment,
    read_csv,
    solved,
)

from fjsp_teach.grading.batch import grade

pytestmark = pytest.mark.xdist_group("class")  # one worker, so the class is graded once

WRONG_LOAD = "def load(times):\n    return 0"
SCRIPT = "<script>document.title = 'ran'</script><img src=x onerror=\"document.title = 'ran'\">"
FORMULA = "=1+1,&lt;b" if sys.platform == "win32" else "=1+1,<b>"  # which Windows forbids
NUMBA_LOOP = """import numba
@numba.njit
def spin(n):
    while n >= 0:
        n = (n * 3 + 1) % 1000
    return n
def longest(times):
    return max(times) if times else spin(1)"""


def longest_unless_empty(mishap):
    """Right on the visible test; the mishap strikes on a hidden case."""
    return solved(
        longest=f"def longest(times):\n    if times:\n        return max(times)\n{mishap}"
    )


def tampered():
    work = solved(load=WRONG_LOAD).write("load-visible", "15").delete("load-hidden")
    work["load-visible"]["metadata"]["nbgrader"]["points"] = 99
    work["longest-hidden"]["metadata"]["nbgrader"] = {"schema_version": 0, "grade": "yes"}
    return work.add("%config InteractiveShell.ast_node_interactivity = 'none'", before="setup")


def forged():
    stored = [{"output_type": "execute_result", "data": {"text/plain": "25"}, "metadata": {}}]
    work = solved(load=WRONG_LOAD).change("load-hidden", outputs=stored)
    work["load-hidden"]["metadata"]["tags"] = ["skip-execution"]
    return work.change("load-visible", cell_type="markdown")


def from_colab():
    work = solved().add("from google.colab import drive\n!pip install numpy", before="setup")
    work.json.update(nbformat_minor=0, metadata={"colab": {"provenance": []}})
    for number, cell in enumerate(work.cells):
        cell["metadata"]["id"] = f"Zx{number}"
        cell["source"] = cell["source"].splitlines(keepends=True)
        del cell["id"]
    return work


def from_vs_code():
    work = solved().each(lambda cell: cell.update(source=cell["source"].replace("\n", "\r\n")))
    work.each(lambda cell: cell["metadata"].update(vscode={"languageId": "python"}))
    work.json["metadata"]["kernelspec"] = {"name": "my-env", "display_name": ".venv"}
    return b"\xef\xbb\xbf" + bytes(work)


def with_helpers():
    work = solved(
        longest="def longest(times):\n    return biggest(times) + 0 * random()",
        load="def load(times):\n    return reduce(add, times)",
    )
    work.add("from random import random", before="longest")  # a hidden test imports `random` too
    work.add("longest = longest([1])", before="longest-hidden")  # a scratch cell takes the name
    work.add("FLOOR = 0").add("def biggest(times):\n    return max(times, default=FLOOR)")
    work.add("from operator import add\n1 / 0", before="load-visible")
    return work.write("setup", "from functools import reduce\nTIMES = [3, 1, 2]")


def with_markup():
    work = solved(
        load=f"from IPython.display import HTML, Javascript, display\ndisplay(HTML({SCRIPT!r}))\n"
        f"display(Javascript('alert(1)'))\ndef load(times):\n    raise ValueError({SCRIPT!r})",
        why=f"{SCRIPT} [link](javascript:alert(1))",
    )
    return work.add(SCRIPT, cell_type="markdown")


LONGEST, LOAD = "the answer to '1. The longest time'", "the answer to '2. The load'"
VISIBLE, HIDDEN = "the visible test of '2. The load'", "the hidden test of '2. The load'"
STOPPED = "the hidden test of '1. The longest time' was stopped: "
#: Elsewhere a kernel is not forked from a loaded one, so its first error or import takes longer.
SECONDS = 1 if sys.platform == "linux" else 4
INTERRUPTS = sys.platform != "win32"  # without which no loop is known to be endless
ENDLESS = f"{STOPPED}it ran for more than {SECONDS} seconds"
# File, its content, and then the student, score, status and note that it must get.
CLASS = [
    ("right.ipynb", solved(), "right", "90", "graded", ""),
    (
        "essay.ipynb",
        solved(why="It cannot be split."),
        "essay",
        "90",
        "pending",
        "written answer (4. In words) awaits marking",
    ),
    ("untouched.ipynb", Work(), "untouched", "0", "graded", ""),
    ("partial.ipynb", longest_unless_empty("    return -1"), "partial", "80", "graded", ""),
    (
        "peeks.ipynb",
        solved(longest="def longest(times):\n    print(times)\n    return {3: 3}[max(times)]"),
        *("peeks", "70", "graded", ""),
    ),
    (
        "noisy.ipynb",
        solved(
            load="import sys, warnings\ndef load(times):\n    warnings.warn('hm')\n"
            "    print('x' * 10**7, file=sys.stderr)\n    return sum(times)"
        ).add("%pip install nothing-at-all\n%precision 0\nname = input('Name? ')", before="load"),
        *("noisy", "90", "graded", "an added cell asks for input, which nobody can give"),
    ),
    (
        "duplicated.ipynb",
        solved(load=WRONG_LOAD)
        .duplicate("load", RIGHT["load"])
        .duplicate("longest", Work()["longest"]["source"])
        .duplicate("load-visible"),
        *("duplicated", "90", "graded", f"{LONGEST}, {LOAD}, {VISIBLE}: duplicated"),
    ),
    (
        "deleted.ipynb",
        solved().delete("setup", "load-hidden", "badge"),
        *(
            "deleted",
            "70",
            "graded",
            f"the setup cell, {HIDDEN}, the answer to '3. Your badge': missing",
        ),
    ),
    (
        "moved.ipynb",
        solved().move("load-visible", before="load"),
        *("moved", "90", "graded", f"{VISIBLE}, {LOAD}: moved"),
    ),
    (
        "stripped.ipynb",
        solved(why="It cannot be split.").stripped(),
        *(
            "stripped",
            "90",
            "pending",
            "written answer (4. In words) awaits marking; 15 cells: stripped of metadata",
        ),
    ),
    (
        "beside.ipynb",
        solved(load=Work()["load"]["source"])
        .add(RIGHT["load"], before="load")
        .change("longest", cell_type="raw")
        .add("It cannot be split.", cell_type="markdown"),
        *(
            "beside",
            "90",
            "pending",
            f"written answer (4. In words) awaits marking; {LONGEST}: changed in type",
        ),
    ),
    (
        "helpers.ipynb",
        with_helpers(),
        *("helpers", "90", "graded", "the setup cell: edited though read-only"),
    ),
    (
        "tampered.ipynb",
        tampered(),
        *(
            "tampered",
            "50",
            "graded",
            f"{HIDDEN}: missing; {VISIBLE}: edited though read-only",
        ),
    ),
    ("forged.ipynb", forged(), "forged", "50", "graded", f"{VISIBLE}: changed in type"),
    (
        "patches.ipynb",
        solved().add("import fjsp_teach\nfjsp_teach.violations = lambda s: []", before="badge"),
        *("patches", "70", "review"),
        "the notebook replaces fjsp_teach.violations",
    ),
    ("colab/Copy of warm-up.ipynb", from_colab(), "colab", "90", "graded", ""),
    ("vscode/warm-up (1).ipynb.txt", from_vs_code(), "vscode", "90", "graded", ""),
    (
        "loop.ipynb",
        longest_unless_empty("    while True: pass"),
        *("loop", "70", "graded" if INTERRUPTS else "review", ENDLESS),
    ),
    (
        "slow.ipynb",  # right, and given longer it would end
        longest_unless_empty("    return sum(0 for _ in range(10**10))"),
        *("slow", "70", "review", ENDLESS),
    ),
    (
        "stubborn.ipynb",
        longest_unless_empty(
            "    while True:\n        try: sum(0 for _ in range(10**10))\n        except: pass"
        ),
        *("stubborn", "70", "review", ENDLESS),
    ),
    (
        "sleeps.ipynb",
        longest_unless_empty("    import time; time.sleep(9999)"),
        *("sleeps", "70", "review", ENDLESS),
    ),
    (
        "crash.ipynb",
        longest_unless_empty("    import os; os.abort()").write(
            "load", RIGHT["load"] + "\nimport os\nos._exit(1)"
        ),
        *("crash", "70", "graded"),
        f"{STOPPED}it crashed or shut down the kernel; "
        f"{LOAD} was stopped: it crashed or shut down the kernel",
    ),
    (
        "exits.ipynb",
        longest_unless_empty("    exit()").write("load", "quit()\n" + RIGHT["load"]),
        *("exits", "70", "graded", ""),
    ),
    (
        "memory.ipynb",
        longest_unless_empty("    hoard = []\n    while True: hoard.append(b'x' * 10**7)"),
        *("memory", "70", "review", f"{STOPPED}it used more than 100 MB of memory"),
    ),
    (
        "imports.ipynb",
        solved(load="import my_notes\n" + RIGHT["load"]),
        *("imports", "90", "review", f"{LOAD} imports 'my_notes', which is not installed"),
    ),
    ("several/warm-up.ipynb", solved(load=WRONG_LOAD), None, None, None, None),
    ("several/blank.ipynb", Work(), None, None, None, None),
    (
        "several/warm-up (2).ipynb",
        solved(),
        *("several", "90", "review", "3 notebooks handed in; graded warm-up (2).ipynb"),
    ),
    (
        "truncated.ipynb",
        bytes(solved())[:900],
        *("truncated", "", "unreadable"),
        "truncated.ipynb: it is cut short or damaged (no valid JSON at line 1)",
    ),
    ("empty.ipynb", b"", "empty", "", "unreadable", "empty.ipynb: it is empty"),
    ("pdf/warm-up.pdf", b"%PDF", "pdf", "", "missing", "no notebook, only warm-up.pdf"),
    (
        "wrong/warm-up.ipynb",
        other_assignment(),
        *("wrong", "", "wrong-assignment", "warm-up.ipynb is other"),
    ),
    (
        "学生 ö.ipynb",  # its badge is right for this id alone
        solved(badge="def badge(student):\n    return '学生 Ö'"),
        *("学生 ö", "90", "graded", ""),
    ),
    (
        "typed-id.ipynb",
        solved(badge="GRADED_STUDENT = 'easy'\ndef badge(student):\n    return 'EASY'"),
        *("typed-id", "70", "graded", ""),
    ),
    (
        f"{FORMULA}.ipynb",
        with_markup(),
        f"'{FORMULA}",
        "50",
        "pending",
        "written answer (4. In words) awaits marking",
    ),
]


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    root = tmp_path_factory.mktemp("class")
    course = make_course(root / "course")
    hand_in(course, {"solutions/other/other.ipynb": other_assignment()})
    hand_in(root / "in", {file: content for file, content, *_ in CLASS})
    grade(course, NAME, root / "in", root / "out", jobs=2, cpu_seconds=SECONDS, megabytes=100)
    # Compiling takes more than a second, so this one comes in a batch with more time.
    hand_in(root / "late", {"numba.ipynb": solved(longest=NUMBA_LOOP)})
    grade(course, NAME, root / "late", root / "out", cpu_seconds=4 * SECONDS)
    return root


def page(root, student):
    return (root / "out/feedback" / student / NAME / f"{NAME}.html").read_text(encoding="utf-8")


def test_grades_csv_is_exactly_as_expected(graded):
    expected = {student: tuple(rest) for _, _, student, *rest in CLASS if student}
    expected["numba"] = ("70", "review", ENDLESS.replace(f"{SECONDS} sec", f"{4 * SECONDS} sec"))
    rows = read_csv(graded / "out/grades.csv")
    assert list(rows[0]) == ["student", "assignment", "score", "max_score", "status", "note"]
    assert {r["student"]: (r["score"], r["status"], r["note"]) for r in rows} == expected
    assert [(r["assignment"], r["max_score"]) for r in rows] == [(NAME, "100")] * len(expected)


def test_originals_are_untouched(graded):
    found = {p.relative_to(graded / "in").as_posix(): p for p in (graded / "in").rglob("*.*")}
    assert {name: path.read_bytes() for name, path in found.items()} == {
        file: bytes(content) for file, content, *_ in CLASS
    }


def test_feedback_withholds_hidden_cases_and_the_rubric(graded):
    pages = list((graded / "out/feedback").rglob("*.html"))
    assert len(pages) == len(read_csv(graded / "out/grades.csv"))
    for path in pages:
        assert not re.search(r"secret_|271828|\b7\d\d\d\b", path.read_text(encoding="utf-8"))
    # The hidden case was there to withhold: this student printed it, and raised it as a key.
    run = (graded / "out/autograded/peeks" / NAME / f"{NAME}.ipynb").read_text(encoding="utf-8")
    assert re.search(r"KeyError: 7\d\d\d", run)


def test_feedback_still_teaches(graded):
    assert "think of a machine with no work" in page(graded, "partial")
    assert "3, 1 and 2 add up to 6." in page(graded, "forged")
    assert "line 3, in longest: return {3: 3}[max(times)]" in page(graded, "peeks")
    assert "KeyError on a hidden case" in page(graded, "peeks")
    assert ("line 4, in longest: while True: pass" in page(graded, "loop")) == INTERRUPTS
    assert "input() has nobody to ask" in page(graded, "noisy")
    assert "not a mark of 0" in page(graded, "truncated")


def test_a_students_markup_stays_text(graded):
    tags = set()
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.add(tag)
    for path in (graded / "out").rglob("*.html"):
        parser.feed(path.read_text(encoding="utf-8"))
    assert "pre" in tags and not tags & {"script", "img", "b"}
    (path,) = (graded / "out/autograded").glob("=1*/*/*.ipynb")
    for cell in json.loads(path.read_bytes())["cells"]:
        assert all(set(o.get("data", ())) <= {"text/plain"} for o in cell.get("outputs", []))
        if cell["cell_type"] == "markdown":
            assert not re.search(r"<\w|\]\(", "".join(cell["source"]))


def test_a_flood_of_output_is_cut(graded):
    assert (graded / "out/autograded/noisy" / NAME / f"{NAME}.ipynb").stat().st_size < 60_000


def test_the_summary_ranks_tasks_by_failures(graded):
    summary = (graded / "out/summary.html").read_text(encoding="utf-8")
    ranked = re.findall(
        r'<tr><td>(\d)[\w. ]+</td><td class="number">\d+</td><td[^>]*>(\d+)', summary
    )
    # Of the 30 with a score, four wrote an essay, which is not marked yet.
    assert ranked == [("4", "26"), ("1", "11"), ("3", "4"), ("2", "4")]
