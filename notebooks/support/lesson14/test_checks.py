"""Lesson 14's checks name the typical mistakes, and accept right answers however written."""

from itertools import combinations, count, pairwise

import numpy as np
import pytest

from fjsp_teach.course.exercises import check


def checker(is_early, pairs=pairwise, key=lambda e: e.start, turned=False, earlier=False):
    """`is_early(start, free, ready, s)` decides."""

    def too_soon(plan, setup):
        end = {e[:2]: e.end for e in plan}
        for m in {e.machine for e in plan}:
            for a, b in pairs(sorted((e for e in plan if e.machine == m), key=key)):
                s = setup[b.job][a.job] if turned else setup[a.job][b.job]
                if is_early(b.start, a.end, end.get((b.job, b.operation - 1), 0), s):
                    yield a if earlier else b

    return lambda plan, setup: list(too_soon(plan, setup))


def clamped(start, free, ready, s):
    return start - s < free or start - s < ready


def no_first_operation(plan, setup):
    end = {e[:2]: e.end for e in plan}
    return [e for e in plan if e.start < end[e.job, e.operation - 1]]


def finder(fits, move=lambda start, ready, end, s: max(ready, end + s)):
    """`fits(end, next start, set-up to the next, set-up from it)` decides."""

    def find_start(row, j, ready, p, setup):
        start = ready
        for entry in row:
            if fits(start + p, entry.start, setup[j][entry.job], setup[entry.job][j]):
                break
            start = move(start, ready, entry.end, setup[entry.job][j])
        return start

    return find_start


def roomy(end, following, to, back):
    return end + to <= following


def by_sliding(row, j, ready, p, setup):
    for start in count(ready):
        bars = sorted([(start, start + p, j)] + [(e.start, e.end, e.job) for e in row])
        if all(a[1] + setup[a[2]][b[2]] <= b[0] for a, b in pairwise(bars)):
            return np.float64(start)


def table_turned(row, j, ready, p, setup):
    return finder(roomy)(row, j, ready, p, np.transpose(setup))


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("14-by-hand", np.array([6.0, 11, 11, 0])),
        ("14-clamping", checker(clamped)),
        ("14-clamping", lambda *case: {tuple(e) for e in checker(clamped)(*case)}),
        ("14-gap", finder(roomy)),
        ("14-gap", by_sliding),
        ("14-own-rule", lambda slot, d: slot.end + d / 5),
        ("14-own-rule", lambda slot, d: (slot.start + slot.end + d, slot.machine)),
    ],
)
def test_right(exercise, answer):
    assert check(exercise, answer).status == "right"


@pytest.mark.parametrize(
    ("exercise", "answer", "said"),
    [
        ("14-by-hand", [6, 11, 11, -2], "is a lateness"),
        ("14-by-hand", [0, 6, 11, 11], "not in the order in which they run"),
        ("14-by-hand", [13, 21, 19, 2], "completion times"),
        ("14-by-hand", [0, 2, 3, 0], "left out the set-ups"),
        ("14-by-hand", [0, 9, 9, 0], "wrong way round"),
        ("14-by-hand", [6, 10, 10, 0], "first wrong number is J3's"),
        ("14-by-hand", [6, 11, 11, 1], "first wrong number is J4's"),
        ("14-by-hand", 28, "list of 4 numbers"),
        ("14-clamping", checker(lambda t, free, ready, s: t < free + s), "wait for the job"),
        ("14-clamping", checker(lambda t, free, ready, s: t < ready + s), "wait for the machine"),
        ("14-clamping", checker(lambda t, f, ready, s: t <= max(f, ready) + s), "fits exactly"),
        ("14-clamping", checker(clamped, turned=True), "wrong way round"),
        ("14-clamping", checker(clamped, key=lambda e: 0), "sort each machine's"),
        ("14-clamping", checker(clamped, pairs=lambda r: combinations(r, 2)), "directly before"),
        ("14-clamping", checker(clamped, earlier=True), "List the later entry"),
        ("14-clamping", no_first_operation, "first operation has none before it"),
        ("14-clamping", lambda plan, setup: True, "list of the plan's own entries"),
        ("14-clamping", lambda plan, setup: ["J1 is early"], "list of the plan's own entries"),
        ("14-gap", finder(lambda end, following, to, back: end <= following), "comes next"),
        ("14-gap", finder(lambda end, following, to, back: end + to < following), "fits exactly"),
        ("14-gap", finder(lambda end, after, to, back: end + back <= after), "which way round"),
        ("14-gap", table_turned, "which way round"),
        ("14-gap", finder(lambda *_: False), "never use a gap"),
        ("14-gap", finder(lambda end, after, to, back: end + to + back <= after), "gap that"),
        ("14-gap", finder(roomy, lambda t, ready, end, s: max(ready, end)), "its own set-up"),
        ("14-gap", finder(roomy, lambda t, ready, end, s: end + s), "before its job is ready"),
        ("14-gap", finder(roomy, lambda t, r, end, s: max(r, end) + s), "not wait for the job"),
        ("14-gap", finder(roomy, lambda t, r, end, s: max(t, end + s)), "directly before"),
        ("14-gap", lambda row, j, ready, p, setup: (ready, ready + p), "one number"),
        ("14-own-rule", lambda slot, d: slot.end, "not seem to use the due date"),
        ("14-own-rule", lambda slot, d: (d, slot.end), "only breaks ties"),
        ("14-own-rule", lambda slot, d: d - slot.end, "smallest score wins"),
        ("14-own-rule", lambda slot, d: slot.end + d, "more weight"),
        ("14-own-rule", lambda slot, d: None, "returned nothing"),
        ("14-own-rule", lambda slot, d: slot.due, "AttributeError"),
        ("14-own-rule", lambda slot, d: "soon", "Return a number"),
    ],
)
def test_wrong(exercise, answer, said):
    feedback = check(exercise, answer)
    assert feedback.status == "wrong" and said in feedback.text
    assert "way round" not in feedback.text or "way round" in said
