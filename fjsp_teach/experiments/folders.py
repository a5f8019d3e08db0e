"""All the runs in an experiment folder, which several experiments may have shared."""

import itertools
from pathlib import Path
from typing import Any

from fjsp_teach.errors import InputError
from fjsp_teach.experiments.store import Record, SavedRun, measure_of, read_run

_RUN_FILE = "[0-9a-f]" * 32 + ".json"


def holds_runs(folder: Path) -> bool:
    return any(folder.glob(_RUN_FILE))


def read_folder(folder: Path) -> tuple[list[Record], dict[str, float | None], dict[str, Any]]:
    """The runs, each shop's best known cost, and each method's settings."""
    shops: dict[str, str] = {}  # names, by digest
    methods: dict[str, str] = {}
    runs, best_known, settings = {}, {}, {}
    for heading, record in sorted(_saved_runs(folder), key=_order):
        shop = _own_name(shops, heading.shop, record["shop"])
        method = _own_name(methods, heading.recipe, record["method"])
        if (shop, method, heading.seed) in runs:
            raise InputError(
                f"{folder} holds two runs of {method} on {shop} with seed {heading.seed}, from a"
                " release that saved no settings to tell them apart. Give the folder to the same"
                " call of compare as before. That returns its runs, and adds their settings."
            )
        runs[shop, method, heading.seed] = record | {"shop": shop, "method": method}
        best_known[shop], settings[method] = heading.best_known, heading.settings
    return [runs[names] for names in sorted(runs)], best_known, settings


def _saved_runs(folder: Path) -> list[SavedRun]:
    found = []
    for path in sorted(folder.glob(_RUN_FILE)):
        saved = read_run(path)
        if saved is None:
            raise InputError(f"{path} is damaged, or is from a newer fjsp-teach. Move it away.")
        found.append(saved)
    if not found:
        raise InputError(f"{folder} holds no runs. Give a folder in which compare has saved some.")
    if len({measure_of(saved.record) for saved in found}) > 1:
        raise InputError(f"{folder} holds runs on shops and on landscapes, which share no table.")
    return found


def _order(saved: SavedRun) -> tuple[bool, str]:
    """Runs with known settings come first, so that they keep their names."""
    return not saved.heading.settings, repr(saved.heading.settings)


def _own_name(names: dict[str, str], digest: str, wanted: str) -> str:
    """Two different things that were both called "sa" become "sa" and "sa (2)"."""
    if digest not in names:
        numbered = (f"{wanted} ({number})" for number in itertools.count(2))
        choices = itertools.chain([wanted], numbered)
        names[digest] = next(name for name in choices if name not in names.values())
    return names[digest]
