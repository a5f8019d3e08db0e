"""Times and slack from the machines' orders of work."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import shops

import fjsp_teach as ft
from fjsp_teach.coding import random_genes
from fjsp_teach.shop.orders import earliest_schedule, machine_orders, moved, slacks


@given(shops(), st.integers(0, 99))
def test_the_orders_of_a_decoded_schedule_give_it_back(shop, seed):
    """The decoder leaves no needless waiting, so there is none to close up."""
    schedule = ft.decode(shop, random_genes(shop, seed=seed))
    assert earliest_schedule(shop, machine_orders(schedule)) == schedule


def test_needless_waiting_is_closed_up():
    shop = ft.Instance([[{0: 2}], [{0: 1}]])
    lazy = ft.Schedule(shop, [(0, 0, 0, 7, 9), (1, 0, 0, 3, 4)])
    closed = ft.Schedule(shop, [(1, 0, 0, 0, 1), (0, 0, 0, 1, 3)])
    assert earliest_schedule(shop, machine_orders(lazy)) == closed


@given(shops(), st.integers(0, 99))
def test_slack_is_the_longest_harmless_delay(shop, seed):
    schedule = ft.decode(shop, random_genes(shop, seed=seed))
    slack = slacks(schedule)
    for entry in schedule:
        latest = entry.start + slack[entry[:2]]
        assert _makespan_if_held(schedule, entry, latest) == schedule.makespan
        assert _makespan_if_held(schedule, entry, latest + 0.001) > schedule.makespan


def _makespan_if_held(schedule, held, until):
    """Hold one operation back, and push the others along in the order in which they started."""
    job_free, machine_free = {}, {}
    for entry in sorted(schedule, key=lambda e: (e.start, e.end, e)):
        length = round(entry.end - entry.start, 3)
        start = max(until if entry == held else entry.start, job_free.get(entry.job, 0))
        if length:
            start = max(start, machine_free.get(entry.machine, 0))
            for machine, down, up in schedule.shop.downtime:
                if (
                    machine == entry.machine
                    and round(start, 3) < up
                    and down < round(start + length, 3)
                ):
                    start = up
            machine_free[entry.machine] = round(start + length, 3)
        job_free[entry.job] = round(start + length, 3)
    return max(job_free.values())


@given(shops(), st.data())
def test_a_move_gives_a_feasible_schedule_or_names_a_circle(shop, data):
    schedule = ft.decode(shop, random_genes(shop))
    orders = machine_orders(schedule)
    job, operation, *_ = data.draw(st.sampled_from(schedule.entries))
    machine = data.draw(st.sampled_from(sorted(shop.jobs[job][operation])))
    new = moved(orders, (job, operation), machine, data.draw(st.integers(0, len(orders[machine]))))
    assert orders == machine_orders(schedule)
    try:
        assert ft.violations(earliest_schedule(shop, new)) == []
    except ft.InputError as error:
        assert f"P({job + 1},{operation + 1})" in str(error)


def test_an_operation_cannot_come_before_its_own_predecessor():
    with pytest.raises(ft.InputError, match=r"in a circle: P\(1,\d\) → P\(1,\d\) → P\(1,\d\)"):
        earliest_schedule(ft.Instance([[{0: 1}, {0: 1}]]), [[(0, 1), (0, 0)]])
