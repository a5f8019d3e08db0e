"""Trying an answer on a task's cases, and finding which known error its results are those of."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from fjsp_teach.course.marking.attempt import Attempt, Refused
from fjsp_teach.course.marking.cases import Case
from fjsp_teach.course.marking.judges import plain, require_same, same, show
from fjsp_teach.course.marking.task import Part, Task
from fjsp_teach.feedback.wrong import Stopped, Wrong

#: `key(part, number, case, error)` is the right result of a case, or that of code with an error.
Key = Callable[[Part, int, Case, str], Any]

_MOST_STOPS = 40
_AFTER_A_STOP = 0.1  # of the usual time for a call, so that all the stops fit in one cell's limit


@dataclass
class Trial:
    case: Case
    wrong: Wrong | None = None
    seen: list[Any] = field(default_factory=list)  # holds the result, if there was one


@dataclass
class Verdict:
    part: Part
    trials: list[Trial]
    error: str = ""  # the known error that gives the very results that the answer gave
    named: str = ""  # the same, unless another part shows that the answer is free of it
    lost: bool = False
    excuse: str = ""  # why its failures cost nothing
    unpaid: list[Wrong] = field(default_factory=list)  # the failures that no other part pays for

    @property
    def failures(self) -> list[Wrong]:
        return [trial.wrong for trial in self.trials if trial.wrong]


class Sitting:
    """Its methods raise `Refused` or `Stopped` if the whole test can earn nothing."""

    def __init__(self, task: Task, function: Callable[..., Any], key: Key, hidden: bool) -> None:
        self.task, self.key = task, key
        self._attempt = Attempt(
            function,
            hidden=hidden,
            form=task.form,
            ban=task.ban,
            allow=task.allow,
            clock=time.process_time,  # a busy machine must change no mark
        )
        self._stops = self._calls = 0
        self.last_case: Case = {}

    def verdicts(self, cases_of: Callable[[Part], list[Case]]) -> list[Verdict]:
        verdicts = [
            Verdict(part, [self.trial(part, *numbered) for numbered in enumerate(cases_of(part))])
            for part in self.task.parts
        ]
        for verdict in verdicts:
            errors = self._known_errors(verdict)
            # Of errors that fit this part, prefer the one that also explains the most others.
            errors.sort(key=lambda e: -sum(self._gives(e, v, right=False) for v in verdicts))
            unrefuted = (e for e in errors if all(self._gives(e, v, right=True) for v in verdicts))
            verdict.named = next(unrefuted, "")
            verdict.error = verdict.named or next(iter(errors), "")
        return verdicts

    def trial(self, part: Part, number: int, case: Case) -> Trial:
        trial, self.last_case = Trial(case), case

        def compare(function: Callable[..., Any], *_: Any) -> None:
            trial.seen.append(self.task.seen(part, function, case))

        seconds = self.task.seconds * (_AFTER_A_STOP if self._stops else 1)
        trial.wrong = self._attempt.fault(part.judge or compare, case, seconds)
        self._calls += 1
        self._stops += isinstance(trial.wrong, Stopped)
        hopeless = self._stops > _MOST_STOPS or self._stops == self._calls == 3
        if trial.wrong and (hopeless or isinstance(trial.wrong, Refused)):
            raise trial.wrong
        if trial.seen:
            try:
                require_same(*_differing(trial.seen[0], self.key(part, number, case, "")))
            except Wrong as wrong:
                trial.wrong, returned = wrong, plain(self._attempt.result)
                if self.task.returns_all_that_counts and not same(returned, trial.seen[0]):
                    wrong.detail += f"\nThat is taken from your whole result, {show(returned)}"
        return trial

    def _known_errors(self, verdict: Verdict) -> list[str]:
        """Those that give all of a failed part's results, its own slips first."""
        if not any(trial.wrong and trial.seen for trial in verdict.trials):
            return []
        return [
            error
            for error in {**verdict.part.slips, **self.task.known_errors}
            if self._gives(error, verdict, right=False) and self._gives(error, verdict, right=True)
        ]

    def _gives(self, error: str, verdict: Verdict, right: bool) -> bool:
        """Whether code with `error` gives the answer's right, or else its wrong, results."""
        return all(
            same(trial.seen[0], self.key(verdict.part, number, trial.case, error))
            for number, trial in enumerate(verdict.trials)
            if trial.seen and right == (trial.wrong is None)
        )


def _differing(got: Any, expected: Any) -> tuple[Any, Any]:
    """Of two dicts with the same keys, only the items that a student needs to look at."""
    if not (isinstance(got, dict) and isinstance(expected, dict) and got.keys() == expected.keys()):
        return got, expected
    keys = [key for key in expected if not same(got[key], expected[key])]
    return {key: got[key] for key in keys}, {key: expected[key] for key in keys}
