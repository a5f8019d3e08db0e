"""What an experiment is to run, checked before anything runs."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from fjsp_teach.errors import InputError, whole_number
from fjsp_teach.files import load
from fjsp_teach.shop import Instance
from fjsp_teach.shop.instance import as_list
from fjsp_teach.solvers.budget import PAPER_EVALUATIONS
from fjsp_teach.solvers.landscape import Landscape
from fjsp_teach.solvers.methods import Solver, name_of

LIMITS = ("iterations", "evaluations", "time_limit")
MAX_RUNS = 100_000

Problem = Instance | Landscape


@dataclass(frozen=True)
class Variant:
    label: str
    method: str | Solver
    settings: Mapping[str, Any]


def variant(label: str, method: str | Solver, **settings: Any) -> Variant:
    """A method with settings of its own: `variant("cold", "dbo-sa", temperature=2)`.

    `settings` are arguments of `solve`. A limit among them replaces the experiment's budget.
    """
    if not isinstance(label, str) or not label.strip():
        raise InputError(f"A variant's label must be some text, not {label!r:.60}.")
    return Variant(label, method, settings)


def checked_shops(given: Any) -> list[Problem]:
    single = isinstance(given, str | os.PathLike | Problem)
    items = [given] if single else as_list("shops", given)
    shops = [item if isinstance(item, Problem) else load(item) for item in items]
    names = [shop.name for shop in shops]
    if not any(isinstance(shop, Landscape) for shop in shops):
        _distinct("shop", names, "shop.replace(name='...')")
    elif all(isinstance(shop, Landscape) for shop in shops):
        _distinct("landscape", names, "landscape.name = '...'")
    else:
        raise InputError("An experiment has shops or landscapes, not both. Make two.")
    return shops


def checked_variants(given: Any, shared: Mapping[str, Any]) -> list[Variant]:
    """Every method as a variant that holds all its arguments for `solve`, apart from the seed."""
    single = isinstance(given, str | Variant) or callable(given)
    variants = []
    for item in [given] if single else as_list("methods", given):
        if not (isinstance(item, str | Variant) or callable(item)):
            raise InputError(
                "Each method is a name, a function or variant(label, method, **settings),"
                f" not {item!r:.60}."
            )
        own = item if isinstance(item, Variant) else Variant(name_of(item), item, {})
        budget = _limits(own.settings) or _limits(shared)
        settings = {k: v for k, v in {**shared, **own.settings}.items() if k not in LIMITS}
        if "seed" in settings or ("seeds" in settings and isinstance(own.method, str)):
            raise InputError("An experiment has many seeds. Say runs=10, or runs=[3, 4, 5].")
        settings |= budget or {"evaluations": PAPER_EVALUATIONS.evaluations}
        variants.append(replace(own, settings=settings))
    _distinct("method", [each.label for each in variants], "variant('...', method)")
    return variants


def checked_seeds(runs: int | Iterable[int]) -> list[int]:
    if isinstance(runs, str) or not isinstance(runs, Iterable):
        return list(range(whole_number("runs", runs, 1, MAX_RUNS)))
    seeds = [whole_number("Each seed in runs", seed) for seed in runs]
    if not seeds or len(set(seeds)) < len(seeds):
        raise InputError("runs must be a number, or a list of seeds that are all different.")
    return seeds


def _limits(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {limit: settings[limit] for limit in LIMITS if settings.get(limit) is not None}


def _distinct(kind: str, names: list[str], cure: str) -> None:
    if not names:
        raise InputError(f"An experiment needs at least one {kind}.")
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError(f"Two {kind}s are called {name!r}. Drop one, or rename it: {cure}.")
