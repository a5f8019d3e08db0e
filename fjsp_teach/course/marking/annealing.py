"""Cases and judges for assignment 4. Random answers are judged by how often each result comes."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import permutations, product
from typing import Any

import numpy as np

from fjsp_teach.course.feedback.wrong import Wrong
from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.guard import unwatched
from fjsp_teach.course.marking.judges import Judge, plain, require_same
from fjsp_teach.solvers import exchange, insert, reverse

DRAWS = 2_500


def plausible(count: int, draws: int, chance: float) -> bool:
    """False only if a count this far out has a chance below 10^-8 (by Chernoff's bound)."""
    if chance in (0, 1):
        return count == chance * draws
    pairs = (count, chance * draws), (draws - count, (1 - chance) * draws)
    return sum(seen * math.log(seen / due) for seen, due in pairs if seen) < math.log(2e8)


def beetles(*owners: Sequence[int]) -> Callable[[Dice], Case]:
    def make(dice: Dice) -> Case:
        owner = list(dice.pick(owners))
        genes = dice.shuffled(range(1, len(owner) + 1))
        return {"genes": genes, "owner": owner, "_seed": dice.roll(0, 10**6)}

    return make


def draws_neighbours(*, evenly: bool) -> Judge:
    """Every result is a useful neighbour and, if `evenly`, each comes as often as it should."""

    def judge(function: Callable[..., Any], genes: list[int], owner: list[int], seed: int) -> None:
        places = permutations(range(len(genes)), 2)
        every = [
            tuple(perturb(np.array(genes), i, j).tolist())
            for perturb, (i, j) in product((reverse, exchange, insert), places)
        ]
        jobs = [owner[gene - 1] for gene in genes]
        useful = Counter(new for new in every if [owner[gene - 1] for gene in new] != jobs)
        given, rng = np.array(genes), np.random.default_rng(seed)
        draws = DRAWS if evenly else 150
        seen: Counter[tuple[int, ...]] = Counter()
        for _ in range(draws):
            new = tuple(plain(function(given, owner, rng)))
            if given.tolist() != genes:
                raise Wrong("Your function changed genes. Work on a copy.")
            if new not in useful:
                idle = new in every or list(new) == genes
                fault = "leaves the order of jobs as it was" if idle else "is not one step away"
                raise Wrong(f"A result {fault}.", f"It returned {list(new)}.")
            seen[new] += 1
        if len(seen) == 1 < len(useful):
            raise Wrong("The result is always the same. Draw from rng.")
        for new, ways in useful.items() if evenly else ():
            if not plausible(seen[new], draws, chance := ways / useful.total()):
                raise Wrong(
                    "Some neighbours come too often, and others too rarely.",
                    f"{list(new)} should come in {chance:.1%} of calls,"
                    f" but came in {seen[new] / draws:.1%}.",
                )

    return judge


class _Impatient:
    """A generator that ends a loop which would draw from it for ever."""

    def __init__(self) -> None:
        self._rng, self._draws = np.random.default_rng(0), 0

    @unwatched
    def __getattr__(self, name: str) -> Any:
        self._draws += 1
        if self._draws > 20_000:
            raise Wrong("Your function keeps drawing, although no useful neighbour exists.")
        return getattr(self._rng, name)


def copes_with_one_job(
    function: Callable[..., Any], genes: list[int], owner: list[int], seed: int
) -> None:
    if len(set(owner)) > 1:
        draws_neighbours(evenly=False)(function, genes, owner, seed)
    else:
        require_same(function(np.array(genes), owner, _Impatient()), genes)


def chances(*rows: tuple[float, float, str, float]) -> list[Case]:
    """Cases from rows of delta, temperature, rule and the chance of acceptance."""
    return [dict(zip(("delta", "temperature", "rule", "_chance"), r, strict=True)) for r in rows]


def accepts(seed: int = 0) -> Judge:
    def judge(function: Callable[..., Any], *case: Any) -> None:
        *arguments, chance = case
        rng, draws = np.random.default_rng(seed), 100 if chance in (0, 1) else DRAWS
        answers = [function(*arguments, rng) for _ in range(draws)]
        if not all(isinstance(answer, int | np.bool_) for answer in answers):
            raise Wrong("The result must be True or False.", f"Got {answers[0]!r}.")
        count = sum(map(bool, answers))
        if not plausible(count, draws, chance):
            raise Wrong(
                f"Moves are accepted too {'often' if count > chance * draws else 'rarely'}.",
                f"Expected {chance:.1%}, but got {count / draws:.1%} of {draws:,} tries.",
            )

    return judge


def samples(*, harmless: bool = False, scales: Sequence[float] = (1,)) -> Callable[[Dice], Case]:
    def make(dice: Dice) -> Case:
        deltas = dice.several(lambda: dice.pick([1, 2, 3, 5, 10, 40]), 1, 12)
        deltas += dice.several(lambda: -dice.roll(0, 5), 1, 6) if harmless else []
        scale, target = dice.pick(scales), dice.pick([0.5, 0.8, 0.2, 0.95, 0.02])
        return {"deltas": [delta * scale for delta in dice.shuffled(deltas)], "target": target}

    return make


def hits_target(function: Callable[..., Any], deltas: list[float], target: float) -> None:
    temperature = float(function(list(deltas), target))
    if not temperature > 0:
        raise Wrong("The temperature must be positive.", f"Got {temperature}.")
    share = np.mean([math.exp(-delta / temperature) for delta in deltas if delta > 0])
    if abs(share - target) > 0.001:
        raise Wrong(
            f"The temperature is too {'high' if share > target else 'low'}.",
            f"At {temperature:.6g}, the mean chance of accepting a worse move is {share:.4f}.",
        )
