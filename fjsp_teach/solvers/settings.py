"""Checking the names of a method's settings, and finding what a misspelt one was meant to be."""

import inspect
from collections.abc import Mapping, Sequence
from typing import Any

from fjsp_teach.errors import InputError, did_you_mean
from fjsp_teach.solvers.methods import METHODS, Solver

#: The arguments of `solve` that every method takes.
COMMON = ("seed", "iterations", "evaluations", "time_limit", "rule", "repair", "progress")


def check_settings(
    name: str, solver: Solver, settings: Mapping[str, Any], common: Sequence[str] = COMMON
) -> None:
    """Refuse a setting that the method lacks. `common` are the caller's own arguments."""
    signature = inspect.signature(solver)
    takes_any = any(each.kind is each.VAR_KEYWORD for each in signature.parameters.values())
    own = _settings_of(solver)
    for setting in settings:
        if setting not in own and not takes_any:
            raise InputError(_explain(name, setting, own, common))
    try:
        signature.bind("shop", "search", **settings)
    except TypeError as error:
        raise InputError(f"{name} must take (shop, search, **settings): {error}.") from None


def _settings_of(solver: Solver) -> list[str]:
    return list(inspect.signature(solver).parameters)[2:]  # after the shop and the search


def _explain(name: str, setting: str, own: list[str], common: Sequence[str]) -> str:
    owners = [other for other in METHODS if setting in _settings_of(METHODS[other].solver)]
    if owners:
        hint = f" It is a setting of {', '.join(owners)}."
    elif setting in common:
        hint = " It is an argument of solve, but not of start."
    else:
        hint = did_you_mean(setting, [*own, *common])
    has = f"Its own settings are {', '.join(own)}" if own else "It has no settings of its own"
    return (
        f"Unknown {name} setting {setting!r}.{hint} {has}. You can also give {', '.join(common)}."
    )
