"""Shops by name, their bounds, the download, and the `show` and `fetch` commands."""

import csv
import hashlib
import json
import socket
import subprocess
import sys
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest
from typer.testing import CliRunner

import fjsp_teach as ft
from fjsp_teach import files
from fjsp_teach.cli import shops
from fjsp_teach.files import catalogue

TEXT = b"2 2\n1 2 0 7 1 8\n1 1 1 9\n"
OURS = ft.Instance([[{0: 7, 1: 8}], [{1: 9}]])


@pytest.fixture
def served(monkeypatch, tmp_path):
    """One made-up benchmark, 'ours', on a server of our own. Yields the file that is served."""
    (file := tmp_path / "site" / "set" / "ours.txt").parent.mkdir(parents=True)
    file.write_bytes(TEXT)
    row = {"path": "set/ours.txt", "lower_bound": "9", "best_known": "9", "credit": "this test"}
    row |= {"sha256": hashlib.sha256(TEXT).hexdigest(), "content": catalogue.fingerprint(OURS)}
    monkeypatch.setattr(catalogue, "_benchmarks", lambda: {"ours": row})
    monkeypatch.delenv("FJSP_TEACH_DATA", raising=False)
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path / "site")
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        monkeypatch.setattr(catalogue, "SOURCE", f"http://127.0.0.1:{server.server_port}/")
        yield file
        server.shutdown()


def test_a_download_is_kept(served):
    assert not files.available("ours")
    assert ft.load("OURS") == OURS
    served.unlink()
    assert files.available("ours") and ft.load("ours") == OURS and files.fetch() == []


def test_fetch_mends_a_damaged_cache(served):
    assert files.fetch(["ours"]) == ["ours"]
    (catalogue.cache_folder() / "set" / "ours.txt").write_bytes(TEXT.replace(b"9", b"1"))
    assert not files.available("ours")
    assert "Downloaded ours" in CliRunner().invoke(shops.app, ["fetch"]).output
    assert files.available("ours")


def test_a_wrong_or_missing_download_is_not_kept(served):
    served.write_bytes(TEXT + b"\n")
    with pytest.raises(ft.InputError, match="SHA-256"):
        ft.load("ours")
    served.unlink()
    with pytest.raises(ft.InputError, match="404"):
        files.fetch()
    assert not list((catalogue.cache_folder() / "set").iterdir())


def test_without_a_writable_cache(served):
    catalogue.cache_folder().touch()
    assert ft.load("ours") == OURS
    with pytest.raises(ft.InputError, match="Cannot keep downloads"):
        files.fetch()


def test_the_users_folder_comes_first_and_is_checked(served, monkeypatch):
    monkeypatch.setenv("FJSP_TEACH_DATA", str(served.parent.parent))
    served.write_bytes(TEXT.replace(b"\n", b"\r\n"))
    assert ft.load("ours") == OURS and not catalogue.cache_folder().exists()
    served.write_bytes(TEXT.replace(b"9", b"1"))
    with pytest.raises(ft.InputError, match="not the published ours"):
        ft.load("ours")


def test_offline_or_with_a_silent_server(monkeypatch):
    monkeypatch.delenv("FJSP_TEACH_DATA", raising=False)
    monkeypatch.setattr(catalogue, "PATIENCE", 0.1)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        for source in (catalogue.SOURCE, f"http://127.0.0.1:{silent.getsockname()[1]}/"):
            monkeypatch.setattr(catalogue, "SOURCE", source)
            with pytest.raises(ft.InputError, match="brandimarte/mk01.txt .* FJSP_TEACH_DATA"):
                ft.load("mk01")


def test_every_benchmark_has_its_published_size_and_bounds(benchmarks):
    with open(benchmarks / "index.csv", encoding="utf-8") as index:
        rows = list(csv.DictReader(index))
    assert [row["name"] for row in rows] == files.shop_names()[-len(rows) :]
    for row in rows:
        shop = ft.load(row["name"].upper())
        found = shop.n_jobs, shop.n_machines, shop.n_operations, *files.known_bounds(shop)
        keys = ("jobs", "machines", "operations", "lower_bound", "best_known")
        assert found == tuple(int(row[key]) for key in keys)
        assert catalogue._benchmarks()[row["name"]]["sha256"] == row["sha256"]


def test_bounds_follow_the_content_and_not_the_name(benchmarks):
    mk01 = ft.load("mk01")
    assert files.known_bounds(mk01.replace(name="mine", machine_names=list("abcdefg"))) == (40, 40)
    slower = [[{m: t + 1 for m, t in mk01.jobs[0][0].items()}, *mk01.jobs[0][1:]], *mk01.jobs[1:]]
    for change in ({"jobs": slower}, {"release": [1] * 10}, {"downtime": [(1, 0, 5)]}):
        other = mk01.replace(**change)
        assert files.known_bounds(other) == (ft.lower_bound(other), None)


def test_a_bundled_shops_stored_bounds(monkeypatch):
    row = catalogue._bundled()["factory"] | {"lower_bound": "100.5", "best_known": "130"}
    monkeypatch.setitem(catalogue._bundled(), "factory", row)
    factory = ft.load("Factory")
    assert (factory.n_jobs, factory.n_machines, factory.unit) == (28, 24, "h")
    assert files.available("factory") and files.known_bounds(factory) == (100.5, 130)


def test_a_file_with_a_shops_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tiny").write_bytes(TEXT)
    assert ft.load("./tiny") == OURS != ft.load("tiny")
    assert "./tiny" in ft.load("tiny").notes[-1]


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        ("factroy", {}, "Did you mean 'factory'"),
        ("a\0b", {}, "no file or shop"),
        (".", {}, "folder"),
        (5, {}, "name of a shop"),
        ("tiny", {"encoding": "hex"}, "Unknown encoding"),
        ("tiny", {"decimal": ";"}, "decimal mark"),
        ("tiny", {"first_machine": 2}, "from 0 to 1"),
        ("tiny", {"ineligible": "x"}, "must be a number"),
    ],
)
def test_bad_arguments(source, options, words):
    with pytest.raises(ft.InputError, match=words):
        ft.load(source, **options)


def test_the_limits_are_exact(read, refusal):
    assert "limit of 20 MB" in refusal(b" " * 20_000_001)
    rows = "job,op,M1\n" + "".join(f"{n // 100},{n % 100},1\n" for n in range(20_000))
    assert read(rows).n_operations == 20_000
    assert "limit of 20,000 operations" in refusal(rows + "x,1,1")
    rows = "job,op,machine,time\n" + "".join(f"1,1,M{n},1\n" for n in range(1000))
    assert read(rows).n_machines == 1000
    assert "limit of 1,000 machines" in refusal(rows + "1,1,Saw,1")


def test_show(cli, tmp_path):
    (path := tmp_path / "a.csv").write_text("Job,Op,M1,M2\n车,1,0.1,999\n车,2,999,0.2", "utf-8")
    shown = json.loads(cli("show", path, "--json", "--ineligible", 999).stdout)
    assert "999 means ineligible: 2 left out." in shown.pop("notes")
    sizes = {"jobs": 1, "machines": 2, "operations": 2, "options": 2}
    assert shown == sizes | {"total_duration": 0.3, "lower_bound": 0.3, "best_known": None}
    assert "total duration  18912 h" in CliRunner().invoke(shops.app, ["show", "factory"]).output
    path.write_text("Job,Op,M1\n1,1,-3", "utf-8")
    failed = cli("show", path, "--json")
    assert (failed.returncode, failed.stdout) == (2, "")
    assert "a.csv: line 2, column C" in failed.stderr and "Traceback" not in failed.stderr


def test_loading_by_name_imports_nothing_heavy():
    code = "import sys, fjsp_teach as ft; ft.load('tiny'); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], encoding="utf-8").split()
    assert not {"openpyxl", "pooch", "requests", "pandas"} & set(modules)
