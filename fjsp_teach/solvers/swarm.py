"""A population of dung beetles: who does what, and which moves are kept."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from fjsp_teach.errors import InputError, one_of, real_number, whole_number
from fjsp_teach.shop.instance import as_list
from fjsp_teach.solvers.behaviours import breed, dance, forage, region, roll, steal
from fjsp_teach.solvers.history import Notes
from fjsp_teach.solvers.search import Search


class Scene(NamedTuple):
    """All that a behaviour may look at. `x` and `x_prev` have a row for each of its beetles."""

    x: np.ndarray
    x_prev: np.ndarray
    worst: np.ndarray
    local: np.ndarray
    best: np.ndarray
    R: float
    lower: np.ndarray
    upper: np.ndarray
    k: float
    b: float
    S: float


#: A behaviour draws its random numbers and returns a new position for each row of `scene.x`.
Behaviour = Callable[[Scene, np.random.Generator], np.ndarray]
Shares = Mapping[str, float] | Sequence[float]


def rolling(s: Scene, rng: np.random.Generator) -> np.ndarray:
    a = np.where(rng.random((len(s.x), 1)) < 0.1, -1, 1)
    return roll(s.x, s.x_prev, s.worst, a, s.k, s.b)


def dancing(s: Scene, rng: np.random.Generator) -> np.ndarray:
    return dance(s.x, s.x_prev, theta=np.pi * rng.random((len(s.x), 1)))


def breeding(s: Scene, rng: np.random.Generator) -> np.ndarray:
    lo, hi = region(s.local, s.R, s.lower, s.upper)
    return breed(s.x, s.local, lo, hi, b1=rng.random(s.x.shape), b2=rng.random(s.x.shape))


def foraging(s: Scene, rng: np.random.Generator) -> np.ndarray:
    lo, hi = region(s.best, s.R, s.lower, s.upper)
    return forage(s.x, lo, hi, c1=rng.standard_normal((len(s.x), 1)), c2=rng.random(s.x.shape))


def stealing(s: Scene, rng: np.random.Generator) -> np.ndarray:
    return steal(s.x, s.local, s.best, g=rng.standard_normal(s.x.shape), S=s.S)


BEHAVIOURS: Mapping[str, Behaviour] = {
    "roll": rolling,
    "dance": dancing,
    "breed": breeding,
    "forage": foraging,
    "steal": stealing,
}
SHARES = (0.27, 0.03, 0.30, 0.20, 0.20)  # the paper's, in the order above
MAX_NUMBERS = 50_000_000  # in a population; a search holds several copies, at 400 MB each


def whole_beetles(shares: Sequence[float], population: int) -> list[int]:
    """Round each share down, then give the spare beetles to the largest remainders."""
    population = whole_number("population", population)
    shares = [real_number("Each share", share, 0) for share in as_list("shares", shares)]
    if shares and sum(shares) == 0:
        raise InputError("At least one share must be more than 0.")
    exact = [round(share / sum(shares) * population, 9) for share in shares]
    counts = [math.floor(number) for number in exact]
    remainders = [round(number % 1, 9) for number in exact]
    largest_first = sorted(range(len(exact)), key=lambda i: -remainders[i])
    for i in largest_first[: population - sum(counts)]:
        counts[i] += 1
    return counts


def population_size(search: Search, population: int, least: int = 1) -> int:
    """Check a population's size before anything that large is made."""
    return whole_number("population", population, least, MAX_NUMBERS // len(search.lower))


class Swarm:
    """The beetles of one search. Each keeps its behaviour for the whole run, except that which of
    the ball-rollers stop to dance is drawn afresh in each iteration. A dance turns the last
    step, so one that only ever danced would never move."""

    sideways = False  # whether a move to an equal cost is kept too

    def __init__(
        self,
        search: Search,
        population: int,
        shares: Shares,
        behaviours: Mapping[str, Behaviour] | None,
        k: float,
        b: float,
        S: float,
    ) -> None:
        population = population_size(search, population)
        self.search = search
        self.behaviours = _checked_behaviours(behaviours)
        shares = _checked_shares(shares, self.behaviours)
        self.rows: dict[str, np.ndarray] = {}  # the rows of x that each behaviour moves
        counts = whole_beetles(list(shares.values()), population)
        first = 0
        for name, count in zip(shares, counts, strict=True):
            self.rows[name] = np.arange(first, first + count)
            first += count
        self.k = real_number("k", k, 0)
        self.b = real_number("b", b, 0)
        self.S = real_number("S", S, 0)
        self.x = self.scatter(population)
        self.x_prev = self.x.astype(float)
        self.costs = self.score(self.x)

    # What a position is. A swarm with another encoding replaces these: see methods/dbo_keys.py.

    def scatter(self, population: int) -> np.ndarray:
        return self.search.sample(population)

    def box(self) -> tuple[np.ndarray, np.ndarray]:
        return self.search.lower, self.search.upper

    def make_legal(self, x: np.ndarray) -> np.ndarray:
        return self.search.repair(x)

    def score(self, x: np.ndarray) -> np.ndarray:
        return self.search.evaluate(x)

    def best_so_far(self) -> np.ndarray:
        return self.search.best

    # What the beetles do

    def move(self) -> Notes:
        """Every beetle tries its behaviour once. Returns how many of each kind improved."""
        x = self.x.astype(float)
        R = 1 - self.search.progress
        self._draw_dancers()
        tried = np.empty_like(x)
        for name, rows in self.rows.items():
            if len(rows) > 0:
                tried[rows] = self._behave(name, self._scene(x, rows, R))

        tried = self.make_legal(tried)
        costs = self.score(tried)
        improved = costs < self.costs
        kept = costs <= self.costs if self.sideways else improved
        self.x_prev = x
        self.x = self.x.copy()
        self.x[kept] = tried[kept]
        self.costs = np.where(kept, costs, self.costs)
        return {name: int(np.count_nonzero(improved[rows])) for name, rows in self.rows.items()}

    def notes(self) -> Notes:
        return {"population": self.x, "costs": self.costs}

    def _draw_dancers(self) -> None:
        dancers = len(self.rows["dance"])
        shuffled = self.search.rng.permutation(dancers + len(self.rows["roll"]))
        self.rows["dance"] = shuffled[:dancers]
        self.rows["roll"] = shuffled[dancers:]

    def _scene(self, x: np.ndarray, rows: np.ndarray, R: float) -> Scene:
        """Every array in it is a copy, so no behaviour can spoil what the next one sees."""
        lower, upper = self.box()
        return Scene(
            x=x[rows],
            x_prev=self.x_prev[rows],
            worst=x[self.costs.argmax()].copy(),
            local=x[self.costs.argmin()].copy(),
            best=self.best_so_far().astype(float),
            R=R,
            lower=lower,
            upper=upper,
            k=self.k,
            b=self.b,
            S=self.S,
        )

    def _behave(self, name: str, scene: Scene) -> np.ndarray:
        moved = self.behaviours[name](scene, self.search.rng)
        if np.shape(moved) != scene.x.shape:
            raise InputError(
                f"The behaviour {name!r} must return an array shaped like scene.x,"
                f" {scene.x.shape}, not {np.shape(moved)}."
            )
        return moved


def _checked_behaviours(own: Any) -> dict[str, Behaviour]:
    if own is None:
        return dict(BEHAVIOURS)
    if not isinstance(own, Mapping) or not all(map(callable, own.values())):
        raise InputError("behaviours must be a dict of name: function(scene, rng).")
    return {**BEHAVIOURS, **own}


def _checked_shares(shares: Any, behaviours: Mapping[str, Behaviour]) -> dict[str, float]:
    if not isinstance(shares, Mapping):
        if np.ndim(shares) != 1 or len(shares) != len(behaviours):
            raise InputError(
                f"shares must give one number for each of {', '.join(behaviours)}, in that order,"
                f" or be a dict by name, not {shares!r:.60}."
            )
        shares = dict(zip(behaviours, shares, strict=True))
    for name in shares:
        one_of("behaviour", name, behaviours)
    checked = {n: real_number(f"The share of {n}", shares.get(n, 0), 0, 1) for n in behaviours}
    if abs(sum(checked.values()) - 1) > 1e-6:
        raise InputError(f"shares must sum to 1, but these sum to {sum(checked.values()):g}.")
    return checked
