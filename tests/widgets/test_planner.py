"""A file goes in, a feasible plan comes out, and a bad file costs nothing."""

import base64
import os
import re
from xml.etree import ElementTree

import openpyxl
import pytest

import fjsp_teach as ft
from fjsp_teach.widgets import Planner
from fjsp_teach.widgets.planner import TEMPLATE
from tools.browser import chromium, jupyterlab

ORDER = b"""job,operation,Lathe,Mill
<b>x</b>,1,2,1
<b>x</b>,2,3,
=1+1,1,3,4
=1+1,2,1,1
"""
SPANISH = "Trabajo;Paso;Máquina;Tiempo\n<i>Eje;1;Torno;3\n;1;Fresa;5\n;2;Fresa;2\n".encode()


def upload(planner, name, data):
    planner.upload.receive({"name": name}, [memoryview(data)])


def solve(planner, ticks=3):
    planner.go.click()
    for _ in range(ticks):
        planner.clock.value += 1
    planner.stop.click()


def downloads(planner):
    links = re.findall(r'download="([^"]*)" href="[^,]*,([^"]*)"', planner.downloads.value)
    return {name: base64.b64decode(data) for name, data in links}


def test_every_download_holds_the_plan_and_nothing_is_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    planner = Planner()
    upload(planner, "order.csv", ORDER)
    solve(planner)
    assert not list(tmp_path.iterdir())
    assert planner.shop.job_names == ("<b>x</b>", "=1+1")
    assert ft.violations(planner.plan) == []
    got = downloads(planner)
    chart = ElementTree.fromstring(got.pop("order-plan.svg"))
    assert "<b>x</b> operation 1" in "".join(chart.itertext())
    assert sorted(got) == ["order-plan.csv", "order-plan.json", "order-plan.xlsx"]
    for name, data in got.items():
        (tmp_path / name).write_bytes(data)
        assert ft.load_schedule(name, planner.shop) == planner.plan


@pytest.mark.parametrize("method", Planner().method.options)
def test_each_method_improves_the_first_plan_and_stop_keeps_the_best(method):
    planner = Planner(ft.load("factory"))
    first = planner.plan.makespan
    planner.method.value, planner.seconds.value = method, 60
    planner.go.click()
    assert planner.clock.playing and planner.go.disabled and not downloads(planner)
    while planner.clock.playing and planner.plan.makespan == first:
        planner.clock.value += 1
    planner.stop.click()
    best = planner.plan
    planner.clock.value += 1  # a tick that was already on its way
    assert planner.plan is best and best.makespan < first and ft.violations(best) == []
    assert not planner.clock.playing and not planner.go.disabled and downloads(planner)


def test_a_search_ends_by_itself_when_the_plan_is_optimal():
    planner = Planner(ft.Instance([[{0: 0.5}, {1: 0}]]))
    planner.go.click()
    planner.clock.value += 1
    assert not planner.clock.playing and "It is optimal" in planner.status.value


def test_a_new_file_ends_the_search_of_the_old_shop():
    planner = Planner(ft.load("factory"))
    planner.go.click()
    upload(planner, "order.csv", ORDER)
    planner.clock.value += 1
    assert not planner.clock.playing and planner.plan.shop.n_jobs == 2


@pytest.mark.parametrize(
    "data", [b"", b"\x89PNG\r\n\x1a\n\0\0", b"PK\x03\x04broken", ORDER.replace(b"3,4", b"<i>,4")]
)
def test_a_bad_file_is_explained_and_the_plan_stays(data):
    planner = Planner()
    before = planner.plan
    upload(planner, "<i>bad.csv", data)
    assert "&lt;i&gt;bad.csv" in planner.message.value and "<i>" not in planner.message.value
    assert planner.plan is before and "template-plan.csv" in downloads(planner)
    upload(planner, '"><i>.csv', ORDER)
    assert not planner.message.value and planner.shop.n_jobs == 2
    parts = planner.status, planner.downloads, planner.chart, planner.reading
    assert not [part for part in parts if re.search("<[bi]>", part.value)]


def test_a_reading_option_reads_the_same_file_again():
    planner = Planner()
    upload(planner, "order.csv", ORDER.replace(b"3,\n", b"3,9999\n").replace(b",4", b",9999"))
    assert "--ineligible 9999" in planner.reading.value
    planner.options.ineligible.value = "9999"
    assert planner.shop.jobs[0][1] == {0: 3} and "--ineligible" not in planner.reading.value
    for control, text, advice in [
        (planner.options.encoding, "nonsense", "Unknown encoding"),
        (planner.options.ineligible, "many", "must be a number"),
        (planner.options.ineligible, "nan", "must be a number"),
    ]:
        control.value = text
        assert advice in planner.message.value and planner.shop.jobs[0][1] == {0: 3}


def test_reading_options_hold_for_one_file_only():
    planner = Planner()
    planner.options.ineligible.value = "4"  # before any upload, so it is meant for the first
    upload(planner, "order.csv", ORDER)
    assert planner.shop.jobs[1][0] == {0: 3}
    planner.options.encoding.value, planner.options.decimal.value = "cp1251", ","
    upload(planner, "next.csv", "job,operation,M1,M2\nBéa,1,1.5,4\n".encode())
    assert planner.shop == ft.Instance([[{0: 1.5, 1: 4}]], job_names=["Béa"])
    assert set(planner.options.chosen().values()) == {None}


def test_the_downloaded_plan_names_the_operations():
    planner = Planner()
    upload(planner, "order.csv", b"job,operation,M1,M2\nShaft,Turn,2,3\nShaft,Drill,,1\n")
    assert b"Shaft,2,M2,2,3,Drill" in downloads(planner)["order-plan.csv"]


def roles(planner):
    return [column.children[0].value for column in planner.table.columns.children]


def test_a_refused_table_is_shown_and_the_dropdowns_make_it_a_shop():
    planner = Planner()
    upload(planner, "pedido.csv", SPANISH)
    assert roles(planner) == [""] * 4 and "The headings are" in planner.message.value
    shown = "".join(column.children[1].value for column in planner.table.columns.children)
    assert "&lt;i&gt;Eje" in shown and "<i>" not in shown
    for column, role in enumerate(["job", "operation", "machine", "duration"]):
        planner.table.roles[column].value = role
    assert not planner.message.value and planner.shop.jobs == (({0: 3, 1: 5}, {1: 2}),)
    assert "duration from &#x27;Tiempo" in planner.reading.value
    upload(planner, "order.csv", ORDER)  # what was said of the last file is forgotten
    assert roles(planner) == ["job", "operation", "times", "times"] and planner.shop.n_jobs == 2
    upload(planner, "a.fjs", b"1 1\n1 1 1 5")
    assert planner.table.layout.display == "none"


def test_a_guess_can_be_confirmed_or_corrected():
    planner = Planner()
    upload(planner, "a.csv", b"WO,Part,Op,M1,M2\n7,A,1,3,4\n7,A,2,,5\n8,B,1,2,\n")
    assert "Warning" in planner.reading.value and roles(planner)[0] == "ignore"
    planner.table.confirm.click()
    assert "Warning" not in planner.reading.value and planner.shop.job_names == ("A", "B")
    planner.table.roles[0].value = "job"
    assert planner.shop.job_names == ("7", "8") and roles(planner)[:2] == ["job", "ignore"]


def test_the_layout_and_the_instance_can_be_chosen():
    planner = Planner()
    upload(planner, "a.csv", b",M1,M2\nJ1,3,4\nJ2,5,6\n")
    planner.table.kind.value = "flow"
    assert planner.shop.n_operations == 4 and not planner.message.value
    upload(planner, "b.txt", b"instance a\n1 1\n0 5\ninstance b\n1 1\n0 6\n")
    assert "several shops" in planner.message.value
    planner.options.instance.value = "b"
    assert planner.plan.makespan == 6
    upload(planner, "order.csv", ORDER)
    assert not planner.message.value


@pytest.mark.browser
def test_naming_the_columns_in_the_browser(lab, tmp_path):
    from playwright.sync_api import expect

    panel = lab.show("from fjsp_teach.widgets import Planner\nPlanner()")
    (tmp_path / "pedido.csv").write_bytes(SPANISH)
    with lab.page.expect_file_chooser() as chooser:
        panel.get_by_role("button", name="Upload a shop").click()
    chooser.value.set_files(tmp_path / "pedido.csv")
    expect(panel.get_by_role("alert")).to_contain_text("The headings are")
    for column, role in enumerate(["job", "operation", "machine", "duration"]):
        panel.locator(".fjsp-columns select").nth(column).select_option(label=role)
    expect(panel.locator("table")).to_contain_text("<i>Eje")
    expect(panel.get_by_role("alert")).to_have_count(0)


@pytest.mark.browser
def test_upload_solve_and_download_in_the_browser(lab, tmp_path):
    from playwright.sync_api import expect

    def send(name, data):
        (tmp_path / name).write_bytes(data)
        with lab.page.expect_file_chooser() as chooser:
            panel.get_by_role("button", name="Upload a shop").click()
        chooser.value.set_files(tmp_path / name)

    def fetch(link):
        with lab.page.expect_download() as download:
            panel.get_by_role("link", name=link).click()
        download.value.save_as(path := tmp_path / download.value.suggested_filename)
        return path

    panel = lab.show("from fjsp_teach.widgets import Planner\nPlanner()")
    assert fetch("Download the template").read_bytes() == TEMPLATE.read_bytes()

    send("order.csv", ORDER.replace(b"3,4", b"three,4"))
    expect(panel.get_by_role("alert")).to_contain_text("order.csv: line 4")
    with lab.changing(panel):
        send("order.csv", ORDER)
    expect(panel.get_by_role("alert")).to_have_count(0)
    expect(panel.locator("table")).to_contain_text("<b>x</b>")
    expect(panel.locator("svg.gantt")).to_contain_text("<b>x</b>")
    assert panel.locator("b").count() == 0

    lab.slide(panel, "Seconds", -2)
    panel.get_by_role("button", name="Solve").click()
    expect(panel).to_contain_text("tabu reached 5")
    path = fetch("Excel")
    plan = ft.load_schedule(path, ft.load(tmp_path / "order.csv"))
    assert (path.name, plan.makespan, ft.violations(plan)) == ("order-plan.xlsx", 5, [])
    cells = openpyxl.load_workbook(path).active["A"][1:]
    assert {(cell.value, cell.data_type) for cell in cells} == {("<b>x</b>", "s"), ("=1+1", "s")}


@pytest.mark.browser
@pytest.mark.skipif(not chromium() and not os.environ.get("CI"), reason="Chromium is missing")
def test_under_our_launcher_a_large_upload_reaches_the_reader(tmp_path):
    from playwright.sync_api import expect

    with jupyterlab(tmp_path, launcher=("fjsp_teach", "lab", ".")) as lab:
        panel = lab.show("from fjsp_teach.widgets import Planner\nPlanner()")
        for megabytes, said in (25, "over the limit of 20 MB"), (12, "takes 987"):
            file = tmp_path / f"padded-{megabytes}.fjs"
            file.write_bytes(b"1 1\n1 1 1 987\n".ljust(megabytes * 10**6))
            with lab.page.expect_file_chooser() as chooser:
                panel.get_by_role("button", name="Upload a shop").click()
            chooser.value.set_files(file)
            expect(panel).to_contain_text(said)


def test_a_file_that_the_browser_cannot_read_is_named_and_the_shop_stays():
    planner = Planner()
    shop = planner.shop
    planner.upload.receive({"name": "locked.xlsx"}, [])
    assert "could not read locked.xlsx" in planner.message.value and planner.shop is shop
