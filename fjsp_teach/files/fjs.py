"""Shops as texts of numbers: .fjs, and the job shops of the OR-Library and of Taillard."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import accumulate, chain, islice, pairwise

from fjsp_teach.errors import InputError
from fjsp_teach.files.cells import Choices, Times, add_choice, count_from_zero, whole
from fjsp_teach.files.options import Options, at, check_counts, how_to_set, which_shop
from fjsp_teach.shop import Instance

FORM = (
    "A .fjs file starts with the numbers of jobs and machines. Each job then gives its number of"
    " operations, and each operation its number of machines and that many 'machine time' pairs."
)
_COMMENT = re.compile(r"[#%+](?:(?<!\+)|\+\+).*")  # OR-Library rules instances off with +++
_LINE = re.compile(r"\S.*")
_NUMBERS = re.compile(r"[-+.,\d\s]*\d[-+.,\d\s]*")
#: The numbers of jobs and of machines, and perhaps a third, on a line each.
_SIZES_APART = re.compile(r"\A(\s*\d+)[ \t]*\n[ \t]*(\d+)[ \t]*\n(?:[ \t]*\d+[ \t]*(\n))?")
_LABEL = re.compile(r"(?im)^[ \t]*(?:processing )?(times|machines)[ \t:]*$")  # Taillard's
_NEXT_SHOP = re.compile(r"(?im)^[ \t]*(?:instance[ \t]+(\S+)[ \t]*$|(?:nb|number) of jobs,)")

Spans = list[list[range]]  # for each operation of each job, where its machine numbers stand
Build = Callable[..., Instance]


def write_fjs(shop: Instance) -> str:
    """The shop as .fjs text, with machines numbered from 1."""
    lines = [f"{shop.n_jobs} {shop.n_machines}"]
    for job in shop.jobs:
        words = [str(len(job))]
        for operation in job:
            words += [str(len(operation)), *(f"{m + 1} {time}" for m, time in operation.items())]
        lines.append(" ".join(words))
    return "\n".join(lines) + "\n"


def one_of_many(text: str, options: Options, notes: list[str]) -> tuple[str, Options]:
    """The part of a file of several shops that was asked for, on the same lines as before."""
    marks = [*_NEXT_SHOP.finditer(text)] if _NEXT_SHOP.search(text[:50_000]) else []
    marks = [mark for mark in marks if mark[1]] or marks
    if not marks or (len(marks) == 1 and options.instance is None):
        return text, options
    names = [mark[1] or str(number) for number, mark in enumerate(marks, 1)]
    index = which_shop("instance", options.instance, names)
    notes.append(f"Chose the instance {names[index]:.40}.")
    start, end = [*(mark.start() for mark in marks), len(text)][index : index + 2]
    return "\n" * text.count("\n", 0, start) + text[start:end], replace(options, instance=None)


def header_line(text: str, suffix: str) -> re.Match[str] | None:
    """The line of sizes, if there is one. Comments and a few lines of title may stand above it."""
    text = _COMMENT.sub("", text) if any(mark in text for mark in "#%+") else text
    text = _SIZES_APART.sub(r"\1 \2\n\n\3", text)
    lines = islice(_LINE.finditer(text), 20)
    line = next((line for line in lines if _NUMBERS.fullmatch(line[0][:200])), None)
    if line is None or (_LABEL.search(text, 0, line.start()) and _LABEL.search(text, line.end())):
        return None  # two matrices, without their sizes
    words = line[0].split(None, 3)
    if len(words) < 2 or None in map(whole, words[:2]):
        return None
    if len(words) < 4 or suffix in (".fjs", ".jsp"):
        return line
    is_first = not text[: line.start()].strip()  # under a title, it may be a row of a table
    return line if is_first or _LABEL.search(text, 0, 5000) else None


def read_fjs(header: re.Match[str], suffix: str, options: Options, notes: list[str]) -> Instance:
    """Read whichever format accounts for every number in the file."""
    options.expect_one_shop()
    body, title = _Body(header), header.string[: header.start()].strip()
    if title:
        notes = [*notes, f"Skipped the title {title.splitlines()[0]!r:.60}."]
    if body.is_graph():
        raise body.fault(0, "This is a precedence graph. The kit's jobs run in one order.")
    build = partial(_build, body, options, notes)
    if body.labels == ["times"] and "machine seed" not in title.lower():
        return build(body.flow_spans(), "Taillard's flow shop, in which a job may overtake another")
    if body.labels:
        is_open = re.search("(?s)^number.*machine seed", title)
        warning = "this looks like an open shop, but each job keeps its order." if is_open else ""
        return build(body.matrix_spans(), "Taillard's job shop", warning)
    if suffix in (".jsp", ".jss", ".jssp") and (pairs := body.pair_spans(revisits=True)):
        short = [job for job in pairs if len(job) != body.n_machines]
        warning = "only the last job is short." if short == pairs[-1:] else ""
        return build(pairs, "an OR-Library job shop", warning)
    return _flexible_or_not(body, suffix == ".fjs", build)


def _flexible_or_not(body: "_Body", said_fjs: bool, build: Build) -> Instance:
    pairs, has_matrices = body.pair_spans(revisits=False), body.has_matrices()
    is_job_shop = bool(pairs) and all(len(job) == body.n_machines for job in pairs)
    both = "The numbers fit both a flexible shop and a job shop. End the name in .fjs or .jsp."
    is_unsure = not said_fjs and (pairs or has_matrices)
    try:
        shop = build(body.fjs_spans(), "a .fjs file", both if is_unsure else "")
    except InputError as error:
        if has_matrices:
            return build(body.matrix_spans(), "Taillard's job shop")
        if is_job_shop:
            return build(pairs, "an OR-Library job shop")
        if pairs and not said_fjs:
            warning = "the jobs differ in length. If no numbers are lost, end the name in .jsp."
            return build(pairs, "an OR-Library job shop", warning)
        raise _explained(error, body, said_fjs) from None
    if is_job_shop and not said_fjs:
        raise InputError(both)
    return shop


def _explained(error: InputError, body: "_Body", said_fjs: bool) -> InputError:
    """A file that is no .fjs may be whole, and in a form that the kit does not read."""
    if not said_fjs and body.pair_spans(revisits=True):
        advice = "If its jobs visit a machine twice, end the file's name in .jsp."
        return InputError(f"{error} Or is this a plain job shop? {advice}")
    if body.fits(_skip_pairs):
        return error
    if body.fits(_skip_workers):
        return body.fault(0, "The kit does not model worker flexibility.")
    if body.fits(_skip_one_time):
        cause = "Each operation seems to list its machines and then one time for all of them."
        return body.fault(0, f"{cause} To read it, write that time after each machine.")
    return error


def _skip_pairs(numbers: Iterator[int]) -> None:
    for _word in range(2 * next(numbers)):
        next(numbers)


def _skip_workers(numbers: Iterator[int]) -> None:
    """Each machine is followed by a count, and that many 'worker time' pairs."""
    for _machine in range(next(numbers)):
        next(numbers)
        _skip_pairs(numbers)


def _skip_one_time(numbers: Iterator[int]) -> None:
    for _word in range(next(numbers) + 1):
        next(numbers)


def _build(
    body: "_Body", options: Options, notes: list[str], spans: Spans, kind: str, warning: str = ""
) -> Instance:
    notes = [f"Read as {kind}.", *notes]
    if warning:
        notes.append(f"Warning: {warning}")
    times = Times(options, notes, body.words if "," in body.text else ())
    jobs = [[body.operation(span, times) for span in job] for job in spans]
    times.review(jobs)
    jobs = count_from_zero(jobs, body.n_machines, options, 1, notes)
    names = [f"M{number}" for number in range(1, body.n_machines + 1)]
    return Instance(jobs, machine_names=names, unit=times.unit, notes=notes)


class _Body:
    """The words after the header. Their structure is checked before any is converted."""

    def __init__(self, header: re.Match[str]) -> None:
        self.text, self.start, self.to_time = header.string, header.end(), 1
        self.labels = []
        if _LABEL.search(self.text, self.start, 5000):
            self.labels = [label.lower() for label in _LABEL.findall(self.text, self.start)]
            self.text = self.text[: self.start] + _LABEL.sub("", self.text[self.start :])
        self.header = [whole(word) for word in header[0].split(None, 3)]
        with at(f"line {self.text.count(chr(10), 0, self.start) + 1}"):
            if not all(self.header[:2]) or (len(self.header) > 3 and not self.labels):
                flow = f"For times alone, with a row for each job, say {how_to_set(layout='flow')}."
                raise InputError(f"{header[0]!r:.40} is not a header. {FORM} {flow}")
            self.n_jobs, self.n_machines = (number or 0 for number in self.header[:2])
            check_counts(self.n_jobs, 0 if self.is_graph() else self.n_machines)
            check_counts(self.n_jobs * self.n_machines if self.labels else 0)
            lines = [line[0] for line in islice(self.lines(), self.n_jobs + 1)]
            # With as many lines as jobs, each job must fill its own line exactly.
            lines = lines if len(lines) == self.n_jobs and not self.labels else []
            if len(self.text) > 10**6:  # too long for a plain job shop
                self.count_operations()
        self.words = self.text[self.start :].split()
        self.lengths = [len(line.split()) for line in lines]

    def lines(self) -> Iterator[re.Match[str]]:
        return _LINE.finditer(self.text, self.start)

    def count_operations(self) -> None:
        """A quick first pass over a .fjs file, which keeps none of its millions of words."""
        words, total = chain.from_iterable(line[0].split() for line in self.lines()), 0
        for length in map(whole, islice(words, self.n_jobs)):
            check_counts(total := total + (length or 0))
            for pairs in map(whole, islice(words, length or 0)):
                deque(islice(words, 2 * min(pairs or 0, 10**6)), maxlen=0)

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

    def pair_spans(self, revisits: bool) -> Spans:
        """Each job as 'machine time' pairs, with no machine twice unless `revisits` says so."""
        lengths = self.lengths or [2 * self.n_machines] * self.n_jobs
        if sum(lengths) != len(self.words) or any(length % 2 for length in lengths):
            return []
        jobs = [range(*ends, 2) for ends in pairwise(accumulate(lengths, initial=0))]
        if self.words[-2:] == ["-1", "-1"]:  # some collections end each job with this
            jobs = [job[:-1] if self.words[job[-1]] == "-1" else job for job in jobs]
        if not all(self.is_route(job, revisits) for job in jobs[:100]):
            return []
        check_counts(sum(map(len, jobs)))
        return [[range(i, i + 1) for i in job] for job in jobs]

    def is_route(self, places: range, revisits: bool = False) -> bool:
        machines = {whole(self.words[index]) for index in places}
        known = any(machines <= {*range(first, first + self.n_machines)} for first in (0, 1))
        return known and (revisits or len(machines) == len(places))

    def has_matrices(self) -> bool:
        size, width = self.n_jobs * self.n_machines, self.n_machines
        lines = islice(self.lines(), 2 * self.n_jobs + 1)
        if len(self.words) != 2 * size or len([*lines]) != 2 * self.n_jobs:
            return False
        return all(self.is_route(range(i, i + width)) for i in range(size, 2 * size, width))

    def matrix_spans(self) -> Spans:
        """A matrix of times and one of machines, each with a row for each job."""
        size, width = self.n_jobs * self.n_machines, self.n_machines
        if len(self.words) != 2 * size:
            raise self.fault(len(self.words) - 1, f"Each of the matrices needs {size} numbers.")
        first, self.to_time = (0, size) if self.labels[:1] == ["machines"] else (size, -size)
        places = [range(first + i, first + i + 1) for i in range(size)]
        return [places[start : start + width] for start in range(0, size, width)]

    def flow_spans(self) -> Spans:
        """A matrix of times alone, with a row for each machine."""
        self.words += [str(m + 1) for m in range(self.n_machines) for _ in range(self.n_jobs)]
        places = [place for row in self.matrix_spans() for place in row]
        return [places[job :: self.n_jobs] for job in range(self.n_jobs)]

    def operation(self, span: range, times: Times) -> Choices:
        choices: Choices = {}
        index = span.start
        try:
            for index in span:
                machine = whole(self.words[index])
                if machine is None or machine > self.n_machines:
                    fault = f"is not one of the {self.n_machines} machines in the header"
                    raise InputError(f"{self.words[index]!r:.40} {fault}. {FORM}")
                time = times.duration(self.words[index + self.to_time])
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

    def fits(self, skip_operation: Callable[[Iterator[int]], None]) -> bool:
        """Whether operations of another form would account for every number."""
        numbers = map(int, islice(self.words, 200_000))
        try:
            for _job in range(self.n_jobs):
                for _operation in range(next(numbers)):
                    skip_operation(numbers)
            return next(numbers, None) is None
        except (StopIteration, ValueError):
            return False
