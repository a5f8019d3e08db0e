"""A decoder for jobs that may not wait between their operations.

A case is laid out on machines A to D, with a letter for each job and H for the hot one. In each,
an ordinary job b holds machine B, so H would have to wait if it started at time 0.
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
    the layer's, and has a job's genes out of order.
    """
    jobs = dice.shuffled(list(routes))
    used = dice.shuffled(sorted({machine for route in routes.values() for machine, _ in route}))

    def options(machine: int, duration: int) -> dict[int, int]:
        other = {dice.roll(0, len(used) - 1): dice.roll(1, 3)} if flexible else {}
        return dict(sorted((other | {used.index(machine): duration}).items()))

    letters = [job for job in jobs for _ in routes[job]]
    genes = {job: [gene for gene, owner in enumerate(letters, 1) if owner == job] for job in jobs}
    if flexible:
        genes = {job: dice.shuffled(own) for job, own in genes.items()}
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


def one_hot_job(dice: Dice) -> Case:
    before = [(machine, dice.roll(1, 3)) for machine in [A, C][: dice.roll(1, 2)]]
    after = [(A, dice.roll(1, 3))] * dice.roll(0, 1)
    held = sum(duration for _, duration in before) + dice.roll(1, 4)
    routes = {"b": [(B, held), (D, dice.roll(1, 3))], "H": [*before, (B, dice.roll(1, 3)), *after]}
    return _case(dice, routes, flexible=True)


def second_clash(dice: Dice) -> Case:
    """Once H has moved out of b's way, its first operation runs into job c, or covers it."""
    covers = dice.roll(0, 1)
    routes, enters, _ = _pair(dice, shortest=3 if covers else 1)
    routes["c"] = [(C, enters - 1 - covers), (A, 1 if covers else dice.roll(2, 4))]
    return _case(dice, routes, "bccHH")


def _before_c(dice: Dice, spare: int) -> Case:
    """Job c is booked on one of H's machines, `spare` units after H could have left it.

    After a tight gap comes a wide one, which tells an answer that is too strict about the first
    from one that uses no gaps at all. A roomy case ends with an ordinary job that fits before H.
    """
    routes, enters, leaves = _pair(dice)
    machine, left = dice.pick([(A, enters), (B, leaves)])
    routes["c"] = [(C, left + spare), (machine, dice.roll(2, 3))]
    if spare <= 0:
        routes["c"] += [(C, 6), (machine, 1)]
        return _case(dice, routes, "bccccHH")
    routes["d"] = [(A, 1)]
    return _case(dice, routes, "bccHHd")


def first_gene(dice: Dice) -> Case:
    """A rival, hot or not, has its turn between H's genes, and wants the same time on B."""
    routes, enters, _ = _pair(dice)
    routes["H"].append((D, dice.roll(1, 2)))
    rival = dice.pick("cR")
    routes[rival] = [(C, enters), (B, dice.roll(1, 3))]
    return _case(dice, routes, dice.pick(["bHxxHH", "bHHxxH", "bHxHxH"]).replace("x", rival))


def ordinary_job(dice: Dice) -> Case:
    """Job c starts at once, and then has to wait for B."""
    routes, _, _ = _pair(dice)
    routes["c"] = [(C, dice.roll(1, 3)), (B, dice.roll(1, 3)), (D, 1)]
    return _case(dice, routes, dice.pick(["bHHccc", "bcHHcc", "cbHHcc", "bccHHc"]))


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
            "One hot job, on the layer's machines",
            one_hot_job,
            slips={"fastest": "takes each operation's fastest machine, not the one in `machines`."},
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
            },
            count=10,
        ),
        Part(
            "The first gene books the whole job",
            first_gene,
            slips={
                "last_gene": "places a hot job at its last gene, not at its first.",
                "again": "places a hot job again at each of its later genes.",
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
            },
            count=10,
        ),
    ],
    mistakes={"none_hot": "lets a hot job wait between its operations, like any other job."},
    observe=_in_shop_order,
)
