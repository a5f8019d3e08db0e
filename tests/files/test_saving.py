"""What the kit writes, it reads back; and what is damaged never crashes it."""

import csv
import html
import io
import json
import warnings
from contextlib import suppress

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from strategies import shops

import fjsp_teach as ft
from fjsp_teach import files

AWKWARD = ["=1+1", "<b>x</b>", "$a_b$", "车削", "-", "@a", "'=1", " a ", "a\nb", 'a" ,', "a;b|c\t"]
AWKWARD += [
    "1",
    "2",
    "01",
    "1.0",
    "m1",
    "M1",
    "M2",
    "J2",
    "Total",
    "job",
    "# x",
    "[1,2]",
    "_x0041_",
]
NAMES = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=5).filter(str.strip)


@st.composite
def named_shops(draw):
    shop = draw(shops())
    jobs, machines = (
        draw(
            st.just(names) | st.lists(NAMES, min_size=len(names), max_size=len(names), unique=True)
        )
        for names in (shop.job_names, shop.machine_names)
    )
    return shop.replace(job_names=jobs, machine_names=machines, unit=draw(st.just("") | NAMES))


def serial(shop):
    """One operation after another, once all downtime is over."""
    entries, now = [], 50
    for j, job in enumerate(shop.jobs):
        for o, operation in enumerate(job):
            machine, time = max(operation.items())
            entries.append((j, o, machine, now, now := round(now + time, 3)))
    return ft.Schedule(shop, entries)


@settings(max_examples=150)
@given(named_shops())
def test_a_shop_survives_csv_and_json(shop):
    for format in ("csv", "json"):
        assert files.read(files.write(shop, format), f"a.{format}") == shop


@given(shops())
def test_a_plain_shop_survives_fjs(shop):
    shop = shop.replace(release=None, downtime=())
    assert files.read(files.write(shop, ".FJS"), "a.fjs") == shop


def test_fjs_never_drops_anything_silently():
    tiny = ft.load("tiny")
    for lossy in (tiny.replace(release=[0, 1, 0]), tiny.replace(downtime=[(0, 1, 2)])):
        with pytest.raises(ft.InputError, match="release times or downtime"):
            files.write(lossy, "fjs")
    with pytest.warns(UserWarning, match="job names and the unit"):
        files.write(tiny.replace(job_names=list("abc"), unit="h"), "fjs")
    with warnings.catch_warnings(action="error"):
        files.write(tiny, "fjs")


@given(named_shops())
def test_a_schedule_survives(tmp_path_factory, shop):
    for format in ("csv", "xlsx", "json"):
        path = tmp_path_factory.getbasetemp() / f"plan.{format}"
        files.save(serial(shop), path)
        assert files.load_schedule(path, shop) == serial(shop)
        assert ft.violations(files.load_schedule(path, shop)) == []


@pytest.mark.parametrize("format", ["csv", "xlsx", "json"])
def test_empty_and_infeasible_schedules_survive(tmp_path, format):
    for entries in ([], [(0, 0, 2, -1, 4)]):
        files.save(plan := ft.Schedule(ft.load("tiny"), entries), tmp_path / f"a.{format}")
        assert files.load_schedule(tmp_path / f"a.{format}", plan.shop) == plan


def test_names_stay_text_in_spreadsheets():
    plan = serial(ft.Instance([[{0: 1.5}]] * 4, job_names=AWKWARD[:4], unit="h"))
    sheet = openpyxl.load_workbook(io.BytesIO(files.write(plan, "xlsx"))).active
    assert [(c.value, c.data_type) for c in sheet["A"][1:]] == [(n, "s") for n in AWKWARD[:4]]
    assert [cell.value for cell in sheet[2]][1:6] == [1, "M1", 50, 51.5, "h"]
    rows = csv.DictReader(io.StringIO(files.write(plan, "csv").decode("utf-8-sig")))
    assert [row["job"] for row in rows] == ["'=1+1", *AWKWARD[1:4]]


def test_names_stay_text_in_charts_and_widgets(read):
    names = AWKWARD[:4]
    rows = [f"{name},1,{name},2" for name in names]
    plan = serial(read("\n".join(["job,operation,machine,duration", *rows])))
    assert plan.shop.job_names == plan.shop.machine_names == tuple(names)
    pages = [getattr(w, "value", "") for w in _widgets(ft.widgets.GanttPlayer(plan))]
    for page in (plan.shop._repr_html_(), plan._repr_html_(), "".join(map(str, pages))):
        assert "<b>x" not in page and all(name in html.unescape(page) for name in names)
    labels = ft.plots.gantt(plan, ax=Figure().subplots()).get_yticklabels()
    assert sorted(label.get_text() for label in labels) == sorted(names)
    assert not any(label.get_parse_math() for label in labels)


def _widgets(widget):
    return [widget, *(w for child in getattr(widget, "children", ()) for w in _widgets(child))]


VERSION_1 = {
    "a.csv": "job,operation,machine,duration,release,down_from,down_until,unit,format\n"
    ",,Saw,,,,,h,fjsp-teach 1\n,,Idle,,,,,h,\n,,Saw,,,3,4,h,\n'=A,1,Saw,1.5,2,,,h,\n",
    "a.json": '{"format": "fjsp-teach shop", "version": 1, "name": "a", "unit": "h",'
    ' "machines": ["Saw", "Idle"], "downtime": [{"machine": 1, "start": 3, "end": 4}], "jobs":'
    ' [{"name": "=A", "release": 2, "operations": [[{"machine": 1, "duration": 1.5}]]}]}',
}


@pytest.mark.parametrize("name", VERSION_1)
def test_version_1_opens_for_ever(read, refusal, name):
    names = {"job_names": ["=A"], "machine_names": ["Saw", "Idle"], "unit": "h"}
    shop = ft.Instance([[{0: 1.5}]], release=[2], downtime=[(0, 3, 4)], **names)
    assert read(VERSION_1[name], name) == shop
    assert read(VERSION_1[name].replace(": 1,", ": 1.0,").replace(": 2,", ': "2",'), name) == shop
    newer = VERSION_1[name].replace("teach 1", "teach 99").replace('n": 1,', 'n": 99,')
    assert "Upgrade" in refusal(newer, name)


def test_schedules_by_number_and_for_the_wrong_shop(tmp_path):
    shop = ft.Instance([[{1: 2}]], job_names=["7"], machine_names=["2", "1"], unit="h")
    entry = {"job": 1, "operation": 1, "machine": 2, "start": 0, "end": 2}
    (path := tmp_path / "a.json").write_bytes(json.dumps({"schedule": [entry]}).encode("utf-16"))
    assert files.load_schedule(path, shop).entries == ((0, 0, 1, 0, 2),)
    for change, words in [({"job": 0}, "from 1 to 1"), ({"operation": 2}, "from 1 to 1")]:
        path.write_text(json.dumps([entry | change]), encoding="utf-8")
        with pytest.raises(ft.InputError, match=f"entry 1: .*{words}"):
            files.load_schedule(path, shop)
    for path in (tmp_path / "a.json", tmp_path / "a.csv"):
        files.save(serial(shop), path)
        with pytest.raises(ft.InputError, match="no job '7'|from 1 to 3, not 7"):
            files.load_schedule(path, ft.load("tiny"))
        with pytest.raises(ft.InputError, match="mix 'h' and 'min'"):
            files.load_schedule(path, shop.replace(unit="min"))


def test_a_refused_save_leaves_the_old_file(tmp_path):
    (path := tmp_path / "a.xlsx").write_bytes(b"old")
    for item in (ft.load("tiny"), "tiny"):
        with pytest.raises(ft.InputError):
            files.save(item, path)
    with pytest.raises(ft.InputError, match="no folder"):
        files.save(ft.load("tiny"), tmp_path / "none" / "a.csv")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


PLAN = serial(ft.load("tiny"))
SAMPLES = [(name, text.encode()) for name, text in VERSION_1.items()] + [
    ("a.txt", files.write(PLAN.shop, "fjs")),
    ("a", b"2 2\n0 3 1 4\n1 2 0 5\n"),
    ("a.csv", "Plan\nJob,Op,Time,\n,,Saw,M2\n车,1,3,-\n,2,1.5,4\nTotal,,4,4\n".encode("gbk")),
    ("a.csv", b"Op;Machines;Times (h)\nO11;[1,2];[3,4]\nO12;2;5\nO21;1/3;2,5/3\n"),
    *((f"plan.{format}", files.write(PLAN, format)) for format in ("csv", "json", "xlsx")),
]
JUNK = st.sampled_from([*b'0 1 -1 1e9 , ; " [ ] {} null . # M1 job x'.split(), b"\n", b" ", b""])
EDITS = st.tuples(st.floats(0, 1), st.integers(0, 12), JUNK | st.binary(max_size=3))


@settings(max_examples=600)
@given(st.sampled_from(SAMPLES), st.lists(EDITS, min_size=1, max_size=3))
def test_a_damaged_file_gives_our_error_or_a_result(tmp_path_factory, sample, edits):
    name, data = sample
    for where, cut, junk in edits:
        start = int(where * len(data))
        data = data[:start] + junk + data[start + cut :]
    (path := tmp_path_factory.getbasetemp() / name).write_bytes(data)
    with suppress(ft.InputError):
        assert isinstance(files.load_schedule(path, PLAN.shop), ft.Schedule)
    with suppress(ft.InputError):
        shop = ft.load(path)
        assert files.read(files.write(shop, "json"), "a.json") == shop


@pytest.mark.skipif("sys.platform == 'win32'", reason="Windows has no such modes, and few links")
def test_saving_keeps_a_link_and_the_files_mode(tmp_path):
    target, link = tmp_path / "private.fjs", tmp_path / "link.fjs"
    target.write_text("old")
    target.chmod(0o600)
    link.symlink_to(target)
    ft.save(ft.load("tiny"), link)
    assert link.is_symlink() and ft.load(target) == ft.load("tiny")
    assert target.stat().st_mode & 0o777 == 0o600
