"""The decoder in plain Python, one gene at a time, showing its work."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from fjsp_teach.coding.decoder import RULES
from fjsp_teach.coding.genes import checked_genes, gene_jobs
from fjsp_teach.errors import InputError, one_of
from fjsp_teach.shop import Entry, Instance
from fjsp_teach.shop.slots import first_start
from fjsp_teach.shop.times import Time, from_ticks, thousandths

Timetable = tuple[tuple[Time, Time], ...]  # when one machine is busy or down, in time order
Rule = str | Callable[[Entry], Any]  # a name, or a function that scores a slot


class Step(NamedTuple):
    """What the decoder saw and did for one gene, and its three tables afterwards."""

    gene: int
    ready: Time  # when the job's previous operation ends, or the job is released
    candidates: tuple[Entry, ...]  # the first slot on each eligible machine
    choice: Entry
    reason: str
    timetables: tuple[Timetable, ...]  # by machine
    progress: tuple[int, ...]  # by job: how many of its operations are placed
    table: tuple[Entry, ...]  # the decoding table: every choice so far


def trace(shop: Instance, genes: ArrayLike, rule: Rule = "earliest-finish") -> list[Step]:
    """Decode one beetle as `decode` does, and return a `Step` for each gene.

    `rule` may be a function of your own, which scores a slot. The smallest score wins.
    """
    if not callable(rule):
        one_of("machine rule", rule, RULES)
    rows = checked_genes(shop, genes).tolist()
    if len(rows) != 1:
        raise InputError(f"trace takes one beetle, not {len(rows)}.")
    timetables = [
        tuple((stop.start, stop.end) for stop in shop.downtime if stop.machine == machine)
        for machine in range(shop.n_machines)
    ]
    owner = gene_jobs(shop)
    progress = [0] * shop.n_jobs
    job_ready = list(shop.release)
    table: tuple[Entry, ...] = ()
    steps = []
    for gene in rows[0]:
        job = owner[gene - 1]
        operation, ready = progress[job], job_ready[job]
        candidates: tuple[Entry, ...] = ()
        for machine, duration in shop.jobs[job][operation].items():
            start, end = first_slot(timetables[machine], ready, duration)
            candidates += (Entry(job, operation, machine, start, end),)
        choice, reason = _choose(shop, candidates, rule)
        if choice.end > choice.start:
            booked = sorted([*timetables[choice.machine], (choice.start, choice.end)])
            timetables[choice.machine] = tuple(booked)
        progress[job] += 1
        job_ready[job] = choice.end
        table += (choice,)
        steps.append(
            Step(gene, ready, candidates, choice, reason, tuple(timetables), tuple(progress), table)
        )
    return steps


def first_slot(busy: Iterable[tuple[Time, Time]], ready: Time, duration: Time) -> tuple[Time, Time]:
    """The start and end of the first slot that fits between the `busy` times."""
    blocks = ((thousandths(since), thousandths(until)) for since, until in busy)
    start = first_start(blocks, thousandths(ready), thousandths(duration))
    return from_ticks(start), from_ticks(start + thousandths(duration))


def _choose(shop: Instance, candidates: tuple[Entry, ...], rule: Rule) -> tuple[Entry, str]:
    """Apply the rule, and say which part of it decided."""
    if callable(rule):
        scores = {slot: rule(slot) for slot in candidates}
        best = min(candidates, key=lambda slot: scores[slot])
        listed = ", ".join(f"{shop.machine_names[s.machine]} {scores[s]}" for s in candidates)
        name = shop.machine_names[best.machine]
        return best, f"{name} is the first with the smallest score. The scores: {listed}"
    if rule == "earliest-finish":  # of two that finish together, the later start is the shorter
        best, *others = sorted(candidates, key=lambda slot: (slot.end, -slot.start, slot.machine))
        verb, time = "finishes", best.end
        tied = [slot for slot in others if slot.end == time]
    else:
        best, *others = sorted(candidates, key=lambda slot: (slot.start, slot.machine))
        verb, time = "starts", best.start
        tied = [slot for slot in others if slot.start == time]
    name = shop.machine_names[best.machine]
    if not others:
        return best, f"{name} is the only machine that can run it"
    if not tied:
        return best, f"{name} {verb} it first, at {time}"
    rival = shop.machine_names[tied[0].machine]
    why = "takes less time" if tied[0].start < best.start else "has the lower machine number"
    return best, f"{name} {verb} it at {time}, as {rival} does, but {why}"
