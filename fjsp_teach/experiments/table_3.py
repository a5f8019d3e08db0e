"""Our stored runs beside Table 3 of Yao et al. (2024), for docs/results.md."""

import pandas as pd

from fjsp_teach.experiments.results import Results, quoted
from fjsp_teach.paths import DATA


def table_3() -> pd.DataFrame:
    """The paper's mean makespans: a row for each shop, and the columns DBO and DBO+SA."""
    rows = quoted().query("source == 'Table 3'")
    return rows.pivot(index="shop", columns="method", values="mean")


def mean_makespans(results: Results) -> pd.DataFrame:
    return results.table.groupby(["shop", "method"])["makespan"].mean().unstack()


def scored_readings() -> pd.DataFrame:
    """The stored grid of readings. A distance is the mean % by which our means miss Table 3's."""
    grid, paper = pd.read_csv(DATA / "results" / "readings.csv"), table_3()
    plain, hybrid = grid[grid["steps"] == 0].set_index("rule"), grid[grid["steps"] > 0]
    scores = hybrid[["rule", "steps", "cool_every"]].copy()
    off = {
        method: 100 * (rows[paper.index] / paper[method] - 1).abs().mean(axis=1)
        for method, rows in (("DBO", plain), ("DBO+SA", hybrid))
    }
    scores["DBO"], scores["DBO+SA"] = hybrid["rule"].map(off["DBO"]), off["DBO+SA"]
    return scores.join(hybrid[["mk03 at the start", "factory"]])
