"""Whether an experiment is an ablation: each change acts, and can be measured by itself."""

import inspect
from itertools import combinations
from typing import Any

from fjsp_teach.experiments import Results
from fjsp_teach.experiments.plan import LIMITS
from fjsp_teach.feedback.wrong import Wrong
from fjsp_teach.solvers.methods import DECODER_SETTINGS, METHODS, name_of

Settings = dict[str, Any]

HYBRIDS = ("dbo-sa", "dbo-sa-tuned", "dbo-sa-literal")  # one method, with different settings
ONE_PART_APART = ({"dbo-sa", "dbo"}, {"dbo-sa", "sa"}, {"dbo", "dbo-keys"})


def comparisons(results: Results) -> list[tuple[str, str, str]]:
    """(one method, another, the one thing that differs). Raises Wrong for an unsound design."""
    _refuse_idle_settings(results)
    changed = {pair: _changes(results, *pair) for pair in combinations(results.methods, 2)}
    fair = {pair: things for pair, things in changed.items() if len(things) <= 1}
    for label in results.methods:
        if not any(label in pair for pair in fair):
            pairs = [pair for pair in changed if label in pair]
            nearest = min(pairs, key=lambda pair: len(changed[pair]))
            raise _confounded(results, *nearest, changed[nearest])
    objections = [_why_no_part(results, *pair, things) for pair, things in fair.items()]
    if all(objections):
        raise Wrong(f"{objections[0]} Add a variant with one setting changed, such as rule.")
    for (a, b), things in fair.items():
        _refuse_twins(results.only(methods=[a, b]), things)
    # Results keep only a function's name, so two of the student's own can look alike.
    return [(a, b, things[0] if things else "your function") for (a, b), things in fair.items()]


def _why_no_part(results: Results, a: str, b: str, things: list[str]) -> str:
    """Why this pair measures no part of a method, or nothing if it does."""
    if things == ["budget"]:
        return f"{a!r} and {b!r} differ only in their budget, which is not a part of the method."
    methods = {_family(results.settings[label]["method"]) for label in (a, b)}
    # Taking the whole optimiser away leaves random sampling.
    related = "random" in methods or methods in ONE_PART_APART
    if things == ["method"] and methods <= METHODS.keys() and not related:
        return f"{a!r} against {b!r} is a race between two methods. It takes neither apart."
    return ""


def _family(method: str) -> str:
    return "dbo-sa" if method in HYBRIDS else method


def _refuse_idle_settings(results: Results) -> None:
    everyone = list(results.settings.values())
    for label, given in results.settings.items():
        defaults = _defaults(given["method"])
        for name, value in given.items():
            reason = _why_idle(name, given)
            if not reason or value == defaults[name]:
                continue
            # What is given to compare goes to every method, and need not act on them all.
            shared = all(other.get(name) == value for other in everyone)
            if shared and not all(_why_idle(name, other) for other in everyone):
                continue
            raise Wrong(
                f"{name}={value!r} has no effect on {given['method']}: {reason}. Leave it out, or"
                " try it where it acts.",
                _case(results, label),
            )


def _why_idle(name: str, given: Settings) -> str:
    """Why the method ignores this setting, or nothing if it may act."""
    method = given["method"]
    if name == "population" and method == "random":
        return "it draws the same beetles, in batches of another size"
    if name in ("cool_every", "steps") and "cooling" in _defaults(method):
        return _why_cooling_ignores(name, _filled_in(given))
    return ""


def _why_cooling_ignores(name: str, settings: Settings) -> str:
    follows_budget = settings["cooling"] is None
    if name == "cool_every" and follows_budget:
        return "a fitted temperature follows the budget"
    if name == "cool_every" and settings["steps"] == 1:
        return "with steps=1, every step is an iteration"
    if name == "steps" and settings["method"] == "sa":
        constant = settings["temperature"] == 0 or settings["cooling"] == 1
        if constant or (settings["cool_every"] == "step" and not follows_budget):
            return "nothing happens between these iterations, so their length does not matter"
    return ""


def _defaults(method: str) -> Settings:
    """In the form in which results keep them. Those of the student's own solver are not known."""
    if method not in METHODS:
        return {"rule": "earliest-finish", "repair": "round"}
    defaults: Settings = {"rule": METHODS[method].rule, "repair": "round"}
    for name, parameter in inspect.signature(METHODS[method].solver).parameters.items():
        if parameter.default is not parameter.empty:
            defaults[name] = _plain(parameter.default)
    return defaults


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return name_of(value) if callable(value) else value


def _filled_in(given: Settings) -> Settings:
    """Every setting with its value, including the two whose default follows another setting."""
    settings = _defaults(given["method"]) | given
    if given["method"] in METHODS and "cooling" in settings:
        if settings["cooling"] is None and settings["temperature"] != "fit":
            settings["cooling"] = 0.97
        if settings["steps"] is None:
            settings["steps"] = max(1, 200 // settings["population"])
    return settings


def _in_effect(given: Settings, measure: str) -> Settings:
    """All that decides how a method runs, apart from its budget."""
    method, settings = given["method"], {}
    decoder = METHODS[method].decoder if method in METHODS else DECODER_SETTINGS
    unused = set(DECODER_SETTINGS) - set(decoder if measure == "makespan" else ())
    for name, value in _filled_in(given).items():
        if name not in {*LIMITS, *unused} and not _why_idle(name, given):
            settings[name] = value
    settings["method"] = _family(method)
    settings["decoder"] = "the kit's" if decoder else method
    return settings


def _changes(results: Results, a: str, b: str) -> list[str]:
    """The things in which two of the methods differ."""
    one, other = results.settings[a], results.settings[b]
    budget = [] if _same_budget(results, a, b) else ["budget"]
    x, y = _in_effect(one, results.measure), _in_effect(other, results.measure)
    names = x.keys() | y.keys() if x["method"] == y["method"] else x.keys() & y.keys()
    # A setting that acts in only one of the two may have the same value in both.
    first, second = _filled_in(one) | x, _filled_in(other) | y
    things = sorted(name for name in names if first.get(name) != second.get(name))
    steps = {settings["method"]: settings.get("steps", 0) for settings in (x, y)}
    if steps.keys() == {"sa", "dbo-sa"} and steps["sa"] == steps["dbo-sa"] + 1:
        things.remove("steps")  # the extra step only spends the DBO move's evaluation
    # If one setting turns either into the other, the rest only followed it.
    for name in set(things) & x.keys() & y.keys() - {"method", "decoder"}:
        forwards = _in_effect(one | {name: y[name]}, results.measure)
        backwards = _in_effect(other | {name: x[name]}, results.measure)
        if forwards == y or backwards == x:
            return [name, *budget]
    return things + budget


def _same_budget(results: Results, a: str, b: str) -> bool:
    one, other = results.settings[a], results.settings[b]
    if "iterations" in one or "iterations" in other:  # they need not cost the same
        spent = results.table.groupby("method")["evaluations"].sum()
        return bool(spent[a] == spent[b])
    return all(one.get(limit) == other.get(limit) for limit in LIMITS)


def _refuse_twins(results: Results, things: list[str]) -> None:
    a, b = results.methods
    one, other = results.settings[a], results.settings[b]
    curves = results.curves.drop(columns="seconds").set_index("method")
    same_runs = curves.loc[[a]].values.tolist() == curves.loc[[b]].values.tolist()
    if not things and (same_runs or "time_limit" in one):
        said = [item for item in one.items() if item not in other.items()]
        said += [item for item in other.items() if item not in one.items()]
        words = ", ".join(f"{name}={value!r}" for name, value in said if name != "method")
        why = f"{words} only restates a default" if words else "only their labels differ"
        raise Wrong(f"{a!r} and {b!r} are the same method: {why}.", _case(results, a, b))
    if things and same_runs:
        raise Wrong(
            f"Changing {things[0]} had no effect: with every seed, {a!r} and {b!r} found the same"
            " makespans at the same moments. Either the change does nothing (it may only restate"
            " a default), or it needs a harder shop or a larger budget to show.",
            _case(results, a, b),
        )


def _confounded(results: Results, a: str, b: str, things: list[str]) -> Wrong:
    advice = "Change one at a time, add the variants that lie between them, or leave one out."
    if "budget" in things:
        advice = "The budgets differ: give evaluations= to compare, so that all get the same."
    return Wrong(
        f"{a!r} and {b!r} differ in {len(things)} things: {', '.join(things)}. If their results"
        f" differ, you cannot tell which did it. {advice}",
        _case(results, a, b),
    )


def _case(results: Results, *labels: str) -> str:
    return "\n".join(f"{label}: {results.settings[label]}" for label in labels)
