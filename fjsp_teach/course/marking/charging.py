"""Which of the failed parts lose their points, so that one slip costs once."""

from fjsp_teach.course.marking.sitting import Verdict
from fjsp_teach.feedback.wrong import Broken, Wrong

NEARLY_RIGHT = 0.75  # the share of its cases that a part must pass to be excused for the rest
LEFT_TO_JUDGE = 0.25  # the share that must remain once those that end in one crash are set aside


def charge(verdicts: list[Verdict]) -> None:
    """Set each verdict's `lost` and `excuse`."""
    failures = {id(verdict): verdict.failures for verdict in verdicts}

    def excuse(verdict: Verdict, payer: Verdict, remaining: list[Wrong]) -> None:
        failures[id(verdict)] = remaining
        payer.lost = True
        if not remaining:
            verdict.excuse = f'The cause is the same as in "{payer.part.title}".'

    behaviours = [verdict for verdict in verdicts if verdict.part.alone]

    # A known slip is paid for by the part that is there to catch it.
    for verdict in behaviours:
        payers = [v for v in behaviours if v.error == verdict.error and v.error in v.part.slips]
        if payers and payers[0] is not verdict:
            excuse(verdict, payers[0], [w for w in verdict.failures if isinstance(w, Broken)])

    # A crash on one line, or one wrong form, is paid for by the part that meets it most often.
    for cause in dict.fromkeys(
        w.cause for v in verdicts for w in v.failures if isinstance(w, Broken)
    ):
        payer = max(behaviours, key=lambda verdict: _share_with(verdict, cause))
        for verdict in verdicts:
            share = _share_with(verdict, cause)
            if verdict is not payer and 0 < share <= 1 - LEFT_TO_JUDGE and payer.failures:
                excuse(verdict, payer, [w for w in failures[id(verdict)] if w.cause != cause])

    # A slip that nobody foresaw shows most in one part, and now and then in the others.
    def failing(verdict: Verdict) -> float:
        return len(failures[id(verdict)]) / len(verdict.trials)

    for verdict in sorted(filter(failing, verdicts), key=failing, reverse=True):
        payers = [v for v in behaviours if v.lost and v is not verdict]
        rare = failing(verdict) <= 1 - NEARLY_RIGHT and verdict.error not in verdict.part.slips
        if payers and rare and verdict.part.alone:
            verdict.excuse = f'The cause may be the same as in "{payers[0].part.title}".'
        else:
            verdict.lost = True

    for verdict in verdicts:
        if not verdict.part.alone and all(behaviour.lost for behaviour in behaviours):
            verdict.lost = True


def _share_with(verdict: Verdict, cause: str) -> float:
    return sum(wrong.cause == cause for wrong in verdict.failures) / len(verdict.trials)
