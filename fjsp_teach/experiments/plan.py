"""What an experiment is to run, checked before anything runs."""

import os
import warnings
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
from fjsp_teach.solvers.methods import Solver, method_of, name_of
from fjsp_teach.solvers.settings import uses

LIMITS = ("iterations", "evaluations", "time_limit")
MAX_RUNS = 100_000

Problem = Instance | Landscape


@dataclass(frozen=True)
class Variant:
    label: str
    method: str | Solver
    settings: Mapping[str, Any]
    shared: frozenset[str] = frozenset()  # the settings that it has from the whole experiment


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
    """Every method as a variant that holds the shared settings as well as its own."""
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
        from_all = frozenset(settings.keys() - own.settings.keys())
        variants.append(replace(own, settings=settings | budget, shared=from_all))
    _distinct("method", [each.label for each in variants], "variant('...', method)")
    return variants


def with_budgets(variants: list[Variant]) -> list[Variant]:
    """Give the usual number of evaluations to those that have no limit, if that is fair."""
    unlimited = [each for each in variants if not _limits(each.settings)]
    if unlimited:
        if unlike := _unlike_counts(variants):
            raise InputError(unlike)
    elif unlike := _unlike_counts([each for each in variants if "evaluations" in each.settings]):
        warnings.warn(unlike, stacklevel=3)

    usual = {"evaluations": PAPER_EVALUATIONS.evaluations}
    for each in unlimited:
        if needs := method_of(each.method).needs:
            raise InputError(
                f"A whole run of {each.method} takes {needs:,} evaluations, so the usual"
                f" {usual['evaluations']:,} would cut it short. Give every method as many:"
                f" evaluations={needs} in Python, or --evaluations {needs} in a terminal."
            )
    return [
        each if _limits(each.settings) else replace(each, settings={**each.settings, **usual})
        for each in variants
    ]


def without_unused(variants: list[Variant], problem: Problem) -> list[Variant]:
    """A shared setting goes to the methods that use it. If none does, it stays to be refused."""
    methods = [method_of(each.method) for each in variants]
    trimmed = []
    for each, method in zip(variants, methods, strict=True):
        settings = dict(each.settings)
        for name in each.shared:
            used_by_any = any(uses(other, problem, name) for other in methods)
            if used_by_any and not uses(method, problem, name):
                del settings[name]
        trimmed.append(replace(each, settings=settings))
    return trimmed


def checked_seeds(runs: int | Iterable[int]) -> list[int]:
    if isinstance(runs, str) or not isinstance(runs, Iterable):
        return list(range(whole_number("runs", runs, 1, MAX_RUNS)))
    seeds = [whole_number("Each seed in runs", seed) for seed in runs]
    if not seeds or len(set(seeds)) < len(seeds):
        raise InputError("runs must be a number, or a list of seeds that are all different.")
    return seeds


def _unlike_counts(variants: list[Variant]) -> str:
    """What to say if these methods mean different things by an evaluation. Otherwise ""."""
    examples: dict[str, str] = {}  # a label for each thing that is counted
    for each in variants:
        if counts := method_of(each.method).counts:
            examples.setdefault(counts, each.label)
    if len(examples) < 2:
        return ""
    who = " and ".join(f"{label} counts {counts}" for counts, label in examples.items())
    return (
        f"Equal evaluations are not equal work here, because {who}. Give each run the same time:"
        " for example time_limit=5 in Python, or --time-limit 5 in a terminal."
    )


def _limits(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {limit: settings[limit] for limit in LIMITS if settings.get(limit) is not None}


def _distinct(kind: str, names: list[str], cure: str) -> None:
    if not names:
        raise InputError(f"An experiment needs at least one {kind}.")
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError(f"Two {kind}s are called {name!r}. Drop one, or rename it: {cure}.")
