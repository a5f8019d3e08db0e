"""Checks for lesson 02."""

import itertools
from typing import Any

import numpy as np

from fjsp_teach.coding import decode, gene_jobs, makespans, random_genes, repair
from fjsp_teach.course.exercises.answers import whole_numbers
from fjsp_teach.feedback.calling import call
from fjsp_teach.feedback.wrong import Wrong
from fjsp_teach.files import load
from fjsp_teach.plots.strips import gene_rows, strip_svg
from fjsp_teach.shop import machine_loads

WANTED = [7, 1, 4, 2, 8, 5, 6, 3]  # one of the beetles with the order that the exercise gives
TARGET = 240  # hours; random layers average about 280, and sharing out the work about 210


def twins(answer: Any) -> str:
    if not hasattr(answer, "__len__") or len(answer) != 2:
        raise Wrong("Give two beetles: [[...], [...]], each a list of 8 genes.")
    first, second = (_beetle(*pair) for pair in zip(answer, ("first", "second"), strict=True))
    if first == second:
        raise Wrong("The order is right, but the two are the same. Which genes can swap places?")
    return "Two different beetles, one order of operations."


def _beetle(answer: Any, which: str) -> list[int]:
    if answer is ...:
        raise NotImplementedError
    tiny, name = load("tiny"), f"The {which} beetle"
    genes, owner = whole_numbers(answer, 8, name), gene_jobs(tiny)
    if sorted(genes) == list(range(8)):
        raise Wrong(f"{name} counts from 0. Genes are the numbers 1 to 8, as in the paper.")
    if max(genes) <= tiny.n_jobs:
        raise Wrong(f"{name} lists jobs. Replace each by a gene that the job owns, none twice.")
    if missing := sorted(set(range(1, 9)) - set(genes)):
        raise Wrong(f"{name} must hold each number from 1 to 8 once, but has no {missing[0]}.")
    wanted = gene_rows(tiny, WANTED)["stands for"]
    for place, gene in enumerate(genes):
        if owner[gene - 1] != wanted[place].job:
            rows = gene_rows(tiny, genes) | {"wanted": wanted}
            for row in rows.values():
                row[place] = row[place]._replace(style="marked")
            raise Wrong(
                f"{name} goes wrong at place {place + 1}. Gene {gene} belongs to"
                f" J{owner[gene - 1] + 1}, but {wanted[place].text} is wanted there.",
                picture=strip_svg(rows),
            )
    return genes


def machine_layer(answer: Any) -> str:
    factory = load("factory")
    layer = whole_numbers(answer, factory.n_operations, "The layer")
    steps = [(job, step) for job, route in enumerate(factory.jobs) for step in range(len(route))]
    options = [factory.jobs[job][step] for job, step in steps]
    for place, machine in enumerate(layer):
        if machine not in options[place]:
            hint = ""
            if all(m - 1 in each for m, each in zip(layer, options, strict=True)):
                hint = " Your machines count from 1, but indices start at 0."
            elif all(m in each.values() for m, each in zip(layer, options, strict=True)):
                hint = " Your layer holds durations (the dict's values), not machines (its keys)."
            raise Wrong(
                f"{factory.label(*steps[place])} cannot run on that machine.{hint}",
                f"my_layer[{place}] is {machine}, but must be one of {list(options[place])}.",
            )
    beetles = random_genes(factory, 200)
    mean = makespans(factory, beetles, machines=[layer] * len(beetles)).mean()
    if mean >= TARGET:
        loads = machine_loads(decode(factory, beetles[0], machines=layer))
        fastest = all(o[m] == min(o.values()) for m, o in zip(layer, options, strict=True))
        advice = "Every operation is on a fastest machine, so a queue forms. " if fastest else ""
        raise Wrong(
            f"The mean makespan is {mean:.0f} h, and the target is below {TARGET} h. {advice}"
            "Keep count of the work that you have given each machine, and share it out.",
            f"{factory.machine_names[int(np.argmax(loads))]} has {max(loads)} h of work, while"
            f" {factory.machine_names[int(np.argmin(loads))]} has {min(loads)} h.",
        )
    single = makespans(factory, beetles).mean()
    return f"Your layer averages {mean:.0f} h. The decoder's own choices average {single:.0f} h."


def rank(function: Any) -> str:
    cases = [np.array(x) for x in itertools.permutations([1.2, 2.1, 2.8])]
    cases += [np.array([1.4, 1.1, 1.3, 1.2]), *np.random.default_rng(0).uniform(1, 8, (20, 8))]
    for x in cases:
        shown = f"my_rank(np.array({x.round(3).tolist()}))"
        result = call(function, x, case=shown)
        truth, case = repair(x, "rank"), f"{shown} gave {np.asarray(result).tolist()}"
        if not np.array_equal(result, truth):
            raise Wrong(_rank_mistake(function), f"{case}, but should give {truth.tolist()}.")
    return f"It agrees with the library on {len(cases)} vectors."


def _rank_mistake(function: Any) -> str:
    x = np.array([3.3, 1.1, 1.4, 3.9])  # on which each typical mistake gives a different result
    result, truth = call(function, x), repair(x, "rank")
    places = "Those are the places of the smallest value, the next smallest, and so on."
    places += " What is wanted is the reverse: for each place, the rank of its value."
    typical = [
        (truth - 1, "The order is right, but genes start at 1, not 0."),
        (np.argsort(x), f"{places} And genes start at 1."),
        (np.argsort(x) + 1, places),
        (5 - truth, "The smallest value should become 1, not the largest."),
        (np.rint(x), "That is rounding, which can repeat a number. Compare the values instead."),
        (np.sort(x), "Those are the values, sorted. Leave each in its place, and give its rank."),
    ]
    found = (words for wrong, words in typical if np.array_equal(result, wrong))
    return next(found, "The smallest value should become 1, the next smallest 2, and so on.")


CHECKS = {"02-twins": twins, "02-machine-layer": machine_layer, "02-rank": rank}
