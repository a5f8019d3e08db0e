"""What is tried on the tasks of assignment 2: right, wrong, constant and pasted answers."""

import itertools

import numpy as np
from assignments.pasting import from_lesson, from_package


def repair_assembly(x, owner, needs):
    queue = 1 + np.argsort(np.argsort(x, kind="stable"))
    genes = []
    while len(queue):
        jobs = np.array(owner)[queue - 1]
        place = np.argmax([not set(needs[job]) & set(jobs) for job in jobs])
        genes.append(queue[place])
        queue = np.delete(queue, place)
    return np.array(genes)


def oven_slot(loads, capacity, ready, duration, size):
    used = np.zeros(max([ready] + [end for _, end, _ in loads]) + duration)
    for start, end, taken in loads:
        used[start:end] += taken
    peaks = np.lib.stride_tricks.sliding_window_view(used[ready:], duration).max(axis=1)
    return ready + np.argmax(peaks <= capacity - size)


def decode_hot_jobs(shop, genes, machines, hot):
    layer = iter(machines)
    routes = [
        [(m, route[step][m], step) for step, m in enumerate(itertools.islice(layer, len(route)))]
        for route in shop.jobs
    ]
    owner = [job for job, route in enumerate(routes) for _ in route]
    taken, ready, entries = set(), {}, []
    for job in (owner[gene - 1] for gene in genes):
        count = len(routes[job]) if job in hot else 1
        block, routes[job] = routes[job][:count], routes[job][count:]
        path = [machine for machine, duration, _ in block for _ in range(duration)]
        starts = itertools.count(ready.get(job, 0))
        time = next(start for start in starts if taken.isdisjoint(enumerate(path, start)))
        taken.update(enumerate(path, time))
        for machine, duration, step in block:
            entries.append([job, step, machine, time, time + duration])
            time += duration
        ready[job] = time
    return np.array(entries[::-1])


def encode_on_shelves(entries, shelves):
    table = np.array(entries)
    order = np.argsort(table[:, 3], kind="stable")
    homes = np.repeat(range(len(shelves)), shelves)
    layer = np.full(len(entries), -1)
    for index in order:
        taken = layer[table[:, 4] > table[index, 3]]
        layer[index] = min(set(np.flatnonzero(homes == table[index, 2])) - set(taken))
    return [order + 1, layer]


_BOOKED = "progress[job] == len(shop.jobs[job])"

MISTAKES = {
    "assembly": [
        ("(x[place], place)", "(x[place], -place)", "from right to left"),
        ("left[other] == 0", "left[other] < owner.count(other)", "before the last gene"),
        ("in needs[job])", "in needs[job][:1])", "only for the first job"),
        ("queue[place] = rank", "queue[rank - 1] = place + 1", "as `np.argsort` does"),
        ("start=1", "start=0", "starts the ranks at 0"),
        ("in needs[job])", "in needs[job][:2])", "FAILED  Several components"),
        ("return genes", "x.sort()\n    return genes", "changed its argument"),
    ],
    "oven": [
        ("size > capacity", "size >= capacity", "exactly full"),
        ("time < leaves", "time <= leaves", "still inside at its end time"),
        ("start + duration)", "start + duration + 1)", "has already left"),
        ("range(start, start + duration)", "[start]", "only at the start."),
        ("start = ready", "start = 0", "searches from time 0"),
        ("start = ready", "start = min(ready, max(load[1] for load in loads))", "The ready time"),
        (
            "return start",
            "return min(start, max([ready] + [b - 1 for _, b, _ in loads]))",
            "add up",
        ),
    ],
    "hot-jobs": [
        ("row.start < end", "row.start <= end", "start just as a booking ends"),
        ("start < row.end", "start <= row.end", "end just as a booking starts"),
        (" and start < row.end", "", "never in a gap"),
        ("if job in hot", "if hot", "treats every job as hot"),
        ("if job in hot", "if job + 1 in hot", "as if the jobs counted from 1"),
        ("if job in hot", "if job in hot[:2]", "FAILED  The first gene"),
        ("timetables[row.machine])", "timetables[row.machine][:2])", "FAILED  Ordinary jobs"),
        ("start = ready[job]", "start = 1 if job in hot else ready[job]", "hot job at time 0"),
        ("ready[job] = row.end", "ready[job] = row.start", "must wait for the end"),
        (_BOOKED, "job in hot and gene - 1 != owner.index(job)", "lowest-numbered gene"),
        (
            "row.start < end",
            "row.start < end + (row.job in hot)",
            "from starting as a booking ends",
        ),
        (_BOOKED, "False", "listed only once"),
    ],
    "shelves": [
        ("free_from[shelf] <= start", "free_from[shelf] < start", "still taken"),
        ("(entries[index][3], index)", "entries[index][3:]", "by the earlier end"),
        ("append(index + 1)", "append(index)", "counts genes from 0"),
        ("layer[index] = shelf", "layer[index] = shelf - first", "from 0 again"),
        ("return genes, layer", "return layer, genes", "returns the layer first"),
        ("break", "pass", "always takes a machine's last shelf"),
        ("[0] * sum(shelves)", "[1] * sum(shelves)", "FAILED  One load out"),
        ("first + shelves[machine]", "first + shelves[0]", "FAILED  Several machines"),
    ],
}

CONSTANTS = {
    "assembly": ["[1, 2, 3, 4]", "list(range(1, len(a[0]) + 1))"],
    "oven": ["3", "6", "9", "12"],
    "hot-jobs": ["[(0, 0, 0, 0, 1)]"],
    "shelves": ["[1, 2, 3, 4], [0, 1, 0, 1]", "[], []"],
}


_RANK = from_package("coding.genes", "REPAIRS", "Seed", "numbers", "repair")
_FIRST_START = from_package("shop.slots", "Block", "first_start")
_DECODE = from_lesson("03", "overlap", "first_slot", "earliest_finish", "decode")

# A load is in the way always, or only if the new part does not fit beside that load alone.
_IN_THE_WAY = ["True", "s + size > capacity"]
_OVEN = """
def oven_slot(loads, capacity, ready, duration, size):
    busy = [(a, b) for a, b, s in loads if {}]
    return {}
"""
# The layer's machines become the only ones, and a hot job's genes follow its first at once.
_HOT = """
import fjsp_teach as ft
def decode_hot_jobs(shop, genes, machines, hot):
    layer, owner = iter(machines), gene_jobs(shop)
    shop = ft.Instance([[{{m: op[m]}} for op, m in zip(job, layer)] for job in shop.jobs])
    jobs = [owner[gene - 1] for gene in genes]
    turn = {{g: jobs.index(jobs[i]) if jobs[i] in hot else i for i, g in enumerate(genes)}}
    genes = sorted(genes, key=turn.get)
    return list({})
"""

PASTED = {
    "assembly": {
        "lessons": [
            from_lesson("02", "my_rank")
            + "def repair_assembly(x, owner, needs): return my_rank(np.array(x))",
        ],
        "package": [
            _RANK + "def repair_assembly(x, owner, needs):\n"
            "    return repair(1 + (np.array(x) - min(x)) / 100, 'rank')",
            _RANK + from_package("shop.orders", "Key", "_in_order") + "\n"
            "def repair_assembly(x, owner, needs):\n"
            "    queue = repair(1 + (np.array(x) - min(x)) / 100, 'rank').tolist()\n"
            "    def before(g): return [h for h in queue if owner[h - 1] in needs[owner[g - 1]]]\n"
            "    return _in_order({g: before(g) for g in queue})",
        ],
    },
    "oven": {
        "lessons": [
            from_lesson("03", "overlap", "first_slot")
            + _OVEN.format(test, "first_slot(busy, ready, duration)[0]")
            for test in _IN_THE_WAY
        ],
        "package": [
            _FIRST_START + _OVEN.format(test, "first_start(busy, ready, duration)")
            for test in _IN_THE_WAY
        ],
    },
    "hot-jobs": {
        "lessons": [_DECODE + _HOT.format("decode(shop, genes)")],
        "package": [
            _DECODE
            + from_package("coding.tracing", "first_slot")
            + _HOT.format("decode(shop, genes)")
        ],
    },
    "shelves": {
        "lessons": [
            # Lesson 02's machine layer by least load, which stands there outside any function.
            "import numpy as np\n"
            "def encode_on_shelves(entries, shelves):\n"
            "    genes = 1 + np.argsort([entry[3] for entry in entries])\n"
            "    loads, layer = [0] * sum(shelves), [0] * len(genes)\n"
            "    for gene in genes:\n"
            "        m, start, end = entries[gene - 1][2:]\n"
            "        own = range(sum(shelves[:m]), sum(shelves[: m + 1]))\n"
            "        loads_after = {shelf: loads[shelf] + end - start for shelf in own}\n"
            "        layer[gene - 1] = shelf = min(loads_after, key=loads_after.get)\n"
            "        loads[shelf] = loads_after[shelf]\n"
            "    return genes, layer",
        ],
        "package": [
            _RANK + "def encode_on_shelves(entries, shelves):\n"
            "    ranks = repair([1 + e[3] / 100 for e in entries], 'rank')\n"
            "    return 1 + np.argsort(ranks), [sum(shelves[: e[2]]) for e in entries]"
        ],
    },
}
