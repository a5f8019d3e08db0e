"""Whatever happens, the past stays as it was and the repaired plan is feasible."""

from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import shops

import fjsp_teach as ft
from fjsp_teach.shop import Breakdown, Cancellation, RushOrder, disrupt, plan_change, right_shift
from fjsp_teach.solvers import reschedule

SHOP = ft.Instance([[{0: 4, 1: 5}, {1: 2}], [{1: 3}, {0: 2, 1: 2}], [{0: 1}]])
PLAN = ft.Schedule(
    SHOP, [(0, 0, 0, 0, 4), (0, 1, 1, 4, 6), (1, 0, 1, 0, 3), (1, 1, 0, 4, 6), (2, 0, 0, 6, 7)]
)


def any_plan(shop, seed=0):
    return ft.solve(shop, "random", evaluations=1, seed=seed).schedule


def solve_again(situation):
    return reschedule(situation, "random", evaluations=3)


@st.composite
def events(draw, plan, since=0):
    """Times favour the edges of operations, where off-by-one mistakes live."""
    shop = plan.shop
    edges = {0, *(entry.start for entry in plan), *(entry.end for entry in plan)}
    time = draw(st.sampled_from(sorted(edges))) + draw(st.sampled_from([0, 0, 0.05, 1]))
    time = max(since, round(time, 3))
    machine = st.integers(0, shop.n_machines - 1)
    kind = draw(st.sampled_from([Breakdown, Breakdown, RushOrder, Cancellation]))
    if kind is RushOrder:
        operation = st.dictionaries(machine, st.sampled_from([0, 0.3, 2]), min_size=1)
        return RushOrder(time=time, route=draw(st.lists(operation, min_size=1, max_size=3)))
    if kind is Cancellation and shop.n_jobs > 1:
        return Cancellation(time=time, job=draw(st.integers(0, shop.n_jobs - 1)))
    return Breakdown(time=time, machine=draw(machine), duration=draw(st.sampled_from([0.2, 1, 7])))


def named(plan):
    return {(plan.shop.job_names[e.job], e.operation): e[2:] for e in plan}


@settings(max_examples=200)
@given(shops(), st.data())
def test_a_run_of_disruptions_never_rewrites_the_past(shop, data):
    plan, now = any_plan(shop), 0
    for _ in range(3):
        event = data.draw(events(plan, now))
        repaired = data.draw(st.sampled_from([right_shift, solve_again]))(disrupt(plan, event))
        assert ft.violations(repaired) == []

        now, old, new = event.time, named(plan), named(repaired)
        broken = event.machine if isinstance(event, Breakdown) else None
        stays = {
            key: (machine, start, end)
            for key, (machine, start, end) in old.items()
            if end <= now or (start < now and machine != broken)
        }
        assert stays.items() <= new.items()
        assert all(start >= now for key, (_, start, _) in new.items() if key not in stays)

        expected = set(old)
        if isinstance(event, RushOrder):
            expected |= {(repaired.shop.job_names[-1], o) for o in range(len(event.route))}
            assert len(expected) == len(old) + len(event.route)
        elif isinstance(event, Cancellation):
            expected = {k for k in old if k in stays or k[0] != plan.shop.job_names[event.job]}
        else:
            mended = round(now + event.duration, 3)
            assert all(max(s, now) >= min(e, mended) for m, s, e in new.values() if m == broken)
        assert set(new) == expected
        plan = repaired


@settings(max_examples=120)
@given(shops(), st.data())
def test_right_shift_keeps_machines_and_orders_and_waits_no_longer_than_it_must(shop, data):
    plan = any_plan(shop)
    situation = disrupt(plan, data.draw(events(plan)))
    repaired = right_shift(situation)
    old, new = named(plan), named(repaired)
    both = sorted(old.keys() & new.keys(), key=old.get)
    assert all(new[key][0] == old[key][0] and new[key][1] >= old[key][1] for key in both)
    queued = [key for key in both if old[key][2] > old[key][1]]
    assert all(new[a] < new[b] for a, b in combinations(queued, 2))

    # A delayed operation fits at no earlier moment at which anything ends, short of overtaking.
    moments = {e.end for e in repaired} | {stop.end for stop in repaired.shop.downtime}
    for entry in repaired:
        key = repaired.shop.job_names[entry.job], entry.operation
        if key not in old:
            continue
        ahead = queued[: queued.index(key)] if key in queued else []
        least = max([old[key][1], *(new[k][2] for k in ahead if new[k][0] == entry.machine)])
        for start in {t for t in moments | {least} if least <= t < entry.start}:
            earlier = entry._replace(start=start, end=round(start + entry.end - entry.start, 3))
            trial = [earlier if other == entry else other for other in repaired]
            assert ft.violations(ft.Schedule(repaired.shop, trial))


@given(shops(), st.data())
def test_cut_reverses_join(shop, data):
    plan = any_plan(shop)
    situation = disrupt(plan, data.draw(events(plan)))
    if situation.remaining is None:
        assert right_shift(situation) == solve_again(situation) == situation.fixed
    else:
        rest = any_plan(situation.remaining, seed=1)
        assert situation.cut(situation.join(rest)) == rest


def test_a_breakdown_worked_by_hand():
    situation = disrupt(PLAN, Breakdown(time=2, machine="M1", duration=4.5))
    assert situation.interrupted == (0, 0, 0, 0, 4)
    assert list(situation.fixed) == [(1, 0, 1, 0, 3)]
    assert "1 operations fixed, 4 to schedule, J1 operation 1 interrupted" in repr(situation)
    assert situation.remaining == ft.Instance(
        [[{0: 4, 1: 5}, {1: 2}], [{0: 2, 1: 2}], [{0: 1}]],
        release=[2, 3, 2],
        downtime=[(0, 2, 6.5), (1, 2, 3)],
    )
    shifted = right_shift(situation)
    assert (0, 0, 0, 6.5, 10.5) in shifted  # all 4 hours again, not the 2 that were left
    assert (shifted.makespan, plan_change(PLAN, shifted)) == (13.5, (4, 0, 26))
    assert reschedule(situation, evaluations=500).makespan == 10


def test_a_rush_order_goes_first_but_stops_nothing_that_is_running():
    shifted = right_shift(disrupt(PLAN, RushOrder(time=1, route=[{0: 1, 1: 3}, {1: 1}])))
    assert shifted.shop.job_names[-1] == "Rush 1"
    assert {(3, 0, 0, 4, 5), (3, 1, 1, 5, 6), (0, 0, 0, 0, 4), (0, 1, 1, 6, 8)} <= set(shifted)


def test_a_cancelled_job_keeps_what_has_begun_and_otherwise_leaves_the_shop():
    assert disrupt(PLAN, Cancellation(time=1, job="J1")).shop.jobs[0] == ({0: 4, 1: 5},)
    shifted = right_shift(disrupt(PLAN, Cancellation(time=0, job="J1")))
    assert shifted.shop.job_names == ("J2", "J3")
    assert plan_change(PLAN, shifted) == (0, 0, 0)


def test_a_solver_can_start_from_a_whole_repaired_plan():
    def keep(shop, search, start):
        return start

    situation = disrupt(PLAN, Breakdown(time=5, machine=0, duration=1))
    shifted = right_shift(situation)
    assert reschedule(situation, keep, start=shifted) == shifted
    assert reschedule(situation, keep, start=situation.cut(shifted)) == shifted


@pytest.mark.parametrize(
    ("event", "message"),
    [
        (Breakdown(time=-1, machine=0, duration=1), "time must be a number from 0"),
        (Breakdown(time=1, machine=0, duration=0), "duration must be a number from 0.001"),
        (Breakdown(time=1, machine=2, duration=1), "machine index must be .* 0 to 1"),
        (Breakdown(time=1, machine="m1", duration=1), "Unknown machine 'm1'"),
        (RushOrder(time=1, route=[]), "Rush 1 has no operations"),
        (RushOrder(time=1, route={0: 1}), "route must be a list"),
        (RushOrder(time=1, route=[{2: 1}]), "machine index in a rush order"),
        (RushOrder(time=1, route=[{0: 1}], name="J1"), "must be distinct"),
        (Cancellation(time=1, job="J9"), "Unknown job 'J9'"),
        ("breakdown", "Expected a Breakdown"),
    ],
)
def test_a_bad_event_is_explained(event, message):
    with pytest.raises(ft.InputError, match=message):
        disrupt(PLAN, event)


def test_a_wrong_schedule_is_explained():
    event = Breakdown(time=2, machine=0, duration=1)
    situation, over = disrupt(PLAN, event), disrupt(PLAN, Cancellation(time=7, job=0))
    alone = any_plan(ft.Instance([[{0: 1}]]))
    for call, message in [
        (lambda: disrupt(ft.Schedule(SHOP, PLAN.entries[1:]), event), "is not scheduled"),
        (lambda: disrupt(alone, Cancellation(time=0, job=0)), "leaves nothing to plan"),
        (lambda: situation.join(PLAN), r"schedule of situation\.remaining"),
        (lambda: situation.join(situation.cut(situation.pending)), "before the job is released"),
        (lambda: situation.cut(PLAN), r"schedule of situation\.shop"),
        (lambda: over.join(PLAN), "No work remains"),
        (lambda: over.cut(PLAN), "No work remains"),
        (lambda: right_shift(PLAN), "result of disrupt"),
        (lambda: reschedule(PLAN), "result of disrupt"),
    ]:
        with pytest.raises(ft.InputError, match=message):
            call()
