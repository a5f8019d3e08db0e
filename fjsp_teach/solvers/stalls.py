"""Noticing that a student's solver will never reach its budget, and saying why."""

from fjsp_teach.errors import InputError
from fjsp_teach.solvers.budget import Budget

#: A solver has stalled when it has used the search this often, and for this long, without spending
#: any of its budget. It takes both, because one honest iteration can be slow, or busy.
CALLS, SECONDS = 1_000, 10
#: Each iteration adds a row to the history, so empty ones would fill the memory before that.
EMPTY_ITERATIONS = 100_000


class StallWatch:
    """Told of each use of the search, it raises an error once the budget stands still."""

    def __init__(self, method: str, budget: Budget) -> None:
        self.method, self.budget = method, budget
        self.calls = 0
        self.iteration, self.evaluations, self.seconds = 0, 0, 0.0  # when it last spent anything

    def note(self, iteration: int, evaluations: int, seconds: float) -> None:
        budget = self.budget
        iterated = budget.counts_iterations and iteration > self.iteration
        evaluated = budget.counts_evaluations and evaluations > self.evaluations
        if iterated or evaluated:
            self._reset(iteration, evaluations, seconds)
        elif budget.counts_seconds and seconds < budget.seconds:
            # Time passes by itself, so it excuses empty iterations only after a first evaluation.
            self._reset(iteration if evaluations else self.iteration, evaluations, seconds)
        self.calls += 1
        iterations = iteration - self.iteration
        too_long = self.calls >= CALLS and seconds - self.seconds >= SECONDS
        if too_long or iterations >= EMPTY_ITERATIONS:
            raise InputError(self._slip(iterations, evaluations - self.evaluations))

    def _reset(self, iteration: int, evaluations: int, seconds: float) -> None:
        self.calls = 0
        self.iteration, self.evaluations, self.seconds = iteration, evaluations, seconds

    def _slip(self, iterations: int, evaluations: int) -> str:
        if iterations > 1:
            fault = f"yielded {iterations:,} times and never evaluated in between"
            cure = "Call search.evaluate(...) or search.offer(...) inside the loop."
        elif evaluations > 1:
            fault = f"made {evaluations:,} evaluations without a yield"
            cure = "Is the yield outside the loop? It belongs inside, at the end of an iteration."
        else:
            fault = "keeps looping, but neither evaluates nor yields"
            cure = "Put search.evaluate(...) and a yield inside the loop."
        if not self.budget.counts_seconds:
            cure += " If this is what you meant, give it a time_limit."
        return f"{self.method} {fault}, so it was stopped. {cure}"
