"""Assignment 2's worked examples and claims, and its answers against brute force."""

import itertools

import pytest

import fjsp_teach as ft
from assignments import running
from fjsp_teach.coding import gene_jobs
from fjsp_teach.course.marking.cases import Dice, random_beetle, random_shop
from fjsp_teach.course.tasks.a2 import TASKS
from fjsp_teach.course.tasks.storing import references

NAME = "a2-decoding"
THREE_HOT = ft.Instance([[{0: 1}, {1: 2}], [{0: 2}, {1: 2}], [{1: 1}, {0: 2}]])
THEIR_LAYER = [0, 1, 0, 1, 1, 0]


@pytest.fixture(params=["answer", "reference"])
def right(request):
    """{task: a function that the master holds to be right}."""
    if request.param == "reference":
        return {
            name.removeprefix("a2/"): found
            for name, found in references(running.master_path(NAME)).items()
        }
    names = running.answers(NAME)
    return {task: names[running.function_name(NAME, task)] for task in TASKS}


def cases(task):
    return [case for part in TASKS[task].parts for case in part.hidden_cases(1)]


def without_waits(shop, job, machines, start):
    rows, first = [], gene_jobs(shop).index(job)
    for step, options in enumerate(shop.jobs[job]):
        machine = machines[first + step]
        rows.append((job, step, machine, start, start + options[machine]))
        start += options[machine]
    return rows


def clash(rows, others):
    return any(a[2] == b[2] and max(a[3], b[3]) < min(a[4], b[4]) for a in rows for b in others)


def test_the_worked_examples(right):
    x, owner, needs = [5.2, 0.4, 3.0, 1.7, 3.0], [0, 0, 1, 1, 2], [[], [], [0]]
    assert right["assembly"](x, owner, [[], [], []]) == [5, 1, 3, 2, 4]
    assert right["assembly"](x, owner, needs) == [1, 3, 2, 5, 4]

    loads = [(0, 4, 3), (2, 6, 4), (8, 12, 5), (9, 10, 3)]
    new = [(1, 4, 3), (0, 3, 4), (3, 5, 5), (5, 6, 3)]
    assert [right["oven"](loads, 10, *load) for load in new] == [1, 4, 4, 10]

    shop = ft.Instance([[{1: 4}, {0: 1}], [{2: 3}, {0: 2}], [{0: 2, 2: 1}, {1: 1}]])
    entries = [(0, 0, 1, 0, 4), (1, 0, 2, 0, 3), (1, 1, 0, 3, 5), (2, 0, 0, 5, 7), (2, 1, 1, 7, 8)]
    entries.append((0, 1, 0, 7, 8))
    assert right["hot-jobs"](shop, [1, 3, 4, 6, 2, 5], [1, 0, 2, 0, 0, 1], [2]) == entries

    entries = [(0, 0, 0, 0, 2), (0, 1, 1, 2, 7), (1, 0, 1, 4, 6), (2, 0, 1, 0, 4)]
    assert right["shelves"](entries, [1, 2]) == ([1, 4, 2, 3], [0, 2, 1, 1])


def test_the_repair_is_the_first_usable_order_of_the_queue(right):
    for case in [case for case in cases("assembly") if len(case["x"]) <= 6]:
        x, owner, needs = case.values()
        queue = right["assembly"](x, owner, [[] for _ in needs])
        for genes in itertools.permutations(queue):
            pairs = itertools.combinations([owner[gene - 1] for gene in genes], 2)
            if not any(later in needs[job] for job, later in pairs):
                break
        assert right["assembly"](x, owner, needs) == list(genes)


def test_no_oven_in_a_case_is_overfull_to_begin_with():
    for case in cases("oven"):
        for time, _, _ in case["loads"]:
            assert sum(s for a, b, s in case["loads"] if a <= time < b) <= case["capacity"]
        assert 0 < case["size"] <= case["capacity"] and case["duration"] > 0


def test_the_oven_slot_is_the_first_of_all_that_fit(right):
    for dice in map(Dice, range(200)):
        starts = sorted(dice.roll(0, 12) for _ in range(dice.roll(0, 7)))
        loads = [(start, start + dice.roll(1, 6), dice.roll(1, 4)) for start in starts]
        ready, duration, size = dice.roll(0, 8), dice.roll(1, 5), dice.roll(1, 8)
        full = {t for t in range(20) if size + sum(s for a, b, s in loads if a <= t < b) > 8}
        fitting = [t for t in range(ready, 20) if full.isdisjoint(range(t, t + duration))]
        assert right["oven"](loads, 8, ready, duration, size) == fitting[0]


def test_the_decoder_is_the_librarys_but_for_hot_jobs_which_start_as_early_as_they_can(right):
    for dice in map(Dice, range(60)):
        shop = random_shop(dice, jobs=5)
        genes = random_beetle(dice, shop)
        layer = [dice.pick(list(options)) for route in shop.jobs for options in route]
        assert right["hot-jobs"](shop, genes, layer, []) == list(
            ft.decode(shop, genes, machines=layer)
        )

        hot = [job for job in range(shop.n_jobs) if dice.roll(0, 1)]
        entries = right["hot-jobs"](shop, genes, layer, hot)
        assert not ft.violations(ft.Schedule(shop, entries))
        for job in hot:
            first = [entry[0] for entry in entries].index(job)
            tries = (without_waits(shop, job, layer, start) for start in itertools.count())
            earliest = next(rows for rows in tries if not clash(rows, entries[:first]))
            assert entries[first : first + len(earliest)] == earliest


def test_an_encoded_plan_decodes_to_one_in_which_nothing_starts_later(right):
    for case in cases("shelves"):
        entries, shelves = case.values()
        genes, layer = right["shelves"](entries, shelves)
        jobs = [[] for _ in range(entries[-1][0] + 1)]
        for job, _, machine, start, end in entries:
            own = range(sum(shelves[:machine]), sum(shelves[: machine + 1]))
            jobs[job].append(dict.fromkeys(own, end - start))
        shop = ft.Instance(jobs)
        shelved = [(*e[:2], shelf, *e[3:]) for e, shelf in zip(entries, layer, strict=True)]
        assert not ft.violations(ft.Schedule(shop, shelved))
        decoded = sorted(ft.decode(shop, genes, machines=layer))
        assert all(new.start <= old[3] for new, old in zip(decoded, entries, strict=True))


def test_the_optimum_of_the_three_hot_jobs_is_the_plan_in_the_picture():
    makespans = {}
    for starts in itertools.product(range(6), repeat=3):
        jobs = [without_waits(THREE_HOT, job, THEIR_LAYER, t) for job, t in enumerate(starts)]
        if not any(clash(a, b) for a, b in itertools.combinations(jobs, 2)):
            makespans[starts] = max(rows[-1][4] for rows in jobs)
    assert makespans[0, 2, 3] == min(makespans.values()) == 6


def test_no_chromosome_reaches_it(right):
    def decoded(genes):
        return right["hot-jobs"](THREE_HOT, genes, THEIR_LAYER, [0, 1, 2])

    beetles = itertools.permutations(range(1, 7))
    assert min(max(entry[4] for entry in decoded(genes)) for genes in beetles) == 7
    by_start = decoded([1, 2, 3, 5, 4, 6])
    assert [entry[3] for entry in by_start[::2]] == [0, 1, 5] and by_start[-1][4] == 8
