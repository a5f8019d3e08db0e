"""From the bytes of a file to a shop. The content decides the format, not just the extension."""

import re
from collections.abc import Callable
from pathlib import Path, PurePath

from fjsp_teach.errors import InputError
from fjsp_teach.files import fjs
from fjsp_teach.files.nested import read_json
from fjsp_teach.files.options import Options, at
from fjsp_teach.files.tables import words
from fjsp_teach.files.tables.plan import Plan
from fjsp_teach.files.tables.planning import plan_shop
from fjsp_teach.files.tables.sheets import text_sheets
from fjsp_teach.files.tables.shops import apply
from fjsp_teach.shop import Instance
from fjsp_teach.spreadsheets import CODE_PAGES, Sheet, TooLarge, contents, doubt_about, text_of
from fjsp_teach.workbooks import is_workbook, worksheets


def read_path(path: Path, options: Options) -> Instance:
    return read_bytes(contents(path), str(path), options)


def read_bytes(
    data: bytes, filename: str, options: Options, show: Callable[[Plan], None] | None = None
) -> Instance:
    """A table's plan goes to `show` before it is applied, even if it is then refused."""
    path, notes = PurePath(filename), list[str]()
    with at(filename):
        content = opened(data, options, notes)
        if not isinstance(content, str):
            found: Instance | Plan = plan_shop(content, options)
        elif is_json(content, path.suffix.lower()):
            return read_json(content, path.stem, options, notes)
        else:
            found = _examined(content, path.suffix.lower(), options, notes)
        if isinstance(found, Plan):
            if show:
                show(found)
            if found.refusal and notes:  # a wrong code page would explain unknown headings
                raise InputError(" ".join([str(found.refusal), *notes]))
            found.notes[:0] = notes
            found = apply(found, options)
    vars(found)["name"] = path.stem  # the shop is still ours alone, and `replace` checks it afresh
    return found


def opened(data: bytes, options: Options, notes: list[str]) -> list[Sheet] | str:
    """The sheets of a workbook, or the text of any other file with plain newlines."""
    if is_workbook(data):
        return worksheets(data)
    text, guess = text_of(data, options.encoding, CODE_PAGES)
    if not text.strip():
        raise InputError("The file is empty.")
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text[:1000], re.I):
        raise InputError("This is a web page or XML. Download the raw file, or save it as .xlsx.")
    if guess:
        notes.append(f"Warning: {doubt_about(text, guess)}")
    if options.sheet is not None:
        notes.append("The file is not a workbook, so the choice of sheet has no effect.")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return re.sub(r"(?m)^```\w*$", "", text) if text.startswith("```") else text


def is_json(text: str, suffix: str) -> bool:
    return suffix == ".json" or re.match(r'\s*(\{\s*["}]|\[\s*[\[{])', text[:1000]) is not None


def _examined(text: str, suffix: str, options: Options, notes: list[str]) -> Instance | Plan:
    """The shop in a text of numbers, or else the plan for a table, whatever the file is called."""
    text, options = fjs.one_of_many(text, options, notes)
    header = None if options.layout else fjs.header_line(text, suffix)
    if header is None or (suffix != ".fjs" and _has_headings(header.string)):
        return plan_shop(text_sheets(text), options)
    try:
        return fjs.read_fjs(header, suffix, options, notes)
    except TooLarge:
        raise
    except InputError:
        plan = plan_shop(text_sheets(text), options)
        like_table = plan.rows and (plan.having("operation", "duration") or plan.roles[0] == "job")
        if plan.refusal and not options.named and not like_table:
            raise
        return plan


def _has_headings(text: str) -> bool:
    return {"job", "operation"} <= set(words.roles(re.split("[,;\t|\n]", text[:2000])))
