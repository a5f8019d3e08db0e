"""Find the header of a table, and work out what each column is for."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import dropwhile, islice, zip_longest

from fjsp_teach.errors import InputError
from fjsp_teach.files.cells import UNIT, Faulty, clean, plain, some, whole
from fjsp_teach.files.options import how_to_set
from fjsp_teach.files.tables.sheets import Row, Sheet, letters

FORM = (
    "A table has the columns job, operation, machine and duration (one machine to a row, or lists"
    " such as [3,4,1]), or else job, operation and a column of times for each machine."
)
_ID = "(id|no|nr|num|number|index|idx|code|编号|編號|序号|号|號|代码|编码)s?"
_NAME = "(names?|名称|名稱|名)"
_JOB = "jobs?|工件|作业|作業"
_ORDER = "(work|production)?orders?|parts?|workpieces?|products?|订单|訂單|工单|工單|零件|产品|產品"
_OPERATION = "operations?|op|ops|oper|opn|工序|操作"
_MACHINE = "machines?|mach|mc|机器|機器|机床|機床|机台|機台|设备|設備"
_STATION = "resources?|equipment|work(cent(er|re)|station)s?|stations?|工作中心|工位|资源"
_WHICH = (
    "(available|eligible|usable|alternative|candidate|optional|allowed|可选|可選|可用|候选)?(加工)?"
)
_TIME = "times?|durations?|dur|时间|時間|时长|時長|工时|工時|耗时|用时"
_WORK = (
    "processing|process|proc|machining|operation|operating|op|task|run|cycle|standard|std"
    "|加工|处理|處理|工序|作业|标准|標準|额定"
)


def _ranked(*stems: str) -> list[str]:
    return [f"({stem}){ending}" for stem in stems for ending in (_ID, "", _NAME)]


#: For each role, its headings from the surest to the least sure. A column takes one role at most.
_ROLES = {
    "job": _ranked(_JOB, _ORDER, "w|j|item|lot"),
    "operation": _ranked(
        f"({_JOB})?({_OPERATION})|oij", "tasks?|process|activity|任务|任務", "o|p"
    ),
    "sequence": _ranked(
        f"({_OPERATION})?(sequence|seq|step|stage|position|顺序|順序|步骤|工步)",
        f"({_OPERATION})(order|index|idx|no|num|number)",
        "order",
    ),
    "machine": _ranked(
        f"{_WHICH}({_MACHINE})(list|set|options|集|集合)?", _WHICH + f"({_STATION})", "m"
    ),
    "duration": [
        f"({_WORK}){{1,2}}({_TIME})(list)?|durations?",
        f"(对应)?({_TIME})(list)?",
        "processing|pt|pij|pijk|p|t",
    ],
    "release": ["(release|ready|arrival)(times?|dates?)?|(释放|到达|投放)时间"],
    "start": ["(start|begin)(time)?|开始(时间)?|開始(時間)?"],
    "end": ["(end|finish|completion)(time)?|(结束|完成|完工)(时间)?|結束(時間)?"],
    "unit": ["(time)?units?|(时间)?单位"],
    "down_from": ["downfrom"],
    "down_until": ["downuntil"],
    "format": ["format"],
}
_NUMBERED = re.compile(
    rf"(?:(?:m|{_MACHINE})[ _.#-]*(?:no\.? ?)?m?)?(\d{{1,9}})(?:[号#](?:机|{_MACHINE})?)?"
)
_MACHINE_HEADING = re.compile(
    rf"(time[ _](on[ _])?)?m\d+(?![a-z0-9])"
    rf"|({_MACHINE})[ _-]+(?!type|group|count|cost|time|name)\w",
    re.I,
)
_FIRST_LABEL = re.compile(r"[ojp]\D{0,3}0?[01₁]\D{0,3}0?[01₁]\W?", re.I)  # O11, j0101, J1-O1
_UNIT_AT_END = re.compile(rf"(?:^|[ _/,(\[（]+(?:in[ _])?)({UNIT})\.?[)\]）]?$", re.I)


def machine_number(heading: str) -> int | None:
    """3 for M3, Machine 3, 机器3 or a bare 3."""
    found = None if isinstance(heading, Faulty) else _NUMBERED.fullmatch(plain(heading))
    return int(found[1]) if found else None


def surely_machine(heading: str) -> bool:
    """M3, but also 'Machine A', 'M3 (lathe)' and 'Time on M3'."""
    return machine_number(heading) is not None or _MACHINE_HEADING.match(heading) is not None


def split_unit(heading: str) -> tuple[str, str]:
    """'Time (min)' gives 'Time' and 'min'. One letter counts only if lower-case: see 'Lathe D'."""
    heading = re.sub("(?<=[a-z])(?=(Min|Minutes|Hours|Hrs|Sec|Seconds)$)", " ", heading)
    found = _UNIT_AT_END.search(heading[:200])
    if not found or re.fullmatch(r"[ _]*[A-Z]\.?", found[0]):
        return heading, ""
    return heading[: found.start()], found[1]


def _roles(headings: list[str]) -> dict[str, list[int]]:
    """The best columns for each role. More than one is a tie."""
    keys: dict[int, str] = {}
    for column, heading in enumerate(headings):
        # NumPy starts a header with #. Further right, # tells us to ignore the column.
        if heading and not isinstance(heading, Faulty) and not (column and heading[0] == "#"):
            stem, unit = split_unit(heading[:200])
            key = re.sub(r"\(.*\)|\[.*\]|[\W_]", "", plain(stem))
            if re.fullmatch(r"[a-z]+[^\0-\x7f]+|[^\0-\x7f]+[a-z]{3,}", key):  # in two languages
                key = re.sub("[^a-z]", "", key)
            keys[column] = (
                "time" if not key and unit.lower() not in ("", "min", "d", "day") else key
            )
    roles = {}
    for role, patterns in _ROLES.items():
        for pattern in map(re.compile, patterns):
            if columns := [column for column, key in keys.items() if pattern.fullmatch(key)]:
                if role == "operation":  # of op_id and op_index, the second gives the order
                    columns = [c for c in columns if keys[c].endswith("id")] or columns
                roles[role] = columns
                keys = {column: key for column, key in keys.items() if column not in columns}
                break
    if "start" not in roles:  # alone, Finish is more likely to be a machine
        roles.pop("end", None)
    if "operation" not in roles and "sequence" in roles:
        roles["operation"] = roles.pop("sequence")
    return roles


@dataclass
class Table:
    sheet: Sheet
    line: int  # the number of the header's last row
    headings: list[str]
    columns: dict[str, int]  # by role
    title: str

    def rows(self, width: int = 0) -> Iterator[Row]:
        """The rows below the header, as they stand."""
        return dropwhile(lambda row: row[0] <= self.line, self.sheet.rows(width))

    def clean_rows(self) -> Iterator[Row]:
        """The rows that hold something, tidied and as wide as the header."""
        width = len(self.headings)
        for number, raw in self.rows():
            if len(raw) > width and self.sheet.delimiter == ",":
                raw = _rejoin_lists(raw)
            cells = [*map(clean, raw), *[""] * (width - len(raw))]
            if any(cells[width:]):
                column = next(c for c in range(width, len(cells)) if cells[c])
                raise InputError(
                    f"{self.sheet.place(number, column)}: {cells[column]!r:.40} has no heading."
                    ' Give its column one. In CSV, put a list or a decimal comma in quotes: "2,5".'
                )
            if any(cells):
                yield number, cells[:width]

    def fault(self, message: str, column: int | None = None) -> InputError:
        return InputError(f"{self.sheet.place(self.line, column)}: {message}")


def _rejoin_lists(cells: list[str]) -> list[str]:
    """A list such as [3,4,1], typed without quotation marks, has been cut up at its commas."""
    joined: list[str] = []
    for cell in cells:
        if joined and joined[-1].startswith("[") and "]" not in joined[-1]:
            joined[-1] += f",{cell}"
        else:
            joined.append(cell)
    return joined


def _numbered(cells: list[str]) -> bool:
    return any(whole(cell) is None and surely_machine(cell) for cell in cells)


def _header_roles(cells: list[str], below: list[list[str]]) -> dict[str, list[int]]:
    """The roles in this row, or none if it is a title, such as 'Jobs, 4, Machines, 2'."""
    roles, labels = _roles(cells), {"job", "operation"}
    kinds = len({*labels, "machine", "duration"} & set(roles)) + _numbered(cells)
    if kinds >= 2 or ("operation" in roles and len({*cells} - {""}) > 2):
        better = not labels <= set(roles) and any(labels <= set(_roles(row)) for row in below)
        return {} if better else roles
    for column, cell in enumerate(below[0][: len(cells) - 1] if below and not roles else ()):
        if _FIRST_LABEL.fullmatch(cell) and not re.search(r"\d\D*\d", cells[column][:40]):
            return {"operation": [column]} if cells[column + 1] else {}  # an unnamed corner
    return {}


def find_table(sheet: Sheet) -> Table | None:
    """Look for a header among the first rows."""
    rows = [(n, [*map(clean, cells)]) for n, cells in islice(sheet.rows(), 60)]
    rows, title = [row for row in rows if any(row[1])], ""
    for index, (number, cells) in enumerate(rows):
        below = rows[index + 1 : index + 6]
        if not (roles := _header_roles(cells, [row for _, row in below])):
            title = title or next(filter(None, cells))
            continue
        complete = _numbered(cells) or {"machine", "duration"} <= set(roles) or "start" in roles
        if below and not complete:
            number, cells, roles = _with_second_row(number, cells, roles, below[0])
        number, cells = _with_units(number, cells, below)
        while not cells[-1]:
            cells.pop()
        table = Table(sheet, number, cells, {role: cs[0] for role, cs in roles.items()}, title)
        for role, (first, *others) in roles.items():
            if others:
                raise table.fault(
                    f"Columns {letters(first)} ({cells[first]:.40}) and {letters(others[0])}"
                    f" ({cells[others[0]]:.40}) could both be the {role}. Rename or delete one."
                )
        return table
    return None


def _with_units(number: int, cells: list[str], below: list[Row]) -> Row:
    """A row of nothing but units, such as (min), belongs to the header."""
    line, row = next((row for row in below if row[0] > number), (0, []))
    units = [cell.strip("()[]（） ") for cell in row]
    if not row or not all(re.fullmatch(f"-?|{UNIT}", unit) for unit in units):
        return number, cells
    pairs = zip_longest(cells, units, fillvalue="")
    return line, [f"{cell} ({unit})" if unit.strip("-") else cell for cell, unit in pairs]


def _with_second_row(
    number: int, cells: list[str], roles: dict[str, list[int]], below: Row
) -> tuple[int, list[str], dict[str, list[int]]]:
    """Join a header in two rows, where 'Processing time' stands over the machines' names."""
    width = max(len(cells), len(below[1]))
    upper, lower = (row + [""] * (width - len(row)) for row in (cells, below[1]))
    labels = [c for role in ("job", "operation") for c in roles.get(role, [])]
    names = [low for up, low in zip(upper, lower, strict=True) if low and low != up]
    numbers = [whole(name) for name in names if name[0].isdigit() and not name[-1].isalpha()]
    in_sequence = numbers in ([], [*range(len(names))], [*range(1, len(names) + 1)])
    names = [] if _with_units(number, cells, [below])[0] > number else names
    if not names or not in_sequence or any(lower[c] not in ("", upper[c]) for c in labels):
        return number, cells, roles
    joined = [
        f"{low} ({unit})" if low and low != up and (unit := split_unit(up)[1]) else low or up
        for up, low in zip(upper, lower, strict=True)
    ]
    return below[0], joined, _roles(joined)


def chosen_sheet(sheets: list[Sheet], wanted: str | int) -> Sheet:
    """By name in any case, or else by number from 1."""
    for sheet in sheets:
        if plain(clean(sheet.title)) == plain(clean(str(wanted))):
            return sheet
    if (number := whole(str(wanted))) and number <= len(sheets):
        return sheets[number - 1]
    raise InputError(f"There is no sheet {wanted!r:.40}. {ask_for_sheet(sheets)}")


def ask_for_sheet(sheets: list[Sheet]) -> str:
    titles = some((repr(sheet.title) for sheet in sheets), 30)
    return f"Choose one of {titles}, as in {how_to_set('sheet', sheets[0].title)}."
