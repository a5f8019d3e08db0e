"""From the bytes of a file to a shop. The content decides the format, not just the extension."""

import re
from collections.abc import Callable
from pathlib import Path, PurePath

from fjsp_teach.errors import InputError
from fjsp_teach.files import fjs
from fjsp_teach.files.cells import some
from fjsp_teach.files.nested import read_json
from fjsp_teach.files.options import MAX_BYTES, Options, at, check_size
from fjsp_teach.files.tables import headings
from fjsp_teach.files.tables.headings import Table, ask_for_sheet, chosen_sheet, find_table
from fjsp_teach.files.tables.sheets import Sheet, delimited
from fjsp_teach.files.tables.shops import read_table
from fjsp_teach.files.tables.wide import is_wide
from fjsp_teach.files.text import ACCEPTED, decode
from fjsp_teach.shop import Instance

_FJS_START = re.compile(r"(\s*+[#%].*+)*+\s*\d+[ \t]+\d+[ \t]*[\d.,]*\s*[\n#%]")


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


def read_bytes(data: bytes, filename: str, options: Options) -> Instance:
    path, notes = PurePath(filename), list[str]()
    suffix = path.suffix.lower()
    with at(filename):
        content = opened(data, suffix, options, notes)
        if isinstance(content, list):
            shop = read_table(the_table(content, is_wide, options, notes), options, notes)
        elif is_json(content, suffix):
            return read_json(content, path.stem, options, notes)
        else:
            shop = _read_text(content, suffix, options, notes)
    vars(shop)["name"] = path.stem  # the shop is still ours alone, and `replace` checks it afresh
    return shop


def opened(data: bytes, suffix: str, options: Options, notes: list[str]) -> list[Sheet] | str:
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
    return text


def is_json(text: str, suffix: str) -> bool:
    return suffix == ".json" or re.match(r'\s*(\{\s*["}]|\[\s*[\[{])', text[:1000]) is not None


def _read_text(text: str, suffix: str, options: Options, notes: list[str]) -> Instance:
    """A table if a header is found, and otherwise .fjs, whatever the file is called."""
    if not _FJS_START.match(text[:5000]):
        try:
            table = the_table(text, is_wide, options, notes)
        except InputError as fault:
            header = fjs.header_line(text)
            like_fjs = suffix == ".fjs" or (header and len(header[0].split()) in (2, 3))
            if suffix in (".csv", ".tsv") or not (like_fjs or isinstance(fault, _NoTable)):
                raise
        else:
            return read_table(table, options, notes)
    return fjs.read_fjs(text, suffix, options, notes)


class _NoTable(InputError):
    """Nothing here even looks like a header."""


def the_table(
    content: list[Sheet] | str, check: Callable[[Table], object], options: Options, notes: list[str]
) -> Table:
    """The one table whose header passes `check`, whichever sheet or delimiter it takes."""
    if isinstance(content, str):
        start = content[:20_000]
        sheets = [
            delimited(content, mark)
            for mark in sorted(",;\t|", key=start.count)[::-1]
            if mark in start
        ]
    elif options.sheet is not None and content:
        sheets = [chosen_sheet(content, options.sheet)]
    else:
        sheets = [sheet for sheet in content if not sheet.hidden]
    tables, faults = [], []
    for sheet in sheets:
        try:
            if table := find_table(sheet):
                check(table)
                if isinstance(content, str):
                    return table
                tables.append(table)
        except InputError as fault:
            faults.append(fault)
    if len(tables) > 1:
        raise InputError(
            f"Several sheets could be meant. {ask_for_sheet([t.sheet for t in tables])}"
        )
    if faults and not tables:
        raise faults[0]
    if not tables:
        place = (
            "line 1" if isinstance(content, str) else f"sheet {some(repr(s.title) for s in sheets)}"
        )
        hidden = [] if isinstance(content, str) else [s for s in content if s.hidden]
        hint = f" There are hidden sheets. {ask_for_sheet(hidden)}" if hidden else ""
        raise _NoTable(f"{place}: No row is a header that the kit knows. {headings.FORM}{hint}")
    sheet = tables[0].sheet
    if others := [repr(s.title) for s in content if isinstance(s, Sheet) and s is not sheet]:
        notes.append(f"Read the sheet {sheet.title!r}, and not {some(others)}.")
    notes += [f"Warning: {fault}" for fault in faults] + sheet.remarks
    return tables[0]
