"""What one cell or word holds: a name, a count or a time."""

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import accumulate, pairwise

from fjsp_teach.errors import InputError
from fjsp_teach.files.options import Options, how_to_set, some
from fjsp_teach.shop.times import MAX_DURATION, Time, exact
from fjsp_teach.spreadsheets import as_text, without_apostrophe
from fjsp_teach.workbooks import Faulty, Numeric

Choices = dict[int, Time]  # an operation: machine -> duration

UNITS = {
    "h": "h|hrs?|hours?|小时|小時|时",
    "min": "mins?|minutes?|分钟|分鐘|分",
    "s": "s|secs?|seconds?|秒",
    "d": "d|days?|天",
}
UNIT = "|".join(UNITS.values())

_CANNOT = re.compile(r"[-‐‑–—―−_/\\]*|[x×✗✘∞无無]|n/?a|nan|none|null|inf|infinity", re.I)
_WITH_UNIT = re.compile(rf"(.*\d) ?({UNIT})\.?", re.I)
_NUMBER = {  # by decimal mark; the other mark, a space or an apostrophe may group the thousands
    mark: re.compile(
        rf"[-+]?(([0-9]+|[1-9][0-9]{{0,2}}([{other} '’][0-9]{{3}})+)([{mark}][0-9]*)?"
        rf"|[{mark}][0-9]+)([eE][-+]?[0-9]+)?"
    )
    for mark, other in (".,", ",.")
}


def clean(cell: str) -> str:
    """Without stray, non-breaking or invisible spaces."""
    if type(cell) is not str:
        return cell
    return " ".join((cell if cell.isascii() else re.sub("[\u200b\ufeff]", "", cell)).split())


def plain(cell: str) -> str:
    """For comparing: in lower case, with full-width and subscript characters made ordinary."""
    if isinstance(cell, Faulty):
        raise InputError(cell)
    return unicodedata.normalize("NFKC", cell).casefold()


def spelt_out(name: str) -> str:
    """A name as a cell that reads back exactly, even with control characters or stray spaces."""
    if clean(name) != name or not name.isprintable() or name.startswith("'"):
        return "'" + json.dumps(name).replace(" ", r"\u0020")
    return name


def escape(name: str) -> str:
    """As `spelt_out`, and no spreadsheet will run it as a formula."""
    return as_text(spelt_out(name))


def unescape(cell: str) -> str:
    if isinstance(cell, Faulty):
        raise InputError(cell)
    if cell.startswith("'\""):
        with suppress(ValueError):
            return json.loads(cell[1:])
    return without_apostrophe(cell)


def means_cannot(cell: str) -> bool:
    """Blank, -, X and their like."""
    return _CANNOT.fullmatch(cell) is not None


def is_time(cell: str) -> bool:
    """Whether a cell under a machine says that the machine can do the operation."""
    return cell != "0" and not means_cannot(cell)


@lru_cache(maxsize=4096, typed=True)
def is_number(cell: str) -> bool:
    return not isinstance(cell, Faulty) and bool(_marks_that_fit(_without_unit(cell)[0]))


def counts(cells: list[str]) -> bool:
    """Whether these are 1, 2, 3 or 0, 1, 2."""
    return [*map(whole, cells)] in ([*range(len(cells))], [*range(1, len(cells) + 1)])


def filled_down(cells: Iterable[str]) -> list[str]:
    return list(accumulate(cells, lambda above, cell: cell or above, initial=""))[1:]


def whole(word: str) -> int | None:
    """7 for "7" or "7.0"; None for anything that is not a whole number."""
    if word.isdecimal():
        return int(word) if len(word) < 100 else None
    return int(found[1]) if (found := re.fullmatch(r"(\d{1,99})\.0*", word)) else None


class Times:
    """Reads the times of one file, which share a decimal mark and a unit."""

    def __init__(
        self, options: Options, notes: list[str], cells: Iterable[str] = (), usual: str = "."
    ) -> None:
        """`cells` are searched for proof of the decimal mark. Without any, it is `usual`."""
        self.notes, self.ineligible, self.unit = notes, options.ineligible, ""
        self.dropped = 0
        self._known: dict[tuple[type, str], float] = {}
        texts = {cell for cell in cells if type(cell) is str and not cell.isdecimal()}
        fits = (_marks_that_fit(_without_unit(text)[0]) for text in texts)
        proved = {marks for marks in fits if len(marks) == 1}
        self._mark = options.decimal or (proved.pop() if len(proved) == 1 else "")
        self._usual = "" if proved else usual
        self._forced = options.decimal is not None

    def use_unit(self, unit: str) -> None:
        if unit and self.unit and _standard(unit) != _standard(self.unit):
            raise InputError(f"The times mix {self.unit!r} and {unit!r}. Convert them to one unit.")
        self.unit = self.unit or unit

    def number(self, cell: str) -> float:
        if (key := (type(cell), cell)) not in self._known:
            self._known[key] = self._parse(cell)
        return self._known[key]

    def time(self, cell: str) -> Time:
        """A point in time, such as a release time."""
        return exact("The time", self.number(cell))

    def duration(self, cell: str) -> Time | None:
        """None if the user said that this value means "ineligible"."""
        value = self.number(cell)
        if value == self.ineligible:
            self.dropped += 1
            return None
        if value < 0:
            raise InputError(
                f"The duration {cell} is negative. If it means that the machine cannot do the"
                f" operation, say {how_to_set(ineligible=value)}."
            )
        return exact("The duration", value, 0, MAX_DURATION)

    def review(self, jobs: Sequence[Sequence[Choices]]) -> None:
        """Note what `ineligible` did, and warn of values that look like stand-ins for "cannot"."""
        if self.ineligible is not None:
            self.notes.append(f"{self.ineligible:g} means ineligible: {self.dropped} left out.")
        operations = [operation for job in jobs for operation in job]
        counts = Counter(time for operation in operations for time in operation.values())
        longest = [*sorted(counts, reverse=True), 0]
        for top, lower in pairwise(longest[:3]):  # 999 and 9999 may both be in use
            is_round = re.fullmatch("99+0*|1000+", str(top)) is not None
            stands_out = counts[top] > 1 or (is_round and top >= 999)
            is_far_above = top >= max(99, (2 if is_round else 10) * lower)
            if stands_out and is_far_above and lower > 0:
                self._suspect(top, f"is far above the next longest, {lower}")
        if set(counts) == {1} and counts[1] > len(operations):
            self.notes.append("Warning: every duration is 1. Do the 1s only mean 'eligible'?")
        if any(0 in op.values() and any(op.values()) for op in operations):
            self._suspect(0, "stands beside longer times for the same operation")

    def _suspect(self, value: Time, why: str) -> None:
        self.notes.append(
            f"Warning: the duration {value} {why}. It was read as a real time. If it means that"
            f" the machine cannot do the operation, say {how_to_set(ineligible=value)}."
        )

    def _parse(self, cell: str) -> float:
        text, unit = _without_unit(cell)
        marks = _marks_that_fit(text)
        if marks and isinstance(cell, Numeric):
            marks = "."
        if not marks or len(text) > 100:
            fault = f"{cell!r:.40} is not a number" if cell else "The time is missing"
            raise InputError(f"{fault}. Write a time as 90 or 1.5, not as 1:30 or a range.")
        self.use_unit(unit)
        if len(marks) == 2 and re.search("[.,]", text):  # 1,250 or 1.250
            marks = self._mark or (self._usual if "." in text else "")
            if not marks:
                raise InputError(
                    f"{cell} could be a decimal or a number of thousands. Give the decimal mark:"
                    f" {how_to_set(decimal='.')} or {how_to_set(decimal=',')}."
                )
        elif self._forced and self._mark not in marks and not isinstance(cell, Numeric):
            raise InputError(f"{cell} is not a number with the decimal mark {self._mark!r}.")
        value = float(re.sub(f"[^-+e0-9{marks[0]}]", "", text).replace(",", "."))
        return int(value) if value.is_integer() and abs(value) < 1e15 else value


def _without_unit(cell: str) -> tuple[str, str]:
    if "".join(filter(str.isdigit, cell[:100])) != "".join(filter(str.isdecimal, cell[:100])):
        return "", ""  # 5² or a footnote's mark must not become 52
    text = plain(cell).replace("−", "-")
    return (found[1], found[2]) if (found := _WITH_UNIT.fullmatch(text)) else (text, "")


def _marks_that_fit(text: str) -> str:
    return "".join(mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(text))


def _standard(unit: str) -> str:
    return next((key for key, names in UNITS.items() if re.fullmatch(names, unit, re.I)), unit)


def add_choice(operation: Choices, machine: int, time: Time | None, name: object) -> None:
    """None is no choice. An exact repeat is harmless, but two different times are not."""
    if time is not None and operation.setdefault(machine, time) != time:
        raise InputError(
            f"Machine {name} is listed twice for one operation, with the times"
            f" {operation[machine]} and {time}. Keep one of them."
        )


def count_from_zero(
    jobs: list[list[Choices]], declared: int, options: Options, usual: int, notes: list[str]
) -> list[list[Choices]]:
    """Turn a file's machine numbers, which start at 0 or at 1, into indices."""
    used = {machine for job in jobs for operation in job for machine in operation}
    first = options.first_machine
    doubt = first is None and 0 not in used and declared not in used
    if first is None:
        first = usual if doubt else min(1, *used)
    if outside := sorted(used - set(range(first, first + declared))):
        job = next(j for j, job in enumerate(jobs, 1) if any(outside[0] in op for op in job))
        raise InputError(
            f"Job {job} uses machine {outside[0]}, but the {declared} machines declared are"
            f" numbered {first} to {first + declared - 1}. Number them all from 0 or all from 1."
        )
    note = f"Machines are numbered from {first}, so the file's machine {first} is the first, M1."
    if doubt:
        note += f" The file does not prove it; if not, say {how_to_set(first_machine=1 - first)}."
    notes.append(note)
    if idle := [f"M{m + 1}" for m in range(declared) if m + first not in used]:
        notes.append(f"Declared, but used by no operation: {some(idle)}.")
    return [[{m - first: time for m, time in op.items()} for op in job] for job in jobs]
