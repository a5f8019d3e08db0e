"""Lessons and assignments call a student's function, and explain it, in one way."""

import signal
import subprocess
import sys

import pytest

import fjsp_teach as ft
from fjsp_teach.course.exercises import check
from fjsp_teach.course.marking import Marker, Wrong
from fjsp_teach.feedback import watchdog
from fjsp_teach.paths import PACKAGE


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setenv("FJSP_TEACH_TIME_LIMIT", "0.3")


def in_a_lesson(answer, capsys):
    return repr(check("02-rank", answer))


def in_an_assignment(answer, capsys):
    marker = Marker(answer)
    marker.examples(1, "Lists", "x", [([2.5, 1], [2, 1])])
    assert marker.earned == 0
    return capsys.readouterr().out


def endless(x):
    while True:
        pass


def stubborn(x):
    while True:
        try:
            int("x")
        except Exception:
            continue


def crashing(x):
    return {}["slot"]


def forgetful(x):
    sorted(x)


BOTH = pytest.mark.parametrize("said", [in_a_lesson, in_an_assignment])


@BOTH
@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (crashing, ["crashing raised KeyError: 'slot'", 'in the line: return {}["slot"]']),
        (forgetful, ["returned nothing. Is a return statement missing?"]),
        ([1, 2], ["no brackets after it"]),
        (endless, ["still running after 0.3 s", "in the line: "]),
        (stubborn, ["still running after 0.3 s"]),
    ],
)
def test_a_slip_is_explained_in_the_same_words(said, answer, words, impatient, capsys):
    text = said(answer, capsys)
    assert all(each in text for each in words), text
    assert "fjsp_teach" not in text


@BOTH
def test_a_list_that_grows_without_end_is_stopped(said, monkeypatch, capsys):
    def hoarding(x):
        kept = []
        while True:
            kept.append(str(len(kept)))

    monkeypatch.setattr(watchdog, "MEGABYTES", 20)
    monkeypatch.setenv("FJSP_TEACH_TIME_LIMIT", "60")
    assert "took 20 MB of memory" in said(hoarding, capsys)


@BOTH
def test_a_print_in_an_endless_loop_does_not_flood_the_page(said, impatient, capsys):
    def chatty(x):
        while True:
            print("here")

    text = said(chatty, capsys) + capsys.readouterr().out
    assert "here" in text and "still running" in text and len(text) < 11_000


def test_a_function_that_a_solver_calls_is_stopped_too(impatient):
    def idle(shop, search):
        while True:
            pass
        yield

    assert "still running" in check("07-climber", idle).text
    assert "still running" in check("07-rescue", {"accept": lambda *_: endless(0)}).text


def test_the_limit_is_for_one_call_and_not_for_the_kits_own_work():
    def work():
        while search.step():
            pass

    search = ft.start(ft.load("tiny"), time_limit=0.6, accept=lambda *_: True)
    work.__code__ = work.__code__.replace(co_filename=ft.__file__)
    watchdog.within_limits(work, None, seconds=0.3)
    assert search.stopped == "seconds"


def test_an_endless_answer_earns_nothing_and_is_tried_no_further(impatient, capsys):
    tried = []
    marker = Marker(lambda n: tried.append(n) or n or endless(0), seed=1)
    for n in (1, 0, 2):
        marker.examples(1, "Part", "n", [(n, n)])
    assert (marker.earned, tried) == (0, [1, 0])
    assert capsys.readouterr().out.splitlines() == [
        "Feedback: Part: 0 of 1. Your code was still running after 0.3 s, so it was stopped."
        " Is a loop endless?"
    ]


def interrupting(*_):
    signal.raise_signal(signal.SIGINT)


@pytest.mark.parametrize(
    ("exercise", "answer"), [("02-rank", interrupting), ("07-rescue", {"accept": interrupting})]
)
def test_an_interrupted_check_names_the_students_line(exercise, answer):
    feedback = check(exercise, answer)
    assert feedback.status == "wrong" and "You interrupted your code" in feedback.text
    assert "in the line: signal.raise_signal" in feedback.case


def test_an_interrupted_test_shows_no_line_of_the_kit():
    with pytest.raises(KeyboardInterrupt) as raised:
        Marker(interrupting).examples(1, "Part", "n", [(1, 1)])
    shown = "\n".join(raised.value._render_traceback_())  # which IPython shows, if it exists
    assert "in the line: signal.raise_signal" in shown and "fjsp_teach" not in shown


@pytest.mark.parametrize(("seed", "shown"), [(None, ["<svg/>"]), (1, [])])
def test_a_visible_test_shows_a_judges_picture(seed, shown, monkeypatch):
    def judge(function):
        raise Wrong("Too late.", picture="<svg/>")

    displayed = []
    monkeypatch.setattr("IPython.display.display", lambda html: displayed.append(html.data))
    Marker(sum, seed).part(1, "Part", [{}], judge)
    assert displayed == shown


def test_a_bad_limit_is_refused(monkeypatch):
    monkeypatch.setenv("FJSP_TEACH_TIME_LIMIT", "soon")
    with pytest.raises(ft.InputError, match="FJSP_TEACH_TIME_LIMIT"):
        check("02-rank", sorted)


THROUGH_A_LINK = """
import os, fjsp_teach as ft
from fjsp_teach.paths import is_own
file = ft.violations.__code__.co_filename
print(file != os.path.realpath(file), is_own(file))
"""


@pytest.mark.skipif("sys.platform == 'win32'", reason="Windows needs a privilege to make a link")
def test_the_kit_is_not_taken_for_the_students_code_behind_a_link(tmp_path):
    (tmp_path / "fjsp_teach").symlink_to(PACKAGE)
    command = [sys.executable, "-c", THROUGH_A_LINK]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout == "True False\n", done.stderr


@pytest.mark.parametrize("text", ["56", "5 6", "[5, 6]"])
def test_numbers_in_quotes_are_not_read_letter_by_letter(text):
    assert "without quotes" in check("01-one-day", text).text
