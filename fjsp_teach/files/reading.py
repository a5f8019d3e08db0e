"""From the bytes of a file to a shop. The content decides the format, not just the extension."""

import re
from collections.abc import Callable
from pathlib import Path, PurePath

from fjsp_teach.errors import InputError
from fjsp_teach.files import fjs
from fjsp_teach.files.nested import read_json
from fjsp_teach.files.options import MAX_BYTES, Options, TooLarge, at, check_size
from fjsp_teach.files.tables import words
from fjsp_teach.files.tables.plan import Plan
from fjsp_teach.files.tables.planning import plan_shop
from fjsp_teach.files.tables.sheets import Sheet, text_sheets
from fjsp_teach.files.tables.shops import apply
from fjsp_teach.files.text import ACCEPTED, decode
from fjsp_teach.shop import Instance


def contents(path: Path) -> bytes:
    """A file's bytes, but never more than it takes to see that it is too large."""
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = "it is a folder" if path.is_dir() else getattr(error, "strerror", error)
        raise InputError(f"Cannot read {path}: {cause}.") from None


def read_path(path: Path, options: Options | None = None) -> Instance:
    return read_bytes(contents(path), str(path), options or Options())


def read_bytes(
    data: bytes, filename: str, options: Options, show: Callable[[Plan], None] | None = None
) -> Instance:
    """A table's plan goes to `show` before it is applied, even if it is then refused."""
    path, notes = PurePath(filename), list[str]()
    with at(filename):
        content = opened(data, options, notes)
        if isinstance(content, str) and is_json(content, path.suffix.lower()):
            return read_json(content, path.stem, options, notes)
        found = examined(content, path.suffix.lower(), options, notes)
        if show and isinstance(found, Plan):
            show(found)
        shop = apply(found, options) if isinstance(found, Plan) else found
        if options.instance is not None and not any(n.startswith("Chose") for n in shop.notes):
            raise InputError(f"There is no instance {options.instance!r:.40}: it holds one shop.")
    vars(shop)["name"] = path.stem  # the shop is still ours alone, and `replace` checks it afresh
    return shop


def opened(data: bytes, options: Options, notes: list[str]) -> list[Sheet] | str:
    """The sheets of a workbook, or the text of any other file."""
    check_size(len(data))
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        from fjsp_teach.files.tables.workbook import worksheets

        return worksheets(data)
    text = decode(data, options.encoding, notes)
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text[:1000], re.I):
        raise InputError(
            f"This is a web page or XML. Download the raw file, or save it as .xlsx. {ACCEPTED}"
        )
    if options.sheet is not None:
        notes.append("The file is not a workbook, so the choice of sheet has no effect.")
    return re.sub(r"(?m)^```\w*$", "", text) if text.startswith("```") else text


def is_json(text: str, suffix: str) -> bool:
    return suffix == ".json" or re.match(r'\s*(\{\s*["}]|\[\s*[\[{])', text[:1000]) is not None


def examined(
    content: list[Sheet] | str, suffix: str, options: Options, notes: list[str]
) -> Instance | Plan:
    """The shop in a text of numbers, or else the plan for a table, whatever the file is called."""
    fault = None
    if isinstance(content, str):
        content = fjs.one_of_many(content, options, notes)
        header = None if options.layout else fjs.header_line(content, suffix)
        above = re.split("[,;\t|\n]", header.string[:2000] if header and suffix != ".fjs" else "")
        if header and not {"job", "operation"} <= {*words.roles(above)}:  # a table's header
            try:
                return fjs.read_fjs(header, suffix, options, notes)
            except TooLarge:
                raise
            except InputError as error:
                fault = error
        content = text_sheets(content)
    plan = plan_shop(content, options)
    like_table = plan.rows and (plan.having("operation", "duration") or plan.roles[0] == "job")
    if fault and plan.refusal and not options.named and not like_table:
        raise fault
    plan.notes[:0] = notes
    return plan
