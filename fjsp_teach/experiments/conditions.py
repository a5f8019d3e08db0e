"""The budget and the settings of an experiment, in sentences to show with its table."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from fjsp_teach.experiments.plan import LIMITS

_UNITS = {"iterations": "iterations", "evaluations": "evaluations", "time_limit": "s"}


def conditions(settings: Mapping[str, Mapping[str, Any]]) -> list[str]:
    """`settings` are by method, as in `Results`."""
    budgets, choices = defaultdict(list), defaultdict(list)  # each with the methods that had it
    for method, given in settings.items():
        budgets[_budget(given)].append(method)
        for name, value in given.items():
            if name != "method" and name not in LIMITS:
                choices[f"{name}={value!r}"].append(method)

    sentences = []
    for budget, methods in budgets.items():
        whose = "" if len(budgets) == 1 else f" of {', '.join(methods)}"
        sentences.append(f"Each run{whose} had {budget}.")
    for choice, methods in choices.items():
        who = "every method" if len(methods) == len(settings) else f"only {', '.join(methods)}"
        sentences.append(f"{choice} applied to {who}.")
    return sentences


def _budget(given: Mapping[str, Any]) -> str:
    limits = [f"{given[limit]:,.10g} {unit}" for limit, unit in _UNITS.items() if limit in given]
    return f"at most {' or '.join(limits)}" if limits else "a budget that was not saved"
