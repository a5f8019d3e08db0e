"""The sheets of an .xlsx workbook, which is a zip archive of XML files.

We read the XML ourselves. openpyxl either builds every cell of a merged range, however vast, or
(when streaming) hides merged ranges and shows a formula that was never calculated as a blank.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from functools import cache, partial
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from fjsp_teach.errors import InputError
from fjsp_teach.files.cells import Faulty, Numeric
from fjsp_teach.files.options import MAX_BYTES, MAX_COLUMNS, check_size
from fjsp_teach.files.tables.sheets import Row, Sheet, too_wide
from fjsp_teach.files.text import ACCEPTED

_DAMAGE = (zipfile.BadZipFile, zlib.error, SyntaxError, LookupError, ValueError, EOFError)
_DAMAGE_OR_LOCK = (*_DAMAGE, RuntimeError, OSError, OverflowError)
_DAMAGED = "The workbook is damaged or has a password. Open it and save it again as .xlsx."
_DATE = Faulty(
    "The cell is formatted as a date, a time of day or a percentage. Type a plain number"
    " (1.5 for 1:30), or format the cell as text before typing a label such as 1-2."
)
_UNCALCULATED = Faulty("The formula has no stored result. Open the workbook and save it again.")
_BUILT_IN_DATES = {9, 10, *range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})""")


def worksheets(data: bytes) -> list[Sheet]:
    try:
        return _worksheets(_unpack(data))
    except InputError:
        raise
    except _DAMAGE_OR_LOCK:
        raise InputError(_DAMAGED) from None


def _unpack(data: bytes) -> dict[str, bytes]:
    if data.count(b"PK\x01\x02") > 10_000:
        raise InputError("The workbook is over the limit of 10,000 parts.")
    archive, parts = zipfile.ZipFile(io.BytesIO(data)), {}
    check_size(sum(part.file_size for part in archive.infolist()), "unpacks to")
    for part in archive.infolist():
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(_DAMAGED)
        with archive.open(part) as stream:  # a bounded read, in case the size given is a lie
            parts[part.filename.replace("\\", "/").lower()] = stream.read(
                min(part.file_size + 1, MAX_BYTES)
            )
    if "xl/workbook.xml" not in parts:
        kind = "an OpenDocument file" if "content.xml" in parts else "an archive, but no .xlsx file"
        raise InputError(f"This is {kind}. Unpack it, or save it as .xlsx or CSV. {ACCEPTED}")
    if any(b"<!ENTITY" in xml.replace(b"\0", b"") for xml in parts.values()):
        raise InputError(_DAMAGED)  # entities can expand without limit, and no spreadsheet has any
    return parts


def _worksheets(parts: dict[str, bytes]) -> list[Sheet]:
    paths = {}
    for link in _each(parts["xl/_rels/workbook.xml.rels"], "Relationship"):
        path = posixpath.normpath(posixpath.join("/xl", link.attrib["Target"]))[1:].lower()
        paths[link.attrib["Id"]] = paths[link.attrib["Type"].rpartition("/")[2]] = path
    strings = [_string(item) for item in _each(parts.get(paths.get("sharedStrings", "")), "si")]
    dates = _date_styles(parts.get(paths.get("styles", "")))
    sheets = []
    for item in _each(parts["xl/workbook.xml"], "sheet"):
        xml = parts[paths[{key.rpartition("}")[2]: v for key, v in item.items()}["id"]]]
        hidden = item.get("state", "visible") != "visible"
        sheet = Sheet(partial(_rows, xml, strings, dates), item.attrib["name"], hidden=hidden)
        if re.search(rb""" hidden=["'](1|true)""", xml):
            sheet.remarks.append("Warning: the sheet has hidden rows or columns. They were read.")
        sheets.append(sheet)
    return sheets


def _each(xml: bytes | None, tag: str) -> Iterator[Element]:
    """Stream the elements of this name, whatever their namespace."""
    ending = "}" + tag
    for _, element in ElementTree.iterparse(io.BytesIO(xml)) if xml else ():
        if element.tag.endswith(ending):
            yield element
            element.clear()


def _string(item: Element) -> str:
    """Join the runs of styled text, leaving out pronunciation guides."""
    runs = [part for run in item if not run.tag.endswith("}rPh") for part in run.iter()]
    text = "".join(part.text or "" for part in runs if part.tag.endswith("}t"))
    return re.sub("_x(00[0-9A-F]{2})_", lambda code: chr(int(code[1], 16)), text)


def _date_styles(xml: bytes | None) -> set[str]:
    """The styles under which a stored number is not the number that the user sees."""
    is_date = dict.fromkeys(map(str, _BUILT_IN_DATES), True)
    for form in _each(xml, "numFmt"):
        code = re.sub(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]', "", form.get("formatCode", ""))
        is_date[form.attrib["numFmtId"]] = re.search("[dmyhs%]", code, re.I) is not None
    styles = [style.get("numFmtId", "") for group in _each(xml, "cellXfs") for style in group]
    return {str(index) for index, form in enumerate(styles) if is_date.get(form)}


def _rows(xml: bytes, strings: list[str], dates: set[str], width: int = 0) -> Iterator[Row]:
    """Every cell of a merged range gets the range's value, as a reader sees it."""
    try:
        waiting = [
            (int(top), int(bottom), _column(left.decode()), _column(right.decode()))
            for left, top, right, bottom in _MERGED.findall(xml)
        ]
        waiting.sort(reverse=True)
        merged: dict[int, tuple[int, str]] = {}  # column -> last row and value
        number = 0
        for row in _each(_narrowed(xml, width) if width else xml, "row"):
            number, column, cells = int(row.get("r", number + 1)), -1, {}
            for cell in row:
                name = cell.get("r")
                column = _column(name.rstrip("0123456789")) if name else column + 1
                if len(cell) and (value := _value(cell, strings, dates)):
                    cells[column] = value
            while waiting and waiting[-1][0] <= number:
                top, bottom, left, right = waiting.pop()
                value = cells.get(left, "") if top == number else ""
                merged |= dict.fromkeys(range(left, min(right + 1, MAX_COLUMNS)), (bottom, value))
            if merged:
                merged = {c: span for c, span in merged.items() if span[0] >= number}
                cells |= {c: value for c, (_, value) in merged.items() if value}
            if cells:
                if (last := max(cells)) >= MAX_COLUMNS:
                    raise too_wide()
                yield number, [cells.get(c, "") for c in range(last + 1)]
    except InputError:
        raise
    except _DAMAGE:
        raise InputError(_DAMAGED) from None


def _narrowed(xml: bytes, width: int) -> bytes:
    """Cut each row short before parsing, which is the slow part."""
    *rows, rest = xml.split(b"</row>")
    cut = (row.split(b"</c>", width) for row in rows)
    kept = (b"</c>".join([*cells[:width], b""] if cells[width:] else cells) for cells in cut)
    return b"</row>".join([*kept, rest])


@cache
def _column(name: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", name):
        raise InputError(_DAMAGED)
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(name[::-1])) - 1


def _value(cell: Element, strings: list[str], dates: set[str]) -> str:
    kind, stored, is_formula = cell.get("t", "n"), None, False
    for part in cell:
        if part.tag.endswith("}v"):
            stored = part.text or ""
        elif part.tag.endswith("}is"):
            return _string(part)
        else:
            is_formula = is_formula or part.tag.endswith("}f")
    if not stored:
        return _UNCALCULATED if is_formula and (kind != "str" or stored is None) else ""
    if kind == "n":
        if cell.get("s") in dates:
            return _DATE
        return Numeric(stored if stored.isdecimal() else f"{float(stored):.15g}")
    if kind == "s":
        return strings[int(stored)]
    if kind == "e":
        return Faulty(f"The cell shows the error {stored:.20}. Mend its formula.")
    return _DATE if kind == "d" else str(stored == "1").upper() if kind == "b" else stored
