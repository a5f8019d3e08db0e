"""What a table calls its operations reaches the plan, and every file that can hold it."""

import json
import pickle

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fjsp_teach as ft
from fjsp_teach.paths import DATA
from fjsp_teach.plots.svg import gantt_svg
from fjsp_teach.shop import Cancellation, disrupt

WORDS = "Job,Operation,M1,M2\nShaft,Turn,2,3\nShaft,=Drill,,1\nGear,Hob,4,1\n"


def read(text, **options):
    return ft.files.read(text.encode(), "shop.csv", **options)


def names(shop):
    return [[operation.name for operation in job] for job in shop.jobs]


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("Job,Operation,M1\nA,1,2\nA,2,1", ["", ""]),
        ("Job,Operation,M1\nA,1.0,2\nA,02,1", ["", ""]),
        ("Job,Operation,M1\nA,Turn,2\nA,Drill,1", ["Turn", "Drill"]),
        ("Job,Operation,M1\nA,Op 20,2\nA,Op 10,1", ["Op 10", "Op 20"]),
        ("Job,Step,Operation,M1\nA,2,Turn,2\nA,1,Saw,1", ["Saw", "Turn"]),
        ("Job,Op,Description,M1\nA,10,Saw,2\nA,20,,1", ["10 Saw", "20"]),
        ("Job,Op,Description,Operation name,M1\nA,1,Saw,x,2\nA,2,Turn,y,1", ["Saw", "Turn"]),
        ("Job,Op,# Description,M1\nA,1,Saw,2\nA,2,Turn,1", ["", ""]),
        ("工件,工序,工序名称,机器,工时\nA,1,车削,M1,2\n,,,M2,3\n,2,钻孔,M1,1", ["车削", "钻孔"]),
    ],
)
def test_they_are_read(table, expected):
    assert names(read(table)) == [expected]


def test_a_column_can_be_chosen_or_ignored():
    table = "Job,Op,Description,Trabajo,M1\nA,1,Saw,Sierra,2\nA,2,Turn,Torno,1"
    assert names(read(table, columns={"operation_name": "Trabajo"})) == [["Sierra", "Torno"]]
    assert names(read(table, columns={"ignore": ["Description", "Trabajo"]})) == [["", ""]]
    assert ft.load(DATA / "template.xlsx").jobs[0][1].name == "Cut the keyway"


def test_a_saved_plan_has_them_and_opens_again(tmp_path):
    shop = read(WORDS)
    plan = ft.solve(shop, "dispatch").schedule
    expected = [names(shop)[entry.job][entry.operation] for entry in plan]
    assert sorted(expected) == ["=Drill", "Hob", "Turn"]
    for kind in "csv", "xlsx", "json":
        ft.save(plan, tmp_path / f"plan.{kind}")
        assert ft.load_schedule(tmp_path / f"plan.{kind}", shop) == plan
    as_text = [name.replace("=", "'=") for name in expected]
    assert pd.read_csv(tmp_path / "plan.csv")["operation_name"].tolist() == as_text
    heading, *cells = openpyxl.load_workbook(tmp_path / "plan.xlsx").active["F"]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in expected]
    entries = json.loads((tmp_path / "plan.json").read_bytes())["schedule"]
    assert [entry["operation_name"] for entry in entries] == expected
    assert "Gear operation 1 (Hob)" in gantt_svg(plan)
    assert "Gear operation 9 on M1" in gantt_svg(plan, ghosts=[(1, 8, 0, 0, 1)])


@given(st.lists(st.text(max_size=12), min_size=3, max_size=3), st.sampled_from(["csv", "json"]))
def test_any_name_survives_a_saved_shop(texts, kind):
    (a, b), (c,) = read(WORDS).jobs
    shop = ft.Instance([[a.named(texts[0]), b.named(texts[1])], [c.named(texts[2])]])
    again = ft.files.read(ft.files.write(shop, kind), f"shop.{kind}")
    assert again == shop and names(again) == [texts[:2], texts[2:]]
    assert not [note for note in again.notes if note.startswith("Warning")]


def test_a_name_stays_with_its_operation():
    shop = read(WORDS)
    assert names(pickle.loads(pickle.dumps(shop))) == [["Turn", "=Drill"], ["Hob"]]
    situation = disrupt(ft.solve(shop, "dispatch").schedule, Cancellation(time=0, job="Shaft"))
    assert names(situation.shop) == [["Hob"]]
    with pytest.warns(UserWarning, match="operation names"):
        ft.files.write(shop, "fjs")


def test_json_with_too_few_names_is_refused():
    job = {"operations": [[{"machine": 1, "duration": 2}]], "operation_names": []}
    with pytest.raises(ft.InputError, match='1 operations, but 0 "operation_names"'):
        ft.files.read(json.dumps([job]).encode(), "shop.json")
