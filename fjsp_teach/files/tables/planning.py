"""From a draft to a whole plan: the rows settle its layout and its last roles."""

import re
from contextlib import suppress
from itertools import islice

from fjsp_teach.errors import InputError
from fjsp_teach.files.cells import filled_down, is_number
from fjsp_teach.files.options import BY_JOB, TIMES, Options, how_to_set
from fjsp_teach.files.tables import columns, layouts, matrices, words
from fjsp_teach.files.tables.choosing import best_plan, is_table
from fjsp_teach.files.tables.labels import rank_of, unfuse
from fjsp_teach.files.tables.plan import NAME_THE_COLUMNS, NAME_THE_LAYOUT, Plan
from fjsp_teach.files.tables.rows import take_rows
from fjsp_teach.spreadsheets import Sheet


def plan_shop(sheets: list[Sheet], options: Options) -> Plan:
    """The plan for the shop in these sheets. If there is none, a draft with a `refusal`."""
    plan = best_plan(sheets, options, _complete)
    unexplained = plan.refusal and not options.layout and not is_table(plan)
    if not unexplained and options.layout != "matrices":
        return plan
    if plan.sheet.delimiter:
        sheets = [sheet for sheet in sheets if _cuts_most_lines(sheet)][:1]
    else:
        sheets = [plan.sheet] if options.sheet else [sheet for sheet in sheets if not sheet.hidden]
    found = matrices.joined(sheets, options)
    if len(found) == 1:
        _complete(found[0], options)
        return found[0]
    if found:
        advice = "Type 'Machines' above the matrix of machines, and keep just one pair."
        plan.refusal = plan.fault(f"It is unclear which matrix holds the times. {advice}")
    return plan


def _cuts_most_lines(sheet: Sheet) -> bool:
    with suppress(InputError):
        cut = [len(cells) > 1 for _, cells in islice(sheet.rows(), 60)]
        return 2 * sum(cut) >= len(cut)
    return False


def _complete(plan: Plan, options: Options) -> None:
    if not plan.layout:
        plan.layout = options.layout or ""
        _check_names(plan, options)
        _check_roles(plan)
    take_rows(plan, options)
    if not plan.rows:
        raise plan.fault("There are no operations below the header.")
    labelled = _label_rows(plan)
    if not plan.having("duration", TIMES):
        columns.find_machines(plan)
    if plan.layout in ("", "routes") and {TIMES, "job"} <= set(plan.roles):
        _find_routes(plan, labelled)
    if plan.layout == "routes" and "machine" not in plan.roles:
        raise plan.unclear("No column is known to hold the routes.")
    if not plan.layout:
        _find_layout(plan, options, labelled)
    if not options.columns:
        _doubt_the_order(plan)
    columns.review(plan, options)
    _find_operation_names(plan)


def _check_names(plan: Plan, options: Options) -> None:
    """Each column that the user named must exist, and each role must have one column."""
    for role, name in options.named:
        found = plan.find(name)
        if not found:
            raise plan.unclear(f"There is no column {name!r:.40}.")
        if plan.roles[found[0]] != role and role != "sequence":
            raise plan.fault(f"The column {name!r:.40} was given two roles.")
    named = {role for role, _ in options.named}
    shared = {"", "ignore", "instance", TIMES} | (named & {"job", "machine", "duration"})
    for role in sorted(set(plan.roles) - shared):
        if plan.roles.count(role) > 1:
            raise plan.unclear(f"{plan.names(plan.having(role))} could each be the {role}.")


def _check_roles(plan: Plan) -> None:
    """What can be refused before the rows are read."""
    if {"start", "end"} <= set(plan.roles):
        if not plan.having("duration", TIMES) and not any(map(words.named_machine, plan.headings)):
            raise plan.fault("This is a schedule. Open it with load_schedule(path, shop).")
        plan.warn("this may be a schedule, which shows only one machine's time each.")
    if plan.layout == "matrices":
        advice = "Put the two on separate sheets, or leave an empty row or column between them."
        raise plan.fault(f"No matrix of times was found with one of machines. {advice}")
    if not plan.having("job", "operation") and plan.layout not in BY_JOB:
        advice = NAME_THE_LAYOUT if plan.line else f"{NAME_THE_COLUMNS} 'column A' is a name too."
        raise plan.unclear("No column is known to be the job or the operation.", advice)
    machines, durations = plan.roles.count("machine"), plan.roles.count("duration")
    if durations and (TIMES in plan.roles or plan.layout in ("wide", "flow")):
        raise plan.fault("A table has a duration column or a column for each machine, not both.")
    needs_pairs = plan.layout in ("long", "lists") or (durations and plan.layout != "routes")
    if needs_pairs and not (machines and durations in (1, machines)):
        lacks = "machine" if machines < durations else "duration"
        raise plan.unclear(f"There is no {lacks} column, or one too few.")


def _label_rows(plan: Plan) -> bool:
    """Give each row its job and operation, and say whether the table names the operations."""
    if plan.layout in BY_JOB:
        _take_rows_as_jobs(plan)
    job_at, step_at = plan.column("job"), plan.column("operation")
    if job_at is None and step_at is not None:
        plan.labels = unfuse(plan, step_at)
        return True
    if job_at is not None and step_at is None and plan.layout not in BY_JOB:
        with suppress(InputError):
            plan.labels = unfuse(plan, job_at)
            return True
    numbers = [str(count + 1) for count in range(len(plan.rows))]
    jobs = numbers if job_at is None else plan.cells(job_at)
    if plan.roles.count("job") > 1:  # an order and a part, say
        parts = (filled_down(plan.cells(column)) for column in plan.having("job"))
        jobs = list(map(" ".join, zip(*parts, strict=True)))
    steps = numbers if step_at is None else plan.cells(step_at)
    plan.labels = list(zip(jobs, steps, strict=True))
    return step_at is not None


def _take_rows_as_jobs(plan: Plan) -> None:
    """Then a heading such as Sequence stands over the route, and the first column is the job."""
    lacks_route = plan.layout != "flow" and "machine" not in plan.roles
    for column in plan.having("operation"):
        plan.roles[column] = "machine" if lacks_route else ""
    if "job" not in plan.roles and not plan.roles[0]:
        has_blank_corner = plan.line and not plan.headings[0]
        if has_blank_corner or not any(map(is_number, plan.cells(0))):
            plan.roles[0] = "job"


def _find_routes(plan: Plan, labelled: bool) -> None:
    """A column of cells such as M2-M1-M3 gives each job's order of the machines."""
    machines = {words.machine_key(plan.machine(column)) for column in plan.having(TIMES)}
    one_row_each = len({job for job, _ in plan.labels}) == len(plan.labels)
    for column in plan.having("operation") if labelled else plan.having("", "machine"):
        cells = plan.cells(column)
        may_be_choices = not labelled and re.search("[,;/]", "".join(cells))
        if not plan.layout and (may_be_choices or not one_row_each):
            continue
        routes = [set(map(words.machine_key, layouts.stops(cell))) for cell in cells]
        if any(cell[:1].isdecimal() for cell in cells):  # 1-2 may be a label
            fits = all(route == machines for route in routes)
        else:
            fits = all(route & machines for route in routes)
        if fits and any(len(route) > 1 for route in routes):
            plan.roles[column], plan.layout = "machine", "routes"


def _find_layout(plan: Plan, options: Options, labelled: bool) -> None:
    """Long, lists or wide. That a row is a whole job is for the user to say."""
    one_row_each = len({job for job, _ in plan.labels} - {""}) == len(plan.rows)
    has_unused_data = any(any(plan.cells(column)) for column in plan.having(""))
    all_named = options.named and not has_unused_data and not plan.doubt
    if not labelled and (one_row_each or not all_named):
        raise plan.unclear("There is no operation column.", NAME_THE_LAYOUT)
    plan.layout = "wide" if TIMES in plan.roles else "long"
    if plan.layout == "long" and not plan.own and layouts.has_lists(plan):
        plan.layout = "lists"
    ranks = (rank_of(label) for _, label in plan.labels)
    if one_row_each and not all(rank and rank[-1] in (0, 1, 10) for rank in ranks):
        advice = how_to_set(layout="flow" if TIMES in plan.roles else "routes")
        plan.warn(f"each job has just one operation. If a row is a whole job, say {advice}.")


def _doubt_the_order(plan: Plan) -> None:
    """Beside Job, a column Order with numbers such as 1001 may be the customer's order."""
    for column in plan.having("operation", "sequence"):
        if words.roles([plan.headings[column]]) == ["job"] and len(plan.cells(column)[0]) > 2:
            plan.warn(f"{plan.name(column)} was taken for the order of operations, not for a job.")


def _find_operation_names(plan: Plan) -> None:
    """This comes last, because names must not change how the rest is read."""
    found = [column for column in plan.having("") if words.names_operations(plan.headings[column])]
    if found and plan.layout not in BY_JOB and "operation_name" not in plan.roles:
        plan.roles[found[0]] = "operation_name"
