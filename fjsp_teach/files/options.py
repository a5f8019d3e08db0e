"""What a user can tell the reader about an ambiguous file, and the limits on what it takes."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from unicodedata import normalize

from fjsp_teach.errors import InputError, one_of, real_number, whole_number
from fjsp_teach.shop.instance import MAX_MACHINES, MAX_OPERATIONS
from fjsp_teach.spreadsheets import TooLarge

VERSION = 1  # of the kit's own CSV, XLSX and JSON
BY_JOB = ["flow", "routes", "matrices"]  # the layouts in which a row is a whole job
LAYOUTS = ["long", "lists", "wide", *BY_JOB]
COLUMN_ROLES = ["job", "operation", "sequence", "machine", "duration"]
COLUMN_ROLES += ["operation_name", "release", "unit", "instance", "ignore"]
TIMES = "times"  # the role of a column that is headed by a machine, and holds its times


@dataclass(frozen=True)
class Options:
    """The keyword arguments of `load` and `read`, checked."""

    sheet: str | int | None = None
    ineligible: float | None = None
    encoding: str | None = None
    decimal: str | None = None
    first_machine: int | None = None
    columns: Mapping[str, Any] | None = None
    machines: Iterable[Any] | None = None
    layout: str | None = None
    instance: str | int | None = None
    header: int | None = None

    def __post_init__(self) -> None:
        if self.ineligible is not None:
            real_number("ineligible", self.ineligible)
        if self.decimal is not None:
            one_of("decimal mark", self.decimal, ".,")
        if self.first_machine is not None:
            whole_number("first_machine", self.first_machine, 0, 1)
        if self.header is not None:
            whole_number("header", self.header, 0, 1000)
        if self.layout is not None:
            one_of("layout", self.layout, LAYOUTS)
        if not isinstance(self.columns, Mapping | None):
            raise InputError("columns must be a dict of roles and headings: {'job': 'Order'}.")
        for role in self.columns or ():
            one_of("role of a column", role, COLUMN_ROLES)
        if self.encoding is not None:
            try:
                "a".encode(self.encoding)
            except (LookupError, TypeError, ValueError):
                raise InputError(
                    f"Unknown encoding {self.encoding!r}. Try utf-8, cp1252, gbk, big5 or cp932."
                ) from None

    @cached_property
    def named(self) -> list[tuple[str, str]]:
        """Each role that the user gave, with the name of its column."""
        roles = {**(self.columns or {}), TIMES: [] if self.machines is None else self.machines}
        return [(role, str(name).strip()) for role in roles for name in _as_list(roles[role])]

    def expect_one_shop(self) -> None:
        if self.instance is not None:
            raise InputError(
                f"There is no instance {self.instance!r:.40}: the file holds one shop."
            )


def some(items: Iterable[object], most: int = 8) -> str:
    """A list for a message, cut short if it is long."""
    words = [f"{item!s:.60}" for item in items]
    return ", ".join(words[:most]) + (f" and {len(words) - most} more" if words[most:] else "")


def _as_list(names: Any) -> list[Any]:
    return [names] if isinstance(names, str) or not isinstance(names, Iterable) else list(names)


def how_to_set(**option: object) -> str:
    """One option in both its spellings: first_machine=0 (--first-machine 0)."""
    ((name, value),) = option.items()
    word = f'"{value}"' if value in (".", ",") else value
    return f"{name}={value!r} (--{name.replace('_', '-')} {word})"


def choose(option: str, names: list[str]) -> str:
    return f"Choose one of {some(map(repr, names), 100)} with {option}= (--{option})."


def which_shop(option: str, wanted: object, names: list[str]) -> int:
    """Which sheet or instance is meant: by name in any case, or else by number from 1."""
    if wanted is None:
        raise InputError(f"There are several shops. {choose(option, names)}")
    numbers = [str(index + 1) for index in range(len(names))]
    said = _spelling(wanted)
    for spellings in [_spelling(name) for name in names], numbers:
        for each in said, said.removesuffix(".0"):
            if each in spellings:
                return spellings.index(each)
    raise InputError(f"There is no {option} {wanted!r:.40}. {choose(option, names)}")


def _spelling(name: object) -> str:
    return " ".join(normalize("NFKC", str(name)).casefold().split())


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put the place (a file, a line, a cell) in front of any error raised in the block."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def check_counts(operations: int = 0, machines: int = 0) -> None:
    if operations > MAX_OPERATIONS:
        raise TooLarge(f"The shop is over the limit of {MAX_OPERATIONS:,} operations.")
    if machines > MAX_MACHINES:
        raise TooLarge(f"The shop is over the limit of {MAX_MACHINES:,} machines.")


def check_version(version: object) -> None:
    if str(version).removesuffix(".0") not in map(str, range(1, VERSION + 1)):
        mend = "Upgrade fjsp-teach" if str(version).isdecimal() else "Is the file damaged? Mend it"
        raise InputError(f"The format version is {version!r:.20}, and not {VERSION}. {mend}.")
