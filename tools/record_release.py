"""Record what a release offers, computes and writes, for tests/release to hold us to.

    git worktree add ../release 395d182
    python -m tools.record_release ../release

The release's own code does the work. Record a release once, and never edit the record.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from pathlib import Path

TESTS = Path(__file__).resolve().parents[1] / "tests"


def record(checkout: Path, out: Path) -> None:
    from release import marking, seeded, surface

    import fjsp_teach

    if not Path(fjsp_teach.__file__).is_relative_to(checkout):
        sys.exit(f"fjsp_teach was imported from {fjsp_teach.__file__}, not from {checkout}.")
    names = {name: surface.resolve(name) for name in surface.released_names(checkout)}
    write(out / "names.json", {name: surface.parameters(thing) for name, thing in names.items()})
    write(out / "examples.json", surface.examples(checkout))
    offered = {"imports": surface.import_lines(checkout), "exercises": surface.exercises(checkout)}
    offered |= {"attributes": surface.attributes(), "commands": surface.commands()}
    write(out / "offered.json", offered | {"methods": surface.methods()}, depth=2)
    write(out / "seeded.json", {name: result() for name, result in seeded.cases().items()})

    assignments = marking.NAMES
    cells = {name: marking.handed_out(checkout, name) for name in assignments}
    marks = {
        f"{name} {task}": marking.marks_for_mistakes(name, task)
        for name in assignments
        for task in marking.FIRST.tasks(name)
    }
    write(out / "assignments.json", {"cells": cells, "marks": marks}, depth=2)
    write(out / "guards.json", verdicts(names), depth=2)
    write_files(out / "files")
    write_marks(out / "marks.zip")


def verdicts(names: dict) -> dict:
    """For each distinct guard: the released names that it allows, and all that it bans."""
    from release import marking

    released = {name: marking.function_of(thing) for name, thing in names.items()}
    guards, found = marking.guards(), {}
    for options in {json.dumps(options): options for options in guards.values()}.values():
        banned = {f: marking.is_banned(f, options) for f in marking.functions()}
        allowed = {f.__qualname__ for f in banned if not banned[f]}
        found[" ".join(options.get("ban", []) + options.get("allow", [])) or "usual"] = {
            "options": options,
            "tests": [test for test in guards if guards[test] == options],
            "allowed": [name for name, f in released.items() if f and not banned[f]],
            "banned": [name for name, f in released.items() if f and banned[f]],
            "banned anywhere": sorted({f.__qualname__ for f in banned} - allowed),
        }
    return found


def write_files(folder: Path) -> None:
    from release import seeded, stored

    import fjsp_teach as ft

    folder.mkdir()
    shop = seeded.awkward_shop()
    plan = ft.solve(shop, "dispatch").schedule
    for ending in ("json", "csv"):
        ft.save(shop, folder / f"shop.{ending}")
    for ending in ("json", "csv", "xlsx"):
        ft.save(plan, folder / f"schedule.{ending}")
    ft.save(ft.load("small"), folder / "small.fjs")
    results = stored.experiment(folder / "experiment")
    results.save(folder / "results.json")
    held = {"shop": seeded.contents(shop), "schedule": seeded.rows(plan)}
    write(folder / "contents.json", held | {"runs": stored.runs_in(results)})


def write_marks(path: Path) -> None:
    """A graded class, in which the lecturer has marked one written answer."""
    from nbgrader.api import Gradebook
    from release import stored

    with tempfile.TemporaryDirectory() as scratch, zipfile.ZipFile(path, "w", 8) as archive:
        root = Path(scratch)
        stored.make_class(root)
        grade = [sys.executable, "-m", "fjsp_teach", *stored.GRADE]
        subprocess.run(grade, cwd=root, check=True)
        with Gradebook(f"sqlite:///{root / 'marks/gradebook.db'}", "fjsp-teach") as book:
            where = "why", stored.NAME, stored.NAME, "ada"
            book.find_grade(*where).manual_score = 7
            book.find_grade(*where).needs_manual_grade = False
            book.find_comment(*where).manual_comment = stored.COMMENT
            book.db.commit()
        subprocess.run(grade, cwd=root, check=True)
        for file in sorted(root.rglob("*")):
            if file.is_file() and "__pycache__" not in file.parts:
                archive.write(file, file.relative_to(root))


def write(path: Path, content: dict, depth: int = 1) -> None:
    path.write_text(laid_out(content, depth) + "\n", encoding="utf-8")


def laid_out(value: object, depth: int) -> str:
    """JSON with a line for each key, down to `depth`."""
    if not depth or not isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False)
    lines = [f"{json.dumps(key)}: {laid_out(item, depth - 1)}" for key, item in value.items()]
    return "{\n" + ",\n".join(lines) + "\n}"


def main() -> None:
    checkout = Path(sys.argv[1]).resolve()
    version = tomllib.loads((checkout / "pyproject.toml").read_text())["project"]["version"]
    sys.path[:0] = [str(checkout), str(checkout / "tests"), str(TESTS)]
    os.environ["PYTHONPATH"] = str(checkout)
    with tempfile.TemporaryDirectory() as scratch:
        record(checkout, Path(scratch))
        shutil.rmtree(TESTS / "release" / version, ignore_errors=True)
        shutil.copytree(scratch, TESTS / "release" / version)


if __name__ == "__main__":
    main()
