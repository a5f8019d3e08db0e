"""`fjsp-teach compare`."""

import pandas as pd
import pytest
from PIL import Image

import fjsp_teach as ft
from fjsp_teach.cli import main
from fjsp_teach.experiments import bench


@pytest.fixture
def command(monkeypatch, capsys, tmp_path):
    """In this process, which saves importing SciPy and pandas for each case."""

    def run(line):
        monkeypatch.setattr("sys.argv", ["fjsp-teach", "compare", *line.split()])
        with pytest.raises(SystemExit) as end:
            main()
        return end.value.code, *capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    return run


def test_prints_tables_and_writes_files(command, tmp_path):
    ft.save(ft.load("large"), "mine.fjs")
    flags = "--methods ga,random --runs 5 --evaluations 200 --out r.csv --plot r.png --folder runs"
    status, out, _ = command(f"factory mine.fjs {flags}")
    assert status == 0
    assert "at most 200 evaluations" in out and "Mean gap over the shops" in out
    assert [line.split()[-1] for line in out.splitlines() if " ga random " in line] == [
        "random"
    ] * 2
    table = pd.read_csv("r.csv")
    assert len(table) == len(list(tmp_path.glob("runs/*"))) == 20
    assert table["makespan"][3] == ft.solve(ft.load("factory"), "ga", seed=3, evaluations=200).cost
    with Image.open("r.png") as picture:
        assert picture.width > 1000


def test_equal_time(command):
    status, out, _ = command("tiny --runs 1 --time-limit 0.02 --out r.csv --plot r.svg")
    assert status == 0 and "at most 0.02 s" in out
    assert list(pd.read_csv("r.csv")["stopped"]) == ["seconds", "seconds"]


def test_an_interrupt_says_how_to_carry_on(command, monkeypatch):
    def interrupt(*arguments, **settings):
        raise KeyboardInterrupt

    monkeypatch.setattr(bench, "solve", interrupt)
    assert command("tiny --folder runs") == (
        130,
        "",
        "Interrupted. The same command carries on from here.\n",
    )


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("tiny --methods dbo,randm", "Did you mean 'random'"),
        ("tiny --methods ,", "at least one method"),
        ("tiny factry", "Did you mean 'factory'"),
        ("factory --methods dbo-sa-literal,dbo-sa,tabu", "tabu counts moves"),
        ("factory --methods dbo-sa-literal,dbo-sa", "--evaluations 410100"),
        ("tiny --runs 0", "runs must be"),
        ("tiny --time-limit 0", "more than 0 seconds"),
        ("tiny --out r.txt", ".csv, .json"),
        ("tiny --plot nowhere/r.png", "no folder"),
        ("tiny mine.csv --out mine.csv", "overwrite the shop"),
    ],
)
def test_bad_input_is_refused_before_anything_runs(command, monkeypatch, line, words):
    monkeypatch.delattr(bench, "solve")
    status, out, err = command(line)
    assert (status, out) == (2, "")
    assert words in err
