"""The headings that the kit knows. For any other, the user says `columns=` or `machines=`."""

import re

from fjsp_teach.files.cells import UNIT, plain, whole
from fjsp_teach.workbooks import Faulty

_ID = "(id|no|nr|num|number|index|idx|code|编号|編號|序号|号|號|代码|编码)s?"
_NAME = "(names?|名称|名稱|名)"
_JOB = "jobs?|工件|作业|作業"
_ORDER = "(work|production)?orders?|parts?|workpieces?|products?|订单|訂單|工单|工單|零件|产品|產品"
_OPERATION = "operations?|op|ops|oper|opn|工序|操作"
_MACHINE = "machines?|mach|mc|机器|機器|机床|機床|机台|機台|设备|設備"
_STATION = "resources?|equipment|work(cent(er|re)|station)s?|stations?|工作中心|工位|资源"
_WHICH = "(available|eligible|usable|alternative|candidate|optional|allowed|可选|可選|可用|候选)?"
_TIME = "times?|durations?|dur|时间|時間|时长|時長|工时|工時|耗时|用时"
_WORK = (
    "processing|process|proc|machining|operation|operating|op|task|run|cycle|standard|std"
    "|加工|处理|處理|工序|作业|标准|標準|额定"
)
_STEP = "sequence|seq|step|stage|position|顺序|順序|步骤|工步"


def _ranked(*stems: str) -> list[str]:
    return [f"({stem}){ending}" for stem in stems for ending in (_ID, "", _NAME)]


#: For each role, its headings from the surest to the least sure.
_ROLES = {
    "job": _ranked(_JOB, _ORDER, "w|j|item|lot"),
    "operation": _ranked(f"({_JOB})?({_OPERATION})|oij", "tasks?|process|activity|任务|任務", "o|p")
    + [f"({_OPERATION})type"],
    "sequence": _ranked(
        f"({_OPERATION})?({_STEP})", f"({_OPERATION})(order|index|idx|no|num|number)", "order"
    ),
    "machine": _ranked(
        f"{_WHICH}(加工)?({_MACHINE})(list|set|options|集|集合)?",
        f"{_WHICH}(加工)?({_STATION})",
        "m",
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
    "instance": ["(instance|scenario|dataset|算例)(id|name)?"],
    "down_from": ["downfrom"],
    "down_until": ["downuntil"],
    "format": ["format"],
}
_OPERATION_NAME = re.compile(
    rf"({_OPERATION}|task|step|process)({_NAME}|desc|description|内容|內容)|desc|description"
)
#: Columns that would change the problem if the kit modelled them.
UNMODELLED = re.compile(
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
_NUMBERED = re.compile(
    rf"(?:(?:m|{_MACHINE})[ _.#-]*(?:no\.? ?)?m?)?(\d{{1,9}})(?:[号#](?:机|{_MACHINE})?)?"
)
_UNIT_AT_END = re.compile(rf"(?:^|[ _/,(\[（]+(?:in[ _])?)({UNIT})\.?[)\]）]?$", re.I)


def roles(headings: list[str], given: list[str] | None = None, without: str = "") -> list[str]:
    """Add to the `given` roles those that the headings show. Two columns may tie for one."""
    found = list(given or [""] * len(headings))
    # NumPy starts a header with #. Further right, # tells us to ignore the column.
    keys = ["" if c and h.startswith("#") else _key(h) for c, h in enumerate(headings)]
    for role in _ROLES:
        if role not in found and role != without:
            free = {column: key for column, key in enumerate(keys) if not found[column]}
            for column in _best_fit(role, free):
                found[column] = role
    if "start" not in found:  # alone, Finish is more likely to be a machine
        found = ["" if role == "end" else role for role in found]
    return ["operation" if r == "sequence" and "operation" not in found else r for r in found]


def _best_fit(role: str, keys: dict[int, str]) -> list[int]:
    for pattern in map(re.compile, _ROLES[role]):
        fit = [column for column, key in keys.items() if pattern.fullmatch(key)]
        if role == "operation":  # of op_id and op_index, the second gives the order
            fit = [column for column in fit if keys[column].endswith("id")] or fit
        if fit:
            return fit
    return []


def spaced(heading: str) -> str:
    """executionTime and Execution_time both give 'execution time'."""
    return plain(re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", str(heading)))


def describes(heading: str) -> bool:
    """Whether this is known to be about something else than who runs what, and for how long."""
    return any(pattern.search(spaced(heading)) for pattern in (UNMODELLED, _DESCRIPTIVE))


def mentions_time(heading: str) -> bool:
    """As 'execution time' does. An end time is no duration."""
    return _mentions(_TIME, heading) and not re.fullmatch(_ROLES["end"][0], _key(heading))


def mentions_machine(heading: str) -> bool:
    return _mentions(_MACHINE, heading)


def _mentions(word: str, heading: str) -> bool:
    found = re.search(rf"(?<![a-z])({word})(?![a-z])", spaced(heading))
    return found is not None and not describes(heading)


def names_operations(heading: str) -> bool:
    return not heading.startswith("#") and _OPERATION_NAME.fullmatch(_key(heading)) is not None


def _key(heading: str) -> str:
    """A heading as the patterns in _ROLES expect it."""
    stem, unit = split_unit(str(heading)[:200])
    letters = re.sub(r"\(.*\)|\[.*\]|[\W_]", "", plain(stem))
    if re.fullmatch(r"[a-z]+[^\0-\x7f]+|[^\0-\x7f]+[a-z]{3,}", letters):  # in two languages
        return re.sub("[^a-z]", "", letters)
    return "time" if not letters and unit.lower() not in ("", "min", "d", "day") else letters


def machine_number(name: str) -> int | None:
    """3 for M3, Machine 3, 机器3 or a bare 3."""
    found = None if isinstance(name, Faulty) else _NUMBERED.fullmatch(plain(name))
    return int(found[1]) if found else None


def named_machine(cell: str) -> bool:
    """M3 or 'M3 (min)', but not a bare number."""
    return whole(cell) is None and machine_number(split_unit(cell)[0]) is not None


def machine_key(name: str) -> object:
    """The same for M1, m01 and 1, and for Saw and 'saw.'."""
    number = machine_number(name)
    return spelling(name) if number is None else number


def spelling(name: str) -> str:
    return plain(name).replace(" ", "").rstrip(".。")


def split_unit(heading: str) -> tuple[str, str]:
    """'Time (min)' gives 'Time' and 'min'. One letter counts only if lower-case: see 'Lathe D'."""
    heading = re.sub("(?<=[a-z])(?=(Min|Minutes|Hours|Hrs|Sec|Seconds)$)", " ", heading)
    found = _UNIT_AT_END.search(heading[:200])
    if not found or re.fullmatch(r"[ _]*[A-Z]\.?", found[0]):
        return heading, ""
    return heading[: found.start()], found[1]
