"""All that the pages take their figures from."""

import json
import re

from fjsp_teach.experiments import Results, load_results, quoted
from fjsp_teach.paths import COURSE
from tools.reproduce.runs import MK03_FILE

TIMED = COURSE / "docs" / "performance.md"


class Stored:
    def __init__(self) -> None:
        self.mk, self.factory = load_results("brandimarte"), load_results("factory")
        self.literal, self.cec = load_results("table-3"), load_results("cec2021")
        self.mk03 = json.loads(MK03_FILE.read_bytes())
        self.paper = quoted().set_index(["source", "method", "shop"]).sort_index()
        # Runs against the clock do not repeat, so the table of `benchmarks.tabu` is their record.
        rows = re.findall(r"^\| (\w+) \| \d+ \| ([\d, ]+) \|", TIMED.read_text("utf-8"), re.M)
        #: Each seed's makespan, by shop.
        self.tabu = {shop: [int(cost) for cost in costs.split(",")] for shop, costs in rows}

    @staticmethod
    def spent(results: Results, method: str) -> str:
        return f"{results.only(methods=method).table['evaluations'].max():,}"
