"""Running `grade` again: after an interruption, marking, a resubmission or a corrected master."""

import os
import signal
import subprocess
import sys
import time

import pytest
from grading.warm_up import NAME, RIGHT, edit_master, hand_in, mark, marks_in, solved

from fjsp_teach import InputError
from fjsp_teach.grading.batch import grade
from fjsp_teach.grading.marks.opening import claimed, folder_for
from fjsp_teach.grading.running import execution
from fjsp_teach.grading.running.launcher import KernelError


def test_written_marks_survive_every_kind_of_regrade(course, tmp_path):
    inbox, out = tmp_path / "in", tmp_path / "out"

    def again(**options):
        return grade(course, NAME, inbox, out, **options).run, marks_in(out)["ada"]

    def page():
        return (out / "feedback/ada" / NAME / f"{NAME}.html").read_text(encoding="utf-8")

    hand_in(inbox, {"ada.ipynb": solved(why="Whole.", load="def load(times):\n    return 6")})
    assert again() == (1, ("65", "pending", "written answer (4. In words) awaits marking"))
    assert "65 of 100 so far." in (out / "summary.html").read_text(encoding="utf-8")
    mark(out, "ada", 7)
    assert again() == (0, ("72", "graded", ""))
    assert "72 of 100." in (out / "summary.html").read_text(encoding="utf-8")
    assert "Say &lt;why&gt;." in page() and "secret_" not in page()
    assert again(show_hidden=True)[0] == 0
    assert "secret_message" in page() and "secret_rubric" not in page()

    edit_master(course, "load([7001, 7002]) == 14003", "load([2, 4]) == 6")
    assert again() == (1, ("97", "graded", ""))

    hand_in(inbox, {"ada.ipynb": b"{"})
    assert again()[1][:2] == ("97", "review")
    hand_in(inbox, {"ada.ipynb": solved(why="Whole, and on one machine.")})
    assert again() == (
        1,
        ("97", "pending", "the answer to '4. In words' changed after it was marked"),
    )
    mark(out, "ada", 0)
    assert again() == (0, ("90", "graded", ""))

    edit_master(course, '"grade_id": "why"', '"grade_id": "because"')
    with pytest.raises(InputError, match="no longer has the cell why"):
        again()


def test_a_test_may_be_added_to_or_dropped_from_the_master(course, tmp_path):
    inbox, out = hand_in(tmp_path / "in", {"ada.ipynb": solved()}), tmp_path / "out"
    grade(course, NAME, inbox, out)
    edit_master(course, '"load-hidden"', '"load-hidden-large"')
    edit_master(course, '"points": 25', '"points": 30')
    edit_master(course, '"25\\n"', '"30\\n"')
    (row,) = grade(course, NAME, inbox, out).rows
    assert (row.score, row.max_score, row.status) == (95, 105, "graded")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
def test_the_command_resumes_after_ctrl_c(course, command, tmp_path):
    started, gate = tmp_path / "started", tmp_path / "gate"
    waits = (
        f"import os, time\nopen({str(started)!r}, 'w').write(str(os.getpid()))\n"
        f"while not os.path.exists({str(gate)!r}):\n    time.sleep(0.05)\n{RIGHT['load']}"
    )
    hand_in(tmp_path / "in", {"ada.ipynb": solved(), "bo.ipynb": solved(load=waits)})
    words = ["grade", NAME, tmp_path / "in", "--out", tmp_path / "out", "--jobs", "1"]
    words += ["--cpu-seconds", "600", "--course", course, "--no-isolation"]  # to reach the gate
    with subprocess.Popen(
        [sys.executable, "-m", "fjsp_teach", *words],
        env=os.environ | {"PATH": os.defpath},  # as when the environment is not activated
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as first:
        record = tmp_path / "out/records" / NAME / "ada.json"
        while first.poll() is None and not (record.exists() and started.exists()):
            time.sleep(0.1)
        first.send_signal(signal.SIGINT)
        assert "The same command carries on" in first.communicate()[1]
    assert first.returncode == 130

    gate.touch()
    done = command(*words)
    assert done.exit_code == 0 and "1 new or changed" in done.stdout
    assert "2 of 2 notebooks" in done.output
    assert marks_in(tmp_path / "out") == dict.fromkeys(["ada", "bo"], ("90", "graded", ""))


def test_a_fault_of_the_machine_gives_no_score_and_is_tried_again(course, tmp_path, monkeypatch):
    inbox = hand_in(tmp_path / "in", {"ada.ipynb": solved(), "bo.ipynb": solved()})
    run = execution.run

    def flaky(notebook, student, *rest):
        if student == "ada":
            raise KernelError("IPython would not start")
        return run(notebook, student, *rest)

    with monkeypatch.context() as patch:
        patch.setattr(execution, "run", flaky)
        rows = grade(course, NAME, inbox, tmp_path / "out").rows
    assert [(row.score, row.status) for row in rows] == [(None, "error"), (90, "graded")]
    result = grade(course, NAME, inbox, tmp_path / "out")
    assert result.run == 1 and [row.score for row in result.rows] == [90, 90]


def test_nobody_is_graded_against_a_master_that_fails_its_own_tests(course, tmp_path):
    edit_master(course, "14003", "14004")
    inbox = hand_in(tmp_path / "in", {"ada.ipynb": solved()})
    with pytest.raises(InputError, match="Nothing was graded.* 0 of 25 points in load-hidden"):
        grade(course, NAME, inbox, tmp_path / "out")
    assert not (tmp_path / "out/grades.csv").exists()


@pytest.mark.parametrize(
    ("out", "complaint"),
    [
        ("in/out", "overlaps the submissions"),
        ("course", "holds solutions"),
        ("mine", "holds grades.csv"),
        ("mine/grades.csv", "Cannot use --out"),
        ("why?", "question mark"),
        ("busy", "Another fjsp-teach grade"),
    ],
)
def test_an_unsafe_out_folder_is_refused(course, tmp_path, out, complaint):
    hand_in(tmp_path, {"in/ada.ipynb": solved(), "mine/grades.csv": b"last year"})
    with (
        claimed(folder_for(tmp_path / "busy", tmp_path / "in")),
        pytest.raises(InputError, match=complaint),
    ):
        grade(course, NAME, tmp_path / "in", tmp_path / out)
    assert (tmp_path / "mine/grades.csv").read_bytes() == b"last year"
