"""Which columns are machines, and what to say of the columns that are left over."""

from itertools import groupby

from fjsp_teach.files.cells import counts, filled_down, is_number, is_time, means_cannot
from fjsp_teach.files.options import TIMES, Options
from fjsp_teach.files.tables import words
from fjsp_teach.files.tables.layouts import stops
from fjsp_teach.files.tables.plan import Plan
from fjsp_teach.workbooks import Faulty

#: The template says that every column after these is a machine.
_TEMPLATE = ["job", "operation", "description", "release", "unit"]


def find_machines(plan: Plan) -> None:
    """Headings such as M1 and M2 are the machines. Without them, unknown columns of numbers are."""
    for column in plan.having(""):
        heading = plan.headings[column]
        if isinstance(heading, Faulty):
            raise plan.fault(heading, column=column)
        if words.machine_number(words.split_unit(heading)[0]) is not None:
            plan.roles[column] = TIMES
    numbered = plan.having(TIMES)
    if len(numbered) > 1:
        return
    guessed = [column for column in plan.having("") if _may_be_times(plan, column)]
    for column in guessed:
        plan.roles[column] = TIMES
    if not numbered and not _has_the_listed_machines(plan):
        raise plan.unclear("There is no duration column, and no column for each machine.")
    if guessed:
        _refuse_if_unlike_machines(plan, guessed)
    if guessed and not _follows_the_template(plan, guessed):
        advice = "If that is wrong, name the columns with machines= or columns=."
        plan.doubt = f"these columns were taken for machines: {plan.names(guessed)}. {advice}"
        plan.warn(plan.doubt)


def _may_be_times(plan: Plan, column: int) -> bool:
    if words.describes(plan.headings[column]):
        return False
    if _has_data(plan, column):
        return _has_numbers(plan, column)
    return bool(plan.headings[column])  # a machine that no operation uses


def _follows_the_template(plan: Plan, machines: list[int]) -> bool:
    """A column without a blank may still be an addition, such as a quantity."""
    has_blanks = not any(all(map(is_time, plan.cells(column))) for column in machines)
    return has_blanks and list(map(words.spaced, plan.headings[:5])) == _TEMPLATE


def _has_the_listed_machines(plan: Plan) -> bool:
    """Beside a column that names the machines, numbers are more likely to be the durations."""
    headed = {plan.machine(column) for column in plan.having(TIMES)}
    listed = {name for column in plan.having("machine") for name in stops(plan.cells(column)[0])}
    return bool(headed) and listed <= headed


def _refuse_if_unlike_machines(plan: Plan, guessed: list[int]) -> None:
    """Two common tables for which the rule is wrong."""
    cells = plan.cells(guessed[0])
    values = list(dict.fromkeys(cells))
    is_pair = len(plan.having(TIMES)) == len(guessed) == 2
    if is_pair and counts(values) and 1 < len(values) < len(cells):
        cause = f"{plan.names(guessed)} could be two machines, or a machine and a duration."
        raise plan.unclear(cause, "Name them with machines= (--machines) or columns= (--columns).")
    jobs = filled_down(job for job, _ in plan.labels)
    starts = [job != above for above, job in zip(["", *jobs], jobs, strict=False)]
    filled = list(map(is_time, plan.cells(guessed[-1])))
    is_last = guessed[-1] == len(plan.roles) - 1
    if is_last and filled == starts and 1 < sum(starts) < len(starts):
        cause = f"{plan.name(guessed[-1])} has one number for each job, as a due date would."
        raise plan.unclear(cause, "Name the machines with machines= (--machines).")


def review(plan: Plan, options: Options) -> None:
    """Stop or warn for each column that has data, and that the plan leaves out."""
    unknown = []
    for column in plan.having(""):
        heading = plan.headings[column]
        if heading.startswith("#") or not _has_data(plan, column):
            continue
        if _tells_jobs_apart(plan, column):
            raise plan.unclear(
                f"{plan.name(column)} seems to tell apart jobs of one name."
                " If so, make it the job's column. If not, give it the role 'ignore'."
            )
        if words.UNMODELLED.search(words.spaced(heading)):
            plan.warn(f"the kit does not model {heading:.40}. Times are taken as given.")
        elif _may_matter(plan, column, options):
            unknown.append(column)
    if plan.layout == "wide":  # the times show which machines may be used, and a list does not
        unknown += plan.having("machine")
    if unknown:
        advice = "To use it, or to ignore it on purpose, name it with columns= or machines=."
        plan.warn(f"the data in {plan.names(unknown)} was ignored. {advice}")


def _may_matter(plan: Plan, column: int, options: Options) -> bool:
    has_numbers = _has_numbers(plan, column)
    if options.machines is not None:  # then only a text in a flow shop matters: it may be a route
        return plan.layout == "flow" and not has_numbers
    if TIMES in plan.roles and has_numbers:  # 'Power press' is a machine, though 'Power' is not
        return True
    return not words.describes(plan.headings[column])


def _has_data(plan: Plan, column: int) -> bool:
    is_index = column == 0 and plan.line and not plan.headings[0]  # as pandas writes it
    return not is_index and not all(map(means_cannot, plan.cells(column)))


def _has_numbers(plan: Plan, column: int) -> bool:
    return any(map(is_number, plan.cells(column)))


def _tells_jobs_apart(plan: Plan, column: int) -> bool:
    """As the numbers of two orders for one part do: each goes through the same operations."""
    jobs, steps = map(filled_down, zip(*plan.labels, strict=True))
    rows = zip(filled_down(plan.cells(column)), jobs, steps, strict=True)
    orders = [frozenset(row[1:] for row in run) for _, run in groupby(rows, lambda row: row[0])]
    routes = [operations for operations in orders if len(operations) > 1]
    return len(set(routes)) < len(routes)
