"""One search in progress: the budget, the random numbers, and the best so far.

Every method is a function `solver(shop, search, **settings)`. It asks `search` to evaluate
positions, or offers it whole schedules, and `search` does the book-keeping. This is a solver:

    def guess(shop, search, batch=100):
        while True:
            search.evaluate(search.sample(batch))
            yield

Each `yield` ends an iteration; the first ends iteration 0, the starting point. A solver may yield
a dict of figures for the history, in which `population` and `costs` become mean and diversity. A
solver that has no iterations can simply return a schedule.
"""

import inspect
import math
import time
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fjsp_teach import coding
from fjsp_teach.coding.decoder import compile_now
from fjsp_teach.errors import InputError
from fjsp_teach.shop import Instance, Schedule, violations
from fjsp_teach.shop.times import Time
from fjsp_teach.solvers.budget import Budget
from fjsp_teach.solvers.landscape import Landscape
from fjsp_teach.solvers.run import Found, Run

Notes = dict[str, Any]


class _BudgetSpent(BaseException):
    """Ends a solver that asks for more. Not an Exception, so the solver will not swallow it."""


class Search:
    """Made by `start`. Call `step` for one iteration and `result` for the best so far."""

    def __init__(
        self,
        problem: Instance | Landscape,
        solver: Callable[..., Any],
        settings: Mapping[str, Any],
        *,
        method: str,
        seed: int,
        budget: Budget,
        rule: str,
        repair: str,
    ) -> None:
        self.problem, self.method, self.seed, self.budget = problem, method, seed, budget
        self.rng = np.random.default_rng(seed)
        if isinstance(problem, Instance):
            self.lower = np.ones(problem.n_operations)
            self.upper = np.full(problem.n_operations, float(problem.n_operations))
        else:
            self.lower, self.upper = problem.lower, problem.upper
        self.iteration = self.evaluations = 0
        self.bound: Time | None = None  # a solver sets this when it proves one
        self.notes: Notes = {}  # what the solver last yielded
        self.stopped = "running"
        self._rule, self._repair = rule, repair
        self._found: list[Found] = []
        self._records: list[Notes] = []
        self._seconds = 0.0
        self._resumed: float | None = None  # the clock stands still between steps
        self._iterations = self._drive(solver, settings)

    # What a solver uses

    def sample(self, count: int) -> np.ndarray:
        """`count` random positions, one to a row."""
        if isinstance(self.problem, Instance):
            return coding.random_genes(self.problem, count, seed=self.rng)
        return self.rng.uniform(self.lower, self.upper, (count, len(self.lower)))

    def repair(self, x: np.ndarray) -> np.ndarray:
        """Make real vectors legal: permutations for a shop, inside the box for a landscape."""
        if isinstance(self.problem, Instance):
            return coding.repair(x, self._repair, seed=self.rng)
        return np.clip(x, self.lower, self.upper)

    def evaluate(self, positions: ArrayLike, machines: ArrayLike | None = None) -> np.ndarray:
        """The cost of each row. Rows that the budget cannot pay for cost infinity."""
        left = self.budget.evaluations - self.evaluations
        if self._found and (left <= 0 or self.seconds >= self.budget.seconds):
            raise _BudgetSpent
        if isinstance(self.problem, Instance) and not self.evaluations:
            with self.off_the_clock():
                compile_now()
        rows = np.atleast_2d(positions)
        costs = np.full(len(rows), np.inf)
        paid = slice(int(min(left, len(rows))))
        layers = None if machines is None else np.atleast_2d(machines)[paid]
        if isinstance(self.problem, Instance):
            costs[paid] = coding.makespans(self.problem, rows[paid], self._rule, machines=layers)
        else:
            costs[paid] = self.problem.costs(rows[paid])
        self.evaluations += paid.stop
        if len(rows) and (costs[i := costs.argmin()] < self.best_cost or not self._found):
            layer = None if layers is None else layers[i].copy()
            self._keep(Found(self.iteration, float(costs[i]), rows[i].copy(), layer))
        return costs

    def offer(self, schedule: Schedule, evaluations: int = 1) -> None:
        """Hand in a schedule that was built without the decoder. It is checked before it counts."""
        if not isinstance(schedule, Schedule) or schedule.shop != self.problem:
            raise InputError(
                f"{self.method} must give a schedule of its shop, not {schedule!r:.60}."
            )
        if faults := violations(schedule):
            raise InputError(f"{self.method} gave an infeasible schedule: {'; '.join(faults[:3])}.")
        self.evaluations += evaluations
        if schedule.makespan < self.best_cost:
            self._keep(Found(self.iteration, schedule.makespan, schedule=schedule))

    @property
    def best(self) -> np.ndarray:
        """The best position so far."""
        for found in reversed(self._found):
            if found.position is not None:
                return found.position
        raise InputError("There is no best position until one has been evaluated.")

    @property
    def best_cost(self) -> float:
        return self._found[-1].cost if self._found else math.inf

    @property
    def seconds(self) -> float:
        return self._seconds + (time.perf_counter() - self._resumed if self._resumed else 0)

    @property
    def progress(self) -> float:
        """The share of the budget that is used, from 0 to 1. It is the paper's t/T."""
        return min(1.0, max(self._used().values()))

    @contextmanager
    def off_the_clock(self) -> Iterator[None]:
        """For compiling, which happens once and should not eat a time limit."""
        began = time.perf_counter()
        yield
        self._seconds -= time.perf_counter() - began

    # What the person running the search uses

    def step(self) -> bool:
        """Do one iteration. Returns False, having done nothing, if the search was already over."""
        if self.stopped != "running":
            return False
        self.iteration, self._resumed = len(self._records), time.perf_counter()
        before = self.evaluations, self.best_cost
        try:
            self._record(next(self._iterations))
        except (StopIteration, _BudgetSpent) as end:
            self.stopped = "finished" if isinstance(end, StopIteration) else self._limit_reached()
            if before == (self.evaluations, self.best_cost):
                self.iteration = max(0, self.iteration - 1)
                return False
            self._record({})
        except BaseException:
            self.stop()
            raise
        finally:
            self._seconds, self._resumed = self.seconds, None
        if self.stopped == "running" and self.progress >= 1:
            self.stop(self._limit_reached())
        return True

    def stop(self, why: str = "interrupted") -> None:
        """End the search now, so that the solver can tidy up. The best so far is kept."""
        self.stopped = why
        self._iterations.close()

    def result(self) -> Run:
        if not self._found:
            raise InputError(f"{self.method} has not evaluated a position or given a schedule.")
        counts = self.iteration, self.evaluations, self.seconds, self.stopped, self.bound
        kept = self._rule, tuple(self._found), tuple(self._records)
        return Run(self.problem, self.method, self.seed, *counts, *kept)

    def _drive(
        self, solver: Callable[..., Any], settings: Mapping[str, Any]
    ) -> Generator[Any, None, None]:
        answer = solver(self.problem, self, **settings)
        if inspect.isgenerator(answer):
            answer = yield from answer
        if answer is not None:
            self.offer(answer, evaluations=0 if self.evaluations else 1)

    def _used(self) -> dict[str, float]:
        budget = self.budget
        return {
            "iterations": self.iteration / budget.iterations if budget.iterations else 1,
            "evaluations": self.evaluations / budget.evaluations,
            "seconds": self.seconds / budget.seconds,
        }

    def _limit_reached(self) -> str:
        used = self._used()
        return max(used, key=used.__getitem__)

    def _keep(self, found: Found) -> None:
        same_iteration = self._found and self._found[-1].iteration == found.iteration
        self._found[-1 if same_iteration else len(self._found) :] = [found]

    def _record(self, notes: Any) -> None:
        if not isinstance(notes, Mapping | None):
            raise InputError(f"{self.method} must yield a dict or nothing, not {notes!r:.60}.")
        self.notes, figures = dict(notes or {}), dict(notes or {})
        record: Notes = {"iteration": self.iteration, "evaluations": self.evaluations}
        record |= {"seconds": self.seconds, "best": self.best_cost}
        if (costs := figures.pop("costs", None)) is not None:
            record["mean"] = mean_of_paid(np.asarray(costs))
        if (x := figures.pop("population", None)) is not None:
            record["diversity"] = diversity(np.asarray(x), self.upper - self.lower)
        self._records.append(record | {k: v for k, v in figures.items() if k not in record})


def diversity(x: np.ndarray, width: np.ndarray) -> float:
    """Each coordinate's standard deviation over the population, as a share of its range, averaged.

    Random positions give about 0.29, and a population that has collapsed to one point gives 0.
    """
    exact = x if x.dtype == np.int64 else x - x[0].astype(float)  # floats would lose small spreads
    variance = np.einsum("ij,ij->j", exact, exact) / len(x) - (exact.sum(axis=0) / len(x)) ** 2
    return float(np.mean(np.sqrt(np.maximum(variance, 0)) / np.where(width, width, 1)))


def mean_of_paid(costs: np.ndarray) -> float:
    paid = costs[np.isfinite(costs)]
    return float(paid.mean()) if len(paid) else math.nan
