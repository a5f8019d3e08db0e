"""Calling a student's function."""

import copy
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from fjsp_teach.errors import is_interrupt
from fjsp_teach.feedback.wrong import Crashed, Wrong, name_of, returned_nothing
from fjsp_teach.shop import Instance, Schedule


def call(function: Callable[..., Any], *arguments: Any, case: str = "") -> Any:
    """Call `function` on copies of the arguments, and insist on a result."""
    name = getattr(function, "__name__", "your function")
    case = case or f"{name}({', '.join(map(repr, arguments))})"
    with running(function, case):
        result = function(*fresh(arguments))
    return require_result(function, result, case)


def require_result(function: Any, result: Any, case: str = "") -> Any:
    """A stub gives `...`, and a function with no return statement gives None."""
    if result is ...:
        raise NotImplementedError(name_of(function))
    if result is None:
        raise returned_nothing(function, case)
    return result


@contextmanager
def running(function: Any, case: str = "") -> Iterator[None]:
    """An error in this block is `function`'s. NotImplementedError passes: it means no answer."""
    if not callable(function):
        raise Wrong("Give the function itself: its name, with no brackets after it.")
    try:
        yield
    except NotImplementedError:
        raise
    except Exception as error:
        if is_interrupt(error):
            raise KeyboardInterrupt().with_traceback(error.__traceback__) from None
        raise Crashed(function, error, case) from None


def fresh(case: Sequence[Any]) -> list[Any]:
    """Copies for an answer to spoil. Shops and schedules cannot be changed, so they are shared."""
    return [item if isinstance(item, Instance | Schedule) else copy.deepcopy(item) for item in case]
