"""Exact times. People see their own units (1.5 hours); arithmetic uses whole thousandths."""

import math
from typing import Any

from fjsp_teach.errors import InputError, real_number

Time = int | float

MAX_DURATION = 10**8
MAX_TIME = 4 * 10**12  # a float still holds three decimals here


def thousandths(time: Time) -> int:
    """1.5 -> 1500. Add and compare these: as floats, 0.1 + 0.2 is not 0.3."""
    return round(time * 1000)


def from_ticks(ticks: int, scale: int = 1000) -> Time:
    """1500 -> 1.5, and 2000 -> 2. There are `scale` ticks in one unit of time."""
    ticks = int(ticks)
    return ticks // scale if ticks % scale == 0 else ticks / scale


def exact(name: str, value: Any, least: float = 0, most: float = MAX_TIME) -> Time:
    """Check a user's time, and clear it of floating-point dust."""
    if type(value) is int and least <= value <= most:
        return value
    time = real_number(name, value, least, most)
    if not math.isclose(time * 1000, thousandths(time), rel_tol=1e-14, abs_tol=1e-4):
        raise InputError(f"{name} is {value}: times may have three decimals at most. Round it.")
    return from_ticks(thousandths(time))
