"""The judge of assignment 5's experiment: methods that note how they are treated."""

from collections.abc import Callable
from typing import Any

import numpy as np

from fjsp_teach.coding import decode, random_genes
from fjsp_teach.course.feedback.wrong import Wrong
from fjsp_teach.course.marking.budget import Budget
from fjsp_teach.course.marking.cases import Case, Dice, random_shop
from fjsp_teach.course.marking.guard import unwatched
from fjsp_teach.course.marking.judges import Judge, require_same
from fjsp_teach.shop import Instance

#: An experiment makes its own budgets.
BUDGETS = ("course.marking.budget",)


def trials(*kinds: str) -> Callable[[Dice], Case]:
    """Methods are honest, boastful (they claim too little), infeasible or crashing."""

    def make(dice: Dice) -> Case:
        names = ["honest", *dice.several(lambda: dice.pick(kinds), 1, 2)]
        shops = dice.several(lambda: random_shop(dice, jobs=5, machines=2), 1, 2)
        return {
            "methods": [f"{name} {number}" for number, name in enumerate(names, 1)],
            "shops": {f"shop {number}": shop for number, shop in enumerate(shops, 1)},
            "seeds": dice.shuffled([0, 1, 2, 7, 40])[: dice.roll(1, 4)],
            "evaluations": dice.roll(2, 9),
        }

    return make


def runs_fairly(*, equal_terms: bool = False) -> Judge:
    """Check the table of results and, with `equal_terms`, each run's budget and generator."""

    def judge(
        function: Callable[..., Any],
        names: list[str],
        shops: dict[str, Instance],
        seeds: list[int],
        evaluations: int,
    ) -> None:
        states = [np.random.default_rng(seed).bit_generator.state for seed in seeds]
        due: dict[str, dict[str, list[Any]]] = {n: {key: [] for key in shops} for n in names}

        def method(name: str) -> Callable[..., Any]:
            def run(shop: Instance, budget: Budget, rng: np.random.Generator) -> Any:
                key = next(key for key in shops if shops[key] is shop)
                results, state = due[name][key], rng.bit_generator.state
                if len(results) == len(seeds):
                    raise Wrong("A method was run too often on one shop.")
                if equal_terms and not budget.left == budget.total == evaluations:
                    raise Wrong("A run did not get a full budget of its own.")
                if equal_terms and state != states[len(results)]:
                    raise Wrong("A run did not get a new generator made from its seed.")
                genes = random_genes(shop, seed=rng)
                if budget.left:
                    budget.cost(genes)
                schedule = decode(shop, genes)
                fails = name.startswith(("infeasible", "crashing")) and len(results) % 2 == 0
                results.append(None if fails else schedule.makespan)
                if fails and name.startswith("crashing"):
                    raise ZeroDivisionError("this method has a bug")
                entries = [tuple(entry) for entry in schedule][fails:]
                return entries, schedule.makespan - name.startswith("boastful")

            return unwatched(run)

        got = function({name: method(name) for name in names}, dict(shops), seeds, evaluations)
        if any(len(results) < len(seeds) for row in due.values() for results in row.values()):
            raise Wrong("Every method must be run on every shop with every seed.")
        require_same(got, due, "The table is wrong.")

    return judge
