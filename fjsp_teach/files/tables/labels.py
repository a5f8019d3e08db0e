"""The numbers inside an operation's label: 'Op 20' sorts as 20, and O12 is job 1, operation 2."""

import re
from functools import lru_cache

from fjsp_teach.errors import InputError
from fjsp_teach.files.cells import plain
from fjsp_teach.files.options import at
from fjsp_teach.files.tables.headings import Table
from fjsp_teach.files.tables.sheets import Row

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


def _fused(cell: str, in_job_column: bool) -> re.Match[str]:
    text = plain(cell)
    if (match := _FUSED.fullmatch(text)) and not re.fullmatch(r"\d+\.\d+", text):
        # Among jobs, J12 is just the twelfth job; only O12 and j0102 give an operation too.
        unbroken = r"o\D*\d\d+\W*|j[0-2]\d[0-2]\d" if in_job_column else r"\D+\d\d+\W*"
        if match[2] or re.fullmatch(unbroken, text):
            return match
    raise InputError(
        f"There is no {'operation' if in_job_column else 'job'} column, and {cell!r:.40} does not"
        " give both a job and an operation, as O12, O1,2 and j0102 do. Add the column."
    )


def unfuse(table: Table, rows: list[Row], column: int) -> list[tuple[str, str]]:
    """Split labels such as O12, O1,2 or j0102 into a job and an operation."""
    found: list[re.Match[str]] = []
    for number, cells in rows:
        with at(table.sheet.place(number, column)):
            repeats = found and not cells[column]
            in_job_column = column == table.columns.get("job")
            found.append(found[-1] if repeats else _fused(cells[column], in_job_column))
    widths = {len(match[1]) for match in found if not match[2]}
    pairs: list[tuple[int, int]] = []
    for (number, _), match in zip(rows, found, strict=True):
        digits = match[1]
        if match[2]:
            pairs.append((int(digits), int(match[2])))
        elif widths in ({2}, {4}) or len(digits) == 2:
            pairs.append((int(digits[: len(digits) // 2]), int(digits[len(digits) // 2 :])))
        else:  # O111 is whichever of 1,11 and 11,1 follows on from the row above
            job, step = pairs[-1] if pairs else (0, 0)
            splits = {(int(digits[:cut]), int(digits[cut:])) for cut in range(1, len(digits))}
            fits = splits & {(job, step), (job, step + 1), (job + 1, 1)}
            if len(fits) != 1:
                raise InputError(
                    f"{table.sheet.place(number, column)}: It is unclear where the job ends in"
                    f" {match.string.upper()}. Separate the two numbers, as in O1,11 or O11,1."
                )
            pairs.append(fits.pop())
    if widths and all(step != 1 for _, step in pairs):  # Op10, Op20, Op30 are not three jobs
        raise table.fault("The labels do not seem to give jobs. Add a job column.", column)
    return [(f"J{job}", str(step)) for job, step in pairs]
