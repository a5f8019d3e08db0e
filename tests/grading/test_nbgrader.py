"""Plain nbgrader's command line, from release to export, with the repository's configuration."""

import multiprocessing
import os
import re
import sys
import sysconfig

import pytest
from grading.warm_up import NAME, RIGHT, Work, hand_in, read_csv, solved

WRONG_LOAD = "def load(times):\n    return 6"
COMMAND = """
import os, sys
from nbgrader.apps.nbgraderapp import main
os.environ.update(environment)
os.chdir(folder)
sys.argv = ["nbgrader", *arguments]
main()
"""


@pytest.mark.skipif(sys.platform == "win32", reason="nbgrader's exchange does not run on Windows")
def test_the_whole_cycle(course, tmp_path):
    environment = {
        "PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"],
        "JUPYTER_DATA_DIR": str(tmp_path / "data"),
        "JUPYTER_CONFIG_DIR": str(tmp_path / "config"),
    }
    # Each command gets a process of its own, but they share the seconds that importing takes.
    processes = multiprocessing.get_context("forkserver")
    processes.set_forkserver_preload(["nbgrader.apps"])

    def nbgrader(*arguments, status=0):
        given = {"environment": environment, "folder": course, "arguments": arguments}
        process = processes.Process(target=exec, args=(COMMAND, given))
        process.start()
        process.join()
        assert process.exitcode == status, arguments

    if sys.platform != "linux":
        with (course / "nbgrader_config.py").open("a") as settings:
            settings.write("c.Run.no_isolation = True\n")
    released = course / "assignments" / NAME / f"{NAME}.ipynb"
    ours = released.read_bytes()
    hand_in(course, {f"solutions/{NAME}/answers.py": b"secret_script"})
    nbgrader("generate_assignment", NAME)  # as in a fresh clone: released, but no gradebook
    assert [path.read_bytes() for path in released.parent.iterdir()] == [ours]
    for name, work in {released.name: bytes(Work().add("mine = 1")), "notes.txt": b"mine"}.items():
        hand_in(released.parent, {name: work})
        nbgrader("generate_assignment", NAME, status=1)
        assert (released.parent / name).read_bytes() == work
        (released.parent / name).unlink()
    nbgrader("generate_assignment", NAME)

    nbgrader("release_assignment", NAME)
    nbgrader("fetch_assignment", NAME)
    assert (course / NAME / released.name).read_bytes() == ours
    hand_in(course / NAME, {released.name: solved(load=WRONG_LOAD)})
    nbgrader("submit", NAME)
    nbgrader("collect", NAME)
    (me,) = os.listdir(course / "submitted")

    skipping = solved(load=WRONG_LOAD)
    skipping["load-hidden"]["metadata"]["tags"] = ["skip-execution"]
    later = solved()
    later.json["metadata"]["fjsp_teach"] = {"edition": 2}
    mishaps = {
        "later": later,
        "cut": bytes(solved())[:900],
        "duplicated": solved().duplicate("load").delete("longest-hidden"),
        "crash": solved(load=RIGHT["load"], badge="def badge(s):\n    import os; os._exit(1)"),
        "skipping": skipping,
        "stripped": solved().stripped(),
    }
    files = {f"{student}/{NAME}/{released.name}": work for student, work in mishaps.items()}
    hand_in(course / "submitted", files | {f"renamed/{NAME}/copy.ipynb": solved()})
    nbgrader("autograde", NAME, status=1)  # it reports the three that it could not grade

    nbgrader("generate_feedback", NAME, "--student", me)
    page = (course / "feedback" / me / NAME / f"{NAME}.html").read_text(encoding="utf-8")
    assert "65.0 / 100.0" in page and not re.search(r"secret_|271828", page)

    nbgrader("export")
    assert {row["student_id"]: row["score"] for row in read_csv(course / "grades.csv")} == {
        me: "65",
        "cut": "",
        "later": "",
        "duplicated": "90",
        "crash": "70",
        "skipping": "65",
        "stripped": "90",
        "renamed": "",
    }
