"""The names of a table's jobs and machines: which are the same, and which comes first."""

import re
from collections import Counter

from fjsp_teach.files.cells import plain, unescape
from fjsp_teach.files.options import check_counts, some
from fjsp_teach.files.tables.words import machine_key, spelling
from fjsp_teach.shop.instance import MAX_MACHINES


class Names:
    """Jobs (`letter` J) or machines (M). Unless `exact`, m1, M1 and M01 are one machine."""

    def __init__(self, letter: str, exact: bool) -> None:
        self.letter, self.exact = letter, exact
        self.keep_order = exact and letter == "J"
        self.names: list[str] = []
        self._by_cell: dict[str, int] = {}
        self._by_key: dict[object, int] = {}
        self._respelt: list[str] = []

    def index(self, cell: str) -> int:
        if cell not in self._by_cell:
            name = unescape(cell)
            name = name if self.exact else re.sub(r"^(\d+)\.0+$", r"\1", name)
            key = name if self.exact else self._key(name)
            index = self._by_cell[cell] = self._by_key.setdefault(key, len(self.names))
            if index == len(self.names):
                self.names.append(name)
                if self.letter == "M":
                    check_counts(machines=len(self.names))
            elif name != self.names[index]:
                self._respelt.append(f"{name} as {self.names[index]}")
        return self._by_cell[cell]

    def _key(self, name: str) -> object:
        if self.letter == "M":
            return machine_key(name)
        found = re.fullmatch(r"(?:j|job|工件)?[ _#-]*(\d{1,9})", plain(name))
        return int(found[1]) if found else spelling(name)

    def arranged(self, notes: list[str]) -> tuple[list[str], list[int]]:
        """The final names, and where each index belongs among them.

        Numbered names (J2, J10) go by number and others as they came. 1, 2, 4 become M1 to M4.
        """
        if self._respelt:
            notes.append(f"Warning: read {some(self._respelt)}.")
        counts = Counter(map(self._key, self.names))
        if alike := [name for name in self.names if counts[self._key(name)] > 1]:
            notes.append(f"Warning: these names look alike, but were kept apart: {some(alike)}.")
        names, as_they_came = self.names, list(range(len(self.names)))
        numbers = _numbers(names)
        if self.keep_order or not numbers:
            return names, as_they_came
        most = min(2 * len(names), MAX_MACHINES) if self.letter == "M" else len(names)
        if not self.exact and names == [str(n) for n in numbers if 1 <= n <= most]:
            return [f"{self.letter}{n + 1}" for n in range(max(numbers))], [n - 1 for n in numbers]
        order = sorted(as_they_came, key=numbers.__getitem__)
        return [names[index] for index in order], sorted(as_they_came, key=order.__getitem__)


def _numbers(names: list[str]) -> list[int]:
    """The numbers in names that differ in nothing else."""
    found = [re.fullmatch(r"(\D*)(\d{1,15})", plain(name)) for name in names]
    stems = {part[1].strip() if part else None for part in found}
    return [int(part[2]) for part in found if part] if len(stems) == 1 else []
