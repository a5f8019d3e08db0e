"""A repair that puts each assembly after its components.

A case is laid out as the jobs' turns, in the order in which ranking alone would give them. Only
the last part has turns after the last wait ends, so only it asks where a waiting gene goes in.
"""

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.task import Part, Task, left_unchanged


def _case(dice: Dice, turns: str, needs: dict[str, str], *, wild: bool = False) -> Case:
    """Each letter is a job. Here it gets a number at random, and its genes.

    Only a `wild` position has equal values, or any that clipping or rounding would make equal.
    """
    jobs = dice.shuffled(sorted(set(turns)))
    letters = sorted(turns, key=jobs.index)
    unused = {
        job: dice.shuffled([gene for gene, letter in enumerate(letters, 1) if letter == job])
        for job in jobs
    }
    genes = [unused[job].pop() for job in turns]
    if wild:
        tenths = [dice.roll(-40, -5)]
        for gene in range(2, len(genes) + 1):
            tie = genes.index(gene - 1) < genes.index(gene)
            tenths.append(tenths[-1] + (0 if tie else dice.roll(1, 30)))
    else:
        tenths = [10 * gene + dice.roll(-4, 4) for gene in range(1, len(genes) + 1)]
    return {
        "x": [tenths[gene - 1] / 10 for gene in genes],
        "owner": [jobs.index(letter) for letter in letters],
        "needs": [sorted(map(jobs.index, needs.get(job, ""))) for job in jobs],
    }


def _mixed(dice: Dice, turns: str) -> str:
    """These turns in any order, among those of a job that has nothing to do with them."""
    return "".join(dice.shuffled(turns + "z" * dice.roll(1, 3)))


def ranks(dice: Dice) -> Case:
    return _case(dice, _mixed(dice, "A" * dice.roll(1, 2)) + "zp", {"A": "p"}, wild=True)


def whole_components(dice: Dice) -> Case:
    turns = _mixed(dice, "A" * dice.roll(1, 2) + "p" * dice.roll(1, 2)) + "p"
    return _case(dice, turns, {"A": "p"})


def several_components(dice: Dice) -> Case:
    others = dice.pick(["qr", "qr", "q"])
    turns = _mixed(dice, "A" * dice.roll(1, 2) + others) + "p"
    return _case(dice, turns, {"A": "p" + others})


def chains(dice: Dice) -> Case:
    return _case(dice, _mixed(dice, "ABC"[: dice.roll(2, 3)]) + "p", {"A": "p", "B": "A", "C": "B"})


def early_components(dice: Dice) -> Case:
    waiting = dice.pick(["A", "AA", "AB", "ABA"])
    turns = _mixed(dice, waiting) + "p" + _mixed(dice, "A" * dice.roll(0, 1))
    return _case(dice, turns, {"A": "p", "B": "p"})


TASK = Task(
    "Components before assemblies",
    20,
    Form("a list of genes, such as [2, 3, 1]", [int]),
    [
        Part(
            "Ranks, with equal values",
            ranks,
            slips={
                "argsort": "queues the places in order of value, as `np.argsort` does. The queue"
                " holds the rank of each place.",
                "from_zero": "counts genes from 0. They count from 1.",
                "ranks_from_zero": "starts the ranks at 0. The smallest value becomes gene 1.",
                "descending": "gives rank 1 to the largest value, not to the smallest.",
                "clipped": "clips the values before it ranks them.",
                "equal_reversed": "ranks equal values from right to left.",
            },
        ),
        Part(
            "Components of several operations",
            whole_components,
            slips={"begun": "lets an assembly go before the last gene of its component."},
        ),
        Part(
            "Several components",
            several_components,
            slips={
                "any_one": "lets an assembly go as soon as one of its components is complete.",
                "first_only": "waits only for the first job in `needs[job]`.",
            },
        ),
        Part("Assemblies of assemblies", chains),
        Part(
            "No needless waiting",
            early_components,
            slips={
                "goes_on": "goes on along the queue after it has moved a gene. Look from the front"
                " again, because a waiting gene may now be allowed.",
                "skips": "passes over the gene behind each one that it moves. A `for` loop does"
                " that if you remove from its list: leave it, and look from the front again.",
            },
        ),
        left_unchanged("Arguments left unchanged", several_components),
    ],
    mistakes={"ranks_only": "returns the ranks as they are, so that no assembly waits."},
)
