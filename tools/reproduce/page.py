"""The figures in the README and the docs. A table goes between <!-- name --> and <!-- end -->."""

import re
from collections.abc import Iterator
from statistics import mean

from fjsp_teach.experiments.table_3 import mean_makespans, scored_readings, table_3
from fjsp_teach.paths import COURSE, atomically
from tools.reproduce import sentences
from tools.reproduce.runs import MK
from tools.reproduce.stored import Stored

TABLE_4 = ["dbo-sa", "ga", "pso", "gwo", "woa", "dbo-sa-tuned"]


def update() -> None:
    for name, text in filled(Stored()).items():
        with atomically(COURSE / name) as scratch:
            scratch.write_bytes(text.encode())


def filled(stored: Stored) -> dict[str, str]:
    """What each page should say, by its path."""
    mk, literal, factory, paper = stored.mk, stored.literal, stored.factory, stored.paper
    tables = {
        "README.md": {"headline": _readme(stored)},
        "docs/results.md": {
            "headline": _headline(mk, literal, factory, stored.mk03, paper),
            "table 3": _table_3(mk, literal, paper),
            "readings": _readings(),
            "equal": _against(literal, "dbo-sa-literal"),
            "cec2021": _cec2021(stored.cec),
            "table 4": _table_4(mk, paper),
            "ablations": _against(mk, "dbo-sa"),
            "mk03": _mk03(stored.mk03),
            "factory": _factory(factory, paper),
        },
    }
    prose, pages = sentences.by_page(stored), {}
    for page in tables | prose:
        text = (COURSE / page).read_text(encoding="utf-8")
        for name, (header, *rows) in tables.get(page, {}).items():
            lines = [header, ["---"] * len(header), *rows]
            table = "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)
            block = f"<!-- {name} -->\n{table}\n<!-- end -->"
            text, count = re.subn(f"<!-- {name} -->.*?<!-- end -->", block, text, flags=re.DOTALL)
            if count != 1:
                raise ValueError(f"{page} must have one place for the table {name!r}")
        for sentence in prose.get(page, []):
            text = sentences.filled(text, *sentence)
        pages[page] = text
    return pages


def _readme(stored: Stored) -> Iterator[tuple[str, ...]]:
    mk, literal, paper = stored.mk, stored.literal, stored.paper
    hours = stored.factory.summary()["mean"]["factory"]
    off = (mean_makespans(literal)["dbo-sa-literal"] / table_3()["DBO+SA"] - 1).abs().mean()
    fit = f"the reading that fits its Table 3, to about {off:.0%} on average"
    factory = f"The factory (optimum {stored.factory.reference['factory']:g} h)"
    yield "Method", "Evaluations on MK01-MK10", "Mean gap to the best known", factory
    gap, best = _gap(table_3()["DBO+SA"], mk), paper.loc[("Text", "DBO+SA", "factory"), "best"]
    yield "The paper's DBO+SA, quoted", "Not given", gap, f"{best} h"
    for label, results, method in [
        (f"`dbo-sa-literal`, {fit}", literal, "dbo-sa-literal"),
        ("The same without the DBO moves", literal, "sa"),
        ("`dbo-sa`, our default reading, with a better machine rule", mk, "dbo-sa"),
        ("Random sampling with that rule", mk, "random"),
        ("`dbo-keys`, DBO on random keys", mk, "dbo-keys"),
        ("`dbo-sa-tuned`", mk, "dbo-sa-tuned"),
    ]:
        gap = f"{results.overall()['gap'][method]:.1f}%"
        plan = f"{hours[method]:.1f} h" if method in hours else ""
        yield label, stored.spent(results, method), gap, plan
    gap = f"{mean(mean(stored.tabu[shop]) / mk.reference[shop] - 1 for shop in MK):.2%}"
    yield "`tabu`", "10 s on two cores", gap, f"{mean(stored.tabu['factory']):.1f} h"


def _gap(makespans, mk):
    return f"{100 * sum(makespans[shop] / mk.reference[shop] - 1 for shop in MK) / len(MK):.1f}%"


def _headline(mk, literal, factory, mk03, paper):
    gaps, means = mk.overall()["gap"], factory.summary()["mean"]["factory"]
    hours, start = paper.loc[("Text", "DBO+SA", "factory"), "best"], mk03["initial_mean"]
    dbo, hybrid = (_gap(paper.loc["Table 3", method]["mean"], mk) for method in ("DBO", "DBO+SA"))
    ours = "dbo, half budget, earliest-start", "dbo, half budget"
    yield "Measure", "Quoted", "Literal reading", "Default reading"
    yield "Mean gap of DBO on MK01-MK10", dbo, *(f"{gaps[method]:.1f}%" for method in ours)
    both = literal.overall()["gap"]["dbo-sa-literal"], gaps["dbo-sa"]
    yield "Mean gap of DBO+SA", hybrid, *(f"{gap:.1f}%" for gap in both)
    spent = literal.only(methods="dbo-sa-literal"), mk.only(methods="dbo-sa")
    yield "Its evaluations", "not given", *(f"{r.table['evaluations'].max():,}" for r in spent)
    both = means["dbo-sa-literal"], means["dbo-sa"]
    yield "DBO+SA on the factory, 200 beetles", f"{hours} h", *(f"{mean:.1f} h" for mean in both)
    both = start["earliest-start"], start["earliest-finish"]
    yield "Mean initial makespan on MK03", "about 223", *(f"{mean:.1f}" for mean in both)


def _table_3(mk, literal, paper):
    ours = mk.summary().swaplevel().sort_index()
    dbo, hybrid = paper.loc["Table 3", "DBO"], paper.loc["Table 3", "DBO+SA"]
    columns = {
        "DBO, quoted": dbo,
        "DBO, literal": ours.loc["dbo, half budget, earliest-start"],
        "DBO, default": ours.loc["dbo, half budget"],
        "DBO+SA, quoted": hybrid,
        "`dbo-sa-literal`": literal.summary().xs("dbo-sa-literal", level="method"),
        "`dbo-sa`": ours.loc["dbo-sa"],
    }
    yield "Shop", "Best known", *columns
    for shop in MK:
        cells = [f"{c['best'][shop]:.0f} / {c['mean'][shop]:.1f}" for c in columns.values()]
        yield shop.upper(), f"{mk.reference[shop]:.0f}", *cells
    yield "Mean gap", "", *(_gap(column["mean"], mk) for column in columns.values())
    pairs = zip(columns.values(), [dbo] * 3 + [hybrid] * 3, strict=True)
    off = ["" if a is b else f"{(a['mean'] / b['mean'] - 1).abs().mean():.1%}" for a, b in pairs]
    yield "Distance", "", *off


def _readings():
    header = "Earliest", "Steps", "Cools every", "From DBO", "From DBO+SA", "MK03's start"
    yield *header, "Factory (h)"
    for rule, steps, when, dbo, hybrid, start, hours in scored_readings().itertuples(index=False):
        yield rule, steps, when, f"{dbo:.1f}%", f"{hybrid:.1f}%", f"{start:.0f}", f"{hours:.0f}"


def _cec2021(cec):
    medians = cec.table.groupby(["shop", "method"])["gap"].median()
    yield "Function", *(f"`{method}`" for method in cec.methods)
    for number in range(1, 11):
        pair = f"F{number} unshifted", f"F{number} shifted"
        yield f"F{number}", *(" / ".join(f"{medians[f, m]:.3g}" for f in pair) for m in cec.methods)
    ranks = [cec.only(half).overall()["rank"] for half in (cec.shops[:10], cec.shops[10:])]
    yield "Mean rank", *(" / ".join(f"{rank[m]:.1f}" for rank in ranks) for m in cec.methods)


def _table_4(mk, paper):
    ours = mk.summary()["best"].unstack()
    theirs = paper.loc["Table 4"]["best"].unstack(0)
    columns = {f"{method}, quoted": theirs[method] for method in theirs}
    columns |= {f"`{method}`": ours[method] for method in TABLE_4}
    yield "Method", *map(str.upper, MK), "Gap of the best"
    for name, best in columns.items():
        yield name, *(f"{best[shop]:.0f}" for shop in MK), _gap(best, mk)


def _against(results, rival):
    yield "Method", "Mean gap", "95% interval", f"Beats `{rival}` on", "Loses on", "Cannot tell"
    for method, (gap, low, high) in results.overall().iterrows():
        counts = "", "", ""
        if method != rival:
            verdicts = list(results.only(methods=[method, rival]).rank_tests()["better"])
            counts = map(verdicts.count, (method, rival, "cannot tell"))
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
