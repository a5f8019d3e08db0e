"""Store the capstone's old plans, and the reference costs that make its scale.

python -m tools.capstone

Run it after a change to the factory, its rates, or the master's answers, and then release again.
It takes three minutes. Apart from the old plans, its weeks are neither practice nor secret ones.
"""

import importlib
import json
import sys
from itertools import product
from statistics import fmean

import numpy as np

from fjsp_teach.course.tasks.a6 import factory, scale
from fjsp_teach.course.tasks.a6.costs import Rates, Tally
from fjsp_teach.paths import COURSE
from fjsp_teach.shop import Schedule

OLD_PLANS, ORDINARY_WEEKS = 12, 30


def mean_cost(answer, weeks):
    """Each week has a seed of its own."""
    costs = []
    for seed, week in enumerate(weeks):
        plan = answer(*week.arguments(), np.random.default_rng(seed))
        rest = week.situation.cut(plan) if week.situation else Schedule(week.tally.shop, plan)
        costs.append(week.tally.of_plan(rest).cost - week.old_cost)
    return round(fmean(costs))


def write(path, table):
    rows = [f"{json.dumps(key)}:{json.dumps(row, separators=(',', ':'))}" for key, row in table]
    path.write_text("{\n" + ",\n".join(rows) + "\n}\n", encoding="utf-8")
    print(f"Wrote {len(rows)} rows to {path}")


def old_plans(planner):
    for number in range(OLD_PLANS):
        name = f"plan {number}"
        tally = Tally(factory.shop_of(name), Rates(factory.POWER))
        week = factory.Week(tally, factory.PLAN_EVALUATIONS)
        yield name, sorted(planner(*week.arguments(), np.random.default_rng(number)))


def references(ladder, master):
    def row(weeks, second, best):
        answers = {"a random beetle": ladder.random_beetle, **second}
        answers |= {"a thrifty rule": ladder.thrifty_rule, "a thrifty search": best}
        return weeks[0].kind, {name: mean_cost(answer, weeks) for name, answer in answers.items()}

    weeks = [factory.ordinary_week(f"reference {n}", "") for n in range(ORDINARY_WEEKS)]
    yield row(weeks, {"annealing through the budget": ladder.annealer}, master["plan_week"])
    for plan, machine in product(factory.old_plans(), factory.THRIFTY):
        times = factory.BREAKDOWN_TIMES
        weeks = [factory.breakdown(plan, machine, time, f"reference {time}", "") for time in times]
        yield row(weeks, {"right-shift": ladder.waiting}, master["repair_week"])


def main():
    sys.path.insert(0, str(COURSE / "tests"))
    master = importlib.import_module("assignments.running").answers("a6-capstone")
    ladder = importlib.import_module("a6_ladder")
    write(factory.OLD_PLANS, old_plans(master["plan_week"]))
    write(scale.REFERENCES, references(ladder, master))


if __name__ == "__main__":
    main()
