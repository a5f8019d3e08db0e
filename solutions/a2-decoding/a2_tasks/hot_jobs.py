"""A decoder for jobs that may not wait between their operations.

A case is laid out on machines A to D, with a letter for each job and H for the hot one. In nearly
all, another job holds machine B, so H would have to wait if it started at time 0.
"""

from collections.abc import Callable
from typing import Any

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.judges import plain
from fjsp_teach.course.marking.task import Part, Task
from fjsp_teach.shop import Instance

A, B, C, D = range(4)
Route = list[tuple[int, int]]  # each operation's machine and duration


def _case(dice: Dice, routes: dict[str, Route], turns: str = "", *, flexible: bool = False) -> Case:
    """Number the jobs and machines at random. Capital letters are hot jobs.

    Without `turns`, the genes come job by job. Only a `flexible` case offers other machines than
    the layer's. A hot job's genes are in any order, and in a `flexible` case so are the others'.
    """
    jobs = dice.shuffled(list(routes))
    used = dice.shuffled(sorted({machine for route in routes.values() for machine, _ in route}))

    def options(machine: int, duration: int) -> dict[int, int]:
        other = {dice.roll(0, len(used) - 1): dice.roll(1, 3)} if flexible else {}
        return dict(sorted((other | {used.index(machine): duration}).items()))

    letters = [job for job in jobs for _ in routes[job]]
    genes = {job: [gene for gene, owner in enumerate(letters, 1) if owner == job] for job in jobs}
    for job in jobs:
        if flexible or job.isupper():
            genes[job] = dice.shuffled(genes[job])
    turns = turns or "".join(job * len(route) for job, route in routes.items())
    return {
        "shop": Instance([[options(*step) for step in routes[job]] for job in jobs]),
        "genes": [genes[job].pop(0) for job in turns],
        "machines": [used.index(machine) for job in jobs for machine, _ in routes[job]],
        "hot": [number for number, job in enumerate(jobs) if job.isupper()],
    }


def _pair(dice: Dice, shortest: int = 1) -> tuple[dict[str, Route], int, int]:
    """Jobs b and H, and the times at which H can enter and leave B."""
    first, second = dice.roll(shortest, 3), dice.roll(1, 3)
    enters = first + dice.roll(3, 5)
    return {"b": [(B, enters)], "H": [(A, first), (B, second)]}, enters, enters + second


def earliest_start(dice: Dice) -> Case:
    """The job that holds B is often hot too, and nothing keeps it from starting at time 0."""
    before = [(machine, dice.roll(1, 3)) for machine in [A, C][: dice.roll(1, 2)]]
    after = [(A, dice.roll(1, 3))] * dice.roll(0, 1)
    held = sum(duration for _, duration in before) + dice.roll(1, 4)
    routes = {
        dice.pick("GGb"): [(B, held), (D, dice.roll(1, 3))],
        "H": [*before, (B, dice.roll(1, 3)), *after],
    }
    return _case(dice, routes, flexible=True)


def second_clash(dice: Dice) -> Case:
    """Once H has moved out of b's way, its first operation runs into job c, or covers it."""
    covers = dice.roll(0, 1)
    routes, enters, _ = _pair(dice, shortest=3 if covers else 1)
    routes["c"] = [(C, enters - 1 - covers), (A, 1 if covers else dice.roll(2, 4))]
    routes["H"] += [(D, 1)] * dice.roll(0, 1)
    return _case(dice, routes, "bcc" + "H" * len(routes["H"]))


def _before_c(dice: Dice, spare: int) -> Case:
    """Job c is booked on one of H's machines, `spare` units after H could have left it.

    After a tight gap comes a wide one, which tells an answer that is too strict about the first
    from one that uses no gaps at all. Job d is ordinary and fits before H, exactly in a tight case.
    In a roomy one, job e would fit before c if H had not been booked there since.
    """
    routes, enters, leaves = _pair(dice)
    machine, left = dice.pick([(A, enters), (B, leaves)])
    routes["c"] = [(C, left + spare), (machine, dice.roll(2, 3))]
    if spare <= 0:
        routes["c"] += [(C, 6), (machine, 1)]
        routes["d"] = [(A, enters - routes["H"][0][1])]
        return _case(dice, routes, "bccccHHd")
    routes["d"] = [(A, 1)]
    routes["e"] = [(machine, enters if machine == A else spare + 1)]
    return _case(dice, routes, "bccHHde")


def first_gene(dice: Dice) -> Case:
    """A rival, hot or not, has its turn between H's genes, and wants the same time on B."""
    routes, enters, _ = _pair(dice)
    routes["H"].append((D, dice.roll(1, 2)))
    rival = dice.pick("cR")
    routes[rival] = [(C, enters), (B, dice.roll(1, 3))]
    holder = "G" if rival.isupper() else "b"
    routes[holder] = routes.pop("b")
    turns = holder + dice.pick(["HxxHH", "HHxxH", "HxHxH"]).replace("x", rival)
    return _case(dice, routes, turns)


def ordinary_job(dice: Dice) -> Case:
    """Job c starts at once, and then has to wait for B. Job d waits for all three bookings there.

    In some cases c just follows a hot job that starts at time 0. Right results there tell a slip
    with hot jobs from the same slip with all jobs, and a wrong ready time from none at all.
    """
    if dice.roll(0, 2) == 2:
        hot = [(A, dice.roll(2, 5)), (B, dice.roll(3, 5))]
        return _case(dice, {"H": hot, "c": [(A, dice.roll(1, 2)), (B, dice.roll(1, 2))]})
    routes, _, _ = _pair(dice)
    routes["c"] = [(C, dice.roll(1, 3)), (B, dice.roll(1, 3)), (D, 1)]
    routes["d"] = [(B, 1)]
    return _case(dice, routes, dice.pick(["bHHccc", "bcHHcc", "cbHHcc", "bccHHc"]) + "d")


def _in_shop_order(function: Callable[..., Any], *case: Any) -> Any:
    return sorted(plain(function(*case)))


TASK = Task(
    "Hot jobs cannot wait",
    30,
    Form(
        "a list of entries (job, operation, machine, start, end), such as [(0, 0, 1, 0, 3)]",
        [(int, int, int, int, int)],
    ),
    [
        Part(
            "The earliest start, on the layer's machines",
            earliest_start,
            slips={
                "fastest": "takes each operation's fastest machine, not the one in `machines`.",
                "from_one": "never starts a hot job at time 0.",
                "hot_from_one": "reads `hot` as if the jobs counted from 1. It holds indices.",
            },
            count=10,
        ),
        Part(
            "A second clash",
            second_clash,
            slips={
                "one_pass": "moves a hot job for one operation, and does not check the earlier"
                " operations again."
            },
            count=10,
        ),
        Part(
            "Gaps",
            lambda dice: _before_c(dice, dice.roll(2, 4)),
            slips={"no_gaps": "puts work only after a machine's last booking, never in a gap."},
            count=10,
        ),
        Part(
            "Exact fits",
            lambda dice: _before_c(dice, dice.pick([0, 0, 0, -1])),
            slips={
                "touch_after": "does not let an operation start just as a booking ends.",
                "touch_before": "does not let an operation end just as a booking starts.",
                "hot_touch_after": "keeps a hot job's operation from starting as a booking ends.",
                "hot_touch_before": "keeps a hot job's operation from ending as a booking starts.",
            },
            count=10,
        ),
        Part(
            "The first gene books the whole job",
            first_gene,
            slips={
                "last_gene": "places a hot job at its last gene, not at its first.",
                "lowest_gene": "places a hot job at its lowest-numbered gene, not at the first of"
                " its genes that it meets.",
                "again": "places a hot job again at each of its later genes, so that its"
                " operations are listed more than once.",
                "again_after": "repeats a hot job after its end. Each operation must be listed"
                " only once.",
                "again_singly": "books one more operation at each later gene of a hot job, so that"
                " this operation is listed twice.",
                "unbooked": "lets later work overlap a hot job, as if it were in no timetable.",
                "last_booked": "books only the last operation of a hot job in the timetables.",
            },
            count=10,
        ),
        Part(
            "Ordinary jobs may wait",
            ordinary_job,
            slips={
                "all_hot": "treats every job as hot.",
                "not_ready": "does not make an ordinary operation wait for the one before it.",
                "ready_at_start": "lets an ordinary operation start once the one before it has"
                " started. It must wait for the end.",
            },
            count=10,
        ),
    ],
    mistakes={"none_hot": "lets a hot job wait between its operations, like any other job."},
    observe=_in_shop_order,
)
