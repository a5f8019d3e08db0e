"""The kit's errors, and the argument checks that raise them."""

import difflib
import math
from collections.abc import Hashable, Iterable
from numbers import Integral, Real
from typing import Any


class InputError(ValueError):
    """Bad input. The message names the cause and, where there is one, the fix."""


class NotInstalledError(InputError, ImportError):
    """What was asked for needs a package that this computer lacks."""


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


def true_or_false(name: str, value: Any) -> bool:
    """Refuse what would pass for True by accident, such as 0.5 or "no"."""
    if not isinstance(value, Hashable) or value not in (True, False):
        raise InputError(f"{name} must be True or False, not {value!r:.60}.")
    return bool(value)


def one_of(name: str, value: Any, choices: Iterable[str]) -> str:
    """Return `value` if it is one of `choices`; otherwise suggest the nearest."""
    choices = list(choices)
    if isinstance(value, str) and value in choices:
        return value
    hint = did_you_mean(value, choices) if isinstance(value, str) else ""
    offer = f"Choose from: {', '.join(choices)}." if choices else "There are none."
    raise InputError(f"Unknown {name} {value!r:.200}.{hint} {offer}")


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence that names the nearest choice, or "" if none is near."""
    spelt = {_letters(choice): choice for choice in choices}
    typed = _letters(word)
    longer = [each for each in spelt if len(typed) > 2 and each.startswith(typed)]
    nearest = sorted(longer, key=len) or difflib.get_close_matches(typed, spelt, n=1, cutoff=0.65)
    return f" Did you mean {spelt[nearest[0]]!r}?" if nearest else ""


def _letters(word: str) -> str:
    return "".join(letter for letter in word.casefold() if letter.isalnum())


def is_interrupt(error: BaseException | None) -> bool:
    """Numba wraps an interrupt in a SystemError if it arrives while a kernel is running."""
    while isinstance(error, SystemError):
        error = error.__cause__
    return isinstance(error, KeyboardInterrupt)


def _span(least: float, most: float) -> str:
    if most < math.inf:
        return f" from {least:,} to {most:,}"
    return f" of at least {least:,}" if least > -math.inf else ""
