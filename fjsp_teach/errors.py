"""The kit's one error, and the argument checks that raise it."""

import difflib
import math
from collections.abc import Iterable
from numbers import Integral, Real
from typing import Any


class InputError(ValueError):
    """Bad input. The message names the cause and, where there is one, the fix."""


def whole_number(name: str, value: Any, least: int = 0, most: float = math.inf) -> int:
    """Return `value` as an int, or explain why it will not do."""
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not least <= int(value) <= most
    ):
        raise InputError(f"{name} must be a whole number{_span(least, most)}, not {value!r}.")
    return int(value)


def real_number(name: str, value: Any, least: float = -math.inf, most: float = math.inf) -> float:
    """Return `value` as a finite float, or explain why it will not do."""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not is_number or not abs(value) < 1e300 or not least <= value <= most:
        raise InputError(f"{name} must be a number{_span(least, most)}, not {value!r}.")
    return float(value)


def one_of(name: str, value: Any, choices: Iterable[str]) -> str:
    """Return `value` if it is one of `choices`; otherwise suggest the nearest."""
    choices = list(choices)
    if isinstance(value, str) and value in choices:
        return value
    nearest = difflib.get_close_matches(str(value), choices, n=1)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    raise InputError(
        f"Unknown {name} {value!r}.{hint} Choose from: {', '.join(choices) or 'none'}."
    )


def is_interrupt(error: BaseException | None) -> bool:
    """Numba wraps an interrupt in a SystemError if it arrives while a kernel is running."""
    while isinstance(error, SystemError):
        error = error.__cause__
    return isinstance(error, KeyboardInterrupt)


def _span(least: float, most: float) -> str:
    if most < math.inf:
        return f" from {least:,} to {most:,}"
    return f" of at least {least:,}" if least > -math.inf else ""
