"""What lesson 13 says is true of what it computes, and its self-test has the right answers."""

import re
from itertools import product

import numpy as np
import pytest
from lesson_runs import run_lesson
from scipy.optimize import linprog
from widgets.hands import click, things

import fjsp_teach as ft
from fjsp_teach.course.lesson13 import questions as quiz
from fjsp_teach.shop import machine_loads, scores


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("13-evolution-and-trade-offs.ipynb")


def dominated(point, rivals):
    return any(r != point and all(a <= b for a, b in zip(r, point, strict=True)) for r in rivals)


def pareto_front(jobs):
    """Every way to add one operation after another. It uses no genes, decoder or library."""
    zeros = (0, 0, 0)
    states = {(zeros, zeros, zeros, zeros)}

    def put(row, at, value):
        return (*row[:at], value, *row[at + 1 :])

    for _ in range(sum(map(len, jobs))):
        before, states = states, set()
        for (done, ready, free, loads), job in product(before, range(3)):
            options = jobs[job][done[job]] if done[job] < len(jobs[job]) else {}
            for machine, time in options.items():
                end = max(ready[job], free[machine]) + time
                times = put(ready, job, end), put(free, machine, end)
                more = put(loads, machine, loads[machine] + time)
                states.add((put(done, job, done[job] + 1), *times, more))
    points = {(max(ready), max(loads), sum(loads)) for _, ready, _, loads in states}
    return sorted(point for point in points if not dominated(point, points))


def test_the_exact_front_is_exact_and_needs_all_three_scores(lesson):
    exact = pareto_front(lesson["jobs"])
    assert lesson["exact"] == exact and len(exact) == 8
    flat = [(makespan, total) for makespan, _, total in exact]
    assert any(dominated(point, flat) for point in flat)
    assert len(pareto_front(ft.load("tiny").jobs)) == 1


def test_no_weights_at_all_reach_three_of_the_points(lesson):
    exact = np.array(lesson["exact"])
    reachable = [
        linprog([0, 0, 0], point - exact, np.zeros(8), bounds=(1, None)).success for point in exact
    ]
    assert reachable == list(lesson["wins"] > 0) and sum(reachable) == 5
    assert {(18, 18, 33), (16, 15, 34), (19, 16, 32)} <= set(lesson["exact"])
    assert exact[exact[:, 0] <= 18][:, 2].min() == 33


def test_the_ga_is_the_librarys(lesson):
    assert 100 < lesson["whole"] < 200
    assert lesson["ours"].schedule == lesson["library"].schedule
    for seed in range(3):
        ours, library = (
            ft.solve(ft.load("small"), method, evaluations=1000, seed=seed, progress=False)
            for method in (lesson["my_ga"], "ga")
        )
        assert ours.history.best.equals(library.history.best)
        assert ours.schedule == library.schedule


def test_the_ablation(lesson):
    runs = lesson["runs"]
    assert min(runs["no crossover"]) > max(runs["the whole GA"] + runs["no mutation"])
    assert abs(np.mean(runs["the whole GA"]) - np.mean(runs["no mutation"])) < 5
    assert np.mean(runs["the whole GA"]) > np.mean(runs["random"])
    medium, budget = ft.load("medium"), {"evaluations": 20_100, "progress": False}
    reduced = [
        np.mean([ft.solve(medium, "ga", seed=s, **budget, **settings).cost for s in range(5)])
        for settings in ({"crossover": 0, "mutation": 1}, {"mutation": 0})
    ]
    assert reduced[0] == pytest.approx(reduced[1], abs=1)


def test_sorting_and_scoring_agree_with_plain_python(lesson):
    rng = np.random.default_rng(0)
    genes, machines = lesson["random_start"](lesson["toy"], 60, rng)
    points = lesson["points_of"](lesson["toy"], genes, machines)
    pairs = zip(genes, machines, strict=True)
    plain = [scores(ft.decode(lesson["toy"], g, machines=m)) for g, m in pairs]
    assert list(map(tuple, points)) == plain
    left = set(range(60))
    for front in lesson["fronts"](points):
        assert set(front) == {i for i in left if not dominated(plain[i], [plain[j] for j in left])}
        left -= set(front)
    assert not left and sorted(lesson["duplicates_last"](points)) == list(range(60))
    eight = [(19, 255), (20, 300), (21, 260), (23, 195), (24, 235), (25, 245), (29, 210), (30, 200)]
    assert {"PQRSTUVW"[row] for row in lesson["best_first"](np.array(eight))[:5]} == set("PSQWT")


def test_duplicates_take_over_unless_they_come_last(lesson):
    plain, variant, random = lesson["hits"].mean()
    assert plain + 1 < random < variant and variant > 7.5 and variant - random < 1
    assert (lesson["hits"]["NSGA-II, duplicates last"] == 8).mean() > 0.5
    kinds = []

    def watched(points):
        rows = lesson["best_first"](points)
        kinds.append({tuple(point) for point in points[rows[:40]]})
        return rows

    rng = np.random.default_rng(0)
    lesson["nsga2"](
        lesson["toy"], *lesson["random_start"](lesson["toy"], 40, rng), 49, rng, watched
    )
    assert len(kinds[-1]) <= 8 and not any(dominated(point, kinds[-1]) for point in kinds[-1])


def test_the_factorys_two_fronts(lesson):
    cold, warm = ([scores(plan) for plan in lesson[name]] for name in ("cold", "warm"))
    least = sum(min(operation.values()) for job in lesson["factory"].jobs for operation in job)
    assert (cold[0].makespan, min(point.total_load for point in cold)) == (166, 1782)
    assert warm[0].makespan == lesson["short"].makespan == 116
    assert min(point.total_load for point in warm) == least == 1654
    assert all(dominated(point, warm) for point in cold)
    assert all(p.makespan < 600 and p.total_load < 2100 for p in cold + warm)  # exercise 4's corner
    assert not any(ft.violations(plan) for plan in lesson["warm"])


def test_the_widgets_questions(lesson):
    explorer = lesson["explorer"]
    menu = [scores(plan) for plan in explorer.plans]
    assert len(menu) == 20 and menu[0] == (116, 116, 2003) and min(machine_loads(explorer.plan)) > 0
    assert min((p for p in menu if p.makespan <= 160), key=lambda p: p[2]) == (153, 144, 1841)
    click(explorer.points, things(explorer.points, "plan")[-1])
    loads = machine_loads(explorer.plan)
    assert (loads.count(0), max(loads)) == (12, 287)
    assert np.corrcoef(np.array(menu).T)[0, 1] > 0.9
    marked = [[p for p in menu if p.bottleneck_load == load] for load in (148, 154)]
    assert marked == [[(172, 148, 1810)], [(164, 154, 1794)]]
    drawn = [float(x) for x in re.findall(r'<rect x="([\d.]+)"', explorer.points.value)]
    assert len(drawn) == 20 and drawn == sorted(drawn)  # making way has not changed their order


def asked(make):
    rng = np.random.default_rng(1)
    return [make(rng) for _ in range(40)]


def plans_in(question):
    found = re.findall(r"([A-G]) \((\d+), (\d+)\)", question.text)
    return {name: (int(x), int(y)) for name, x, y in found}, question.text[-2]


def test_self_test_child():
    for question in asked(quiz.child):
        kept = [int(g) for g in re.search(r"genes ([\d, ]+)", question.text)[1].split(",")]
        shown = np.array(re.findall(r">(\d+)</text>", question.case), int)
        child, father = shown.reshape(2, -1)
        child[~np.isin(child, kept)] = father[~np.isin(father, kept)]
        assert question.answer == child.tolist()


def test_self_test_front_number():
    def depth(point, points):  # the longest chain of plans, each dominating the next
        return 1 + max((depth(p, points) for p in points if dominated(point, [p])), default=0)

    for question in asked(quiz.front_number):
        plans, name = plans_in(question)
        assert len(plans) == 7 and question.answer == depth(plans[name], plans.values())


def test_self_test_crowding_distance(lesson):
    for question in asked(quiz.crowding_distance):
        plans, name = plans_in(question)
        assert not any(dominated(point, plans.values()) for point in plans.values())
        distances = lesson["crowding"](np.array(list(plans.values())))
        assert question.accepts(float(distances[list(plans).index(name)]))
