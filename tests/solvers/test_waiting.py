"""What someone sees while a search compiles and runs."""

import os
import subprocess
import sys

import tqdm.notebook

from fjsp_teach import progress
from fjsp_teach.coding.compiling import NOTICE

FIRST_USE = """
import fjsp_teach as ft
from fjsp_teach.coding.kernels import decode_rows_in_parts
ft.solve(ft.load("tiny"), iterations=2)
print(len(decode_rows_in_parts.signatures))
"""


def test_the_first_solve_says_that_it_compiles_and_leaves_the_parallel_kernel(tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path), "FJSP_TEACH_CORES": "2"}
    command = [sys.executable, "-c", FIRST_USE]
    first, second = (
        subprocess.run(command, env=environment, capture_output=True, text=True) for _ in range(2)
    )
    assert NOTICE in first.stderr and NOTICE not in second.stderr
    assert first.stdout == second.stdout == "0\n"


def test_a_bar_says_how_long_is_left_only_when_it_knows(monkeypatch, capsys):
    now = [100]
    monkeypatch.setattr(progress, "monotonic", lambda: now[0])
    bar = progress.Progress("Grading", 10, done=4, unit="notebooks", at_once=True)
    assert "Grading: 4 of 10 notebooks |" in capsys.readouterr().err
    now[0] += 30
    bar.update(6)
    bar.close()
    assert "6 of 10 notebooks, 01:00 left" in capsys.readouterr().err


def test_work_that_ends_early_leaves_no_bar_in_a_notebook(monkeypatch):
    monkeypatch.setattr(progress, "_bar_class", lambda: tqdm.notebook.tqdm)
    bar = progress.Progress("cp-sat", done=0.2, at_once=True)
    bar.close()
    assert bar._bar.container.layout.visibility == "hidden"


def test_importing_ipykernel_does_not_make_a_terminal_a_notebook():
    code = "import ipykernel.zmqshell, fjsp_teach.progress as p; p.Progress('x', at_once=True)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "x: 0%" in done.stderr and not done.stdout
