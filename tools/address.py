"""The repository's address: one setting, `Repository` under `[project.urls]` in pyproject.toml."""

import re
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BRANCH = "main"
GITHUB = re.compile(r"https://github\.com/[A-Za-z0-9][A-Za-z0-9-]*/(?!\.+$)[A-Za-z0-9._-]+")


def repository(root: Path = ROOT) -> str | None:
    """The address, as https://github.com/OWNER/NAME, or None where none is set."""
    project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    address = project.get("urls", {}).get("Repository")
    return None if address is None else checked(address)


def checked(address: object) -> str:
    if not isinstance(address, str) or not GITHUB.fullmatch(address) or address.endswith(".git"):
        raise ValueError(
            "The repository's address must read https://github.com/OWNER/NAME, with nothing "
            f"after the name, but it is {address!r}. It is set in pyproject.toml, as Repository "
            "under [project.urls]."
        )
    return address
