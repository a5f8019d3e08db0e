"""`fjsp-teach solve`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Option

from fjsp_teach import files
from fjsp_teach.cli.options import Shop, check_target, from_home
from fjsp_teach.cli.reading import reads_shops
from fjsp_teach.cli.terminal import how_read, say, warn, warn_about

if TYPE_CHECKING:
    from fjsp_teach.solvers import Run

app = typer.Typer()


@app.command()
@reads_shops
def solve(
    shop: Shop,
    method: Annotated[str, Option(help="Such as dbo-sa-tuned, tabu or cp-sat.")] = "dbo-sa",
    seed: Annotated[int, Option(help="The same seed repeats a run.")] = 0,
    time_limit: Annotated[float | None, Option(help="Stop after this many seconds.")] = None,
    evaluations: Annotated[int | None, Option(help="Stop after this many evaluations.")] = None,
    population: Annotated[int | None, Option(help="How many beetles.")] = None,
    iterations: Annotated[int | None, Option(help="Stop after this many iterations.")] = None,
    gantt: Annotated[
        Path | None, Option(callback=from_home, help="Draw the plan: .png, .svg, .pdf or .gif.")
    ] = None,
    out: Annotated[
        Path | None, Option(callback=from_home, help="Write the plan: .csv, .xlsx or .json.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print one JSON object.")] = False,
    *,
    reading: dict[str, Any],
) -> None:
    """Schedule a shop. Ctrl+C stops early and keeps the best plan so far."""
    check_target("--out", out, shop, (".csv", ".xlsx", ".json"))
    check_target("--gantt", gantt, shop, (".png", ".svg", ".pdf", ".gif"))
    instance = files.load(shop, **reading)
    (warn if as_json else say)(*how_read(instance))
    warn_about(instance)

    from fjsp_teach import solvers

    settings: dict[str, Any] = {} if population is None else {"population": population}
    settings |= {"time_limit": time_limit, "evaluations": evaluations, "iterations": iterations}
    run = solvers.solve(instance, method, seed=seed, **settings)
    if as_json:
        say(json.dumps(_as_json(run)))
    else:
        say(*_in_words(run))
    if out:
        files.save(run.schedule, out)
    if gantt:
        from fjsp_teach.plots import save_gantt

        save_gantt(run, gantt)
    if not as_json:
        written = " and ".join(str(path) for path in (out, gantt) if path)
        say(f"Wrote {written}." if written else "To keep the plan, add --out or --gantt.")


def _in_words(run: "Run") -> list[str]:
    shop = run.schedule.shop
    lower, best_known = files.known_bounds(shop)
    lower = max(lower, run.bound or 0)
    verdict = "optimal" if run.cost <= lower else f"lower bound {lower}"
    if best_known is not None and run.cost < best_known:
        verdict += f", and better than the best that the kit knows, {best_known}"
    elif best_known is not None and run.cost > lower:
        verdict += f", best known {best_known}"
    ending = ", interrupted" if run.stopped == "interrupted" else ""
    if run.method in ("milp", "cp-sat") and not run.optimal:
        ending += f", stopped before a proof with its bound at {run.bound}"
    effort = f"{run.evaluations:,} evaluations in " if run.evaluations > 1 else ""
    return [
        f"{shop.name}: {shop.n_jobs} jobs, {shop.n_machines} machines,"
        f" {shop.n_operations} operations",
        f"{run.method}, seed {run.seed}: {effort}{run.seconds:.2f} s{ending}",
        f"Makespan {f'{run.schedule.makespan} {shop.unit}'.strip()} ({verdict})",
    ]


def _as_json(run: "Run") -> dict[str, Any]:
    return {
        "instance": run.problem.name,
        "method": run.method,
        "seed": run.seed,
        "makespan": run.schedule.makespan,
        "evaluations": run.evaluations,
        "seconds": round(run.seconds, 4),
        **({} if run.bound is None else {"bound": run.bound}),
        "schedule": [
            {
                "job": job + 1,
                "operation": step + 1,
                "machine": machine + 1,
                "start": start,
                "end": end,
            }
            for job, step, machine, start, end in sorted(run.schedule)
        ],
    }
