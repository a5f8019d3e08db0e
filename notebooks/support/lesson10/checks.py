"""Checks for lesson 10."""

from collections.abc import Mapping
from typing import Any

from fjsp_teach.feedback.calling import call
from fjsp_teach.feedback.wrong import Crashed, Wrong
from fjsp_teach.files import load
from fjsp_teach.plots.svg import gantt_svg
from fjsp_teach.plots.tables import shop_table
from fjsp_teach.shop import Instance, Schedule

from .figures import appendix

#: Each job's release time and route, in hours.
PRINT_SHOP: dict[str, tuple[float, list[dict[str, float]]]] = {
    "Poster": (0, [{"Laser": 0.75, "Offset": 0.5}, {"Cutter": 0.25}]),
    "Booklet": (0, [{"Laser": 2, "Offset": 1.5}, {"Cutter": 0.5}, {"Binder": 1}]),
    "Flyer": (1, [{"Laser": 0.5}, {"Cutter": 0.25}]),
}


def diagnose(function: Any) -> str:
    small = [
        ([1, 2], [1, 2], "The times stand under exactly the listed machines."),
        ([2, 1], [1, 2], "The order of the list does not matter. Compare the two lists sorted."),
        ([1, 3], [1, 2], "There is one time for each listed machine, but one stands elsewhere."),
        ([1, 4], [2, 3], "These are different machines. Compare them one by one."),
        ([1, 2], [1], "There are more listed machines than times. Compare the lengths first."),
        ([1], [1, 2], "There are more times than listed machines. That is uneven too."),
        ([1, 1, 2], [1, 2], "A machine is listed twice, and a set hides that. Count the lists."),
    ]
    real = [(row.listed, row.columns, f"This is row {row.number}.") for row in appendix()]
    verdicts = []
    for listed, columns, why in small + real:
        right = "fine" if sorted(listed) == columns else "shifted"
        verdicts.append(right := right if len(listed) == len(columns) else "uneven")
        got = call(function, listed, columns)
        if not isinstance(got, str) or got != right:
            known = isinstance(got, str) and got in ("fine", "shifted", "uneven")
            what = why if known else "Return one of the words 'fine', 'shifted' and 'uneven'."
            raise Wrong(what, f"diagnose({listed}, {columns}) gave {got!r}, not {right!r}")
    fine, shifted, uneven = map(verdicts[len(small) :].count, ("fine", "shifted", "uneven"))
    return f"Of the appendix's rows, {fine} are fine, {shifted} shifted and {uneven} uneven."


def with_copy(function: Any) -> str:
    pair = Instance([[{0: 2, 1: 3}, {0: 4}]])
    for shop, machine in [(pair, 1), (pair, 0), (load("tiny"), 1), (load("factory"), 5)]:
        jobs = [list(job) for job in shop.jobs] if shop.n_operations < 10 else "the factory"
        case, new = f"with_copy(shop, {machine}), where shop is {jobs}", shop.n_machines
        try:
            got = call(function, shop, machine, case=case)
        except Crashed as crash:
            if "'Operation' object does not support item assignment" in crash.text:
                what = "A shop cannot be changed. dict(operation) makes a copy that you can add to."
            elif "machine_names has" in crash.text:
                what = "The new machine has no name. ft.Instance(jobs) names them all afresh."
            else:
                raise
            raise Wrong(what, crash.detail) from None
        if not isinstance(got, Instance):
            raise Wrong("Return a shop. ft.Instance(jobs) makes one from a list of jobs.", case)
        if list(map(len, got.jobs)) != list(map(len, shop.jobs)):
            raise Wrong("The new shop must have the same jobs and operations as the old.", case)
        for job, route in enumerate(shop.jobs):
            for operation, old in enumerate(route):
                right = dict(old) | ({new: old[machine]} if machine in old else {})
                if (options := dict(got.jobs[job][operation])) != right:
                    shown = f"{case}\n{shop.label(job, operation)} has {options}, not {right}"
                    raise Wrong(_wrong_copy(options, dict(old), machine, new), shown)
    return "Now use it: solve with_copy(factory, m) for a few machines m. Which would you buy?"


def _wrong_copy(options: dict[int, Any], old: dict[int, Any], machine: int, new: int) -> str:
    if not old.items() <= options.items():
        return "The old machines must keep their times. Add the copy beside them."
    if machine not in old:
        return "The copy can run only the operations that the original can run."
    if options == old:
        return "The copy is missing from an operation that the original can run."
    if new not in options:
        return "Indices start at 0, so the first free index is shop.n_machines."
    return "The copy takes exactly as long as the original."


def work_list(function: Any) -> str:
    shop = Instance(
        [[{0: 2}, {1: 3}], [{1: 1}, {0: 2}], [{1: 2}]],
        job_names=["Shaft", "Gear", "Pin"],
        machine_names=["Lathe", "Mill", "Drill"],
    )
    entries = [(0, 0, 0, 0, 2), (0, 1, 1, 3, 6), (1, 0, 1, 0, 1), (1, 1, 0, 2, 4), (2, 0, 1, 1, 3)]
    plan = Schedule(shop, entries)
    for machine, name in enumerate(shop.machine_names):
        case = f"work_list(plan, {name!r})"
        own = sorted((e for e in plan if e.machine == machine), key=lambda e: e.start)
        right = [(e.start, shop.job_names[e.job], e.operation + 1) for e in own]
        got = [tuple(line) for line in call(function, plan, name, case=case)]
        if got != right:
            shown = f"{case} gave {got}\nbut should give {right}"
            raise Wrong(_wrong_list(got, right), shown, gantt_svg(plan, width=560))
    return "That is a list that someone could pin up beside the machine."


def _wrong_list(got: list[tuple[Any, ...]], right: list[tuple[Any, ...]]) -> str:
    if not got:
        return "The list is empty. entry.machine is an index, and you were given a name."
    if len(got) != len(right):
        return "List every operation on this machine, and no others."
    if set(got) == set(right):
        return "A plan's entries are not in order of time. Sort them by start."
    if all(len(line) == 3 for line in got):
        if not any(isinstance(part, str) for line in got for part in line):
            return "People know a job by its name. Look it up in plan.shop.job_names."
        if set(got) == {(start, job, number - 1) for start, job, number in right}:
            return "People count operations from 1, and entry.operation counts from 0."
    return "Each line is (start, job name, operation number), in that order."


def print_shop(shop: Any) -> str:
    if not isinstance(shop, Instance):
        raise Wrong("my_shop should be a shop, such as read(table.encode(), 'print.csv') gives.")

    def mistake(what: str) -> Wrong:
        return Wrong(what, "Your shop was read like this:", shop_table(shop))

    jobs = [name.strip().capitalize() for name in shop.job_names]
    machines = [name.strip().capitalize() for name in shop.machine_names]
    if sorted(jobs) != sorted(PRINT_SHOP):
        raise mistake(f"The jobs are Poster, Booklet and Flyer, but yours are {', '.join(jobs)}.")
    for name, (release, route) in PRINT_SHOP.items():
        job = jobs.index(name)
        if len(shop.jobs[job]) != len(route):
            raise mistake(
                f"{name} has {len(route)} operations, not {len(shop.jobs[job])}."
                " A choice between two printers is one operation with two machines."
            )
        for operation, right in enumerate(route):
            got = {machines[m]: time for m, time in shop.jobs[job][operation].items()}
            if fault := _wrong_options(shop.label(job, operation), got, right):
                raise mistake(fault)
        if shop.release[job] != release:
            advice = "Give it a release time, in hours." if release else "It can start at once."
            raise mistake(f"{name} can start at {release}, not at {shop.release[job]}. {advice}")
    return "Your shop says all that the owner said. Try Planner(my_shop) in a new cell."


def _wrong_options(label: str, got: dict[str, Any], right: Mapping[str, float]) -> str:
    """What is wrong with an operation's machines and times, or "" if nothing is."""
    if got.keys() != right.keys():
        return f"{label} runs on {' or '.join(right)}, not {' or '.join(got)}."
    for machine, hours in right.items():
        if got[machine] != hours:
            return f"{label} on {machine}: {_wrong_time(got[machine], hours)}"
    return ""


def _wrong_time(got: float, hours: float) -> str:
    if got == hours * 60:
        return f"{got} is in minutes. Give every time in hours."
    if got == round(int(hours) + hours % 1 * 0.6, 2):
        return f"an hour has 60 minutes, so {hours * 60:g} minutes is {hours} h, not {got}."
    return f"{got} h is not the time in the story."


CHECKS = {
    "10-diagnose": diagnose,
    "10-with-copy": with_copy,
    "10-work-list": work_list,
    "10-print-shop": print_shop,
}
