"""The shops that have names: the kit's own, and the public benchmarks with their bounds."""

import csv
import hashlib
import os
import tempfile
from functools import cache
from pathlib import Path

import platformdirs

from fjsp_teach.errors import InputError, one_of
from fjsp_teach.files.options import Options
from fjsp_teach.files.reading import read_path
from fjsp_teach.paths import DATA, make_writable_folder
from fjsp_teach.shop import Instance, lower_bound
from fjsp_teach.shop.instance import as_list, require_shop
from fjsp_teach.shop.times import Time, exact

SOURCE = (
    "https://raw.githubusercontent.com/SchedulingLab/fjsp-instances/"
    "350c28ee848aba766f58e1629235915559ba6bab/"
)
PATIENCE = 4  # seconds to wait for a silent server


def shop_names() -> list[str]:
    """Every name that `load` knows: the bundled shops, then the public benchmarks."""
    return [*_bundled(), *_benchmarks()]


def available(name: str) -> bool:
    """Whether the shop of this name loads without the network."""
    name = str(name).strip().lower()
    try:
        return name in _bundled() or (name in _benchmarks() and _on_disk(name) is not None)
    except InputError:
        return False


def named_shop(name: str) -> Instance:
    """One of `shop_names()`. A benchmark that is not on this computer is downloaded."""
    if name in _bundled():
        return _bundled_shop(name)
    if shop := _on_disk(name):
        return shop
    try:
        return _benchmark(name, _download(name, cache_folder()))
    except _Unwritable:
        with tempfile.TemporaryDirectory() as folder:
            return _benchmark(name, _download(name, Path(folder)))


def fetch(names: list[str] | None = None) -> list[str]:
    """Download the benchmarks (or those in `names`) not yet on this computer, and list them."""
    wanted = list(_benchmarks()) if names is None else as_list("names", names)
    wanted = [one_of("benchmark", str(name).strip().lower(), _benchmarks()) for name in wanted]
    missing = [name for name in dict.fromkeys(wanted) if _on_disk(name) is None]
    for name in missing:
        _download(name, cache_folder())
    return missing


def known_bounds(shop: Instance) -> tuple[Time, Time | None]:
    """The best lower bound on the makespan, and the best makespan known (or None).

    Stored bounds go to a shop with the same content as a named one, whatever it is called.
    """
    simple, content = lower_bound(require_shop(shop)), fingerprint(shop)
    rows = [row for row in _benchmarks().values() if row["content"] == content]
    rows += [row for name, row in _bundled().items() if _bundled_content(name) == content]
    lower, best = (
        [exact(column, float(row[column])) for row in rows if row[column]]
        for column in ("lower_bound", "best_known")
    )
    return max([simple, *lower]), min(best, default=None)


def fingerprint(shop: Instance) -> str:
    """A digest of all that can affect the makespan. Names and idle machines cannot."""
    used = sorted({machine for job in shop.jobs for operation in job for machine in operation})
    rank = {machine: number for number, machine in enumerate(used)}
    jobs = [[[(rank[m], time) for m, time in op.items()] for op in job] for job in shop.jobs]
    stops = [(rank[m], start, end) for m, start, end in shop.downtime if m in rank]
    return hashlib.sha256(repr((jobs, shop.release, stops)).encode()).hexdigest()[:32]


def cache_folder() -> Path:
    return platformdirs.user_cache_path("fjsp-teach", appauthor=False) / "benchmarks"


@cache
def _index(path: Path) -> dict[str, dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as lines:
        return {row["name"]: row for row in csv.DictReader(lines)}


def _bundled() -> dict[str, dict[str, str]]:
    return _index(DATA / "shops" / "index.csv")


def _benchmarks() -> dict[str, dict[str, str]]:
    return _index(DATA / "benchmarks.csv")


@cache
def _bundled_shop(name: str) -> Instance:
    row = _bundled()[name]
    shop = read_path(DATA / "shops" / f"{name}.fjs", Options(encoding="utf-8"))
    return shop.replace(unit=row["unit"], notes=[f"Bundled with the kit. {row['description']}"])


@cache
def _bundled_content(name: str) -> str:
    return fingerprint(_bundled_shop(name))


def _benchmark(name: str, path: Path) -> Instance:
    """Compare content, not bytes: Git on Windows changes the line ends of a cloned copy."""
    row, shop = _benchmarks()[name], read_path(path, Options())
    if fingerprint(shop) != row["content"]:
        raise InputError(
            f"{path} is not the published {name}: its operations differ. Replace it with"
            f" {SOURCE}{row['path']}, or load it by its path to use it as it is."
        )
    return shop.replace(name=name, notes=[f"A public benchmark, from {row['credit']}."])


def _on_disk(name: str) -> Instance | None:
    path = _benchmarks()[name]["path"]
    if (folder := os.environ.get("FJSP_TEACH_DATA")) and os.path.isfile(Path(folder, path)):
        return _benchmark(name, Path(folder, path))
    try:
        return _benchmark(name, cache_folder() / path)
    except InputError:  # missing or damaged: either way, it is to be downloaded
        return None


class _Unwritable(InputError):
    """There is nowhere to keep a download."""


def _download(name: str, folder: Path) -> Path:
    import pooch

    row = _benchmarks()[name]
    url, target = SOURCE + row["path"], folder / row["path"]
    try:
        make_writable_folder(target.parent)
    except OSError as error:
        raise _Unwritable(f"Cannot keep downloads in {folder}: {error.strerror}.") from error
    pooch.get_logger().setLevel("WARNING")
    downloader = pooch.HTTPDownloader(timeout=PATIENCE)
    try:
        pooch.retrieve(url, row["sha256"], target.name, target.parent, downloader=downloader)
    except (OSError, ValueError) as error:
        cause = "there is no connection to the server"
        if (response := getattr(error, "response", None)) is not None:
            cause = f"the server answered {response.status_code}"
        elif not isinstance(error, OSError):
            cause = "what arrived does not have the right SHA-256"
        raise InputError(
            f"Cannot download {name}: {cause}. To supply it yourself, save {url} as"
            f" FOLDER/{row['path']} and set the environment variable FJSP_TEACH_DATA to FOLDER."
            f" These shops need no network: {', '.join(_bundled())}."
        ) from error
    return target
