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

Every array that goes into a search or comes out of it is a copy, so a solver may change its own.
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
from fjsp_teach.coding.decoder import compile_for
from fjsp_teach.coding.genes import numbers
from fjsp_teach.errors import InputError, whole_number
from fjsp_teach.shop import Instance, Schedule, violations
from fjsp_teach.shop.times import Time
from fjsp_teach.solvers.budget import Budget
from fjsp_teach.solvers.history import Notes, figures_of, snapshot
from fjsp_teach.solvers.landscape import Landscape
from fjsp_teach.solvers.run import Found, Run
from fjsp_teach.solvers.stalls import StallWatch


class _BudgetSpent(BaseException):
    """Ends a solver that asks for more. Not an Exception, so the solver will not swallow it."""


class Search:
    """Made by `start`. Call `step` for one iteration and `result` for the best so far.

    A solver that is not `trusted`, as the kit's own are, is watched in case it would never end.
    """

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
        trusted: bool = False,
    ) -> None:
        self.problem, self.method, self.seed, self.budget = problem, method, seed, budget
        self.rng = np.random.default_rng(seed)
        if isinstance(problem, Instance):
            self._lower = np.ones(problem.n_operations)
            self._upper = np.full(problem.n_operations, float(problem.n_operations))
        else:
            self._lower, self._upper = problem.lower.copy(), problem.upper.copy()
        self.iteration = self.evaluations = 0
        self.bound: Time | None = None  # a solver sets this when it proves one
        self.stopped = "running"
        self._rule, self._repair = rule, repair
        self._found: list[Found] = []
        self._records: list[Notes] = []
        self._notes: Notes = {}
        self._seconds = 0.0
        self._resumed: float | None = None  # the clock stands still between steps
        self._largest_batch = 0
        self._offered_late = False
        self._stalls = None if trusted else StallWatch(method, budget)
        self._iterations = self._drive(solver, settings)

    # What a solver uses

    def sample(self, count: int) -> np.ndarray:
        """`count` random positions, one to a row."""
        self._check_for_stall()
        if isinstance(self.problem, Instance):
            return coding.random_genes(self.problem, count, seed=self.rng)
        shape = whole_number("count", count), len(self._lower)
        return self.rng.uniform(self._lower, self._upper, shape)

    def repair(self, x: np.ndarray) -> np.ndarray:
        """Make real vectors legal: permutations for a shop, inside the box for a landscape."""
        self._check_for_stall()
        if isinstance(self.problem, Instance):
            return coding.repair(x, self._repair, seed=self.rng)
        return np.clip(x, self._lower, self._upper)

    def evaluate(self, positions: ArrayLike, machines: ArrayLike | None = None) -> np.ndarray:
        """The cost of each row. Rows that the budget cannot pay for cost infinity."""
        self._check_for_stall()
        if self._found and (self._out_of_evaluations() or self._out_of_time()):
            raise _BudgetSpent
        rows = np.atleast_2d(numbers("What search.evaluate is given", positions))
        paid = int(min(len(rows), self.budget.evaluations - self.evaluations))
        layers = None if machines is None else np.atleast_2d(machines)[:paid]
        costs = np.full(len(rows), np.inf)
        costs[:paid] = self._costs(rows[:paid], layers)
        self.evaluations += paid
        if paid > 0:
            i = costs.argmin()
            if costs[i] < self.best_cost or not self._found:
                layer = None if layers is None else layers[i].copy()
                self._keep(Found(self.iteration, float(costs[i]), rows[i].copy(), layer))
        return costs

    def offer(self, schedule: Schedule, evaluations: int = 1) -> None:
        """Hand in a schedule that was built without the decoder. It is checked before it counts.

        Like `evaluate`, it ends a solver that asks for more than the budget has.
        """
        self._check_for_stall()
        if not isinstance(schedule, Schedule) or schedule.shop != self.problem:
            raise InputError(
                f"{self.method} must give a schedule of its shop, not {schedule!r:.60}."
            )
        if faults := violations(schedule):
            raise InputError(f"{self.method} gave an infeasible schedule: {'; '.join(faults[:3])}.")
        evaluations = whole_number("evaluations", evaluations)
        if evaluations > 0 and self._found and self._out_of_evaluations():
            raise _BudgetSpent
        self.evaluations += evaluations
        if schedule.makespan < self.best_cost:
            self._keep(Found(self.iteration, schedule.makespan, schedule=schedule))
        if self.stopped == "running" and self._out_of_time():
            if self._offered_late:  # the first time, the solver may still be tidying up
                raise _BudgetSpent
            self._offered_late = True

    @property
    def lower(self) -> np.ndarray:
        """The least value of each coordinate."""
        return self._lower.copy()

    @property
    def upper(self) -> np.ndarray:
        return self._upper.copy()

    @property
    def best(self) -> np.ndarray:
        """The best position so far."""
        for found in reversed(self._found):
            if found.position is not None:
                return found.position.copy()
        raise InputError("There is no best position until one has been evaluated.")

    @property
    def best_cost(self) -> float:
        return self._found[-1].cost if self._found else math.inf

    @property
    def seconds(self) -> float:
        if self._resumed is None:
            return self._seconds
        return self._seconds + time.perf_counter() - self._resumed

    @property
    def progress(self) -> float:
        """The share of the budget that is used, from 0 to 1. It is the paper's t/T."""
        self._check_for_stall()
        return min(1.0, max(self._used().values()))

    @contextmanager
    def off_the_clock(self) -> Iterator[None]:
        """For compiling, which happens once and should not eat a time limit."""
        began = time.perf_counter()
        yield
        self._seconds -= time.perf_counter() - began

    # What the person running the search uses

    @property
    def notes(self) -> Notes:
        """What the solver last yielded."""
        return snapshot(self._notes)

    def step(self) -> bool:
        """Do one iteration. Returns False, having done nothing, if the search was already over."""
        if self.stopped != "running":
            return False
        self.iteration = len(self._records)
        self._resumed = time.perf_counter()
        before = self.evaluations, self.best_cost
        try:
            self._record(next(self._iterations))
            self._check_for_stall()
        except StopIteration:
            self.stopped = "finished"
        except _BudgetSpent:
            self.stopped = self._limit_reached()
        except BaseException:
            self.stop()
            raise
        finally:
            self._seconds = self.seconds
            self._resumed = None

        if self.stopped == "running":
            if self.progress >= 1:
                self.stop(self._limit_reached())
            return True
        # The solver ended before its next yield. If it did some work first, that is an iteration.
        if before == (self.evaluations, self.best_cost):
            self.iteration = max(0, self.iteration - 1)
            return False
        self._record({})
        return True

    def stop(self, why: str = "interrupted") -> None:
        """End the search now, so that the solver can tidy up. The best so far is kept."""
        self.stopped = why
        self._iterations.close()

    def result(self) -> Run:
        if not self._found:
            raise InputError(
                f"{self.method} has not evaluated a position or given a schedule. A solver must"
                " call search.evaluate(...) or search.offer(...), or return a schedule."
            )
        return Run(
            problem=self.problem,
            method=self.method,
            seed=self.seed,
            iterations=self.iteration,
            evaluations=self.evaluations,
            seconds=self.seconds,
            stopped=self.stopped,
            bound=self.bound,
            _rule=self._rule,
            _found=tuple(self._found),
            _records=tuple(self._records),
        )

    # The book-keeping

    def _drive(
        self, solver: Callable[..., Any], settings: Mapping[str, Any]
    ) -> Generator[Any, None, None]:
        answer = solver(self.problem, self, **settings)
        if inspect.isgenerator(answer):
            answer = yield from answer
        if answer is not None:
            self.offer(answer, evaluations=0 if self.evaluations else 1)

    def _costs(self, rows: np.ndarray, layers: np.ndarray | None) -> np.ndarray:
        if isinstance(self.problem, Landscape):
            return self.problem.costs(rows)
        if len(rows) > self._largest_batch:  # a larger one may need another kernel
            self._largest_batch = len(rows)
            with self.off_the_clock():
                compile_for(rows)
        return coding.makespans(self.problem, rows, self._rule, machines=layers)

    def _out_of_evaluations(self) -> bool:
        return self.evaluations >= self.budget.evaluations

    def _out_of_time(self) -> bool:
        return self.seconds >= self.budget.seconds

    def _check_for_stall(self) -> None:
        if self._stalls is not None and self._resumed is not None:
            self._stalls.note(self.iteration, self.evaluations, self.seconds)

    def _used(self) -> dict[str, float]:
        budget = self.budget
        return {
            "iterations": self.iteration / budget.iterations if budget.iterations else 1,
            "evaluations": self.evaluations / budget.evaluations,
            "seconds": self.seconds / budget.seconds,
        }

    def _limit_reached(self) -> str:
        used = self._used()
        return max(used, key=lambda limit: used[limit])

    def _keep(self, found: Found) -> None:
        """Remember a new best. Of several in one iteration, only the last is kept."""
        if self._found and self._found[-1].iteration == found.iteration:
            self._found.pop()
        self._found.append(found)

    def _record(self, notes: Any) -> None:
        if not isinstance(notes, Mapping | None):
            raise InputError(f"{self.method} must yield a dict or nothing, not {notes!r:.60}.")
        self._notes = snapshot(notes or {})
        record = {
            "iteration": self.iteration,
            "evaluations": self.evaluations,
            "seconds": self.seconds,
            "best": self.best_cost,
        }
        for name, figure in figures_of(self._notes, self._upper - self._lower).items():
            record.setdefault(name, figure)
        self._records.append(record)
