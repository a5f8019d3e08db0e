"""What lesson 10 says in words stays true of what its cells compute."""

from itertools import product

import numpy as np
import pytest
from lesson_runs import run_lesson
from shown_cases import chart_bars, numbers, table_rows
from widgets.hands import shown

import fjsp_teach as ft
from fjsp_teach.course.lesson10 import questions as quiz
from fjsp_teach.course.lesson10.figures import after_buying, appendix
from fjsp_teach.widgets import Planner


@pytest.fixture(scope="module")
def lesson(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lesson")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        names = run_lesson("10-the-factory.ipynb")
    assert not list(folder.iterdir())
    return names


def test_the_table_and_our_guesses(lesson):
    factory, rows = lesson["factory"], appendix()
    assert factory == ft.load("factory") and len(set(factory.jobs)) == 7
    verdicts = [lesson["diagnose"](row.listed, row.columns) for row in rows]
    assert verdicts.count("fine") < 130 * 2 / 3
    uneven = [row.number for row in rows if verdicts[row.number - 1] == "uneven"]
    assert uneven == [1, 4, 38, 72, 87]
    assert rows[34].times == rows[0].times and verdicts[34] == "fine"
    assert lesson["largest"] <= 4
    assert lesson["returned"] == lesson["plan"]


def test_buying_machines(lesson):
    factory, with_copy, gain = lesson["factory"], lesson["with_copy"], lesson["gain"]
    assert after_buying(factory, ["M5", "M18"]) == with_copy(with_copy(factory, 4), 17)
    assert abs(gain["M1"]) < 1 and gain["M18"] <= 2 <= gain["M5"] <= 5
    assert lesson["extra"] > 1 and 8 <= gain["both"] <= 12


def test_two_layers_reach_the_optimum_that_one_cannot(lesson):
    tiny, cost, thrifty = lesson["tiny"], lesson["cost"], lesson["thrifty"]
    optimum = []
    for choice in product(*(operation.items() for job in tiny.jobs for operation in job)):
        chosen = iter(choice)
        fixed = ft.Instance([[dict([next(chosen)]) for _ in job] for job in tiny.jobs])
        running = sum(time * (4 if machine == 1 else 1) for machine, time in choice)
        optimum.append(running + 5 * ft.solve(fixed, "exhaustive", progress=False).cost)
    assert cost(thrifty) == min(optimum) == 89 and cost(lesson["cheapest"]) == 93
    assert ft.violations(thrifty) == [] and (2, 0, 2, 0, 3) in list(thrifty)
    assert all(entry.start >= 2 for entry in thrifty if entry.machine == 1)


def test_two_layers_pay_only_when_the_rule_disagrees(lesson):
    found, spans = lesson["found"], lesson["spans"]
    assert 0.75 < np.mean(found["cost", 2]) / np.mean(found["cost", 1]) < 0.85
    assert min(spans["cost", 2]) > max(spans["cost", 1])
    assert min(found["overhead", 2]) > max(found["overhead", 1])


def test_the_planners_example_stops_above_its_bound():
    planner = Planner()
    assert "takes 7.5 h. None can beat 4.5 h" in planner.status.value
    assert ft.solve(planner.shop, "exhaustive", progress=False).cost == 6
    for method in planner.method.options:
        assert ft.solve(planner.shop, method, evaluations=1000, progress=False).cost == 6


@pytest.mark.parametrize("seed", range(20))
def test_the_self_test_can_be_answered_from_what_it_shows(seed):
    row, group, move = (make(np.random.default_rng(seed)) for make in quiz.QUESTIONS)
    ((listed, *cells),), (asked,) = table_rows(row.case), numbers(row.text)
    times = [cell for cell in cells if cell != "·"]
    assert row.answer == times[sum(machine < asked for machine in numbers(listed))]
    assert row.answer != cells[asked - 1]

    bars = chart_bars(group.case)
    hours = list(product(numbers(group.text), range(max(bar[4] for bar in bars))))
    busy = [any(m == machine and a <= t < b for *_, m, a, b in bars) for machine, t in hours]
    assert group.accepts(round(100 * np.mean(busy)))

    overhead, old, dear, new, cheap, job, operation, _, start, end = numbers(move.text)

    def cost(bars):
        running = sum({old: dear, new: cheap}.get(m, 0) * (b - a) for *_, m, a, b in bars)
        return running + overhead * max(bar[4] for bar in bars)

    before = chart_bars(move.case)
    others = [bar for bar in before if bar[:2] != (job, operation)]
    assert move.answer == cost([*others, (job, operation, new, start, end)]) - cost(before)


@pytest.mark.browser
def test_the_factorys_tables_show_all_24_machines(lab):
    imports = "from fjsp_teach.course.lesson10.figures import appendix, show_rows"
    shown(
        lab,
        f"{imports}\ndisplay(show_rows(appendix()), ft.load('factory'))\nPrediction('?', answer=1)",
    )
    spare = "table => table.parentNode.clientWidth - table.parentNode.scrollWidth"
    tables = lab.page.locator(".jp-OutputArea table").all()
    assert len(tables) == 2 and all(table.evaluate(spare) >= 0 for table in tables)
