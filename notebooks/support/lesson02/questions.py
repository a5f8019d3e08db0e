"""Self-test for lesson 02: reading genes, and the two repairs."""

import numpy as np

from fjsp_teach.coding import gene_jobs, repair
from fjsp_teach.course.quizzes.cases import random_genes, small_shop
from fjsp_teach.course.quizzes.question import Question
from fjsp_teach.plots.strips import Box, gene_rows, strip_svg


def stands_for(rng: np.random.Generator) -> Question:
    while True:
        shop = small_shop(rng, operations=(2, 4))
        genes, owner = random_genes(rng, shop), gene_jobs(shop)
        place = int(rng.integers(shop.n_operations))
        gene = genes[place]
        job = owner[gene - 1]
        owned = [number for number in sorted(genes) if owner[number - 1] == job]
        met = [number for number in genes if number in owned]
        if met.index(gene) != owned.index(gene):  # a gene is not a fixed operation
            break
    lengths = [len(route) for route in shop.jobs]
    operation = met.index(gene) + 1
    rows = gene_rows(shop, genes)
    for row in rows.values():
        row[place] = row[place]._replace(style="marked")
    return Question(
        text=f"J1 has {lengths[0]} operations, J2 has {lengths[1]} and J3 has {lengths[2]}. In the"
        f" beetle {genes}, which operation does gene {gene} stand for? Give its job and then its"
        " operation, counting from 1.",
        answer=[job + 1, operation],
        why=f"J{job + 1} owns the genes {owned[0]} to {owned[-1]}, and the beetle has them in the"
        f" order {met}. Gene {gene} is number {operation} of these, so it stands for"
        f" P({job + 1},{operation}).",
        picture=strip_svg(rows),
    )


def filled_at_random(rng: np.random.Generator) -> Question:
    while True:
        x = rng.integers(-5, 85, 6) / 10
        rounded = np.rint(np.clip(x, 1, 6)).astype(int).tolist()
        missing = [gene for gene in range(1, 7) if gene not in rounded]
        no_halves = (x % 1 != 0.5).all()
        cut_off = np.clip(x, 1, 6).astype(int).tolist()
        if no_halves and len(missing) >= 2 and set(cut_off) != set(rounded):
            break
    repaired = repair(x, "round", seed=rng).tolist()
    repeats = [gene in missing for gene in repaired]
    rows = {
        "x": [Box(f"{value:.1f}") for value in x],
        "clipped and rounded": _boxes(rounded, repeats, "faded"),
        "one possible repair": _boxes(repaired, repeats, "marked"),
    }
    return Question(
        text=f"A shop has 6 operations, and a beetle's position is {x.tolist()}. Which genes must"
        " the round repair place at random? Give them from the smallest to the largest.",
        answer=missing,
        why=f"Clipping to between 1 and 6, and rounding, gives {rounded}. The numbers {missing}"
        " are missing, so they take the places of the repeats.",
        picture=strip_svg(rows, "Faded: a repeat. Heavy outline: placed at random."),
    )


def _boxes(numbers: list[int], special: list[bool], style: str) -> list[Box]:
    pairs = zip(numbers, special, strict=True)
    return [Box(str(number), None, style if chosen else "plain") for number, chosen in pairs]


def ranks(rng: np.random.Generator) -> Question:
    while True:
        x = rng.choice(np.arange(11, 50), 5, replace=False) / 10
        genes = repair(x, "rank").tolist()
        if genes != (np.argsort(x) + 1).tolist():  # the places of the ranks are another answer
            break
    rows = {"x": [Box(f"{value:.1f}") for value in x], "rank": [Box(str(gene)) for gene in genes]}
    return Question(
        text=f"Which beetle does the rank repair make of the position {x.tolist()}?",
        answer=genes,
        why=f"In rising order the values are {sorted(x.tolist())}, so these get the ranks 1 to 5."
        f" Each rank goes where its value was: the first value, {x[0]}, becomes {genes[0]}.",
        picture=strip_svg(rows),
    )


QUESTIONS = [stands_for, filled_at_random, ranks]
