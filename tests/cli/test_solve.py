import json
import shutil
from pathlib import Path

import pytest

import fjsp_teach as ft
from fjsp_teach.paths import COURSE


def test_json_is_one_object_with_a_feasible_plan_numbered_from_one(cli, tmp_path):
    files = "--out", tmp_path / "plan.csv", "--gantt", tmp_path / "plan.svg"
    answer = json.loads(cli("solve", "small", "--json", "--iterations", 3, *files).stdout)
    rows = [row.values() for row in answer.pop("schedule")]
    plan = ft.Schedule(ft.load("small"), [(j - 1, o - 1, m - 1, s, e) for j, o, m, s, e in rows])
    assert ft.violations(plan) == [] and plan == ft.load_schedule(tmp_path / "plan.csv", plan.shop)
    assert answer.pop("seconds") > 0 and (tmp_path / "plan.svg").exists()
    expected = {"instance": "small", "method": "dbo-sa", "seed": 0, "evaluations": 700}
    assert answer == expected | {"makespan": plan.makespan}


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (["factroy"], "factory"),
        (["tiny", "--population", 0], "population"),
        (["tiny", "--gantt", "plan.bmp"], ".png"),
        (["tiny", "--out", "nowhere/plan.csv"], "no folder nowhere"),
        (["factory", "--method", "exhaustive"], "too large"),
        (["tiny", "--columns", "Trabajo"], "job=Order"),
    ],
)
def test_bad_input_is_status_2_and_no_traceback(cli, tmp_path, arguments, cause):
    done = cli("solve", *arguments, cwd=tmp_path)
    assert done.returncode == 2 and cause in done.stderr and "Traceback" not in done.stderr


def test_solve_and_compare_take_the_columns_and_say_how_they_read_the_file(cli, tmp_path):
    (path := tmp_path / "a.csv").write_text('Trabajo,Paso,"Torno, nuevo",Fresa\nA,1,3,5\nA,2,,2\n')
    flags = "--columns", "job=Trabajo,operation=Paso", "--machines", '"Torno, nuevo",Fresa'
    line = (
        "Read as a table in the wide layout: header at line 1; job from 'Trabajo';"
        " operation from 'Paso'; times from 'Torno, nuevo', 'Fresa'."
    )
    done = cli("solve", path, "--method", "dispatch", *flags)
    assert done.stdout.splitlines()[0] == line and "Makespan 5" in done.stdout
    done = cli("solve", path, "--method", "dispatch", "--json", *flags)
    assert json.loads(done.stdout)["makespan"] == 5 and line in done.stderr
    done = cli("compare", path, "--methods", "dispatch", "--runs", 1, "--jobs", 1, *flags)
    assert done.stdout.splitlines()[0] == f"a: {line}"


def test_solves_where_no_cache_folder_can_be_made(cli, tmp_path):
    """A file stands where each folder would go, which stops even the superuser."""
    skip = shutil.ignore_patterns("__pycache__")
    for part in ("fjsp_teach", "data"):
        shutil.copytree(COURSE / part, tmp_path / part, ignore=skip)
    for module in list(tmp_path.rglob("__init__.py")):
        (module.parent / "__pycache__").touch()
    (blocked := tmp_path / "home").touch()
    homes = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), blocked)
    done = cli("solve", "tiny", cwd=tmp_path, **homes)
    assert "Makespan 10" in done.stdout, done.stderr
    assert not list(tmp_path.rglob("*.nbi"))


def test_lab_copies_the_course_and_never_overwrites(cli, tmp_path):
    def notebooks(folder):
        return {path.relative_to(folder) for path in folder.glob("[an]*/**/[a0-9]*.ipynb")}

    mine, home = tmp_path / "mine", {"JUPYTER_DATA_DIR": tmp_path / "jupyter"}
    assert cli("lab", mine, "--copy-only", **home).returncode == 0
    assert notebooks(mine) == notebooks(COURSE) != set()
    assert not list(mine.rglob("*.py"))  # the checks and tasks come from the kit
    assert (mine / "notebooks/glossary.md").is_file()
    edited, deleted = sorted(Path(mine, "notebooks").glob("*.ipynb"))[:2]
    edited.write_text("my work")
    deleted.unlink()
    assert cli("lab", mine, "--copy-only", **home).returncode == 0
    assert edited.read_text() == "my work" and deleted.exists()
