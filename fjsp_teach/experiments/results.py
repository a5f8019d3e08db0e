"""What an experiment found, as pandas tables."""

import html
import os
import warnings
from collections.abc import Iterable, Mapping
from itertools import combinations, product
from typing import TYPE_CHECKING, Any

import numpy as np

from fjsp_teach.errors import InputError, one_of
from fjsp_teach.experiments import formats
from fjsp_teach.experiments.conditions import conditions
from fjsp_teach.experiments.folders import holds_runs, read_folder
from fjsp_teach.experiments.plan import Problem
from fjsp_teach.experiments.statistics import SIGNIFICANT, holm, interval, rank_sum, signed_rank
from fjsp_teach.experiments.store import CURVE, Record, measure_of
from fjsp_teach.paths import DATA, user_path
from fjsp_teach.shop.instance import as_list

if TYPE_CHECKING:
    import pandas as pd

STORED = ("brandimarte", "factory", "table-3", "cec2021")
NO_ERROR = 1e-8  # on a landscape, a smaller error counts as 0, as in the CEC competitions


class Results:
    """Made by `compare` and `load_results`. `settings[method]` says what was run.

    A gap is the percentage by which a makespan exceeds `reference[shop]`: the best makespan known,
    or the best in the experiment if that is lower or none is known.

    On landscapes, `measure` is "cost" and not "makespan". A percentage of 0 means nothing, so there
    a gap is the error: the cost minus the reference.
    """

    def __init__(
        self,
        runs: Iterable[Record],
        best_known: Mapping[str, float | None],
        settings: Mapping[str, Any],
    ) -> None:
        self._runs = list(runs)
        self.measure = measure_of(self._runs[0])
        self.shops = list(dict.fromkeys(run["shop"] for run in self._runs))
        self.methods = list(dict.fromkeys(run["method"] for run in self._runs))
        self.settings = {method: settings[method] for method in self.methods}
        self.reference: dict[str, float] = {}
        for shop in self.shops:
            found = min(run[self.measure] for run in self._runs if run["shop"] == shop)
            known = best_known[shop]
            self.reference[shop] = found if known is None else min(found, known)

    @property
    def table(self) -> "pd.DataFrame":
        """A row for each run: shop, method, seed, makespan, gap, evaluations, seconds, stopped."""
        columns = ["shop", "method", "seed", self.measure, "gap"]
        table = _frame(self._runs, [*columns, "evaluations", "seconds", "stopped"])
        cost, reference = table[self.measure], table["shop"].map(self.reference)
        if self.measure == "cost":
            return table.assign(gap=(cost - reference).where(cost - reference >= NO_ERROR, 0))
        return table.assign(gap=100 * ((cost / reference).fillna(1) - 1))  # 0 / 0 is no gap

    @property
    def curves(self) -> "pd.DataFrame":
        """A row each time that a run improved: shop, method, seed, evaluations, seconds, best."""
        rows = [
            run | dict(zip(run["curve"], step, strict=True))
            for run in self._runs
            for step in zip(*run["curve"].values(), strict=True)
        ]
        return _frame(rows, ["shop", "method", "seed", *CURVE])

    def only(self, shops: Any = None, methods: Any = None) -> "Results":
        """The runs of some shops or methods, in the order given. Gaps keep their reference."""
        shops, methods = _some("shop", shops, self.shops), _some("method", methods, self.methods)
        runs = [run for run in self._runs if run["shop"] in shops and run["method"] in methods]
        if not runs:
            raise InputError(f"There is no run of {', '.join(methods)} on {', '.join(shops)}.")
        runs.sort(key=lambda run: (shops.index(run["shop"]), methods.index(run["method"])))
        return Results(runs, self.reference, self.settings)

    def conditions(self) -> list[str]:
        """Sentences that give the budget, and say which methods had each setting."""
        return conditions(self.settings)

    def require_every_run(self) -> None:
        """A folder may lack some runs. Methods can be ranked only on the same shops and seeds."""
        made = {(run["shop"], run["method"], run["seed"]) for run in self._runs}
        seeds = sorted({seed for _, _, seed in made})
        for shop, method, seed in product(self.shops, self.methods, seeds):
            if (shop, method, seed) not in made:
                raise InputError(
                    f"{method} has no run on {shop} with seed {seed}. Finish the experiment with"
                    " compare, or choose a complete part with results.only(shops, methods)."
                )

    def summary(self) -> "pd.DataFrame":
        """By shop and method: the best and mean makespan, the spread (standard deviation), a 95%
        bootstrap interval for the mean (low to high), and the mean gap."""
        rows = []
        for (shop, method), runs in self.table.groupby(["shop", "method"], sort=False):
            x, gap = runs[self.measure], runs["gap"].mean()
            low, high = interval([x])
            rows.append((shop, method, len(runs), x.min(), x.mean(), x.std(), low, high, gap))
        columns = ["shop", "method", "runs", "best", "mean", "spread", "low", "high", "gap"]
        return _frame(rows, columns).set_index(["shop", "method"])

    def overall(self) -> "pd.DataFrame":
        """By method, best first: the mean gap over the shops, and its 95% bootstrap interval.

        The interval allows for the luck of the seeds on these shops, not for the choice of shops.
        Errors on different landscapes cannot be added. There it is a run's mean `rank` among the
        methods instead, from 1 for the best.
        """
        self.require_every_run()
        rows, table, score = [], self.table, "rank" if self.measure == "cost" else "gap"
        table["rank"] = table.groupby(["shop", "seed"])["gap"].rank()
        for method, runs in table.groupby("method", sort=False):
            gaps = [gap.to_numpy() for _, gap in runs.groupby("shop")[score]]
            rows.append((method, np.mean([gap.mean() for gap in gaps]), *interval(gaps)))
        table = _frame(rows, ["method", score, "low", "high"]).set_index("method")
        return table.sort_values(score, kind="stable")

    def rank_tests(self, against: str | None = None, *, by_shop: bool = True) -> "pd.DataFrame":
        """Test every pair of methods, or every method `against` one rival.

        Each shop has its own Mann-Whitney test. With `by_shop=False` there is one Wilcoxon test, of
        the shops' mean gaps. `wins` is the share of pairings in which the method beats the rival.
        `p_holm` is corrected for all the rows, and `better` names a winner if it is below 0.05.
        """
        self.require_every_run()
        pairs = list(combinations(self.methods, 2))
        if against is not None:
            one_of("method", against, self.methods)
            pairs = [(method, against) for method in self.methods if method != against]
        cells = self.table.groupby(["shop", "method"])
        if by_shop:
            score = "gap" if self.measure == "cost" else "makespan"
            x = {names: runs[score].to_numpy() for names, runs in cells}
            rows = [(s, a, b, *rank_sum(x[s, a], x[s, b])) for s in self.shops for a, b in pairs]
        else:
            gaps = cells["gap"].mean().unstack()
            rows = [("all", a, b, *signed_rank(gaps[a].values, gaps[b].values)) for a, b in pairs]
        tests = _frame(rows, ["shop", "method", "rival", "wins", "p"])
        tests["p_holm"] = holm(tests["p"].to_numpy(float))
        leader = tests["method"].where(tests["wins"] > 0.5, tests["rival"])
        tests["better"] = leader.where(tests["p_holm"] < SIGNIFICANT, "cannot tell")
        return tests

    def save(self, path: str | os.PathLike[str], *, seconds: bool = True) -> None:
        """Write the table as .csv, or everything as .json, which `load_results` reads back.

        Without `seconds`, the same runs give the same file on any computer.
        """
        if formats.ending(path) == ".csv":
            table = self.table.round({"gap": 4} if self.measure == "makespan" else {})
            formats.write_csv(path, table if seconds else table.drop(columns="seconds"))
        else:
            self.require_every_run()
            runs = self._runs if seconds else [*map(formats.timeless, self._runs)]
            formats.write_json(path, runs, self.reference, self.settings)

    def __repr__(self) -> str:
        shops, methods = ", ".join(self.shops), ", ".join(self.methods)
        return f"<Results of {len(self._runs):,} runs: {methods} on {shops}>"

    def _repr_html_(self) -> str:
        form = "{:.1f}" if self.measure == "makespan" else "{:.3g}"
        table = self.summary().to_html(float_format=form.format, border=0, na_rep="")
        said = html.escape(" ".join(self.conditions()))
        return f'<div class="mathjax_ignore tex2jax_ignore"><p>{said}</p>{table}</div>'


def load_results(source: str | os.PathLike[str]) -> Results:
    """Read a .json file from `Results.save`, or all the runs in a `folder` of `compare`.

    The kit's own results go by name: "brandimarte", "factory", "table-3" or "cec2021".
    """
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"Expected the path of some results, not {source!r:.60}.")
    path = user_path(source)
    if source in STORED:
        if holds_runs(path):
            advice = f"These are the kit's own results. For your folder, give './{source}'."
            warnings.warn(advice, stacklevel=2)
        path = DATA / "results" / f"{source}.json"
    try:
        return Results(*read_folder(path) if path.is_dir() else formats.read_json(path))
    except OSError as error:
        raise InputError(
            f"Cannot read {path}: {error.strerror}. Give a .json file from Results.save, a folder"
            f" of runs, or one of: {', '.join(STORED)}."
        ) from error


def quoted() -> "pd.DataFrame":
    """The figures that Yao et al. (2024) print: source, method, shop, best and mean. Not ours."""
    import pandas as pd

    return pd.read_csv(DATA / "results" / "quoted.csv", encoding="utf-8")


def _frame(rows: list[Any], columns: list[str]) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(rows, columns=columns)


def _some(kind: str, wanted: Any, names: list[str]) -> list[str]:
    if wanted is None:
        return names
    single = isinstance(wanted, str | Problem)
    wanted = [wanted] if single else as_list(f"{kind}s", wanted)
    wanted = [each.name if isinstance(each, Problem) else each for each in wanted]
    return [one_of(kind, name, names) for name in wanted or [None]]
