"""What lessons 03, 04, 10 and 11 say in words stays true of what their cells compute."""

import re

import nbformat
import numpy as np
from matplotlib import pyplot

from fjsp_teach.coding import trace
from fjsp_teach.paths import COURSE
from fjsp_teach.shop import plan_change, scores
from fjsp_teach.widgets import DecoderStepper


def run_lesson(name):
    """The lesson's variables, after its cells and then its shown answers have run."""
    cells, names = nbformat.read(COURSE / "notebooks" / name, as_version=4).cells, {}
    code = [cell.source for cell in cells if cell.cell_type == "code"]
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    exec("\n".join(code + re.findall(r"```python\n(.*?)```", prose, re.DOTALL)), names)
    pyplot.close("all")
    return names


def test_the_shown_rule_soon_disagrees_with_earliest_finish():
    run = run_lesson("03-decoding.ipynb")
    stepper = DecoderStepper(run["uneven"], rule=run["my_rule"])
    usual = trace(run["uneven"], stepper.genes)
    assert stepper.steps[0].choice == usual[0].choice
    assert stepper.steps[1].choice.end > usual[1].choice.end


def test_the_swapped_corners():
    run = run_lesson("04-dung-beetles.ipynb")
    cost, breed, forage = run["on_rastrigin"], run["breeding"], run["foraging"]
    assert max(cost(0, breed=breed, forage=forage), cost(0, forage=forage)) < 0.05
    assert 10 < cost(0) < cost(0, breed=breed)
    assert min(cost(0.3), cost(0.3, breed=breed, forage=forage)) > 100


def test_the_factory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lesson = run_lesson("10-the-factory.ipynb")
    assert not list(tmp_path.iterdir())
    factory, with_copy = lesson["factory"], lesson["with_copy"]
    assert lesson["rebuilt"] == factory and len(set(factory.jobs)) == 7
    assert lesson["returned"] == lesson["plan"]
    verdicts = [lesson["diagnose"](row.listed, row.columns) for row in lesson["appendix"]()]
    assert verdicts.count("fine") < 130 * 2 / 3

    usual = np.mean(lesson["three_runs"](factory))

    def gain(shop):
        return usual - np.mean(lesson["three_runs"](shop))

    assert all(abs(gain(shop)) <= 4 for shop in lesson["readings"].values())
    m1, m18, m5 = (gain(with_copy(factory, machine)) for machine in (0, 17, 4))
    both = gain(with_copy(with_copy(factory, 4), 17))
    assert abs(m1) < 1 and m18 <= 2 <= m5 <= 5 and m5 + m18 < both and 8 <= both <= 12


def test_beyond_makespan():
    lesson = run_lesson("11-beyond-makespan.ipynb")
    plan, loads = lesson["factory_plan"], lesson["loads"]
    assert (loads, lesson["shifted"].makespan, lesson["rescheduled"].makespan) == (
        [7, 8, 5],
        13,
        11,
    )
    cheapest = scores(lesson["thrifty_plan"](plan.shop, 0))
    assert cheapest.makespan > 4 * plan.makespan and cheapest.total_load < scores(plan).total_load

    shift, polished, afresh = (
        np.array([(r.makespan - plan.makespan, plan_change(plan, r).moved) for r in repairs])
        for repairs in lesson["repairs"].values()
    )
    assert shift[:, 1].mean() < polished[:, 1].mean()
    assert shift[:, 0].min() == 0 and shift[:, 0].max() >= 24
    assert (polished[:, 0] <= shift[:, 0]).all() and (afresh[:, 0] > shift[:, 0]).any()
    assert abs(polished[:, 0].mean() - afresh[:, 0].mean()) < 2
    assert polished[:, 1].mean() < afresh[:, 1].mean()

    pushed_in, solved = lesson["pushed_in"], lesson["solved"]
    ready = [max(e.end for e in repair if e.job == 28) for repair in (pushed_in, solved)]
    assert solved.makespan < pushed_in.makespan and ready[0] < ready[1]
    assert lesson["closed_up"].makespan < lesson["kept"].makespan == plan.makespan
