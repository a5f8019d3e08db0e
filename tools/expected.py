"""Store the results that the visible tests expect, from the references in the masters.

python -m tools.expected [a1 a2 ...]
"""

import ast
import json
import sys
from functools import partial

from fjsp_teach.course import tasks
from fjsp_teach.course.marking.judges import same
from fjsp_teach.course.marking.task import Task
from fjsp_teach.course.marking.testing import result_of
from fjsp_teach.course.tasks.expected import path_of, storable
from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring.masters import notebooks_in, read_master
from fjsp_teach.paths import COURSE

MASTERS = {name[:2]: path for name, path in notebooks_in(COURSE / "solutions").items()}


def references(module):
    """{task's name: the function called `reference` in its hidden test}."""
    found = {}
    for cell in filter(cells.is_hidden, read_master(MASTERS[module]).cells):
        tree, names = ast.parse(cell.source), {}
        tree.body.pop()  # the call that would run the test
        exec(compile(tree, cell.id, "exec"), names)
        found[f"{module}/{cells.task(cell.id)}"] = names.get("reference")
    return found


def results(module):
    """For each visible case: its right result under "", and each known error's if it differs."""
    table = {}
    for name, reference in references(module).items():
        task = tasks.find(name)
        compared = [p for p in task.parts if not p.judge] if isinstance(task, Task) else []
        for part in compared:
            for number, case in enumerate(part.visible_cases()):
                result = partial(result_of, task, reference, part, number, case)
                row = {error: result(error) for error in ["", *task.known_errors]}
                table[f"{name}/{part.title}/{number}"] = {
                    error: value
                    for error, value in row.items()
                    if not error or not same(value, row[""])
                }
    return table


def main():
    for module in sys.argv[1:] or MASTERS:
        rows = [
            f"{json.dumps(case)}:"
            + json.dumps({e: storable(value) for e, value in row.items()}, separators=(",", ":"))
            for case, row in results(module).items()
        ]
        path_of(module).parent.mkdir(exist_ok=True)
        path_of(module).write_text("{\n" + ",\n".join(rows) + "\n}\n", encoding="utf-8")
        print(f"Wrote {len(rows)} cases to {path_of(module)}")


if __name__ == "__main__":
    main()
