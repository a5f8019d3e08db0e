"""Which sheet of a workbook holds the table, or which delimiter a text has."""

import re
from collections.abc import Callable

from fjsp_teach.errors import InputError
from fjsp_teach.files.options import Options, choose, some, which_shop
from fjsp_teach.files.tables.header import draft
from fjsp_teach.files.tables.plan import Plan
from fjsp_teach.spreadsheets import Sheet, TooLarge

Complete = Callable[[Plan, Options], None]


def best_plan(sheets: list[Sheet], options: Options, complete: Complete) -> Plan:
    """The one draft that can be completed, or else the likeliest, with its refusal."""
    if sheets[0].delimiter:
        return _best_delimiter(sheets, options, complete)
    return _best_worksheet(sheets, options, complete)


def is_table(plan: Plan) -> bool:
    """Whether it is not worth trying to read the cells in any other way."""
    return {"job", "operation"} <= set(plan.roles) or isinstance(plan.refusal, TooLarge)


def _best_delimiter(sheets: list[Sheet], options: Options, complete: Complete) -> Plan:
    refused: list[Plan] = []
    for sheet in sheets:
        plan = _attempt(sheet, options, complete)
        if refused and sheet.delimiter == " " and re.search("[,;|]", "".join(plan.headings)):
            break  # it was not spaces that kept these cells apart
        if not plan.refusal or plan.rows or is_table(plan):
            return plan
        refused.append(plan)
    return max(refused, key=_promise)


def _best_worksheet(sheets: list[Sheet], options: Options, complete: Complete) -> Plan:
    titles = [sheet.title for sheet in sheets]
    tried = [sheet for sheet in sheets if not sheet.hidden] or sheets
    if options.sheet is not None:
        tried = [sheets[which_shop("sheet", options.sheet, titles)]]
    plans = [_attempt(sheet, options, complete) for sheet in tried]
    good = [plan.sheet.title for plan in plans if not plan.refusal]
    if len(good) > 1:
        raise InputError(f"There are several shops. {choose('sheet', good)}")
    best = max(plans, key=_promise)
    if others := some(repr(title) for title in titles if title != best.sheet.title):
        best.notes.append(f"Read the sheet {best.sheet.title!r}, and not {others}.")
        best.notes += [f"Warning: {p.refusal}" for p in plans if p.refusal and p.is_known()]
        if best.refusal and options.sheet is None:
            best.refusal = InputError(f"{best.refusal} Other sheets: {others} (--sheet).")
    return best


def _attempt(sheet: Sheet, options: Options, complete: Complete) -> Plan:
    plan = Plan(sheet, 0, [], [])
    try:
        plan = draft(sheet, options)
        complete(plan, options)
    except InputError as error:
        plan.refusal = error
    return plan


def _promise(plan: Plan) -> tuple[bool, bool, bool]:
    return not plan.refusal, plan.is_known(), plan.line > 0
