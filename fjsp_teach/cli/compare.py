"""`fjsp-teach compare`."""

from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Argument, Option

from fjsp_teach import files
from fjsp_teach.cli.options import check_target, from_home
from fjsp_teach.cli.reading import reads_shops
from fjsp_teach.cli.terminal import how_read, say, warn, warn_about
from fjsp_teach.errors import InputError
from fjsp_teach.paths import atomically

if TYPE_CHECKING:
    from fjsp_teach.experiments import Results

app = typer.Typer()


@app.command()
@reads_shops
def compare(
    shops: Annotated[list[str], Argument(metavar="SHOP...", help="Names or paths.")],
    methods: Annotated[str, Option(metavar="A,B", help="Names, with commas.")] = "dbo-sa,random",
    runs: Annotated[int, Option(help="How many seeds, counting from 0.")] = 10,
    evaluations: Annotated[
        int | None, Option(help="For each run. [default: 20100, if that is fair]")
    ] = None,
    time_limit: Annotated[float | None, Option(help="Seconds for each run.")] = None,
    out: Annotated[
        Path | None, Option(callback=from_home, help="Write every run: .csv or .json.")
    ] = None,
    plot: Annotated[
        Path | None, Option(callback=from_home, help="Draw boxes and bands: .png, .svg or .pdf.")
    ] = None,
    folder: Annotated[
        Path | None,
        Option(
            callback=from_home,
            metavar="DIR",
            help="Save runs as they finish, and resume from them.",
        ),
    ] = None,
    jobs: Annotated[int | None, Option(help="Runs at once. [default: one a core]")] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    *,
    reading: dict[str, Any],
) -> None:
    """Run every method on every shop with many seeds and one budget, and say which is better."""
    for shop in shops:
        check_target("--out", out, shop, (".csv", ".json"))
        check_target("--plot", plot, shop, (".png", ".svg", ".pdf"))
    instances = [files.load(shop, **reading) for shop in shops]
    for instance in instances:
        say(*(f"{instance.name}: {line}" for line in how_read(instance)))
        warn_about(instance, f"{instance.name}: ")

    from fjsp_teach import experiments

    try:
        with nullcontext() if scheduler is None else _connect(scheduler) as client:
            results = experiments.compare(
                instances,
                [name.strip() for name in methods.split(",") if name.strip()],
                runs=runs,
                evaluations=evaluations,
                time_limit=time_limit,
                folder=folder,
                jobs=jobs,
                client=client,
            )
    except KeyboardInterrupt:
        advice = "The same command carries on from here." if folder else "--folder would keep runs."
        warn(f"Interrupted. {advice}")
        raise typer.Exit(130) from None
    say(*_in_words(results))
    if out:
        results.save(out)
    if plot:
        _draw(results, plot)
    if out or plot:
        say("", f"Wrote {' and '.join(str(path) for path in (out, plot) if path)}.")


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'fjsp-teach[dask]'.") from None
    try:
        return Client(address, timeout=10)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address!r}: {error}") from error


def _in_words(results: "Results") -> list[str]:
    references = ", ".join(f"{shop} {best:.10g}" for shop, best in results.reference.items())
    lines = [
        *results.conditions(),
        "The table shows makespans. low to high is a 95% interval for the mean.",
        f"gap is the percentage above the best known or found: {references}.",
        *_table(results.summary().reset_index()),
    ]
    if len(results.shops) > 1:
        lines += ["", "Mean gap over the shops:", *_table(results.overall().reset_index())]
    if len(results.methods) > 1:
        lines += ["", "Mann-Whitney tests, with Holm's correction:", *_table(results.rank_tests())]
    return lines


def _table(table: Any) -> list[str]:
    p_values = dict.fromkeys(("p", "p_holm"), "{:.2g}".format)
    look = {"float_format": "{:.2f}".format, "na_rep": "-", "index": False}
    return ["", *table.to_string(formatters=p_values, **look).split("\n")]


def _draw(results: "Results", path: Path) -> None:
    from fjsp_teach.plots import box_plot, convergence_bands
    from fjsp_teach.plots.figures import private_figure

    timed = "time_limit" in results.settings[results.methods[0]]
    figure = private_figure(11, max(3.8, 0.4 * len(results.methods)))
    left, right = figure.subplots(1, 2)
    box_plot(results, ax=left)
    convergence_bands(results, ax=right, against="seconds" if timed else "evaluations")
    with atomically(path) as scratch:
        figure.savefig(scratch, dpi=130)
