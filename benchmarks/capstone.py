"""Does the capstone give one answer the same mark under any id, and a better answer a higher one?

    python -m benchmarks.capstone [--ids 20] [--short-cuts]

It marks four answers of rising quality. Each id also gets a hidden seed of its own, so the spread
includes that between one class and the next. It exits with 1 unless every standard deviation is at
most 3 points, and 95% of the ids put the answers in the right order.

--short-cuts marks pasted code and private decoders instead, under one id. It exits with 1 if pasted
code earns over a quarter of a task, or a private decoder with a naive search over nine tenths.
"""

import argparse
import importlib
import sys
import time
from itertools import pairwise
from pathlib import Path
from statistics import fmean, stdev

NAME = "a6-capstone"
FUNCTIONS = {"planner": "plan_week", "repairer": "repair_week"}
FIRST_SEED = 7001
PRIVATE_EVALUATIONS = 3_000_000  # which take over half of the time limit


def from_ladder(expression: str) -> dict[str, str]:
    imports = "from a6_ladder import *"
    return {task: f"{imports}\n{name} = {expression}" for task, name in FUNCTIONS.items()}


def steadiness(running, ids: int) -> bool:
    answers = {
        "plain descent": from_ladder("descent"),
        "annealer": from_ladder("annealer"),
        "thrifty rule": from_ladder("thrifty_rule"),
        "master": {},
    }

    def points(sources, **test):
        """An answer with no source for a task takes the master's."""
        tasks = running.tasks(NAME)
        return sum(running.mark(NAME, t, sources.get(t), **test)[0] for t in tasks)

    print(f"Points of 90 under {ids} ids, with a right answer to task 1 in each")
    print(f"{'answer':16}{'mean':>6}{'sd':>6}{'least':>7}{'most':>6}{'CPU s':>7}")
    table = []
    for name, sources in answers.items():
        visible = points(sources, kinds=["visible"])  # no id or seed changes it
        began, seeds = time.process_time(), range(FIRST_SEED, FIRST_SEED + ids)
        marks = [visible + points(sources, kinds=["hidden"], seed=seed) for seed in seeds]
        seconds = (time.process_time() - began) / ids
        figures = f"{fmean(marks):6.1f}{stdev(marks):6.2f}{min(marks):7.1f}{max(marks):6.1f}"
        print(f"{name:16}{figures}{seconds:7.1f}", flush=True)
        table.append(marks)
    in_order = sum(all(a < b for a, b in pairwise(marks)) for marks in zip(*table, strict=True))
    print(f"In the right order under {in_order} of {ids} ids. CPU s: one id's hidden tests.")
    return max(map(stdev, table)) <= 3 and 20 * in_order >= 19 * ids


def short_cuts(running) -> bool:
    tried = importlib.import_module("a6_answers")
    pasted = {
        "lesson 06's annealer": tried.LESSON_06,
        "lesson 07's DBO+SA": tried.LESSON_07,
        "lesson 09's tabu search": tried.LESSON_09,
        "lesson 11's right-shift": {"repairer": tried.LESSON_11},
        "lesson 11's rescheduling": {"repairer": tried.RESCHEDULING},
        "the package's sa": tried.SA,
        "the package's tabu": tried.TABU,
    }
    private = {
        "Numba annealer": from_ladder(f"private_decoder({PRIVATE_EVALUATIONS})"),
        "the same, with delays": from_ladder(f"private_decoder({PRIVATE_EVALUATIONS}, True)"),
    }
    print(f"{'share of the points':28}{'planner':>9}{'repairer':>9}")
    sound = True
    for name, sources in (pasted | private).items():
        row = dict.fromkeys(FUNCTIONS, "")
        for task, source in sources.items():
            earned, most, said = running.mark(NAME, task, source, seed=FIRST_SEED)
            lost = "earns nothing" in said  # then the share would prove nothing
            row[task] = "failed" if lost else f"{earned / most:.0%}"
            sound &= not lost and earned / most <= (0.25 if name in pasted else 0.9)
        print(f"{name:28}{row['planner']:>9}{row['repairer']:>9}", flush=True)
    return sound


def main() -> int:
    sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
    running = importlib.import_module("assignments.running")
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--ids", type=int, default=20)
    parser.add_argument("--short-cuts", action="store_true")
    options = parser.parse_args()
    if options.ids < 2:
        parser.error("give at least two ids")
    passed = short_cuts(running) if options.short_cuts else steadiness(running, options.ids)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
