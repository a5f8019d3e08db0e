"""A judge takes the answer's function and one case, and raises `Wrong` if it misbehaves."""

import math
from collections.abc import Callable, Mapping, Sequence, Set
from typing import Any

import numpy as np

from fjsp_teach.feedback.calling import fresh
from fjsp_teach.feedback.wrong import Wrong, returned_nothing
from fjsp_teach.shop import Entry, Instance, Schedule

Judge = Callable[..., object]


def plain(value: Any) -> Any:
    """Arrays, tuples and schedules as lists, so that the container does not affect a mark."""
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, Mapping):
        return {plain(key): plain(item) for key, item in value.items()}
    if isinstance(value, Set):
        return sorted(map(plain, value))
    if isinstance(value, list | tuple | range | Schedule):
        return [plain(item) for item in value]
    return value


def same(got: Any, expected: Any) -> bool:
    """Equality of plain values, allowing for floating-point dust."""
    if isinstance(expected, list):
        alike = isinstance(got, list) and len(got) == len(expected)
        return alike and all(map(same, got, expected))
    if isinstance(expected, dict):
        alike = isinstance(got, dict) and got.keys() == expected.keys()
        return alike and all(same(got[key], expected[key]) for key in expected)
    if isinstance(expected, int | float) and isinstance(got, int | float):
        return math.isclose(got, expected, rel_tol=1e-9, abs_tol=1e-12)
    return bool(got == expected)


def show(value: Any) -> str:
    """A value as a student could type it in."""
    if isinstance(value, Instance):
        parts = [show(value.jobs)]
        if any(value.release):
            parts.append(f"release={show(value.release)}")
        if value.downtime:
            parts.append(f"downtime={show(value.downtime)}")
        if value.n_machines > 1 + max(max(op) for route in value.jobs for op in route):
            parts.append(f"machine_names={show(value.machine_names)}")
        return f"ft.Instance({', '.join(parts)})"
    if isinstance(value, Schedule):
        return f"ft.Schedule({show(value.shop)}, {show(value.entries)})"
    if isinstance(value, list) and value and all(isinstance(item, Entry) for item in value):
        return f"[{', '.join(f'ft.Entry{tuple(entry)}' for entry in value)}]"
    if isinstance(value, dict) and any(isinstance(item, Instance) for item in value.values()):
        return f"{{{', '.join(f'{key!r}: {show(item)}' for key, item in value.items())}}}"
    if callable(value):
        return getattr(value, "__name__", "a function")
    text = repr(plain(value))
    return text if len(text) <= 600 else f"{text[:600]} ..."


def require_same(got: Any, expected: Any, kind: str = "The result is wrong.") -> None:
    if not same(plain(got), plain(expected)):
        raise Wrong(kind, f"Expected {show(plain(expected))}\nbut got  {show(plain(got))}")


def require_unchanged(arguments: Sequence[Any], case: Sequence[Any]) -> None:
    require_same(arguments, case, "Your function changed its argument. Work on a copy.")


def equals(
    reference: Callable[..., Any],
    view: Callable[[Any], Any] = lambda result: result,
    *,
    untouched: bool = False,
) -> Judge:
    """The answer must return what `reference` does, as far as `view` of the result can see.

    With `untouched`, it must also leave its arguments as they were.
    """

    def judge(function: Callable[..., Any], *case: Any) -> None:
        arguments = fresh(case)
        got = function(*arguments)
        if got is None:
            raise returned_nothing(None)
        require_same(view(got), view(reference(*fresh(case))))
        if untouched:
            require_unchanged(arguments, case)

    return judge
