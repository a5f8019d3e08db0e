"""Random test cases, and how to make a failing one small.

A case is made by a function `make(dice)`. The dice remember their throws, and lower or fewer throws
give a smaller case. So one shrinker serves every kind of case, and what it finds is always valid.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from fjsp_teach.shop import Entry, Instance

T = TypeVar("T")
Case = dict[str, Any]

ATTEMPTS = 250  # shrinking also runs when a class is graded, so it must stay cheap


class Dice:
    """Random choices from a seed, or a replay of earlier `throws` (zeros once those run out)."""

    def __init__(self, seed: int | str = 0, throws: Sequence[int] | None = None) -> None:
        self._random = random.Random(seed).random  # the one stream that Python keeps stable
        self._replay = None if throws is None else iter(throws)
        self.throws: list[int] = []
        self.items: list[tuple[int, int]] = []  # which throws made each item of a list

    def roll(self, least: int, most: int) -> int:
        """A whole number, both ends included."""
        if self._replay is None:
            throw = int(self._random() * (most - least + 1))
        else:
            throw = min(next(self._replay, 0), most - least)
        self.throws.append(throw)
        return least + throw

    def pick(self, choices: Sequence[T]) -> T:
        return choices[self.roll(0, len(choices) - 1)]

    def several(self, make: Callable[[], T], least: int, most: int) -> list[T]:
        """From `least` to `most` results of `make()`."""
        made: list[T] = []
        while len(made) < most:
            first = len(self.throws)
            if not self.roll(0, most - len(made)) and len(made) >= least:
                break
            made.append(make())
            self.items.append((first, len(self.throws)))
        return made

    def shuffled(self, items: Sequence[T]) -> list[T]:
        left = list(items)
        return [left.pop(self.roll(0, len(left) - 1)) for _ in items]


def made_cases(make: Callable[[Dice], Case], name: str, count: int) -> list[tuple[Case, Dice]]:
    """`count` cases, each with the dice that made it. The same `name` gives the same cases."""
    all_dice = [Dice(f"{name} {number}") for number in range(count)]
    return [(make(dice), dice) for dice in all_dice]


def smallest_first(made: list[tuple[Case, Dice]]) -> list[tuple[Case, Dice]]:
    return sorted(made, key=lambda pair: _size(pair[1]))


def shrink(make: Callable[[Dice], Case], dice: Dice, fails: Callable[[Case], bool]) -> None:
    """Try ever smaller cases than the one that `dice` made. The last that `fails` is the least."""
    tried: set[tuple[int, ...]] = set()
    while len(tried) < ATTEMPTS:
        for throws in _simpler(dice):
            if throws in tried or len(tried) >= ATTEMPTS:
                continue
            tried.add(throws)
            case = make(other := Dice(throws=throws))
            if _size(other) < _size(dice) and fails(case):
                dice = other
                break
        else:
            break


def _size(dice: Dice) -> tuple[int, int]:
    return len(dice.throws), sum(dice.throws)


def _simpler(dice: Dice) -> Iterator[tuple[int, ...]]:
    throws = tuple(dice.throws)
    for first, stop in sorted(dice.items, key=lambda item: item[0] - item[1]):
        yield throws[:first] + throws[stop:]
        yield (*throws[:first], 0, *throws[stop:])
    for lower in (lambda throw: 0, lambda throw: throw // 2, lambda throw: throw - 1):
        for place, throw in enumerate(throws):
            if throw:
                yield (*throws[:place], lower(throw), *throws[place + 1 :])


def random_shop(
    dice: Dice,
    *,
    jobs: int = 4,
    operations: int = 3,
    machines: int = 3,
    options: int = 3,
    durations: Sequence[int] = (1, 2, 3, 4, 5),
    release: bool = False,
    downtime: bool = False,
) -> Instance:
    """A shop with at most so many jobs, operations in a job, and options in an operation."""

    def option() -> tuple[int, int]:
        return dice.roll(0, machines - 1), dice.pick(durations)

    def job() -> tuple[int, list[dict[int, int]]]:
        route = dice.several(lambda: dict(dice.several(option, 1, options)), 1, operations)
        return dice.roll(0, 6) if release else 0, route

    def stop() -> tuple[int, int, int]:
        start = dice.roll(0, 12)
        return dice.roll(0, machines - 1), start, start + dice.roll(1, 4)

    releases, routes = zip(*dice.several(job, 1, jobs), strict=True)
    return Instance(
        routes,
        release=releases,
        downtime=dice.several(stop, 1, 2 * machines) if downtime else (),
        machine_names=[f"M{number + 1}" for number in range(machines)],
    )


def random_beetle(dice: Dice, shop: Instance) -> list[int]:
    """The genes of a shop, in random order."""
    return dice.shuffled(range(1, shop.n_operations + 1))


def random_plan(dice: Dice, shop: Instance) -> list[Entry]:
    """The entries of a feasible schedule on random machines, in no particular order."""
    from fjsp_teach.coding import decode

    layer = [dice.pick(list(operation)) for route in shop.jobs for operation in route]
    return dice.shuffled(decode(shop, random_beetle(dice, shop), machines=layer).entries)
