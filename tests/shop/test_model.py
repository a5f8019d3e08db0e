import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import shops

import fjsp_teach as ft
from fjsp_teach.coding import random_genes
from fjsp_teach.paths import DATA
from tools.make_shops import SHOPS

SHOP = ft.Instance([[{0: 2, 1: 1}, {0: 3}], [{1: 4}]], release=[0, 1], downtime=[(1, 8, 10)])
GOOD = [(0, 0, 0, 0, 2), (0, 1, 0, 2, 5), (1, 0, 1, 1, 5)]


@pytest.mark.parametrize(
    "place, entry, expected",
    [
        (0, (0, 0, 1, 0, 1), []),
        (2, (1, 0, 1, 4, 8), []),
        (0, (0, 0, 1, 5, 6), ["J1 operation 2 starts at 2, before operation 1 ends at 6"]),
        (0, (0, 0, 1, 1, 2), ["M2 runs J1 operation 1 and J2 operation 1 together, from 1 to 2"]),
        (1, (0, 1, 0, 2, 4), ["J1 operation 2 lasts 2 on M1, but needs 3"]),
        (1, (0, 1, 1, 5, 8), ["J1 operation 2 is on M2, but can only run on M1"]),
        (2, (1, 0, 1, 0, 4), ["J2 operation 1 starts at 0, before the job is released at 1"]),
        (2, (1, 0, 1, 5, 9), ["J2 operation 1 runs from 5 to 9, but M2 is down from 8 to 10"]),
        (
            2,
            (0, 1, 0, 5, 8),
            ["J1 operation 2 is scheduled 2 times", "J2 operation 1 is not scheduled"],
        ),
    ],
)
def test_each_broken_rule_is_put_in_words(place, entry, expected):
    entries = [*GOOD[:place], entry, *GOOD[place + 1 :]]
    assert ft.violations(ft.Schedule(SHOP, entries)) == expected


@given(shops(), st.data())
def test_the_checker_agrees_with_a_tick_by_tick_simulation(shop, data):
    entries = list(ft.decode(shop, random_genes(shop)))
    place, shift = data.draw(st.integers(0, len(entries) - 1)), data.draw(st.integers(-4, 4))
    moved = entries[place]
    entries[place] = moved._replace(start=moved.start + shift, end=moved.end + shift)
    spans = [entry[2:] for entry in entries] + list(shop.downtime)
    used = [(m, t) for m, a, b in spans for t in range(shop.ticks(a), shop.ticks(b))]
    in_order, ready = True, [shop.ticks(time) for time in shop.release]
    for job, _, _, start, end in sorted(entries):
        in_order &= shop.ticks(start) >= ready[job]
        ready[job] = shop.ticks(end)
    feasible = in_order and len(used) == len(set(used))
    assert (ft.violations(ft.Schedule(shop, entries)) == []) == feasible


@given(shops())
def test_a_critical_path_is_an_unbroken_chain_to_the_makespan(shop):
    shop = shop.replace(release=None, downtime=[])
    schedule = ft.decode(shop, random_genes(shop))
    path = ft.critical_path(schedule)
    assert (path[0].start, path[-1].end) == (0, schedule.makespan)
    for a, b in zip(path, path[1:], strict=False):
        assert a.end == b.start and (a.job == b.job or a.machine == b.machine)


def test_decimal_times_are_exact():
    schedule = ft.decode(ft.Instance([[{0: 0.1}, {0: 0.2}, {1: 1.005}]]), [1, 2, 3])
    assert (schedule.makespan, ft.machine_loads(schedule)) == (1.305, [0.3, 1.005])


def test_bounds_worked_out_by_hand():
    assert ft.shop.lower_bounds(SHOP) == {"job": 5, "load": 4, "machine": 5}


def test_shops_and_schedules_are_values():
    schedule = ft.Schedule(SHOP, GOOD)
    again = pickle.loads(pickle.dumps(ft.Schedule(SHOP.replace(name="other"), GOOD[::-1])))
    assert len({schedule, again}) == 1 and SHOP.replace(unit="h") != SHOP
    with pytest.raises(AttributeError):
        SHOP.name = "changed"
    with pytest.raises(TypeError):
        SHOP.jobs[0][0][0] = 9


@pytest.mark.parametrize(
    "jobs, more, cause",
    [
        ([], {}, "at least one job"),
        ([[]], {}, "J1 has no operations"),
        ([[{}]], {}, "J1 operation 1 has no machine"),
        ([[[0, 1]]], {}, "dict of machine: duration"),
        ([[{0: -1}]], {}, "duration in J1 operation 1"),
        ([[{0: float("nan")}]], {}, "duration in J1 operation 1"),
        ([[{0: 0.0001}]], {}, "three decimals"),
        ([[{1000: 1}]], {}, "machine index"),
        ([[{0: 1}] * 20_001], {}, "limit is 20,000"),
        ([[{0: 1}]] * 2, {"job_names": ["a", "a"]}, "distinct"),
        ([[{0: 1}]], {"release": [1, 2]}, "2 times for 1 jobs"),
        ([[{0: 1}]], {"downtime": [(0, 3, 3)]}, "end after it starts"),
    ],
)
def test_a_malformed_shop_is_refused(jobs, more, cause):
    with pytest.raises(ft.InputError, match=cause):
        ft.Instance(jobs, **more)


@pytest.mark.parametrize("name", SHOPS)
def test_the_generator_still_makes_the_bundled_shops(name):
    assert ft.load(name) == SHOPS[name]


@pytest.mark.parametrize("name", [path.stem for path in sorted((DATA / "shops").glob("*.fjs"))])
def test_each_stored_best_schedule_is_feasible_and_as_long_as_stated(name):
    shop = ft.load(name)
    schedule = ft.load_schedule(DATA / "best" / f"{name}.json", shop)
    lower, best = ft.known_bounds(shop)
    assert ft.violations(schedule) == []
    assert ft.lower_bound(shop) <= lower <= best == schedule.makespan
