"""The record of a release, and the experiment and the class whose folders it holds."""

import json
import sys
from pathlib import Path

import fjsp_teach as ft

RECORD = Path(__file__).parent / "0.1.0"
NAME = "warm-up"
GRADE = ["grade", NAME, "handed-in", "--out", "marks", "--course", "course"]
GRADE += [] if sys.platform == "linux" else ["--no-isolation"]
COMMENT = "Say <why>, für 李雷."


def recorded(name):
    return json.loads((RECORD / f"{name}.json").read_bytes())


def experiment(folder):
    from fjsp_teach.experiments import compare, variant

    cold = variant("cold", "dbo-sa", temperature=2, perturbations=[ft.solvers.insert])
    methods = ["random", "tabu", cold]
    return compare(["tiny", "small"], methods, runs=1, evaluations=300, folder=folder, jobs=1)


def runs_in(results):
    return results.table.to_numpy().tolist()


def make_class(root):
    from grading.warm_up import hand_in, make_course, solved

    make_course(root / "course")
    files = {"ada.ipynb": solved(why="Whole."), "broken.ipynb": b"{"}
    files["李雷.ipynb"] = solved(why="It waits.", load="def load(times):\n    return 6")
    hand_in(root / "handed-in", files)
