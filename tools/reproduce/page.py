"""The tables of docs/results.md. Each goes between <!-- name --> and <!-- end -->."""

import json
import re

from fjsp_teach.experiments import load_results, quoted
from fjsp_teach.paths import COURSE, atomically
from tools.reproduce.runs import MK, MK03_FILE

PAGE = COURSE / "docs" / "results.md"
TABLE_4 = ["dbo-sa", "ga", "pso", "gwo", "woa", "dbo-sa-tuned"]


def update():
    text = filled(PAGE.read_text(encoding="utf-8"))
    with atomically(PAGE) as scratch:
        scratch.write_bytes(text.encode())


def filled(text):
    mk, factory = load_results("brandimarte"), load_results("factory")
    mk03 = json.loads(MK03_FILE.read_bytes())
    paper = quoted().set_index(["source", "method", "shop"]).sort_index()
    tables = {
        "headline": _headline(mk, factory, mk03, paper),
        "table 3": _table_3(mk, paper),
        "table 4": _table_4(mk, paper),
        "ablations": _ablations(mk),
        "mk03": _mk03(mk03),
        "factory": _factory(factory, paper),
    }
    for name, (header, *rows) in tables.items():
        lines = [header, ["---"] * len(header), *rows]
        table = "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)
        block = f"<!-- {name} -->\n{table}\n<!-- end -->"
        text, count = re.subn(f"<!-- {name} -->.*?<!-- end -->", block, text, flags=re.DOTALL)
        if count != 1:
            raise ValueError(f"{PAGE.name} must have one place for the table {name!r}")
    return text


def _gap(makespans, mk):
    return f"{100 * sum(makespans[shop] / mk.reference[shop] - 1 for shop in MK) / len(MK):.1f}%"


def _headline(mk, factory, mk03, paper):
    gaps, means = mk.overall()["gap"], factory.summary()["mean"]
    yield "Measure", "Ours", "Quoted from the paper"
    theirs = {"dbo-sa": _gap(paper.loc["Table 3", "DBO+SA"]["mean"], mk) + " (from its Table 3)"}
    for method in ("dbo-sa", "dbo-sa-tuned", "random"):
        measure = f"Mean gap on MK01-MK10, `{method}`, 20,100 evaluations"
        yield measure, f"{gaps[method]:.1f}%", theirs.get(method, "")
    hours = paper.loc[("Text", "DBO+SA", "factory"), "best"]
    measure = "Mean makespan on the factory, `dbo-sa`, population 200"
    yield measure, f"{means['factory', 'dbo-sa']:.1f} h", f"{hours} h (one figure, not a mean)"
    start = mk03["initial_mean"]["earliest-finish"]
    yield "Mean initial makespan on MK03", f"{start:.1f}", "about 223"


def _table_3(mk, paper):
    ours = mk.summary().swaplevel().sort_index()
    columns = {
        "DBO, quoted": paper.loc["Table 3", "DBO"],
        "DBO, ours": ours.loc["dbo, half budget"],
        "DBO+SA, quoted": paper.loc["Table 3", "DBO+SA"],
        "DBO+SA, ours": ours.loc["dbo-sa"],
        "`dbo-sa-tuned`": ours.loc["dbo-sa-tuned"],
    }
    yield "Shop", "Best known", *columns
    for shop in MK:
        cells = [f"{c['best'][shop]:.0f} / {c['mean'][shop]:.1f}" for c in columns.values()]
        yield shop.upper(), f"{mk.reference[shop]:.0f}", *cells
    yield "Mean gap", "", *(_gap(column["mean"], mk) for column in columns.values())


def _table_4(mk, paper):
    ours = mk.summary()["best"].unstack()
    theirs = paper.loc["Table 4"]["best"].unstack(0)
    columns = {f"{method}, quoted": theirs[method] for method in theirs}
    columns |= {f"`{method}`": ours[method] for method in TABLE_4}
    yield "Method", *map(str.upper, MK), "Gap of the best"
    for name, best in columns.items():
        yield name, *(f"{best[shop]:.0f}" for shop in MK), _gap(best, mk)


def _ablations(mk):
    yield "Method", "Mean gap", "95% interval", "Beats `dbo-sa` on", "Loses on", "Cannot tell"
    for method, (gap, low, high) in mk.overall().iterrows():
        counts = "", "", ""
        if method != "dbo-sa":
            verdicts = list(mk.only(methods=[method, "dbo-sa"]).rank_tests()["better"])
            counts = map(verdicts.count, (method, "dbo-sa", "cannot tell"))
        yield method, f"{gap:.1f}%", f"{low:.1f} to {high:.1f}", *counts


def _mk03(mk03):
    start = mk03["initial_mean"]
    yield "On MK03, over 10 seeds", "Mean"
    yield "Initial makespan, two-layer chromosomes", f"{start['two-layer']:.1f}"
    for rule in ("earliest-start", "earliest-finish"):
        yield f"Initial makespan, single layer, `{rule}`", f"{start[rule]:.1f}"
    yield "Population's makespan in the last iteration of `dbo-sa`", f"{mk03['final_mean']:.1f}"
    yield "Temperature in the last iteration", f"{mk03['final_temperature']:.0f}"
    yield "Worse moves accepted, over all iterations", f"{mk03['acceptance']:.0%}"
    yield "Worse moves accepted in the last iteration", f"{mk03['final_acceptance']:.0%}"


def _factory(factory, paper):
    yield "Method", "Best (h)", "Mean (h)", "95% interval"
    for method, row in factory.summary().loc["factory"].sort_values("mean").iterrows():
        span = f"{row['low']:.1f} to {row['high']:.1f}"
        yield method, f"{row['best']:.0f}", f"{row['mean']:.1f}", span
    for (method, _), hours in paper.loc["Text"]["best"].items():
        yield f"{method}, quoted", hours, "", ""
