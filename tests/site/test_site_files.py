"""What the built site holds, read as files."""

import importlib
import re
import shutil
import zipfile
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup

from fjsp_teach.paths import COURSE

pytestmark = [pytest.mark.browser, pytest.mark.xdist_group("site")]


@pytest.fixture(scope="module")
def pages(site):
    return {p: BeautifulSoup(p.read_text("utf-8"), "html.parser") for p in site.rglob("*.html")}


def test_every_notebook_and_page_of_the_manual_is_in_the_side_bar(site, pages):
    listed = {link["href"] for link in pages[site / "index.html"].select(".sidebar-tree a")}
    for pattern in "notebooks/*.ipynb", "notebooks/*.md", "assignments/*/*.ipynb", "docs/*.md":
        wanted = {
            p.relative_to(COURSE).with_suffix(".html").as_posix() for p in COURSE.glob(pattern)
        }
        assert wanted and wanted <= listed


def test_no_link_is_broken_and_nothing_is_loaded_from_elsewhere(pages):
    ids = {path: {tag["id"] for tag in page.select("[id]")} for path, page in pages.items()}
    faults = []
    for path, page in pages.items():
        for tag in page.select("a[href], link[href], [src]"):
            link = urlsplit(tag.get("href") or tag.get("src", ""))
            if link.scheme == "data" or (tag.name == "a" and link.scheme in ("http", "https")):
                continue
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            if (
                link.netloc
                or not target.is_file()
                or link.fragment not in {"", *ids.get(target, ())}
            ):
                faults.append((path.name, link.geturl()))
    assert faults == []


def test_the_reference_has_every_public_name_of_the_library(site, pages):
    for part in "shop", "coding", "solvers", "files", "experiments", "plots", "widgets":
        page = pages[site / f"api/fjsp_teach.{part}.html"]
        for name in importlib.import_module(f"fjsp_teach.{part}").__all__:
            assert page.find(id=f"fjsp_teach.{part}.{name}"), name
    player = pages[site / "api/fjsp_teach.widgets.html"].find(id="fjsp_teach.widgets.GanttPlayer")
    assert "GanttPlayer(subject, story=None)" in player.get_text()


def test_it_holds_no_solution_and_no_hidden_test(site, pages, tmp_path):
    def lines(paths):
        cells = [cell for path in paths for cell in nbformat.read(path, as_version=4).cells]
        return {line.strip() for cell in cells for line in cell.source.splitlines()}

    given = lines([*COURSE.glob("assignments/*/*.ipynb"), *COURSE.glob("notebooks/*.ipynb")])
    for path in [*COURSE.glob("fjsp_teach/**/*.py"), *COURSE.glob("docs/*.md")]:
        given |= {line.strip() for line in path.read_text("utf-8").splitlines()}
    secret = {line for line in lines(COURSE.glob("solutions/*/*.ipynb")) - given if len(line) > 45}
    shutil.unpack_archive(site / "fjsp-teach.zip", tmp_path)
    shown = lines([*site.rglob("*.ipynb"), *tmp_path.rglob("*.ipynb")])
    shown |= {line.strip() for page in pages.values() for line in page.get_text().splitlines()}
    assert len(secret) > 200
    assert secret & shown == set()


def test_it_holds_no_path_of_the_computer_that_built_it(site):
    texts = [path for path in site.rglob("*") if path.suffix in (".html", ".js", ".css")]
    for folder in COURSE, site.parent:
        named = re.compile(re.escape(str(folder)) + r"\b")
        assert [path for path in texts if named.search(path.read_text("utf-8"))] == []


def test_a_download_is_the_notebook_itself(site, pages):
    for path in [*COURSE.glob("notebooks/*.ipynb"), *COURSE.glob("assignments/*/*.ipynb")]:
        page = site / path.relative_to(COURSE).with_suffix(".html")
        link = pages[page].select_one("#run-it a[download]")["href"]
        assert (page.parent / link).read_bytes() == path.read_bytes()


def test_the_pages_that_say_how_to_install_the_kit_offer_it(site, pages):
    for name in "index.html", "STUDENTS.html", "docs/install.html":
        assert pages[site / name].select_one("a[href$='fjsp-teach.zip']"), name
    with zipfile.ZipFile(site / "fjsp-teach.zip") as kit:
        assert kit.read("fjsp-teach/constraints.txt") == (COURSE / "constraints.txt").read_bytes()
        for name in "notebooks/03-decoding.ipynb", "assignments/a6-capstone/a6-capstone.ipynb":
            assert kit.read(f"fjsp-teach/originals/{name}") == (COURSE / name).read_bytes()


def test_the_front_page_keeps_the_first_predictions_answer_folded(site, pages):
    article = pages[site / "index.html"].article
    assert article.get_text().count("112") == article.details.get_text().count("112") > 0
