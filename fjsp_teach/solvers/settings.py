"""Which settings a method uses. Any other is refused, so that none is silently ignored."""

import inspect
from collections.abc import Mapping, Sequence
from typing import Any

from fjsp_teach.errors import InputError, did_you_mean
from fjsp_teach.shop import Instance
from fjsp_teach.solvers.landscape import Landscape
from fjsp_teach.solvers.methods import DECODER_SETTINGS, METHODS, Method, Solver, method_of, name_of

#: The arguments of `solve` that every method takes.
COMMON = ("seed", "iterations", "evaluations", "time_limit", "progress")


def uses(method: Method, problem: Instance | Landscape, setting: str) -> bool:
    if setting in DECODER_SETTINGS:
        return setting in method.decoder and isinstance(problem, Instance)
    parameters = inspect.signature(method.solver).parameters.values()
    takes_any = any(each.kind is each.VAR_KEYWORD for each in parameters)
    return takes_any or setting in _own_settings(method)


def check_settings(
    method: str | Solver,
    problem: Instance | Landscape,
    settings: Mapping[str, Any],
    common: Sequence[str] = COMMON,
) -> None:
    """Refuse a setting that the method does not use. `common` are the caller's own arguments."""
    chosen = method_of(method)
    for setting in settings:
        if not uses(chosen, problem, setting):
            raise InputError(_explain(method, problem, setting, common))
    own = {name: value for name, value in settings.items() if name not in DECODER_SETTINGS}
    try:
        inspect.signature(chosen.solver).bind("shop", "search", **own)
    except TypeError as error:
        name = name_of(method)
        raise InputError(f"{name} must take (shop, search, **settings): {error}.") from None


def _own_settings(method: Method) -> list[str]:
    return list(inspect.signature(method.solver).parameters)[2:]  # after the shop and the search


def _explain(
    method: str | Solver, problem: Instance | Landscape, setting: str, common: Sequence[str]
) -> str:
    name, chosen = name_of(method), method_of(method)
    if setting in DECODER_SETTINGS and isinstance(problem, Landscape):
        return (
            f"A landscape has no machines and no genes, so {setting} has no effect. Leave it out."
        )
    if users := [other for other in METHODS if uses(METHODS[other], problem, setting)]:
        return (
            f"{name} does not use the setting {setting!r}. Leave it out."
            f" It is a setting of {', '.join(users)}."
        )
    own = _own_settings(chosen) + [each for each in chosen.decoder if uses(chosen, problem, each)]
    hint = did_you_mean(setting, [*own, *common])
    if setting in common:
        hint = " It is an argument of solve, but not of start."
    has = f"Its settings are {', '.join(own)}" if own else "It has no settings of its own"
    return (
        f"Unknown {name} setting {setting!r}.{hint} {has}. You can also give {', '.join(common)}."
    )
