"""From a draft to a whole plan: the rows settle its layout and its last roles."""

import re
from contextlib import suppress
from itertools import islice

from fjsp_teach.errors import InputError
from fjsp_teach.files.cells import filled_down, is_number
from fjsp_teach.files.options import BY_JOB, TIMES, Options, how_to_set, some
from fjsp_teach.files.tables import columns, layouts, matrices, words
from fjsp_teach.files.tables.advice import unclear
from fjsp_teach.files.tables.choosing import best_plan, is_table
from fjsp_teach.files.tables.labels import rank_of, unfuse
from fjsp_teach.files.tables.plan import Plan
from fjsp_teach.files.tables.rows import take_rows
from fjsp_teach.files.tables.sheets import Sheet


def plan_shop(sheets: list[Sheet], options: Options) -> Plan:
    """The plan for the shop in these sheets. If there is none, a draft with a `refusal`."""
    plan = best_plan(sheets, options, _complete)
    unexplained = plan.refusal and not options.layout and not is_table(plan)
    if not unexplained and options.layout != "matrices":
        return plan
    if plan.sheet.title:
        sheets = [plan.sheet] if options.sheet else [sheet for sheet in sheets if not sheet.hidden]
    else:
        sheets = [sheet for sheet in sheets if _cuts_most_lines(sheet)][:1]
    found = matrices.joined(sheets, options) or matrices.joined(sheets, options, gaps=False)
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
        _check_header(plan, options)
    take_rows(plan, options)
    if not plan.rows:
        raise plan.fault("There are no operations below the header.")
    labelled = _label_rows(plan)
    if not plan.having("duration", TIMES):
        columns.find_machines(plan, options)
    if plan.layout in ("", "routes") and TIMES in plan.roles and "job" in plan.roles:
        _find_routes(plan, labelled)
    if plan.layout == "routes" and "machine" not in plan.roles:
        raise unclear(plan, "No column is known to hold the routes.")
    if not plan.layout:
        _find_layout(plan, options, labelled)
    for column in () if options.columns else plan.having("operation", "sequence"):
        if words.roles([plan.headings[column]]) == ["job"] and len(plan.cells(column)[0]) > 2:
            plan.warn(f"{plan.name(column)} was taken for the order of operations, not for a job.")
    columns.review(plan, options)
    _find_operation_names(plan)


def _find_operation_names(plan: Plan) -> None:
    """This comes last, because names must not change how the rest is read."""
    if plan.layout in BY_JOB or "operation_name" in plan.roles:
        return
    found = [c for c in plan.having("") if words.names_operations(plan.headings[c])]
    if found and not plan.headings[found[0]].startswith("#"):
        plan.roles[found[0]] = "operation_name"


def _find_layout(plan: Plan, options: Options, labelled: bool) -> None:
    """Long, lists or wide. That a row is a whole job is for the user to say."""
    one_row_each = len({job for job, _ in plan.labels} - {""}) == len(plan.rows)
    unexplained = any(any(plan.cells(column)) for column in plan.having(""))
    if not labelled and (one_row_each or unexplained or not options.named):
        raise unclear(plan, "There is no operation column.")
    plan.layout = "wide" if TIMES in plan.roles else "long"
    if plan.layout == "long" and not plan.own and layouts.has_lists(plan):
        plan.layout = "lists"
    ranks = (rank_of(label) for _, label in plan.labels)
    if one_row_each and not all(rank and rank[-1] in (0, 1, 10) for rank in ranks):
        advice = how_to_set(layout="flow" if TIMES in plan.roles else "routes")
        plan.warn(f"each job has just one operation. If a row is a whole job, say {advice}.")


def _check_header(plan: Plan, options: Options) -> None:
    """What can be refused before the rows are read."""
    has, layout, given = set(plan.roles), options.layout, dict(options.named)
    for role, name in options.named:
        if not (found := plan.find(name)):
            raise unclear(plan, f"There is no column {name!r:.40}.")
        if plan.roles[found[0]] != role and role != "sequence":
            raise plan.fault(f"The column {name!r:.40} was given two roles.")
    several = {"", "ignore", "instance", TIMES} | ({"job", "machine", "duration"} & given.keys())
    if tied := [role for role in sorted(has - several) if plan.roles.count(role) > 1]:
        names = some(map(plan.name, plan.having(tied[0])))
        raise unclear(plan, f"{names} could each be the {tied[0]}.")
    if {"start", "end"} <= has:
        if not has & {"duration", TIMES} and not any(map(words.surely_machine, plan.headings)):
            raise plan.fault("This is a schedule. Open it with load_schedule(path, shop).")
        plan.warn("this may be a schedule, which shows only one machine's time each.")
    if layout == "matrices":
        raise unclear(plan, "No matrix of times was found with one of machines for the same jobs.")
    if not has & {"job", "operation"} and layout not in ("flow", "routes"):
        raise unclear(plan, "No column is known to be the job or the operation.")
    machines, durations = plan.roles.count("machine"), plan.roles.count("duration")
    if durations and (TIMES in has or layout in ("wide", "flow")):
        raise plan.fault("A table has a duration column or a column for each machine, not both.")
    if layout in ("long", "lists") or (durations and layout != "routes"):
        lacks = "machine" if machines < durations else "duration"
        if not machines or durations not in (1, machines):
            raise unclear(plan, f"There is no {lacks} column, or one too few.")


def _label_rows(plan: Plan) -> bool:
    """Give each row its job and operation, and say whether the table names the operations."""
    if by_job := plan.layout in BY_JOB:
        route = "" if plan.layout == "flow" or "machine" in plan.roles else "machine"
        plan.roles = [route if role == "operation" else role for role in plan.roles]
        if "job" not in plan.roles and not plan.roles[0]:
            corner = plan.line and not plan.headings[0]
            plan.roles[0] = "job" if corner or not any(map(is_number, plan.cells(0))) else ""
    job, step = plan.column("job"), plan.column("operation")
    numbers = [str(count + 1) for count in range(len(plan.rows))]
    if step is not None and job is None:
        plan.labels = unfuse(plan, step)
        return True
    if job is not None and step is None and not by_job:
        with suppress(InputError):
            plan.labels = unfuse(plan, job)
            return True
        about = [c for c in plan.having("") if words.about_operations(plan.headings[c])]
        if len(about) == 1 and "duration" in plan.roles and plan.cells(about[0])[0] in ("0", "1"):
            plan.roles[about[0]], step = "operation", about[0]  # such as operationType
    jobs, steps = (numbers if column is None else plan.cells(column) for column in (job, step))
    if plan.roles.count("job") > 1:  # an order and a part, say
        parts = (filled_down(plan.cells(column)) for column in plan.having("job"))
        jobs = [*map(" ".join, zip(*parts, strict=True))]
    plan.labels = list(zip(jobs, steps, strict=True))
    return step is not None


def _find_routes(plan: Plan, labelled: bool) -> None:
    """A column of cells such as M2-M1-M3 gives each job's order of the machines."""
    machines = {words.machine_key(plan.machine(column)) for column in plan.having(TIMES)}
    for column in plan.having(*(["operation"] if labelled else ["", "machine"])):
        routes = [{*map(words.machine_key, layouts.stops(cell))} for cell in plan.cells(column)]
        by_number = any(is_number(cell[:1]) for cell in plan.cells(column))  # 1-2 may be a label
        fits = all(route == machines if by_number else route & machines for route in routes)
        in_order = labelled or not re.search("[,;/]", "".join(plan.cells(column)))  # not a choice
        whole_jobs = plan.layout or (in_order and len(dict(plan.labels)) == len(plan.labels))
        if fits and whole_jobs and any(len(route) > 1 for route in routes):
            plan.roles[column], plan.layout = "machine", "routes"
