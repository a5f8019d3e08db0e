"""The standard .fjs text format, and its ancestor, the OR-Library job shop."""

import re
from collections.abc import Iterator
from itertools import islice

from fjsp_teach.errors import InputError
from fjsp_teach.files.cells import Choices, Times, add_choice, count_from_zero, whole
from fjsp_teach.files.options import Options, at, check_counts
from fjsp_teach.files.text import ACCEPTED
from fjsp_teach.shop import Instance

FORM = (
    "A .fjs file starts with the numbers of jobs and machines. Each job then gives its number of"
    " operations, and each operation its number of machines and that many 'machine time' pairs."
)
_COMMENT = re.compile(r"[#%+](?:(?<!\+)|\+\+).*")  # OR-Library rules instances off with +++
_LINE = re.compile(r"\S.*")
_NUMBERS = re.compile(r"[-+.,\d\s]*\d[-+.,\d\s]*")
_JOB_SHOP_SUFFIXES = (".jsp", ".jss", ".jssp")

Spans = list[list[range]]  # for each operation of each job, where its machine numbers stand


def write_fjs(shop: Instance) -> str:
    """The shop as .fjs text, with machines numbered from 1."""
    lines = [f"{shop.n_jobs} {shop.n_machines}"]
    for job in shop.jobs:
        words = [str(len(job))]
        for operation in job:
            words += [str(len(operation)), *(f"{m + 1} {time}" for m, time in operation.items())]
        lines.append(" ".join(words))
    return "\n".join(lines) + "\n"


def header_line(text: str) -> re.Match[str] | None:
    """The first line of numbers alone. Comments and a few lines of title may stand above it."""
    if any(mark in text for mark in "#%+"):
        text = _COMMENT.sub("", text)
    lines = islice(_LINE.finditer(text), 20)
    return next((line for line in lines if _NUMBERS.fullmatch(line[0][:200])), None)


def read_fjs(text: str, suffix: str, options: Options, notes: list[str]) -> Instance:
    """Read whichever of the two formats accounts for every number in the file."""
    if re.search(r"(?im)^[ \t]*times[ \t]*$", text[:5000]):
        raise InputError(f"This is Taillard's format, which the kit does not read. {FORM}")
    if (header := header_line(text)) is None:
        raise InputError(f"line 1: There is no header that the kit knows. {ACCEPTED} {FORM}")
    body = _Body(header)
    if title := header.string[: header.start()].strip():
        notes.append(f"Skipped the title {title.splitlines()[0]!r:.60}.")
    if body.is_graph():
        raise InputError(
            f"line {body.line(0)}: This is a precedence graph (operations, arcs, machines), and"
            f" the kit takes only jobs whose operations run in one order. {FORM}"
        )

    def build(spans: Spans, kind: str) -> Instance:
        remarks = [f"Read as {kind}."]
        times = Times(options, remarks, body.words if "," in header.string else ())
        jobs = [[body.operation(span, times) for span in job] for job in spans]
        times.review(jobs)
        jobs = count_from_zero(jobs, body.n_machines, options, 1, remarks)
        names = [f"M{number}" for number in range(1, body.n_machines + 1)]
        return Instance(jobs, machine_names=names, unit=times.unit, notes=[*notes, *remarks])

    classic = body.job_shop_spans(revisits=suffix in _JOB_SHOP_SUFFIXES)
    if classic and suffix in _JOB_SHOP_SUFFIXES:
        return build(classic, "an OR-Library job shop")
    try:
        shop = build(body.fjs_spans(), "a .fjs file")
    except InputError as error:
        if classic:
            return build(classic, "an OR-Library job shop")
        if body.job_shop_spans(revisits=True) and suffix != ".fjs":
            raise InputError(
                f"{error} If this is a plain job shop whose jobs visit a machine twice, end the"
                " file's name in .jsp."
            ) from None
        if body.has_workers():
            raise InputError(
                f"line {body.line(0)}: This file gives workers for each machine, and the kit"
                f" does not model worker flexibility. {FORM}"
            ) from None
        raise
    if classic and suffix != ".fjs":
        raise InputError(
            "The numbers make sense both as a flexible shop and as an OR-Library job shop."
            " End the file's name in .fjs for the first, or in .jsp for the second."
        )
    return shop


class _Body:
    """The words after the header. Their structure is checked before any is converted."""

    def __init__(self, header: re.Match[str]) -> None:
        self.text, self.start = header.string, header.end()
        self.header = [whole(word) for word in header[0].split(None, 3)]
        with at(f"line {self.text.count(chr(10), 0, self.start) + 1}"):
            if len(self.header) not in (2, 3) or not all(self.header[:2]):
                raise InputError(f"{header[0]!r:.40} is not a header. {FORM}")
            self.n_jobs, self.n_machines = (number or 0 for number in self.header[:2])
            check_counts(self.n_jobs, 0 if self.is_graph() else self.n_machines)
            lines = [line[0] for line in islice(self.lines(), self.n_jobs + 1)]
            # With as many lines as jobs, each job must fill its own line exactly.
            lines = lines if len(lines) == self.n_jobs else []
            first_words = [whole(line.split(None, 1)[0]) or 0 for line in lines]
            check_counts(sum(first_words))
        self.words = self.text[self.start :].split()
        self.lengths = [len(line.split()) for line in lines]

    def lines(self) -> Iterator[re.Match[str]]:
        return _LINE.finditer(self.text, self.start)

    def line(self, index: int) -> int:
        """The line on which a word stands, or the last line."""
        words = re.compile(rf"(?:\s*+\S++){{0,{index + 1}}}+").match(self.text, self.start)
        return self.text.count("\n", 0, words.end() if words else 0) + 1

    def fault(self, index: int, message: str) -> InputError:
        return InputError(f"line {self.line(index)}: {message} {FORM}")

    def count(self, index: int, end: int, what: str) -> int:
        if index >= end:
            raise self.fault(end - 1, f"Numbers are missing: {what} should come next.")
        if (number := whole(self.words[index])) is None:
            raise self.fault(index, f"Expected {what}, not {self.words[index]!r:.40}.")
        return number

    def fjs_spans(self) -> Spans:
        jobs: Spans = []
        index = operations = 0
        for job in range(1, self.n_jobs + 1):
            end = index + self.lengths[job - 1] if self.lengths else len(self.words)
            length = self.count(index, end, f"job {job} of {self.n_jobs}")
            check_counts(operations := operations + length)
            if length == 0:
                raise self.fault(index, f"Job {job} has no operations.")
            index += 1
            jobs.append([])
            for operation in range(1, length + 1):
                label = f"job {job}, operation {operation}"
                pairs = self.count(index, end, f"the number of machines for {label}")
                if pairs == 0:
                    raise self.fault(index, f"There is no machine for {label}.")
                if index + 2 * pairs >= end:
                    raise self.fault(end - 1, f"Numbers are missing from {label}.")
                jobs[-1].append(range(index + 1, index + 1 + 2 * pairs, 2))
                index += 1 + 2 * pairs
            if index < end and (self.lengths or job == self.n_jobs):
                rest = " ".join(self.words[index : min(end, index + 6)])
                raise self.fault(index, f"Numbers are left over after job {job}: {rest!r:.60}.")
        return jobs

    def job_shop_spans(self, revisits: bool) -> Spans | None:
        """One 'machine time' pair for each machine. Each job visits them all, which no damaged
        .fjs file does by chance; `revisits` waives that test."""
        width = 2 * self.n_machines
        if len(self.words) != self.n_jobs * width or set(self.lengths) - {width}:
            return None
        starts = range(0, len(self.words), width)
        for start in () if revisits else starts[:100]:
            visited = set(map(whole, self.words[start : start + width : 2]))
            if visited not in ({*range(first, first + self.n_machines)} for first in (0, 1)):
                return None
        check_counts(self.n_jobs * self.n_machines)
        return [[range(i, i + 1) for i in range(start, start + width, 2)] for start in starts]

    def operation(self, span: range, times: Times) -> Choices:
        choices: Choices = {}
        index = span.start
        try:
            for index in span:
                machine = whole(self.words[index])
                if machine is None or machine > self.n_machines:
                    raise InputError(
                        f"{self.words[index]!r:.40} is not one of the {self.n_machines} machines"
                        f" in the header. {FORM}"
                    )
                if (time := times.duration(self.words[index + 1])) is not None:
                    add_choice(choices, machine, time, machine)
            if not choices:
                raise InputError("An operation is left with no machine that can run it.")
        except InputError as error:
            raise InputError(f"line {self.line(index)}: {error}") from None
        return choices

    def is_graph(self) -> bool:
        """A header 'operations arcs machines', a line 'from to' per arc, a line per operation."""
        if len(self.header) != 3 or self.n_jobs + self.n_machines > 10**5:
            return False
        lines = [line[0] for line in islice(self.lines(), self.n_jobs + self.n_machines + 1)]
        arc = re.compile(r"\d+\s+\d+(\s+[A-Za-z]\w*)?\s*")
        arcs = sum(arc.fullmatch(line) is not None for line in lines)
        return (arcs, len(lines) - arcs) == (self.n_machines, self.n_jobs)

    def has_workers(self) -> bool:
        """Whether each machine is followed by a count and that many 'worker time' pairs."""
        numbers = map(int, islice(self.words, 10**6))
        try:
            for _job in range(self.n_jobs):
                for _operation in range(next(numbers)):
                    for _machine in range(next(numbers)):
                        next(numbers)
                        for _word in range(2 * next(numbers)):
                            next(numbers)
            return next(numbers, None) is None
        except (StopIteration, ValueError):
            return False
