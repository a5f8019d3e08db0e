"""Checks for lesson 12."""

from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np

from fjsp_teach.coding import gene_jobs
from fjsp_teach.feedback.calling import call
from fjsp_teach.feedback.wrong import Wrong
from fjsp_teach.files import load
from fjsp_teach.shop import Instance
from fjsp_teach.solvers.methods.dbo_keys import genes_of

PARENT, CHILD = [1, 4, 7, 2, 5, 8, 3, 6], [5, 4, 3, 6, 1, 2, 8, 7]


def shifts(shop: Instance, parent: Sequence[int], child: Sequence[int]) -> np.ndarray:
    """By how many places each operation has moved: J1's operations first, then J2's, and so on."""
    jobs = np.array(gene_jobs(shop))[np.array([parent, child]) - 1]
    before, after = np.argsort(jobs, kind="stable")
    return np.abs(after - before)


def drift_by_hand(answer: Any) -> str:
    if not isinstance(answer, Real):
        raise Wrong("Give one number: the mean of the eight distances.", f"yours: {answer!r:.80}")
    given, moved = float(answer), shifts(load("tiny"), PARENT, CHILD)
    if abs(given - moved.mean()) < 0.051:
        return f"The operations move {', '.join(map(str, moved))} places: {moved.sum()} in all."
    by_gene = np.abs(np.argsort(PARENT) - np.argsort(CHILD))
    by_place = np.abs(np.subtract(PARENT, CHILD))
    mistakes = [
        ([moved.sum()], "That is the total. Divide it by the number of operations."),
        ([0], "Moves to the left and to the right do not cancel. Count each as a distance."),
        (
            [by_gene.mean(), by_gene.sum()],
            "You followed the genes. Follow the operations: the child's first gene, 5, stands for"
            " P(2,1), because it is J2's first turn.",
        ),
        (
            [by_place.mean(), by_place.sum()],
            "You subtracted the genes, place by place. Subtract the two places of each operation.",
        ),
        (
            [np.count_nonzero(moved), np.mean(moved > 0)],
            "Do not count how many operations move. Measure how far each one moves.",
        ),
    ]
    for values, mistake in mistakes:
        if any(abs(given - value) < 0.051 for value in values):
            raise Wrong(mistake)
    raise Wrong(
        "Write the operation under each gene, in both beetles. P(1,1) goes from place 1 to place 3,"
        " so it moves 2. Do the same for the other seven, and take the mean."
    )


def put_after(function: Any) -> str:
    spread = [0.4, -0.8, 0.8, -0.4, 0.0]
    cases = [(spread, 2, 4), (spread, 1, 2), (spread, 5, 4), (spread, 4, 3)]
    cases += [([0.5, 0.2, -0.3, 0.21], 3, 2), ([-0.5, 0.99, 0.3], 1, 2)]
    cases += [([0.7, 0.1, 0.100000000001], 1, 2)]
    for keys, gene, other in cases:
        case = f"keys = {keys}, gene = {gene}, other = {other}"
        got = call(function, np.array(keys), gene, other, case=case)
        if np.shape(got) != (len(keys),):
            raise Wrong("Return all the keys, with one changed.", f"{case}\nyours: {got!r:.80}")
        new = np.asarray(got, float)
        if mistake := _fault_in_keys(np.array(keys), new, gene, other):
            order = genes_of(new).tolist()
            raise Wrong(mistake, f"{case}\nyours: {new.tolist()}, which gives the genes {order}")
    return "One new key moves one gene, and all the other genes keep their order."


def _fault_in_keys(old: np.ndarray, new: np.ndarray, gene: int, other: int) -> str:
    changed = (np.flatnonzero(new != old) + 1).tolist()
    if sorted(new) == list(range(1, len(old) + 1)):
        return "Those are genes. Return the keys."
    if changed == [gene + 1]:
        return f"Genes count from 1 and Python from 0, so gene {gene}'s key is keys[{gene - 1}]."
    if changed == [other]:
        return "You changed the key of other. It is gene that should move."
    if changed not in ([], [gene]):
        return f"Change only the key of gene {gene}. You changed those of the genes {changed}."
    if not -1 <= new[gene - 1] <= 1:
        return "Keep the new key between -1 and 1. If other is the last gene, use the room up to 1."
    if len(set(new)) < len(new):
        return "Two keys are now equal, so they do not say which gene is first. Go between keys."
    order = genes_of(new).tolist()
    distance = order.index(gene) - order.index(other)
    if distance == 1:
        return ""
    if not changed:
        return f"No key has changed. Give gene {gene} a new one."
    if distance < 0:
        return f"Gene {gene} comes before gene {other}. To come after it, it needs a higher key."
    return (
        f"Gene {gene} has also passed gene {order[order.index(other) + 1]}. No fixed step is always"
        " small enough: find the next higher key, and stay below it."
    )


def ranks_of(costs: np.ndarray) -> np.ndarray:
    """Within each row, from 1 for the lowest. Equal costs share the mean of their ranks."""
    own, others = costs[:, :, np.newaxis], costs[:, np.newaxis, :]
    return (others < own).sum(axis=2) + ((others == own).sum(axis=2) + 1) / 2


def mean_ranks(function: Any) -> str:
    tables = [
        [[30, 10, 20]],
        [[1, 2, 3], [1, 3, 2], [9000, 100, 500], [0.1, 0.3, 0.2]],
        [[0, 0, 5], [7, 2, 4]],
        [[4, 4, 4, 1], [2, 8, 8, 9], [3, 1, 2, 0]],
    ]
    for table in tables:
        costs, case = np.array(table, float), f"costs = {table}"
        got, right = call(function, costs, case=case), ranks_of(costs).mean(axis=0)
        if np.shape(got) != right.shape:
            raise Wrong(
                "Return one number for each method, that is, for each column.",
                f"{case}\nyours has the shape {np.shape(got)}, and should have {right.shape}",
            )
        given = np.asarray(got, float)
        if not np.allclose(given, right, atol=0.006):
            shown = f"yours: {given.round(2).tolist()}, expected: {right.round(2).tolist()}"
            raise Wrong(_fault_in_ranks(costs, given), f"{case}\n{shown}")
    return "Each problem now has one vote, however large its costs are."


def _fault_in_ranks(costs: np.ndarray, given: np.ndarray) -> str:
    ranks, order = ranks_of(costs), np.argsort(costs, kind="stable")
    mistakes = [
        (ranks - 1, "Ranks start at 1, not at 0."),
        (ranks_of(-costs), "The lowest cost is the best, so it gets rank 1."),
        (costs, "Those are the mean costs. Turn each row into ranks first."),
        (ranks_of(costs.T).T, "Rank the methods along a row, not the problems down a column."),
        (ranks_of(costs.mean(axis=0, keepdims=True)), "Rank first, and take the mean afterwards."),
        (ranks * len(costs), "Those are the sums of the ranks. Divide by the number of problems."),
    ]
    if any(len(set(row)) < len(row) for row in costs):
        return "Equal costs share the mean of their ranks: 0, 0, 5 get 1.5, 1.5 and 3."
    sorting = "argsort says which method has each rank. You need the rank of each method."
    for table, mistake in [*mistakes, (order, sorting), (order + 1, sorting)]:
        if np.allclose(given, table.mean(axis=0)):
            return mistake
    return "In each row, give rank 1 to the lowest cost. Then take the mean of each column."


CHECKS = {"12-drift": drift_by_hand, "12-put-after": put_after, "12-ranks": mean_ranks}
