"""Checks for lesson 06."""

import math
from collections.abc import Iterator
from itertools import permutations
from numbers import Real
from typing import Any

import numpy as np

from fjsp_teach.feedback.calling import call
from fjsp_teach.feedback.wrong import Wrong
from fjsp_teach.plots.strips import Box, strip_svg
from fjsp_teach.solvers import exchange, insert, reverse


def _moves(longest: int) -> Iterator[tuple[np.ndarray, int, int]]:
    """Every pair of places, shortest beetle first. The genes are jumbled, so that code which
    confuses a gene with its place cannot pass."""
    for length in range(2, longest + 1):
        genes = np.array([gene for gene in (3, 1, 6, 4, 2, 7, 5) if gene <= length])
        for i, j in permutations(range(length), 2):
            yield genes, i, j


def _perturbed(move: Any, genes: np.ndarray, i: int, j: int) -> tuple[list[int], str]:
    """What a learner's move returns, once it is known to be a beetle, and the call in words."""
    case = f"{getattr(move, '__name__', 'move')}(np.array({genes.tolist()}), {i}, {j})"
    result = call(move, genes, i, j, case=case)
    if np.ndim(result) != 1:
        raise Wrong("Return the new genes, as one list or array.", f"{case} gave {result!r}")
    new, original = np.asarray(result).tolist(), genes.copy()
    case = f"{case} gave {new}"
    move(original, i, j)
    if original.tolist() != genes.tolist():
        raise Wrong(
            "Your function changes the beetle that it is given. Work on a copy: the search needs"
            " the old beetle if it refuses the new one.",
            f"{case}\nand turned its argument into {original.tolist()}",
        )
    if sorted(new) != sorted(genes):
        hint = " On arrays, + adds numbers; it joins only lists." if len(new) < len(genes) else ""
        raise Wrong(f"A gene is lost or doubled: each must appear exactly once.{hint}", case)
    return new, case


def insertion(move: Any) -> str:
    for genes, i, j in _moves(6):
        new, case = _perturbed(move, genes, i, j)
        wanted = insert(genes, i, j).tolist()
        if new == wanted:
            continue
        rows = {"given": genes.tolist(), "yours": new, "wanted": wanted}
        boxes = {
            name: [Box(str(g), style="marked" if g == genes[j] else "plain") for g in row]
            for name, row in rows.items()
        }
        caption = f"The outlined gene, {genes[j]}, should come straight after gene {genes[i]}."
        raise Wrong(_insert_fault(move), f"{case}, not {wanted}", strip_svg(boxes, caption))
    return "It works whichever of the two places comes first, and leaves the old beetle alone."


def _insert_fault(move: Any) -> str:
    """Short beetles make different mistakes look alike, so name it from a longer one."""
    genes = np.array([3, 1, 6, 4, 2, 5])
    forwards, backwards = (_perturbed(move, genes, i, j)[0] for i, j in ((1, 4), (4, 1)))
    if forwards == insert(genes, 1, 4).tolist() and backwards != insert(genes, 4, 1).tolist():
        return (
            "It works when i < j, but not when j < i. Then taking the gene out shifts the gene"
            " that was at place i one place to the left."
        )
    known = {
        "You moved the gene at place i. It is the gene at place j that moves.": insert(genes, 4, 1),
        "You put the gene before the one at place i. It goes after it.": insert(genes, 0, 4),
        "That is an exchange. In an insertion one gene moves, and others slide along.": exchange(
            genes, 1, 4
        ),
        "The genes came back in the same order.": genes,
    }
    unknown = "The gene from place j must follow the gene from place i, with the rest in order."
    return next((what for what, result in known.items() if forwards == result.tolist()), unknown)


def even_chance(T: Any) -> str:
    if not isinstance(T, Real):
        raise Wrong("The answer is one number: the temperature.")
    T = float(T)
    if not T > 0:
        raise Wrong("A temperature is above 0. ln(0.5) is negative: did you lose a minus sign?")
    chance = math.exp(-5 / T)
    if abs(chance - 0.5) <= 0.005:
        return "So a temperature has the same unit as the makespan, and means little without Δ."
    what = "That is too hot." if chance > 0.5 else "That is too cold."
    if math.isclose(T, 5 * math.log(2), rel_tol=0.02):
        what = "You multiplied by the logarithm. T is under the line in Δ/T, so divide."
    elif math.isclose(T, 5 / math.log10(2), rel_tol=0.02):
        what = "You used the logarithm to base 10. To undo exp, use the natural one, np.log."
    elif T == 10:
        what = "That makes Δ/T one half. It is exp(-Δ/T) that must be one half."
    raise Wrong(what, f"exp(-5 / {T:.4g}) = {chance:.3f}, not 0.5")


def cooling_factor(function: Any) -> str:
    for hot, cold, iterations in (16.0, 1.0, 3), (5.0, 0.5, 2), (3000.0, 0.3, 100), (2.0, 2.0, 10):
        alpha = call(function, hot, cold, iterations)
        if not isinstance(alpha, Real):
            raise Wrong(f"Return one number, the factor α, not {alpha!r:.60}.")
        alpha, ratio = float(alpha), cold / hot
        if math.isclose(alpha, ratio ** (1 / (iterations - 1)), rel_tol=1e-4):
            continue
        what = "Multiplying by that factor does not lead from hot to cold."
        if math.isclose(alpha, ratio ** (1 / iterations)):
            what = "One cooling too many: iteration 1 is at hot, so there are iterations - 1."
        elif any(math.isclose(alpha, (hot - cold) / n) for n in (iterations, iterations - 1)):
            what = "That is an amount to subtract. The temperature is multiplied by α."
        elif alpha > 1:
            what = "A factor above 1 heats. Is your ratio upside down?"
        last = hot * np.float64(min(abs(alpha), 100)) ** (iterations - 1)
        case = f"hot={hot:g}, cold={cold:g}, iterations={iterations} gave α = {alpha:.4g},"
        raise Wrong(what, f"{case}\nso the last iteration is at {last:.4g}, not {cold:g}")
    return f"To fall from 3000 to 0.3 in 100 iterations, α must be {function(3000, 0.3, 100):.3f}."


def own_move(move: Any) -> str:
    cases = list(_moves(7))
    results = [_perturbed(move, *case)[0] for case in cases]
    if results == [genes.tolist() for genes, _, _ in cases]:
        raise Wrong("Your move never changes the beetle, so a walk would go nowhere.")
    for known in reverse, exchange, insert:
        straight = [known(genes, i, j).tolist() for genes, i, j in cases]
        if results in (straight, [known(genes, j, i).tolist() for genes, i, j in cases]):
            raise Wrong(f"That is {known.__name__} again. Invent a fourth move.")
    longest = [(case[0], new) for case, new in zip(cases, results, strict=True) if len(new) == 7]
    if len({tuple(new) for _, new in longest}) == 1:
        raise Wrong("Your move ignores i and j, so a beetle has only one neighbour.")
    changed = np.mean([np.count_nonzero(genes != new) for genes, new in longest])
    return (
        f"It always gives a legal beetle, and changes {changed:.1f} places in 7 on average. Does"
        " it help? Give ft.solve(large, 'sa', ...) the setting perturbations=[my_move]."
    )


CHECKS = {
    "06-insert": insertion,
    "06-even-chance": even_chance,
    "06-cooling": cooling_factor,
    "06-own-move": own_move,
}
