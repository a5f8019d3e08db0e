"""The summary's search for similar answers, in a class where everybody has nearly the same.

    python -m benchmarks.similarity [--students 400]

Each student has the master's answers to assignment 2, with a line of their own in each.
Target: under 5 s.
"""

import argparse
import copy
import random
import sys
import time

from benchmarks.classes import NAME
from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring.masters import master_path, read_master
from fjsp_teach.grading.authoring.release import student_version
from fjsp_teach.grading.returning.similarity import Answers
from fjsp_teach.paths import COURSE

TARGET = 5


def nearly_the_master(master, released, number):
    rng, work = random.Random(number), copy.deepcopy(released)
    for cell, right in zip(work.cells, master.cells, strict=True):
        one, other = rng.randrange(10**6), rng.randrange(10**6)
        if cells.kind(cell) == "answer":
            cell.source = f"{right.source}\n\nmine = {one} + {other}"
        elif cells.kind(cell) == "written":
            cell.source = f"{right.source}\n\nI tried {one} and {other} too."
    return work


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--students", type=int, default=400)
    master = read_master(master_path(COURSE, NAME))
    released, students = student_version(master), range(parser.parse_args().students)
    notebooks = [nearly_the_master(master, released, number) for number in students]
    started = time.perf_counter()
    answers = Answers(master)
    for number, notebook in enumerate(notebooks):
        answers.add(str(number), notebook)
    sizes = [2 + len(each.others) for each in answers.alike]
    seconds = time.perf_counter() - started
    print(f"{seconds:.1f} s. Circles of similar answers, the master's included: {sizes}")
    if seconds > TARGET:
        sys.exit("The target was missed.")


if __name__ == "__main__":
    main()
