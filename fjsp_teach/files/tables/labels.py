"""The numbers inside an operation's label: 'Op 20' sorts as 20, and O12 is job 1, operation 2."""

import re
from functools import lru_cache

from fjsp_teach.errors import InputError
from fjsp_teach.files.cells import filled_down, plain
from fjsp_teach.files.options import at
from fjsp_teach.files.tables.plan import NAME_THE_LAYOUT, Plan
from fjsp_teach.files.tables.words import roles

Rank = tuple[float, ...]

_WORD = r"operation|oper|op|job|step|stage|task|process|no|[a-z]|工序|工件|操作|第|道"
_NUMBERED = re.compile(rf"(?:(?:{_WORD})?[\W_]*+\d{{1,15}}+[\W_]*+)+(?:道?工序)?")
_LEADING = re.compile(  # '20 Milling' and '20.Milling', but not '5-axis milling'
    r"(?:op|operation|step|工序)? ?(\d{1,15})(?:[-.:)]* [-.:) ]*[^\W\d]|[.:)][^\W\d]|[^\0-\x7f])"
)
_FUSED = re.compile(
    r"(?:job|j|op|o|p|工件|工序)?[\W_]*+(\d{1,9}+)"
    r"(?:[\W_]*+(?:op|o|工序)?[\W_]*+(\d{1,9}))?[)}\]$]*"
)


@lru_cache(maxsize=4096)
def rank_of(label: str) -> Rank | None:
    """What sorts 2, O12, 'Op 20', O1,2 or '20 Milling' among its job's operations."""
    text = plain(label)
    if re.fullmatch(r"-?\d{1,15}(\.0+)?", text):
        return (float(text),)
    if len(text) < 40 and _NUMBERED.fullmatch(text):
        return tuple(map(int, re.findall(r"\d+", text)))
    found = _LEADING.match(text)
    return (int(found[1]),) if found else None


def unfuse(plan: Plan, column: int) -> list[tuple[str, str]]:
    """Split labels such as O12, O1,2 or j0102 into a job and an operation."""
    # Among jobs, J12 is just the twelfth job; only O12 and j0102 give an operation too.
    unbroken = r"o\D*\d\d+\W*|j[0-2]\d[0-2]\d" if plan.roles[column] == "job" else r"\D+\d\d+\W*"
    labels = []
    for text in map(plain, filled_down(plan.cells(column))):
        label = None if re.fullmatch(r"\d+\.\d+", text) else _FUSED.fullmatch(text)
        if not label or not (label[2] or re.fullmatch(unbroken, text)):
            raise plan.unclear(f"There is no job column, and {text!r:.40} is no label like O12.")
        labels.append(label)
    widths = {len(label[1]) for label in labels if not label[2]}
    pairs: list[tuple[int, int]] = []
    for (number, _), label in zip(plan.rows, labels, strict=True):
        with at(plan.place(number, column)):
            pairs.append(_split(label, widths, above=pairs[-1] if pairs else (0, 0)))
    # Op10, Op20, Op30 are not three jobs, and J01, J02, J03 are not one.
    never_start = widths and all(step != 1 for _, step in pairs)
    like_jobs = _count_like_jobs(labels) and roles([plan.headings[column]]) != ["operation"]
    if never_start or (like_jobs and pairs[0] != (1, 1)):
        cause = "The labels do not seem to give both a job and an operation."
        raise plan.unclear(cause, NAME_THE_LAYOUT)
    plan.notes.append("Each label gives both the job and the operation.")
    if like_jobs:
        plan.warn("the labels were read as operations, though they could be the names of jobs.")
    return [(f"J{job}", str(step)) for job, step in pairs]


def _split(label: re.Match[str], widths: set[int], above: tuple[int, int]) -> tuple[int, int]:
    """`widths` are the numbers of digits in all the labels that have no mark between the two."""
    digits = label[1]
    if label[2]:
        return int(digits), int(label[2])
    splits = [(int(digits[:cut]), int(digits[cut:])) for cut in range(1, len(digits))]
    if len(digits) == 2 or widths == {4}:
        return splits[len(splits) // 2]
    # O111 is whichever of 1,11 and 11,1 follows on from the row above.
    job, step = above
    fits = set(splits) & {(job, step), (job, step + 1), (job + 1, 1)}
    if len(fits) != 1:
        fault = f"It is unclear where the job ends in {label.string.upper()}."
        raise InputError(f"{fault} Write O1,11 or O11,1.")
    return fits.pop()


def _count_like_jobs(labels: list[re.Match[str]]) -> bool:
    if labels[0][2] or labels[0][0].startswith("o"):
        return False
    numbers = [int(label[1]) for label in labels[:9]]
    return numbers[0] == 1 or numbers == list(range(numbers[0], numbers[0] + len(numbers)))
