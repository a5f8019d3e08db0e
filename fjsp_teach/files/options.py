"""What a user can tell the reader about an ambiguous file, and the limits on what it takes."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from fjsp_teach.errors import InputError, one_of, real_number, whole_number
from fjsp_teach.shop.instance import MAX_MACHINES, MAX_OPERATIONS

MAX_BYTES = 20_000_000
MAX_COLUMNS = MAX_MACHINES + 100
VERSION = 1  # of the kit's own CSV, XLSX and JSON


@dataclass(frozen=True)
class Options:
    """The keyword arguments of `load` and `read`, checked."""

    sheet: str | int | None = None
    ineligible: float | None = None
    encoding: str | None = None
    decimal: str | None = None
    first_machine: int | None = None

    def __post_init__(self) -> None:
        if self.ineligible is not None:
            real_number("ineligible", self.ineligible)
        if self.decimal is not None:
            one_of("decimal mark", self.decimal, ".,")
        if self.first_machine is not None:
            whole_number("first_machine", self.first_machine, 0, 1)
        if self.encoding is not None:
            try:
                "a".encode(self.encoding)
            except (LookupError, TypeError, ValueError):
                raise InputError(
                    f"Unknown encoding {self.encoding!r}. Try utf-8, cp1252, gbk, big5 or cp932."
                ) from None


def how_to_set(option: str, value: object) -> str:
    """An option in both its spellings: sheet='Plan B' (--sheet "Plan B")."""
    word = f'"{value}"' if isinstance(value, str) and not value.isalnum() else value
    return f"{option}={value!r} (--{option.replace('_', '-')} {word})"


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put the place (a file, a line, a cell) in front of any error raised in the block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def check_size(size: int, verb: str = "is") -> None:
    if size > MAX_BYTES:
        raise InputError(f"The file {verb} over the limit of {MAX_BYTES // 10**6} MB.")


def check_counts(operations: int = 0, machines: int = 0) -> None:
    if operations > MAX_OPERATIONS:
        raise InputError(f"The shop is over the limit of {MAX_OPERATIONS:,} operations.")
    if machines > MAX_MACHINES:
        raise InputError(f"The shop is over the limit of {MAX_MACHINES:,} machines.")


def check_version(version: object) -> None:
    if str(version).removesuffix(".0") not in map(str, range(1, VERSION + 1)):
        raise InputError(
            f"The file has format version {version!r:.20}, and this fjsp-teach reads up to"
            f" version {VERSION}. Upgrade fjsp-teach."
        )
