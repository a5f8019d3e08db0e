"""The paper's appendix, and the pictures of lesson 10."""

import csv
import json
from collections.abc import Iterable
from typing import NamedTuple

from IPython.display import HTML

from fjsp_teach.paths import DATA
from fjsp_teach.plots.tables import html_table
from fjsp_teach.shop import Instance

MACHINES = range(1, 25)


class Row(NamedTuple):
    """One row of Tables 5 and 6 of Yao et al. (2024), faults and all. Numbers start at 1."""

    number: int
    label: int | None  # the job's number, which only one of its rows carries
    listed: list[int]  # the machines that can run the operation
    columns: list[int]  # the machines under which a time stands
    times: list[int]


def appendix() -> list[Row]:
    with (DATA / "factory-appendix.csv").open(encoding="utf-8", newline="") as lines:
        records = list(csv.DictReader(lines))
    return [
        Row(
            int(record["P"]),
            int(record["W"]) if record["W"] else None,
            json.loads(record["listed"]),
            [m for m in MACHINES if record[f"M{m}"]],
            [int(record[f"M{m}"]) for m in MACHINES if record[f"M{m}"]],
        )
        for record in records
    ]


def show_rows(rows: Iterable[Row]) -> HTML:
    """The rows as a grid, narrow enough for all 24 machines to fit on a laptop."""
    body = []
    for row in rows:
        times = dict(zip(row.columns, row.times, strict=True))
        listed = ",".join(map(str, row.listed))
        body.append([row.label or "", row.number, listed, *(times.get(m, "·") for m in MACHINES)])
    caption = "Hours on machines 1 to 24. From Tables 5 and 6 of Yao et al. (2024), CC BY 4.0."
    return HTML(html_table(["job", "row", "listed machines", *MACHINES], body, caption))


def after_buying(shop: Instance, names: Iterable[str]) -> Instance:
    """The shop with a second copy of each of these machines."""
    jobs = [[dict(operation) for operation in job] for job in shop.jobs]
    for copy, name in enumerate(names, shop.n_machines):
        original = shop.machine_names.index(name)
        for job in jobs:
            for operation in job:
                if original in operation:
                    operation[copy] = operation[original]
    return Instance(jobs, unit=shop.unit)
