"""A task's visible and hidden tests: the points that they give, and what the student reads."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from typing import Any

from fjsp_teach.course.marking.attempt import Refused
from fjsp_teach.course.marking.cases import Case
from fjsp_teach.course.marking.charging import charge
from fjsp_teach.course.marking.judges import show
from fjsp_teach.course.marking.sitting import Key, Sitting, Verdict
from fjsp_teach.course.marking.task import VISIBLE_SHARE, Part, Task
from fjsp_teach.course.marking.telling import in_full, indented, print_feedback, with_case
from fjsp_teach.feedback.wrong import Broken, Crashed, Stopped, Wrong, lines
from fjsp_teach.grading.running.loops import in_while_loop

REVIEW = "Review: a call was stopped at the task's own limit of time or memory"
_MOST_SHOWN = 3  # distinct failures in one part


def visible(task: Task, function: Callable[..., Any], key: Key) -> float:
    sitting = Sitting(task, function, key, hidden=False)
    try:
        verdicts = sitting.verdicts(Part.visible_cases)
    except Refused as refused:
        print(refused.kind)
        return 0.0
    except Stopped as stopped:
        print(in_full(stopped, sitting.last_case, "The case:"))
        return 0.0
    most = round(task.points * VISIBLE_SHARE, 6)
    earned = _earned(verdicts, most)
    print(task.title, *_report(task, verdicts, _smallest_case), sep="\n")
    print(f"{round(earned, 2):g} of {most:g} points. The hidden test has the same parts.")
    return earned


def hidden(
    task: Task, function: Callable[..., Any], reference: Callable[..., Any], seed: int
) -> float:
    """`reference` is a right answer, which imitates a known error when given `slip=name`."""
    sitting = Sitting(task, function, partial(result_of, task, reference), hidden=True)
    try:
        verdicts = sitting.verdicts(lambda part: part.hidden_cases(seed))
    except (Refused, Stopped) as wrong:
        print_feedback(wrong.kind)
        _ask_for_review([wrong])
        return 0.0
    _ask_for_review([wrong for verdict in verdicts for wrong in verdict.failures])
    earned = _earned(verdicts, round(task.points * (1 - VISIBLE_SHARE), 6))
    failed = [verdict for verdict in verdicts if verdict.failures or verdict.lost]
    print_feedback(*_report(task, failed, partial(_public_case, sitting)))
    return earned


def _ask_for_review(failures: Iterable[Wrong]) -> None:
    """Tell the grader if a limit stopped an answer that may have been right, and only slow."""
    if any(isinstance(wrong, Stopped) and not _looks_endless(wrong) for wrong in failures):
        print(REVIEW)


def _looks_endless(stop: Stopped) -> bool:
    return any(in_while_loop(frame.filename, frame.lineno) for frame in stop.frames)


def result_of(
    task: Task, reference: Callable[..., Any], part: Part, _: int, case: Case, error: str
) -> Any:
    return task.seen(part, partial(reference, slip=error), case)


def _earned(verdicts: list[Verdict], most: float) -> float:
    charge(verdicts)
    kept = sum(not verdict.lost for verdict in verdicts)
    return round(most * kept / len(verdicts), 6)


def _report(
    task: Task, verdicts: list[Verdict], example: Callable[[Verdict, Wrong], str]
) -> list[str]:
    """Each distinct failure is shown once, with a case. Parts that lose points come first."""
    details: dict[int, list[str]] = {}
    told: dict[str, str] = {}
    for verdict in sorted(verdicts, key=_payers_first):
        said = details[id(verdict)] = [verdict.excuse] if not verdict.lost else []
        by_cause = {wrong.cause: wrong for wrong in reversed(verdict.failures)}
        for cause, wrong in sorted(by_cause.items(), key=_crashes_first)[:_MOST_SHOWN]:
            error = "" if isinstance(wrong, Broken) else verdict.named
            known_as = error or (cause if isinstance(wrong, Broken) else "")
            if known_as in told:
                said += [f'See "{told[known_as]}".'] if verdict.lost else []
                continue
            if known_as:
                told[known_as] = verdict.part.title
            said.append(example(verdict, wrong))
            if error:
                said.append(f"Your results are those of code that {task.known_errors[error]}")
        if verdict.lost and not verdict.failures:
            said.append("This part earns points only once another part does.")
    return [lines(_headline(verdict), indented(*details[id(verdict)])) for verdict in verdicts]


def _payers_first(verdict: Verdict) -> tuple[bool, float]:
    crashes = sum(isinstance(wrong, Broken) for wrong in verdict.failures)
    return not verdict.lost, -crashes / len(verdict.trials)


def _crashes_first(item: tuple[str, Wrong]) -> bool:
    return not isinstance(item[1], Broken)


def _headline(verdict: Verdict) -> str:
    title = verdict.part.title
    if not verdict.failures:
        return f"{'waiting' if verdict.lost else 'passed '} {title}"
    tally = f"fails {len(verdict.failures)} of {len(verdict.trials)} cases"
    return f"FAILED  {title}: {tally}" if verdict.lost else f"excused {title}: {tally}, at no cost"


def _smallest_case(verdict: Verdict, wrong: Wrong) -> str:
    return in_full(wrong, next(trial.case for trial in verdict.trials if trial.wrong is wrong))


def _public_case(sitting: Sitting, verdict: Verdict, wrong: Wrong) -> str:
    """A failure like the hidden one, on a case that gives no hidden case away.

    The answer has met hidden cases by now, so nothing that it returns, prints or raises is quoted.
    """
    part = verdict.part
    said = lines(wrong.kind, wrong.line if isinstance(wrong, Crashed) else "")
    with suppress(Wrong):
        for number, case in enumerate(part.public_cases(4 * part.count)):
            trial = sitting.trial(part, number, case)
            if trial.wrong and trial.wrong.cause == wrong.cause:
                expected = ""
                if trial.seen:
                    expected = f"Expected {show(sitting.key(part, number, case, ''))}"
                return lines(said, with_case("A case that fails like this:", case), expected)
    return said
