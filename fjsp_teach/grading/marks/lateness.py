"""What lateness costs. It is worked out for each report, and never stored in the gradebook."""

import math
import re
from dataclasses import dataclass
from datetime import datetime, timedelta

from fjsp_teach.errors import InputError
from fjsp_teach.grading.times import read_time, written

_PERIODS = {"hour": timedelta(hours=1), "day": timedelta(days=1), "week": timedelta(weeks=1)}
_AMOUNT = r"(\d{1,4}(?:[.,]\d\d?)?) ?(%|points?|pts?|)"
_PERIOD = r"(h|hours?|d|days?|w|weeks?)"
_RULE = re.compile(
    rf"{_AMOUNT}(?: ?(?:/|per|an?) ?{_PERIOD}| flat)?(?:,? ?(?:max|at most|up to)[ =:]?{_AMOUNT})?"
)
_LONGER = re.compile(rf"\+?(\d{{1,3}}) ?{_PERIOD}")

#: A new due time, a longer wait, or None for no due time at all.
Extension = datetime | timedelta | None


@dataclass(frozen=True)
class Amount:
    size: float
    is_share: bool

    def points(self, most: float) -> float:
        return self.size * most / 100 if self.is_share else self.size

    def __str__(self) -> str:
        return f"{self.size:g}% of the full marks" if self.is_share else f"{self.size:g} points"


@dataclass(frozen=True)
class Rule:
    amount: Amount
    period: str  # empty if it is charged once
    cap: Amount | None

    def cost(self, late_by: timedelta | None, most: float) -> float:
        """Work that is late by an unknown time pays for one period, the least that it can owe."""
        periods = math.ceil(late_by / _PERIODS[self.period]) if late_by and self.period else 1
        return min(periods * self.amount.points(most), self.cap.points(most) if self.cap else most)

    def __str__(self) -> str:
        each = f" for each {self.period} or part of one" if self.period else ""
        return f"{self.amount}{each}" + (f", and at most {self.cap}" if self.cap else "")


@dataclass
class Verdict:
    cost: float = 0
    note: str = ""
    doubtful: bool = False
    unknown: bool = False  # whether it was late


def read_rule(text: str) -> Rule:
    if found := _RULE.fullmatch(" ".join(text.lower().split())):
        size, unit, period, cap_size, cap_unit = found.groups()
        amount = _amount(size, unit)
        may_be_a_share = not unit and amount.size < 1  # 0.1 may mean a tenth
        is_too_much = amount.is_share and amount.size > 100
        if not may_be_a_share and not is_too_much:
            cap = _amount(cap_size, cap_unit) if cap_size else None
            return Rule(amount, _period(period) if period else "", cap)
    raise InputError(
        f"--late-penalty {text!r:.60} is not a clear rule. Write it like 10%/day, "
        "'2 points/hour', 20%, or '10%/day, max 30%'."
    )


def read_extension(text: str, student: str) -> Extension:
    text = text.strip()
    if text.lower() in ("waived", "waive"):
        return None
    if longer := _LONGER.fullmatch(text.lower()):
        return int(longer[1]) * _PERIODS[_period(longer[2])]
    try:
        return read_time(text, f"The extension of {student}", whole_day=True)
    except InputError as error:
        raise InputError(f"{error} Or write +2d, +12h or waived.") from None


def judge(
    time: datetime | None,
    flagged: bool | None,
    due: datetime | None,
    extensions: list[Extension],
    rule: Rule | None,
    most: float,
) -> Verdict:
    """`flagged` is whether the LMS calls the work late, and None if it does not say."""
    if None in extensions:
        return Verdict(note="lateness waived")
    if time and due:
        _same_clock(time, due)
        granted = [extended(due, each) for each in extensions if each]
        own_due = max([due, *granted])
        late_by = time.replace(second=0, microsecond=0) - own_due
        longer = f"extended to {written(own_due)}" if own_due > due else ""
        if late_by <= timedelta(0):
            return Verdict(note=longer)
        note = f"late by {_span(late_by)}" + (f" ({longer})" if longer else "")
        return Verdict(rule.cost(late_by, most) if rule else 0, note)
    if not flagged:
        return Verdict(unknown=flagged is None)
    if extensions:
        return Verdict(note="late, but with an extension")
    if rule and rule.period:
        note = f"late by an unknown time, counted as one {rule.period}"
        return Verdict(rule.cost(None, most), note, doubtful=True)
    return Verdict(rule.cost(None, most) if rule else 0, "late")


def extended(due: datetime, extension: datetime | timedelta) -> datetime:
    if isinstance(extension, timedelta):
        return due + extension
    if bool(extension.tzinfo) != bool(due.tzinfo):
        raise InputError(
            f"Give a zone in both {written(due)} and the extension to {written(extension)}, "
            "or in neither."
        )
    return extension


def _same_clock(time: datetime, due: datetime) -> None:
    if time.tzinfo and not due.tzinfo:
        raise InputError(
            f"The hand-ins' times have a zone, as in {written(time)}, and {written(due)} has none. "
            f"Add yours, as in '{written(due)}+01:00'."
        )
    if due.tzinfo and not time.tzinfo:
        raise InputError(
            f"The hand-ins' times have no zone, so they cannot be compared with {written(due)}. "
            "Leave the zone out, and give the time that the LMS shows."
        )


def _amount(size: str, unit: str) -> Amount:
    return Amount(float(size.replace(",", ".")), is_share=unit == "%")


def _period(word: str) -> str:
    return next(name for name in _PERIODS if name[0] == word[0])


def _span(late_by: timedelta) -> str:
    sizes = {"d": late_by.days, "h": late_by.seconds // 3600, "min": late_by.seconds // 60 % 60}
    return " ".join(f"{size} {unit}" for unit, size in sizes.items() if size)
