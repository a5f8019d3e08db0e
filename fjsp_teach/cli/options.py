"""Arguments and flags that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from fjsp_teach.errors import InputError, one_of
from fjsp_teach.paths import user_path

Shop = Annotated[
    str, typer.Argument(metavar="SHOP", help="A name (factory, mk01) or the path of a file.")
]


def from_home(path: Path | None) -> Path | None:
    """The callback of every path. A shell leaves the ~ in --out=~/plan.csv, and in quotes."""
    return None if path is None else user_path(path)


Course = Annotated[
    Path | None,
    typer.Option(callback=from_home, metavar="DIR", help="The course's folder, if not this one."),
]


def check_target(flag: str, path: Path | None, shop: str, endings: tuple[str, ...]) -> None:
    """Find a bad file name before the search, not after it."""
    if path is None:
        return
    one_of(f"ending of {flag} {path}:", path.suffix.lower(), endings)
    if not path.parent.is_dir():
        raise InputError(f"Cannot write {path}: there is no folder {path.parent}.")
    if path.resolve() == user_path(shop).resolve():
        raise InputError(f"{flag} {path} would overwrite the shop itself. Choose another name.")
