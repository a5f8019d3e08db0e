"""Each lesson's time and memory on one core, once compiled (Linux): python -m benchmarks.lessons"""

import os
import tempfile
import time

import nbformat
from nbclient import NotebookClient

import fjsp_teach as ft
from fjsp_teach.paths import COURSE

PEAK = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"

if __name__ == "__main__":
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    for method in "dbo-sa", "tabu":
        ft.solve(ft.load("factory"), method, evaluations=400)
    print("| Lesson | Seconds, with the kernel's start | Peak MB |\n|---|---|---|")
    for path in sorted((COURSE / "notebooks").glob("*.ipynb")):
        notebook = nbformat.read(path, as_version=4)
        notebook.cells.append(nbformat.v4.new_code_cell(PEAK))
        with tempfile.TemporaryDirectory() as folder:
            began = time.perf_counter()
            NotebookClient(notebook, resources={"metadata": {"path": folder}}).execute()
        peak = int(notebook.cells[-1].outputs[0].text) / 1024
        print(f"| {path.stem} | {time.perf_counter() - began:.0f} | {peak:.0f} |", flush=True)
