"""Running every method on every shop with every seed."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from itertools import product
from typing import Any

from fjsp_teach.coding.compiling import compile_notice
from fjsp_teach.coding.cores import cores
from fjsp_teach.errors import InputError, whole_number
from fjsp_teach.experiments import identity, migration
from fjsp_teach.experiments.plan import (
    LIMITS,
    Problem,
    Variant,
    checked_seeds,
    checked_shops,
    checked_variants,
    with_budgets,
    without_unused,
)
from fjsp_teach.experiments.results import Results
from fjsp_teach.experiments.store import CURVE, Heading, Record, Store
from fjsp_teach.files import known_bounds
from fjsp_teach.files.catalogue import fingerprint
from fjsp_teach.progress import Progress
from fjsp_teach.shop import Instance
from fjsp_teach.solvers import Landscape, solve, start
from fjsp_teach.solvers.methods import name_of
from fjsp_teach.solvers.settings import check_settings

Task = tuple[Problem, Variant, int]


def compare(
    shops: Any,
    methods: Any,
    *,
    runs: int | Iterable[int] = 10,
    folder: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    client: Any = None,
    progress: bool = True,
    **arguments: Any,
) -> Results:
    """Run each of `methods` on each of `shops`, once for each seed. Every run gets one core.

    - shops: a list of shops, names or paths. Or a list of landscapes.
    - methods: a list of names, your own solver functions, or what `variant` makes.
    - runs: how many seeds, counting from 0, or a list of seeds.
    - arguments: go to `solve`, for each method that uses them. The budget is `evaluations`,
      `time_limit` or `iterations`. With none, it is 20,100 evaluations if that is fair to all.
    - folder: where to save each run as it finishes. Runs that are already there are not repeated.
    - jobs: how many runs at once. The default, and the most, is one for each core.
    - client: a Dask client, to run on its cluster instead.
    """
    shops, asked = checked_shops(shops), with_budgets(checked_variants(methods, arguments))
    variants = without_unused(asked, shops[0])
    seeds = checked_seeds(runs)
    jobs = cores() if jobs is None else min(whole_number("jobs", jobs, 1), cores())
    if client is not None and not hasattr(client, "scheduler_info"):
        raise InputError(f"client must be a distributed.Client, not {client!r:.60}.")
    for each in variants:  # a misspelling should not cost an hour
        _check(shops[0], each)
    store = None if folder is None else Store(folder)

    tasks = list(product(shops, variants, seeds))
    headings = _headings(shops, variants, seeds) if store else []
    records = _saved_runs(store, tasks, headings, asked) if store else {}

    # Every method gets its first run early, so that a faulty one fails early.
    order = sorted(set(range(len(tasks))) - set(records), key=lambda n: (n % len(seeds), n))
    if order and client is None and isinstance(shops[0], Instance):
        _compile_once(variants, progress)
    with (
        closing(
            Progress("Comparing", len(tasks), len(records), unit="runs", shown=progress)
        ) as bar,
        closing(_run_all({n: tasks[n] for n in order}, jobs, client)) as finishing,
    ):
        for n, record in finishing:
            if store:
                store.put(headings[n], record)
            records[n] = record
            bar.update(len(records))

    return Results(
        [
            records[n] | {"shop": shop.name, "method": each.label}  # it may have been renamed
            for n, (shop, each, _) in enumerate(tasks)
        ],
        {shop.name: _best_known(shop) for shop in shops},
        {each.label: _readable(each) for each in variants},
    )


def _best_known(shop: Problem) -> float | None:
    return shop.lowest if isinstance(shop, Landscape) else known_bounds(shop)[1]


def _content(shop: Problem) -> str:
    if isinstance(shop, Landscape):
        box = shop.lower.tolist(), shop.upper.tolist()
        return identity.digest(shop.function, *box, shop.vectorised)
    return fingerprint(shop)


def _check(shop: Problem, each: Variant) -> None:
    settings = {name: value for name, value in each.settings.items() if name not in LIMITS}
    common = ("runs", *LIMITS, "folder", "jobs", "client", "progress")
    check_settings(each.method, shop, settings, common)
    start(shop, each.method, **each.settings)


def _compile_once(variants: list[Variant], progress: bool) -> None:
    """Here, where we can say so, and not in every worker at the same time."""
    shop = Instance([[{0: 1}], [{0: 2}]])
    with _one_core(), compile_notice(progress):
        for method in {each.method if isinstance(each.method, str) else "sa" for each in variants}:
            start(shop, method, evaluations=1).step()


def _headings(shops: list[Problem], variants: list[Variant], seeds: list[int]) -> list[Heading]:
    """What each run is saved under, in the order of the tasks."""
    contents = [(_content(shop), _best_known(shop)) for shop in shops]
    recipes = [(_recipe(each), _readable(each)) for each in variants]
    return [
        Heading(content, recipe, seed, best_known, settings)
        for (content, best_known), (recipe, settings), seed in product(contents, recipes, seeds)
    ]


def _recipe(each: Variant) -> str:
    settings = sorted(each.settings.items())
    return identity.digest(each.method, settings, version=identity.RESULTS_VERSION)


def _saved_runs(
    store: Store, tasks: list[Task], headings: list[Heading], asked: list[Variant]
) -> dict[int, Record]:
    """By task number, the runs that have already been made."""
    labels = [each.label for _, each, _ in tasks]
    for each in asked:
        own = [headings[n] for n, label in enumerate(labels) if label == each.label]
        migration.upgrade(store, each, own)
    found = {n: store.get(heading) for n, heading in enumerate(headings)}
    return {n: record for n, record in found.items() if record}


def _run_all(tasks: Mapping[int, Task], jobs: int, client: Any) -> Any:
    """Yield each run as it finishes."""
    from joblib import Parallel, delayed, parallel_config

    if client is None:
        backend = parallel_config("loky", n_jobs=max(1, min(jobs, len(tasks))))
    else:
        backend = parallel_config("dask", n_jobs=-1, client=client)
    with backend, _one_core():
        parallel = Parallel(return_as="generator_unordered", batch_size=1)
        yield from parallel(delayed(_run_one)(n, *task) for n, task in tasks.items())


def _run_one(n: int, shop: Problem, each: Variant, seed: int) -> tuple[int, Record]:
    os.environ["FJSP_TEACH_CORES"] = "1"  # a Dask worker does not inherit it
    try:
        run = solve(shop, each.method, seed=seed, progress=False, **each.settings)
    except Exception as error:
        where = f"This happened in {each.label} on {shop.name}, with seed {seed}."
        if isinstance(error, InputError):  # the command line shows the message alone
            raise InputError(f"{error} {where}") from error
        error.add_note(where)
        raise
    if run.stopped == "interrupted":  # it did not get its full budget, so it must not count
        raise KeyboardInterrupt
    if run.stopped == "stalled":
        raise InputError(f"{each.label} stopped answering on {shop.name}, with seed {seed}.")
    steps = run.history[run.history["best"] < math.inf].drop_duplicates("best")
    curve = {column: steps[column].round(6).tolist() for column in CURVE}
    if isinstance(shop, Instance):
        outcome = {"makespan": run.schedule.makespan}
    elif math.isfinite(run.cost):
        outcome, curve["best"] = {"cost": run.cost}, steps["best"].tolist()  # it may be tiny
    else:
        raise InputError(f"{each.label} ended at {run.cost} on {shop.name}, with seed {seed}.")
    return n, {
        "shop": shop.name,
        "method": each.label,
        "seed": seed,
        **outcome,
        "evaluations": int(run.evaluations),
        "seconds": round(run.seconds, 6),
        "stopped": run.stopped,
        "curve": curve,
    }


@contextmanager
def _one_core() -> Iterator[None]:
    before = os.environ.get("FJSP_TEACH_CORES")
    os.environ["FJSP_TEACH_CORES"] = "1"
    try:
        yield
    finally:
        if before is None:
            del os.environ["FJSP_TEACH_CORES"]
        else:
            os.environ["FJSP_TEACH_CORES"] = before


def _readable(each: Variant) -> dict[str, Any]:
    return _plain({"method": each.method, **each.settings})


def _plain(value: Any) -> Any:
    """A setting as JSON can hold it, for a person to read."""
    value = value.tolist() if type(value).__module__ == "numpy" else value
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, str | int | float | None):
        return value
    return name_of(value) if callable(value) else repr(value)
