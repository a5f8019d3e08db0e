"""Which of the failed parts lose their points, so that one slip costs once."""

from fjsp_teach.course.marking.sitting import Verdict
from fjsp_teach.feedback.wrong import Broken, Wrong

NEARLY_RIGHT = 0.75  # the share of its cases that a part must pass to be excused for the rest
LEFT_TO_JUDGE = 0.25  # the share that must remain once those that end in one crash are set aside


def charge(verdicts: list[Verdict]) -> None:
    """Set each verdict's `lost` and `excuse`."""
    for verdict in verdicts:
        verdict.unpaid = verdict.failures
    behaviours = [verdict for verdict in verdicts if verdict.part.alone]
    _charge_known_slips(behaviours)
    _charge_crashes(verdicts, behaviours)
    _charge_the_rest(verdicts, behaviours)
    if all(behaviour.lost for behaviour in behaviours):  # the others earn nothing alone
        for verdict in verdicts:
            verdict.lost = True


def _charge_known_slips(behaviours: list[Verdict]) -> None:
    """A known slip is paid for by the part that is there to catch it."""
    for verdict in behaviours:
        payers = [v for v in behaviours if v.error == verdict.error and v.error in v.part.slips]
        if payers and payers[0] is not verdict:
            _excuse(verdict, payers[0], [w for w in verdict.unpaid if isinstance(w, Broken)])


def _charge_crashes(verdicts: list[Verdict], behaviours: list[Verdict]) -> None:
    """A crash on one line, or one wrong form, is paid for by the part that meets it most often."""
    crashes = [w for verdict in verdicts for w in verdict.failures if isinstance(w, Broken)]
    for cause in dict.fromkeys(crash.cause for crash in crashes):
        payer = max(behaviours, key=lambda verdict: _share_with(verdict, cause))
        for verdict in verdicts:
            can_be_judged = 0 < _share_with(verdict, cause) <= 1 - LEFT_TO_JUDGE
            if can_be_judged and verdict is not payer and payer.failures:
                _excuse(verdict, payer, [w for w in verdict.unpaid if w.cause != cause])


def _charge_the_rest(verdicts: list[Verdict], behaviours: list[Verdict]) -> None:
    """A slip that nobody foresaw shows most in one part, and now and then in the others."""
    for verdict in sorted(filter(_unpaid_share, verdicts), key=_unpaid_share, reverse=True):
        payers = [v for v in behaviours if v.lost and v is not verdict]
        rare = _unpaid_share(verdict) <= 1 - NEARLY_RIGHT
        own_slip = verdict.error in verdict.part.slips
        if payers and rare and verdict.part.alone and not own_slip:
            verdict.excuse = f'The cause may be the same as in "{payers[0].part.title}".'
        else:
            verdict.lost = True


def _excuse(verdict: Verdict, payer: Verdict, unpaid: list[Wrong]) -> None:
    verdict.unpaid = unpaid
    payer.lost = True
    if not unpaid:
        verdict.excuse = f'The cause is the same as in "{payer.part.title}".'


def _share_with(verdict: Verdict, cause: str) -> float:
    return sum(wrong.cause == cause for wrong in verdict.failures) / len(verdict.trials)


def _unpaid_share(verdict: Verdict) -> float:
    return len(verdict.unpaid) / len(verdict.trials)
