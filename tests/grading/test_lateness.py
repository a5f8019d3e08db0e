"""Reading times and rules, and what lateness costs."""

from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fjsp_teach import InputError
from fjsp_teach.grading.marks.deadlines import merged_extensions
from fjsp_teach.grading.marks.lateness import judge, read_extension, read_rule
from fjsp_teach.grading.marks.register import Register
from fjsp_teach.grading.marks.terms import Terms
from fjsp_teach.grading.times import read_time

DUE = datetime(2026, 3, 2, 21, 5)


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-02 21:05",
        "2026-03-02T21:05:59",
        "2026/3/2 9:05pm",
        "Monday, 2 March 2026, 9:05 PM",
        "Mar 2, 2026 905\u202fPM",
        "Mar 2, 2026 9_05 PM",
        "maandag, 2 maart 2026, 21:05",
        "March 2nd, 2026 at 9:05 p.m.",
        "Montag, 2. März 2026, 21:05",
        "lundi 2 mars 2026, 21:05",
        "lunes, 2 de marzo de 2026, 21:05",
        "2026年03月2日 星期一 21:05",
    ],
)
def test_a_time(text):
    assert read_time(text, "It") == DUE


@given(
    st.datetimes(datetime(2000, 1, 1), datetime(2099, 1, 1)),
    st.sampled_from(
        ["%A, %d %B %Y, %I:%M %p", "%b %d, %Y %I%M %p", "%d/%m/%Y %H:%M", "%m/%d/%Y %H:%M"]
    ),
)
def test_a_time_is_read_rightly_or_refused(time, form):
    if "/" in form and time.month != time.day <= 12:
        with pytest.raises(InputError, match="the month may be"):
            read_time(time.strftime(form), "It")
    else:
        assert read_time(time.strftime(form), "It") == time.replace(second=0, microsecond=0)


@pytest.mark.parametrize(
    "text",
    ["01/02/2026", "13/02/26 10:00", "2 March", "Friday", "", "2026-02-30", "2026-03-02 24:00"]
    + ["2026-03-02 13:00 PM", "2026-03-02 10:00 EST", "2026-03-02 noon", "2026-03-02 5"]
    + ["tomorrow", "in 2 days", "March", "March 2026", "March 2026 10:00", "1772485500"]
    + ["2026-13-02", "2026-03-02 midnight", "2026-03-02 EST", "2 March 26 10:00 +0100"],
)
def test_an_unclear_time_is_refused(text):
    with pytest.raises(InputError, match="--due .* is not a clear time"):
        read_time(text, "--due", whole_day=True)


@pytest.mark.parametrize("day", ["Tue", "Tues", "Weds", "Thur", "Thurs", "Thursday,"])
def test_a_weekday_may_be_shortened_in_any_usual_way(day):
    assert read_time(f"{day} 5 March 2026 17:00", "It") == datetime(2026, 3, 5, 17)


def test_a_bare_date_is_its_last_minute_but_only_as_a_due_time():
    assert read_time("2 March 2026", "It", whole_day=True) == datetime(2026, 3, 2, 23, 59)
    with pytest.raises(InputError, match="no time of day"):
        read_time("2 March 2026", "It")


@pytest.mark.parametrize(
    ("rule", "minutes", "cost"),
    [
        ("10%/day", 0.9, 0),
        ("10%/day", 1, 8),
        ("10% per day", 24 * 60, 8),
        ("10%/day", 24 * 60 + 1, 16),
        ("10%/day, max 15%", 10_000, 12),
        ("2,5 points/hour", 61, 5),
        ("20%", 10_000, 16),
        ("5", 10_000, 5),
        ("50%/day", 10_000, 80),
    ],
)
def test_what_it_costs_out_of_80(rule, minutes, cost):
    time = DUE + timedelta(minutes=minutes)
    assert judge(time, None, DUE, [], read_rule(rule), 80).cost == cost


@pytest.mark.parametrize("rule", ["ten", "0.1/day", "-5", "110%", "10%/month", "nan", "10% 20%"])
def test_an_unclear_rule_is_refused(rule):
    with pytest.raises(InputError, match="not a clear rule"):
        read_rule(rule)


@pytest.mark.parametrize(
    ("extension", "cost"), [("+1d", 20), ("60 hours", 0), ("2026-03-04", 10), ("waived", 0)]
)
def test_an_extension(extension, cost):
    extensions, time = [read_extension(extension, "ada")], DUE + timedelta(hours=60)
    assert judge(time, None, DUE, extensions, read_rule("10/day"), 100).cost == cost


def test_the_extension_of_a_student_who_has_left_is_named_and_can_be_dropped():
    terms = Terms(roster=[["id"], ["ada"], ["bo"]], extensions=["ada=+1d", "cy=+2d"])
    register = Register(terms, [])
    with pytest.raises(InputError, match="remembers .* Drop it with --extension 'cy=none'"):
        merged_extensions(register, [])
    with pytest.raises(InputError, match="^--extension: no student is called 'di'"):
        merged_extensions(register, ["cy=none", "di=none"])
    assert merged_extensions(register, ["cy=none", "bo=+3d"]) == ["ada=+1d", "bo=+3d"]
    assert merged_extensions(register, ["none", "bo=+3d"]) == ["bo=+3d"]


def test_without_a_time_only_what_is_sure_is_charged():
    rule = read_rule("10/day")
    unknown, flagged = (judge(None, flag, DUE, [], rule, 100) for flag in (None, True))
    assert (unknown.cost, unknown.unknown) == (0, True)
    assert (flagged.cost, flagged.doubtful) == (10, True)
    assert not judge(None, True, DUE, [], read_rule("10"), 100).doubtful
    assert judge(None, True, DUE, [timedelta(days=1)], rule, 100).cost == 0


def test_times_on_two_clocks_are_not_compared():
    collected = read_time("2026-03-02 20:30:00.123456 UTC", "It")
    for time, due in (collected, DUE), (DUE, DUE.replace(tzinfo=UTC)):
        with pytest.raises(InputError, match="zone"):
            judge(time, None, due, [], None, 100)
    due = read_time("2026-03-02 21:05+01:00", "It")
    assert judge(collected, None, due, [], None, 100).note == "late by 25 min"
