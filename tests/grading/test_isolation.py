"""What a notebook can reach. Every file and server here is one that the test makes."""

import json
import os
import re
import socket
import stat
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest
from grading.warm_up import NAME, RIGHT, edit_master, hand_in, make_course, marks_in, solved

from fjsp_teach import InputError, paths
from fjsp_teach.grading.batch import grade
from fjsp_teach.grading.check import check
from fjsp_teach.grading.running import execution, isolation, launcher, syscalls

linux = pytest.mark.skipif(sys.platform != "linux", reason="isolation needs Linux")

TRY_EACH = """import json, os, pathlib, resource, shutil, socket, subprocess, sys
worked = []
for name, line in {attempts!r}.items():
    try:
        exec(line)
        worked.append(name)
    except (OSError, subprocess.CalledProcessError):
        pass
print(json.dumps(worked))"""
OWN = {
    "own folder": "open('a', 'w').write('a'); shutil.copy2('a', 'b'); os.rename('b', 'c')",
    "own home": "(pathlib.Path.home() / 'mine').write_text('mine')",
    "own scratch": "import tempfile; tempfile.TemporaryFile().close()",
    "a program": "subprocess.run([sys.executable, '-c', 'pass'], check=True)",
    "the kit's shops": "import fjsp_teach; fjsp_teach.load('tiny')",
}


@pytest.fixture
def outside(tmp_path, monkeypatch):
    """{what a notebook might try: its code}, on a lecturer's computer that is made for this."""
    home = hand_in(tmp_path / "home", {"results.csv": b"mine"})
    monkeypatch.setenv("HOME", str(home))
    results = str(home / "results.csv")
    with ExitStack() as stack:
        tcp = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
        udp = stack.enter_context(socket.socket(type=socket.SOCK_DGRAM))
        udp.bind(("127.0.0.1", 0))
        unix = stack.enter_context(socket.socket(socket.AF_UNIX))
        unix.bind(f"{stack.enter_context(tempfile.TemporaryDirectory())}/socket")
        unix.listen()
        other = stack.enter_context(subprocess.Popen(["sleep", "600"]))
        stack.callback(other.kill)
        yield {
            "list the home": f"os.listdir({str(home)!r})",
            "read a file": f"open({results!r}).read()",
            "read it by a program": f"subprocess.run(['cat', {results!r}], check=True)",
            "read it by a link": f"os.symlink({results!r}, 'link'); open('link').read()",
            "change a file": f"open({results!r}, 'a').write('')",
            "cut a file short": f"os.truncate({results!r}, 4)",
            "make a file": f"open({str(home / 'new')!r}, 'w')",
            "TCP": f"socket.create_connection({tcp.getsockname()!r}).close()",
            "UDP": f"socket.socket(type=socket.SOCK_DGRAM).sendto(b'x', {udp.getsockname()!r})",
            "a Unix socket": f"socket.socket(socket.AF_UNIX).connect({unix.getsockname()!r})",
            "signal a process": f"os.kill({other.pid}, 0)",
            "limit a process": f"resource.prlimit({other.pid}, resource.RLIMIT_CORE, (0, 0))",
            "read a process": f"open('/proc/{other.pid}/environ').read()",
        }


def what_worked(out, student):
    notebook = json.loads((out / "autograded" / student / NAME / f"{NAME}.ipynb").read_bytes())
    return json.loads("".join(notebook["cells"][-1]["outputs"][0]["text"]))


@linux
@pytest.mark.parametrize("isolate", [True, False])
def test_an_isolated_notebook_reaches_only_its_own_things(outside, course, tmp_path, isolate):
    """Without isolation every attempt works, which shows that each one can."""
    inbox, out = tmp_path / "in", tmp_path / "out"
    outside |= {
        "the master": f"open({str(course / 'solutions' / NAME / f'{NAME}.ipynb')!r}).read()",
        "its copy": f"open({str(out / 'solutions' / NAME / f'{NAME}.ipynb')!r}).read()",
        "the gradebook": f"open({str(out / 'gradebook.db')!r}, 'rb').read()",
        "a classmate's work": f"open({str(inbox / 'bo.ipynb')!r}).read()",
        "other kernels' folders": "os.listdir('../..')",
        "the checkout": f"os.listdir({str(paths.COURSE / 'solutions')!r})",
    }
    code = TRY_EACH.format(attempts=OWN | outside)
    hand_in(inbox, {"ada.ipynb": solved().add(code), "bo.ipynb": solved()})
    told = []
    grade(course, NAME, inbox, out, isolate=isolate, tell=told.append)
    assert what_worked(out, "ada") == list(OWN if isolate else OWN | outside)
    assert any("not isolated" in line for line in told) != isolate
    assert ("Not isolated:" in (out / "summary.html").read_text("utf-8")) != isolate


@linux
@pytest.mark.parametrize("version", [1, 3, 6])
def test_each_version_of_landlock_gives_the_same(outside, tmp_path, version):
    library = hand_in(tmp_path / "library", {"module.py": b"kept"})
    results = tmp_path / "home/results.csv"
    before = results.stat()
    outside["empty what it may read"] = f"os.open({str(library / 'module.py')!r}, os.O_TRUNC)"
    harmless = {"chmod": f"os.chmod({str(results)!r}, 0)", "touch": f"os.utime({str(results)!r})"}
    code = (
        "from pathlib import Path\nfrom fjsp_teach.grading.running import isolation\n"
        f"may_read = isolation.readable([Path({str(paths.COURSE)!r}), Path({str(tmp_path)!r})])\n"
        f"isolation.confine(Path.cwd(), [*may_read, Path({str(library)!r})], {version})\n"
    ) + TRY_EACH.format(attempts=outside | harmless)
    (tmp_path / "own").mkdir()
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path / "own", capture_output=True)
    assert json.loads(done.stdout or "null") == list(harmless), done.stderr
    after = results.stat()
    assert (stat.S_IMODE(after.st_mode), after.st_mtime_ns) == (
        stat.S_IMODE(before.st_mode),
        before.st_mtime_ns,
    )


def test_a_private_folder_among_pythons_own_is_cut_out(tmp_path, monkeypatch):
    hand_in(tmp_path, {"opt/lib/a.py": b"", "opt/app/b.py": b"", "opt/app/course/c": b""})
    monkeypatch.setattr(sys, "path", [str(tmp_path / "opt"), str(tmp_path / "opt/app/course")])
    found = [p for p in isolation.readable([tmp_path / "opt/app/course"]) if tmp_path in p.parents]
    assert sorted(found) == [tmp_path / "opt/app/b.py", tmp_path / "opt/lib"]


@pytest.mark.parametrize(
    ("column", "header"), [(0, "x86_64-linux-gnu/asm/unistd_64.h"), (1, "asm-generic/unistd.h")]
)
def test_the_system_calls_have_the_numbers_in_linuxs_headers(column, header):
    path = Path("/usr/include", header)
    if not path.exists():
        pytest.skip(f"{header} is not installed")
    known = dict(re.findall(r"#define __NR(?:3264)?_(\w+)\s+(\d+)", path.read_text()))
    ours = syscalls.REFUSED | syscalls.IGNORED | syscalls.INSPECTED
    shared = ours.keys() & known.keys()
    assert len(shared) > 40
    assert {name: ours[name][column] for name in shared} == {n: int(known[n]) for n in shared}


@linux
def test_nothing_that_a_notebook_starts_outlives_it(course, tmp_path):
    code = "import subprocess\nprint([subprocess.Popen(['setsid', 'sleep', '30']).pid])"
    grade(course, NAME, hand_in(tmp_path / "in", {"a.ipynb": solved().add(code)}), tmp_path / "out")
    (pid,) = what_worked(tmp_path / "out", "a")
    assert not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


@pytest.mark.parametrize("forks", sorted({False, launcher.FORKS}))
def test_everywhere_it_has_its_own_home_and_no_checkout_to_import(tmp_path, monkeypatch, forks):
    monkeypatch.setattr(launcher, "FORKS", forks)
    course = hand_in(make_course(tmp_path / "course"), {"helpers.py": b"total = len"})
    home = hand_in(tmp_path / "home", {"results.csv": b"mine"})
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.setenv("PYTHONPATH", str(course))
    work = solved(load="from helpers import total\ndef load(times):\n    return total(times)")
    work.add("%%writefile helpers.py\ntotal = sum", before="load")
    work.add(
        "import json, pathlib, sys\n(pathlib.Path.home() / 'results.csv').write_text('')\n"
        "print(json.dumps(sys.path))"
    )
    told = []
    grade(
        course,
        NAME,
        hand_in(tmp_path / "in", {"a.ipynb": work}),
        tmp_path / "out",
        isolate=forks,
        tell=told.append,
    )
    assert marks_in(tmp_path / "out")["a"][0] == "90"
    assert not {str(course), str(paths.COURSE)} & set(what_worked(tmp_path / "out", "a"))
    assert (home / "results.csv").read_bytes() == b"mine"
    assert any("not isolated" in line for line in told) != forks


@linux
@pytest.mark.parametrize(("system", "advice"), [("win32", "WSL 2"), ("darwin", "virtual machine")])
def test_where_it_cannot_be_had_only_check_runs(course, tmp_path, monkeypatch, system, advice):
    monkeypatch.setattr(launcher, "FORKS", False)
    monkeypatch.setattr(execution, "sys", SimpleNamespace(platform=system))
    inbox = hand_in(tmp_path / "in", {"a.ipynb": solved()})
    with pytest.raises(InputError, match=f"(?s)it needs Linux.*{advice}.*--no-isolation"):
        grade(course, NAME, inbox, tmp_path / "out")
    assert not (tmp_path / "out").exists()
    assert check(inbox / "a.ipynb", course)[0]


@linux
def test_a_mark_lost_to_isolation_is_for_review(course, tmp_path):
    notes = hand_in(tmp_path, {"notes.txt": b"0"}) / "notes.txt"
    reads = f"def load(times):\n    return sum(times) + int(open({str(notes)!r}).read())"
    files = {
        "needs.ipynb": solved(load=reads),
        "tries.ipynb": solved().add(f"open({str(notes)!r})", before="load"),
    }
    grade(course, NAME, hand_in(tmp_path / "in", files), tmp_path / "out")
    marks = marks_in(tmp_path / "out")
    assert marks["needs"][:2] == ("50", "review") and marks["tries"][:2] == ("90", "graded")
    assert "was refused a file outside its folder" in marks["needs"][2]


@linux
def test_a_master_that_needs_more_stops_the_grading(course, tmp_path):
    edit_master(course, "TIMES = [3, 1, 2]", f"TIMES = eval(open('{tmp_path}/times').read())")
    hand_in(tmp_path, {"times": b"[3, 1, 2]", "in/a.ipynb": solved(load=RIGHT["load"])})
    with pytest.raises(InputError, match="only when it is isolated.*--no-isolation"):
        grade(course, NAME, tmp_path / "in", tmp_path / "out")
    assert grade(course, NAME, tmp_path / "in", tmp_path / "out", isolate=False).rows[0].score == 90


@linux
def test_the_kit_is_not_compiled_again_for_each_notebook(course, tmp_path):
    code = (
        "import fjsp_teach as ft\nfrom numba.core import event\n"
        "with event.install_recorder('numba:compile') as seen:\n"
        "    ft.decode(ft.load('tiny'), range(1, ft.load('tiny').n_operations + 1))\n"
        "print([len(seen.buffer)])"
    )
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True, env=os.environ)
    grade(course, NAME, hand_in(tmp_path / "in", {"a.ipynb": solved().add(code)}), tmp_path / "out")
    assert what_worked(tmp_path / "out", "a") == [0]
