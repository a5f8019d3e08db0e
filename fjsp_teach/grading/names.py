"""Comparing names that different systems spell in different ways."""

import re
import unicodedata
from collections.abc import Iterable


def plain(text: str) -> str:
    """In lower case, and without accents."""
    parts = unicodedata.normalize("NFKD", text.casefold())
    return "".join(part for part in parts if not unicodedata.combining(part))


def words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", plain(text))


def squeezed(text: str) -> str:
    """Only the letters and digits: "ashann" for "Ash, Ann"."""
    return "".join(words(text))


def spellings(name: str) -> set[str]:
    """The name squeezed, with the family name first or last."""
    parts = words(name)
    return {"".join(parts[at:] + parts[:at]) for at in range(len(parts))}


def first_and_last(name: str) -> tuple[str, str]:
    """Of "Ash, Ann" or "Ann Ash". A name of one word is all last name."""
    if "," in name:
        last, _, first = name.partition(",")
    else:
        first, _, last = name.strip().rpartition(" ")
    return first.strip(), last.strip()


def as_spoken(name: str) -> str:
    return " ".join(first_and_last(name)).strip()


def some(names: Iterable[str], most: int = 5) -> str:
    """A list for a message."""
    names = list(names)
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest
