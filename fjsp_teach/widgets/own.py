"""A student's own functions inside a widget. Whatever goes wrong in one becomes a message."""

import functools
import traceback
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from fjsp_teach.errors import InputError, is_interrupt
from fjsp_teach.feedback.calling import require_result
from fjsp_teach.feedback.watchdog import chosen_limit, within_limits
from fjsp_teach.feedback.wrong import Crashed, Wrong, lines
from fjsp_teach.paths import own_frames
from fjsp_teach.solvers.methods import name_of

Part = Callable[..., Any]
_AGAIN = "Run its cell when you have changed it, and then this one again."


def own_parts(what: str, given: Any, taken: Iterable[str] = ()) -> dict[str, Part]:
    """Nothing, a function, a list of them or a dict, as a dict whose names are not `taken`."""
    if isinstance(given, Mapping):
        pairs = list(given.items())
    else:
        functions = given if isinstance(given, list | tuple) else [] if given is None else [given]
        pairs = [(name_of(each) if callable(each) else "", each) for each in functions]
    parts: dict[str, Part] = {}
    for name, function in pairs:
        if not callable(function) or not isinstance(name, str):
            raise InputError(
                f"{what} must be a function, with no brackets after its name, not {function!r:.60}."
            )
        while name in parts or name in taken:
            name = f"your {name}"
        parts[name] = function
    return parts


def insisting(name: str, function: Part, takes: str) -> Part:
    """The same function, except that a missing result is an error. It `takes` these arguments."""

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        try:
            return require_result(name, function(*arguments))
        except TypeError as error:
            if len(traceback.extract_tb(error.__traceback__)) > 1:  # it arose inside the function
                raise
            raise InputError(f"{name} must take ({takes}): {error}. {_AGAIN}") from None

    return call


def checked_behaviour(name: str, function: Part) -> Part:
    answering = insisting(name, function, "scene, rng")

    def behave(scene: Any, rng: np.random.Generator) -> np.ndarray:
        shape = scene.x.shape
        moved = np.asarray(answering(scene, rng), float)
        if moved.shape != shape:
            raise InputError(
                f"{name} must return an array shaped like scene.x, {shape}, not {moved.shape}."
            )
        if np.isnan(moved).any():
            raise InputError(f"{name} returned NaN, which is no position. {_AGAIN}")
        return moved

    return behave


def checked_perturbation(name: str, function: Part) -> Part:
    answering = insisting(name, function, "genes, i, j")

    def perturb(genes: np.ndarray, i: int, j: int) -> np.ndarray:
        new = answering(genes.copy(), i, j)
        return _beetle(f"{name}(genes, {i}, {j})", new, len(genes))

    return perturb


def checked_repair(name: str, function: Part) -> Part:
    return lambda x: _beetle(name, insisting(name, function, "x")(x), len(x))


def _beetle(call: str, result: Any, length: int) -> np.ndarray:
    genes = np.asarray(result)
    if genes.shape != (length,) or not np.array_equal(np.sort(genes), np.arange(1, length + 1)):
        raise InputError(
            f"{call} must return each gene from 1 to {length} once, not {genes.tolist()!r:.200}."
        )
    return genes.astype(int)


def checked_rule(name: str, function: Part) -> Part:
    answering = insisting(name, function, "delta, T, rng")

    def accept(delta: float, temperature: float, rng: np.random.Generator) -> bool:
        verdict = answering(delta, temperature, rng)
        if not isinstance(verdict, Hashable) or verdict not in (True, False):
            raise InputError(
                f"{name} must return True or False, not {verdict!s:.60}. To accept with some"
                " chance, return rng.random() < chance."
            )
        return bool(verdict)

    return accept


def run_own(work: Callable[[], None], names: Iterable[str]) -> None:
    """Do work that calls the student's functions. Any error in it comes out as an InputError."""
    try:
        within_limits(work, None, chosen_limit())
    except (Wrong, Exception) as error:
        if is_interrupt(error) or (isinstance(error, InputError) and not own_frames(error)):
            raise
        raise InputError(lines(_explained(error, names), _AGAIN)) from None


def _explained(error: BaseException, names: Iterable[str]) -> str:
    frames = own_frames(error)
    named = [frame.name for frame in frames if frame.name.isidentifier()]
    culprit = named[-1] if named else None
    if isinstance(error, NotImplementedError):  # `require_result` gives the name
        return f"{culprit or str(error) or 'Your function'} is not written yet."
    if not frames and not isinstance(error, Wrong):
        fault = f"{type(error).__name__}: {error!s:.300}"
        return f"What {' or '.join(names)} returned cannot be used. {fault}"
    wrong = error if isinstance(error, Wrong) else Crashed(culprit, error)
    return lines(f"{wrong.text:.400}", wrong.detail)
