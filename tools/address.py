"""The repository's address: one setting, `Repository` under `[project.urls]` in pyproject.toml.

python -m tools.address [https://github.com/OWNER/NAME]

It sets the address, if one is given. Then it writes the setting into the set-up cell of each lesson
and assignment, so that Colab fetches the kit from there.
"""

import argparse
import re
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BRANCH = "main"
GITHUB = re.compile(r"https://github\.com/[A-Za-z0-9][A-Za-z0-9-]*/(?!\.+$)[A-Za-z0-9._-]+")
NOTEBOOKS = ("notebooks/*.ipynb", "solutions/*/*.ipynb", "assignments/*/*.ipynb")
#: Where a set-up cell holds the address, as a notebook's JSON spells it.
IN_A_CELL = re.compile(rb'(?<= kit_zip = \\")[^"\\]*(?=\\")')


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


def kit_zip(root: Path = ROOT) -> str:
    """What a set-up cell should hold. With nothing there, it asks for an upload."""
    address = repository(root)
    return f"{address}/archive/refs/heads/{BRANCH}.zip" if address else ""


def notebooks(root: Path = ROOT) -> list[Path]:
    return [path for pattern in NOTEBOOKS for path in sorted(root.glob(pattern))]


def set_repository(address: str, root: Path = ROOT) -> None:
    path, line = root / "pyproject.toml", f'Repository = "{checked(address)}"\n'
    text = path.read_text(encoding="utf-8")
    if table := re.search(r"(?m)^\[project\.urls\].*\n((?:(?!\[).*\n)*)", text):
        others = re.sub(r"""(?m)^["']?Repository["']? *=.*\n""", "", table[1])
        text = text[: table.start(1)] + line + others + text[table.end(1) :]
    else:
        text = text.replace("[project.scripts]", f"[project.urls]\n{line}\n[project.scripts]", 1)
    if tomllib.loads(text)["project"].get("urls", {}).get("Repository") != address:
        raise ValueError(f"Add this to {path} yourself, under [project.urls]: {line}")
    path.write_text(text, encoding="utf-8", newline="\n")


def write_into_cells(root: Path = ROOT) -> list[Path]:
    """Returns the notebooks that changed. One with no set-up cell is left alone."""
    wanted, changed = kit_zip(root).encode(), []
    for path in notebooks(root):
        before = path.read_bytes()
        if (after := IN_A_CELL.sub(wanted, before, count=1)) != before:
            path.write_bytes(after)
            changed.append(path)
    return changed


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("address", nargs="?")
    address = parser.parse_args().address
    try:
        if address is not None:
            set_repository(address)
        count = len(write_into_cells())
    except ValueError as error:
        parser.exit(1, f"{error}\n")
    print(f"Changed {count} notebooks. Colab installs the kit from {kit_zip() or 'an upload'}.")
