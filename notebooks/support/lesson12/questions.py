"""Self-test for lesson 12: drift, random keys and mean ranks."""

import numpy as np

from fjsp_teach.course.quizzes.cases import random_genes, small_shop
from fjsp_teach.course.quizzes.question import Question
from fjsp_teach.plots.strips import Box, gene_rows, strip_svg
from fjsp_teach.solvers.methods.dbo_keys import genes_of

from .checks import ranks_of, shifts
from .figures import family_svg

METHODS = "ABC"


def drift(rng: np.random.Generator) -> Question:
    shop = small_shop(rng, operations=2)
    while True:
        parent, child = random_genes(rng, shop), random_genes(rng, shop)
        moved = shifts(shop, parent, child)
        by_gene = np.abs(np.argsort(parent) - np.argsort(child)).sum()
        by_place = np.abs(np.subtract(parent, child)).sum()
        if moved.sum() not in (0, by_gene, by_place):
            break
    rows = {"parent": gene_rows(shop, parent)["gene"], "child": gene_rows(shop, child)["gene"]}
    return Question(
        text="J1 owns the genes 1 and 2, J2 owns 3 and 4, and J3 owns 5 and 6. What is the drift"
        " from this parent to this child? Round to one decimal.",
        case=strip_svg(rows),
        answer=round(float(moved.mean()), 1),
        within=0.06,
        why="Follow the operations, not the genes. From P(1,1) to P(3,2), they move"
        f" {' + '.join(map(str, moved))} = {moved.sum()} places, and {moved.sum()} / 6 rounds to"
        f" {moved.mean():.1f}.",
        picture=family_svg(shop, parent, child),
    )


def moved_keys(rng: np.random.Generator) -> Question:
    while True:
        tenths, move = rng.choice(np.arange(-7, 8), 5, replace=False), rng.integers(-3, 4, 5)
        new = tenths + move
        genes = genes_of(new).tolist()
        wrong = genes_of(tenths), genes_of(genes_of(new)), genes_of(abs(new))  # the second: ranks
        if len(set(new)) == 5 and all(genes != each.tolist() for each in wrong):
            break
    rows = {
        "gene": [Box(str(gene), gene - 1) for gene in range(1, 6)],
        "key": [Box(f"{key / 10:.1f}") for key in tenths],
        "move": [Box(f"{step / 10:+.1f}") for step in move],
    }
    answer = {
        "new keys, sorted": [Box(f"{key / 10:.1f}") for key in sorted(new)],
        "gene": [Box(str(gene), gene - 1) for gene in genes],
    }
    return Question(
        text="A beetle has these random keys, and the move is added to them. Give the child's five"
        " genes, in the order in which the decoder reads them.",
        case=strip_svg(rows),
        answer=genes,
        why=f"The new keys of genes 1 to 5 are {', '.join(f'{key / 10:.1f}' for key in new)}. The"
        f" lowest is gene {genes[0]}'s, so that gene goes first. The next is gene {genes[1]}'s.",
        picture=strip_svg(rows) + strip_svg(answer),
    )


def mean_rank(rng: np.random.Generator) -> Question:
    while True:
        sizes = rng.permutation([1, 1, 10, 1000])[:, np.newaxis]
        costs, method = rng.integers(1, 8, (4, 3)) * sizes, int(rng.integers(3))
        ranks = ranks_of(costs)[:, method]
        of_totals = ranks_of(costs.sum(axis=0, keepdims=True))[0, method]
        if ranks.mean() not in (2, of_totals):  # with 2, ranking the highest first would pass
            break
    name = METHODS[method]
    return Question(
        text="Three methods reached these costs on four test functions. What is the mean rank of"
        f" method {name}? Round to two decimals.",
        case=_table(costs, "cost"),
        answer=float(ranks.mean()),
        within=0.011,
        why="On each function the lowest cost has rank 1, and equal costs share the mean of their"
        f" ranks. So {name} has ({' + '.join(f'{rank:g}' for rank in ranks)}) / 4 ="
        f" {ranks.mean():g}.",
        picture=_table(costs, "cost", method) + _table(ranks_of(costs), "rank", method),
    )


def _table(values: np.ndarray, what: str, marked: int | None = None) -> str:
    rows = {"function": [Box(f"F{number}", style="faded") for number in range(1, len(values) + 1)]}
    for method, column in enumerate(values.T):
        style = "marked" if method == marked else "plain"
        rows[f"{what} of {METHODS[method]}"] = [Box(f"{v:g}", method, style) for v in column]
    return strip_svg(rows)


QUESTIONS = [drift, moved_keys, mean_rank]
