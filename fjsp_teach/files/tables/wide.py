"""The wide layout: how to tell it, and which of its columns are machines."""

import re
from collections import Counter

from fjsp_teach.files.cells import Faulty, means_cannot, plain, some
from fjsp_teach.files.tables.headings import FORM, Table, split_unit, surely_machine
from fjsp_teach.files.tables.lists import items
from fjsp_teach.files.tables.sheets import Row

#: Columns that would change the problem if the kit modelled them.
_UNMODELLED = re.compile(
    r"\b(qty|quantity|pieces|pcs|batch|lot ?size|demand|amount|set ?-?up|changeover|transport\w*"
    r"|predecessors?|preceden\w+|successors?|depends|workers?|operators?)\b"
    "|数量|數量|批量|件数|准备|换模|运输|紧前|紧后|前置|工人|人员"
)
_DESCRIPTIVE = re.compile(
    r"^(#|unnamed|(no|nr|id|row|index|n|min|max)\.?$)|\b(desc|description|names?|notes?|comments?"
    r"|remarks?|due|deadline|priority|weight|costs?|price|total|sum|mean|average|avg|minimum"
    r"|maximum|shortest|fastest|count|number of|customer|material|dates?|type|options"
    r"|size|length|width|height|diameter|thickness|energy|power|profit|penalty|value)\b"
    "|备注|備註|说明|描述|名称|内容|序号|编号|交货|交期|优先|权重|成本|合计|总[计和时工]|平均"
    "|最[小大短长]|客户|材料|能耗|功率|尺寸"
)
_TIME_OR_MACHINE = re.compile(  # the long layout, under headings that we do not know
    r"time|duration|dauer|zeit|dur[ée]e|dura[cçt]|tiempo|temp[so]|时间|時間|工时|^ma(s?ch|qu|cch)in\w+$|^máquina$"
)


def is_wide(table: Table) -> bool:
    """Tell the layout from the header, or say what the header lacks."""
    has = table.columns
    others = [h for c, h in enumerate(table.headings) if h and c not in has.values()]
    numbered = any(surely_machine(split_unit(heading)[0]) for heading in others)
    if "job" not in has and "operation" not in has:
        raise table.fault(f"There is no job column and no operation column. {FORM}")
    if {"machine", "duration"} <= set(has):
        return False
    if {"start", "end"} <= set(has) and not numbered:
        raise table.fault("This is a schedule, not a shop. Open it with load_schedule(path, shop).")
    if "duration" in has:
        raise table.fault(f"There is a duration column but no machine column. {FORM}")
    if "machine" in has and not numbered:
        first = next(table.clean_rows(), (0, table.headings))[1][has["machine"]]
        if not set(items(first)) <= set(others):
            raise table.fault(f"There is no duration column among {some(table.headings)}. {FORM}")
    if not any(surely_machine(heading) or not _describes(heading) for heading in others):
        raise table.fault(f"There are no machines or durations in {some(table.headings)}. {FORM}")
    return True


def _words(heading: str) -> str:
    return plain(re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", heading))


def unmodelled(heading: str) -> bool:
    return not heading.startswith("#") and _UNMODELLED.search(_words(heading)) is not None


def _describes(heading: str) -> bool:
    return unmodelled(heading) or _DESCRIPTIVE.search(_words(heading)) is not None


def _holds_numbers(rows: list[Row], column: int) -> bool:
    """Doubtful numbers, such as ~5 or (5), count too: they must be refused, not passed over."""
    cells = {cells[column] for _, cells in rows}
    return any(isinstance(c, Faulty) or re.match(r"[-+.,(\[~≈<>≤≥]? ?\d", c) for c in cells)


def _is_full(rows: list[Row], column: int) -> bool:
    return not any(means_cannot(cells[column]) or cells[column] == "0" for _, cells in rows)


def _without_companions(table: Table, sure: list[int]) -> list[int]:
    """'M1 cost' beside 'M1' is no machine. Any other second column for M1 is refused."""
    stems = {
        c: re.search(r"(?<![a-z])m(achine)? ?0*(\d+)", _words(table.headings[c])) for c in sure
    }
    numbers = {column: stem[2] for column, stem in stems.items() if stem}
    counts, seen, kept = Counter(numbers.values()), set(), []
    for column in sure:
        if counts[number := numbers.get(column, "")] > 1:
            if _describes(table.headings[column]):
                continue
            if number in seen:
                fault = f"Machine {number:.9} has two columns. Start one heading with # to skip it."
                raise table.fault(fault, column)
            seen.add(number)
        kept.append(column)
    return kept


def machine_columns(table: Table, rows: list[Row], notes: list[str]) -> list[int]:
    """The columns of a wide table that are machines. A doubtful column of numbers is refused."""
    sure, named, texts = [], [], []
    for column, heading in enumerate(table.headings):
        if column in table.columns.values():
            continue
        if isinstance(heading, Faulty):
            raise table.fault(heading, column)
        filled = any(not means_cannot(cells[column]) for _, cells in rows)
        if surely_machine(split_unit(heading)[0]):
            sure.append(column)
        elif _describes(heading) or not (heading or filled) or not (heading or column):
            continue  # the last is the index column of pandas
        elif filled and not _holds_numbers(rows, column):
            texts.append(column)
        elif re.search(_TIME_OR_MACHINE, plain(heading)):
            raise table.fault(f"The heading {heading!r:.40} fits no layout. {FORM}", column)
        else:
            named.append(column)
    sure = _without_companions(table, sure)
    labels = [table.columns.get(role, -1) for role in ("job", "operation", "machine")]
    start = min(sure, default=0) if len(sure) > len(named) or len(sure) > 1 else 0
    start = start or max(c for c in (*labels, *texts, -1) if c < max(sure + named, default=0))
    machines = list(sure)
    for column in named:
        heading = table.headings[column]
        if column < start and _is_full(rows, column) and all(column < other for other in machines):
            notes.append(f"Warning: the column {heading!r:.40} was not taken for a machine.")
        elif column > start and heading and len(sure) <= max(1, len(named) - 1):
            machines.append(column)
        elif any(cells[column] for _, cells in rows):
            raise table.fault(
                f"It is unclear whether the column {heading!r:.40} is a machine. If it is, call"
                f" it 'Machine {heading or 'X':.40}'. If not, start its heading with #.",
                column,
            )
    if not machines:
        raise table.fault(f"No column holds a machine's times. {FORM}")
    if len(machines) > len(sure):
        notes += _doubts(table, rows, sorted(machines))
    return sorted(machines)


def _doubts(table: Table, rows: list[Row], machines: list[int]) -> list[str]:
    """Where machines go by words, only a word list tells 'Finish' from 'Due'. It may be wrong."""
    labels = [table.columns.get(role) for role in ("job", "operation")]
    doubts = [
        f"Warning: the column {heading!r:.40} was not taken for a machine. If it is one, call it"
        f" 'Machine {heading:.40}'."
        for column, heading in enumerate(table.headings)
        if column > machines[0] and column not in (*machines, *labels)
        if not heading.startswith("#") and _holds_numbers(rows, column)
    ]
    full = [column for column in machines if _is_full(rows, column)]
    if len(full) < len(machines) / 2:
        doubts += [
            f"Warning: the column {table.headings[column]!r:.40} was taken for a machine that can"
            " do every operation. If it is no machine, start its heading with #."
            for column in full
            if column in (machines[0], machines[-1]) and not surely_machine(table.headings[column])
        ]
    return doubts
