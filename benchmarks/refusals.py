"""Oversized files must be refused within 2 s and 1 GB: python -m benchmarks.refusals

Each file goes to `fjsp-teach show` in a process of its own, whose address space is capped, so the
times include starting Python. Needs Linux. Exits with status 1 if any file misses the target.
"""

import io
import os
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterable
from pathlib import Path

from openpyxl.xml.constants import SHEET_MAIN_NS

from fjsp_teach.paths import DATA

SECONDS, MEMORY = 2, 10**9
OVER = 20_001  # operations


def lines(first: str, line: str, count: int) -> bytes:
    return "\n".join([first, *(line.replace("@", str(n)) for n in range(count))]).encode()


def workbook(chunks: Iterable[bytes]) -> bytes:
    """The template, with this XML as the rows of its first sheet."""
    sheet, data = "xl/worksheets/sheet1.xml", io.BytesIO()
    with zipfile.ZipFile(DATA / "template.xlsx") as old, zipfile.ZipFile(data, "w", 8) as new:
        for name in set(old.namelist()) - {sheet}:
            new.writestr(name, old.read(name))
        with new.open(sheet, "w") as part:
            part.write(f'<worksheet xmlns="{SHEET_MAIN_NS}"><sheetData>'.encode())
            part.writelines(chunks)
            part.write(b"</sheetData></worksheet>")
    return data.getvalue()


def wide_workbook(machines: int, operations: int) -> bytes:
    names = ["job", "operation", *(f"M{m + 1}" for m in range(machines))]
    header = "".join(f'<c t="inlineStr"><is><t>{name}</t></is></c>' for name in names)
    row = '<row r="@"><c r="A@"><v>@</v></c><c r="B@"><v>1</v></c>' + "<c><v>7</v></c>" * machines
    rows = (f"{row}</row>".replace("@", str(n + 2)).encode() for n in range(operations))
    return workbook([f"<row>{header}</row>".encode(), *rows])


def columns(machines: int) -> str:
    return "job,operation" + "".join(f",M{m + 1}" for m in range(machines))


def nested(machines: int, operations: int) -> bytes:
    choices = ",".join(f'{{"machine":{m},"time":7}}' for m in range(machines))
    return f'{{"jobs":[[{",".join([f"[{choices}]"] * operations)}]]}}'.encode()


PAIRS = "".join(f" {m + 1} 17" for m in range(150))
LONG = "job,operation,machine,duration"
FILES: dict[str, Callable[[], bytes]] = {
    "a billion jobs.fjs": lambda: b"1000000000 5\n1 1 1 1\n",
    "a billion machines.fjs": lambda: b"1 1000000000\n1 1 1 1\n",
    "a billion operations.fjs": lambda: b"1 5\n1000000000 1 1 1\n",
    "25 MB.fjs": lambda: b"1 " * 12_500_000,
    "one job too many, 19 MB.fjs": lambda: lines("1001 150", "20" + f" 150{PAIRS}" * 20, 1001),
    "one operation too many, 19 MB.fjs": lambda: lines("6667 150", "3" + f"\n150{PAIRS}" * 3, 6667),
    "one job of too many operations, 19 MB.fjs": lambda: lines(
        f"1 150\n{OVER}", f"150{PAIRS}", OVER
    ),
    "a million operations.txt": lambda: lines(
        "1000 1000", "".join(f"{m} 17 " for m in range(1000)), 1000
    ),
    "a million operations.csv": lambda: lines(LONG, "@,1,1,7", 10**6),
    "one operation too many, long.csv": lambda: lines(
        LONG, "\n".join(f"@,1,{m + 1},7" for m in range(70)), OVER
    ),
    "one operation too many, wide.csv": lambda: lines(columns(300), "@,1" + ",17" * 300, OVER),
    "a million machines, long.csv": lambda: lines(LONG, "1,1,M@,7", 10**6),
    "a million machines, wide.csv": lambda: lines(columns(10**6), "1,1" + ",7" * 10**6, 1),
    "a million operations, flow.csv": lambda: lines(
        columns(300).replace(",operation", ""), "J@" + ",17" * 300, 19_000
    ),
    "a million operations, aligned.txt": lambda: lines(
        LONG.replace(",", "  "), "@  1  1  7", 10**6
    ),
    "a million operations, Taillard.txt": lambda: lines("1000 1000\nTimes", "17 " * 1000, 2000),
    "one operation too many, 19 MB.json": lambda: nested(40, OVER),
    "five million lists.json": lambda: b"[" + b"[]," * 5_000_000 + b"[]]",
    "unpacks to 1 GB.xlsx": lambda: workbook([b"<row/>" * 10**6] * 167),
    "one operation too many, 19 MB unpacked.xlsx": lambda: wide_workbook(55, OVER),
    "200,000 operations.xlsx": lambda: wide_workbook(1, 200_000),
}


def measure(path: Path) -> bool:
    flags = ["--layout", "flow"] if "flow" in path.name else []
    started = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, "-m", "fjsp_teach", "show", path.name, *flags],
        cwd=path.parent,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # each thread reserves address space
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY)),
    ) as process:
        message = process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
    seconds, cpu = time.perf_counter() - started, usage.ru_utime + usage.ru_stime
    refused = os.waitstatus_to_exitcode(status) == 2 and "limit" in message
    verdict = "ok" if seconds <= SECONDS else "SLOW"
    verdict = verdict if refused else f"NOT REFUSED: {message[-200:]}"
    print(f"{path.name:46}{seconds:6.2f} s {cpu:6.2f} s of CPU  {verdict}", flush=True)
    return verdict == "ok"


def main() -> None:
    passed = []
    with tempfile.TemporaryDirectory() as folder:
        for name, make in FILES.items():
            (path := Path(folder, name)).write_bytes(make())
            passed.append(measure(path))
    sys.exit(0 if all(passed) else 1)


if __name__ == "__main__":
    main()
