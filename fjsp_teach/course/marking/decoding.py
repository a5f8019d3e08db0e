"""Cases and judges for assignment 2. The library's decoder says what is right."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from fjsp_teach.coding import decode
from fjsp_teach.course.feedback.wrong import Wrong
from fjsp_teach.course.marking.cases import Case, Dice, random_beetle, random_plan, random_shop
from fjsp_teach.course.marking.guard import unwatched
from fjsp_teach.course.marking.judges import plain, require_same
from fjsp_teach.errors import InputError
from fjsp_teach.shop import Entry, Instance, Schedule


def tidy_calendar(dice: Dice) -> Case:
    busy, end = [], 0
    for gap, length in dice.several(lambda: (dice.roll(0, 4), dice.roll(1, 4)), 0, 6):
        busy.append((end + gap, end := end + gap + length))
    return {"busy": busy, "ready": dice.roll(0, end + 1), "duration": dice.roll(1, 4)}


def messy_calendar(dice: Dice) -> Case:
    spans = dice.several(lambda: (dice.roll(0, 14), dice.roll(1, 8)), 2, 6)
    busy = [(start, start + length) for start, length in spans]
    return {"busy": busy, "ready": dice.roll(0, 12), "duration": dice.roll(1, 3)}


def roomy(make: Callable[[Dice], Case]) -> Callable[[Dice], Case]:
    """The same calendars with no exact fit, so that a slip there costs only its own part."""

    def stretched(dice: Dice) -> Case:
        case = make(dice)
        busy = [(2 * start, 2 * end) for start, end in case["busy"]]
        duration = max(2 * case["duration"] - 1, 0)
        return {"busy": busy, "ready": 2 * case["ready"], "duration": duration}

    return stretched


def library_slot(busy: Sequence[Sequence[int]], ready: int, duration: int) -> int:
    """Where the decoder puts a lone operation on a machine that is down whenever `busy` says."""
    if any(end <= start for start, end in busy):
        raise Wrong("find_slot was given an interval of no length. Do not book such an operation.")
    return _lone_start(
        tuple((0, start, end) for start, end in busy if end > ready), ready, duration
    )


@lru_cache(maxsize=4096)
def _lone_start(downtime: tuple[tuple[int, int, int], ...], ready: int, duration: int) -> int:
    shop = Instance([[{0: duration}]], release=[ready], downtime=downtime)
    return int(decode(shop, [1]).entries[0].start)


def beetles(*rules: str, **features: Any) -> Callable[[Dice], Case]:
    def make(dice: Dice) -> Case:
        rule, shop = dice.pick(rules or ["earliest-finish"]), random_shop(dice, **features)
        return {"shop": shop, "genes": random_beetle(dice, shop), "rule": rule}

    return make


def decodes_rightly(
    function: Callable[..., Any], shop: Instance, genes: list[int], rule: str
) -> None:
    if rule == "shortest":  # the same as earliest-finish, once the slower machines are ruled out
        quickest = [
            [{m: time for m, time in op.items() if time == min(op.values())} for op in route]
            for route in shop.jobs
        ]
        expected = decode(shop.replace(jobs=quickest), genes)
    else:
        expected = decode(shop, genes, rule)
    got = plain(function(shop, list(genes), rule, unwatched(library_slot)))
    if not isinstance(got, list) or len(got) != len(genes):
        require_same(got, expected, "The result must be a list with one entry for each gene.")
    for place, (mine, right) in enumerate(zip(map(Entry._make, got), expected, strict=True)):
        if mine != right:
            raise Wrong(
                _mistake(mine, right),
                f"The first wrong entry is at place {place} (gene {genes[place]}).\n"
                f"Expected {tuple(right)}\nbut got  {tuple(mine)}",
            )


def _mistake(mine: Entry, right: Entry) -> str:
    if mine[:2] != right[:2]:
        return "A gene was read as the wrong operation."
    if mine.machine != right.machine:
        return "An operation is on the wrong machine."
    if mine.start != right.start:
        return f"An operation starts too {'early' if mine.start < right.start else 'late'}."
    return "An operation has the wrong duration."


def plans(**features: Any) -> Callable[[Dice], Case]:
    def make(dice: Dice) -> Case:
        shop = random_shop(dice, **features)
        stretch = 1 if shop.downtime else dice.roll(1, 2)  # which leaves needless waits
        entries = [
            e._replace(start=e.start * stretch, end=e.start * stretch + e.end - e.start)
            for e in random_plan(dice, shop)
        ]
        return {"shop": shop, "entries": entries}

    return make


def keeps_machines(function: Callable[..., Any], shop: Instance, entries: list[Entry]) -> Schedule:
    genes, machines = function(shop, list(entries))
    try:
        decoded = decode(shop, genes, machines=machines)
    except InputError as error:
        kind = "The chromosome cannot be decoded. Genes count from 1, and machines from 0."
        raise Wrong(kind, str(error)) from None
    for new, old in zip(sorted(decoded), sorted(entries), strict=True):
        if new.machine != old.machine:
            detail = f"{tuple(old)} became {tuple(new)}."
            raise Wrong("An operation has changed machine.", detail)
    return decoded


def keeps_times(function: Callable[..., Any], shop: Instance, entries: list[Entry]) -> None:
    decoded = keeps_machines(function, shop, entries)
    for new, old in zip(sorted(decoded), sorted(entries), strict=True):
        if new.start > old.start:
            detail = f"{tuple(old)} became {tuple(new)}."
            raise Wrong("An operation starts later than planned.", detail)
