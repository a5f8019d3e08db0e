"""The repository's address is one setting, and every set-up cell agrees with it."""

import shutil

import nbformat
import pytest

from tools import address

SOMEWHERE = "https://github.com/some-one/a_course.v2"


def held(path):
    """The addresses in a notebook's set-up cell."""
    lines = nbformat.read(path, as_version=4).cells[1].source.splitlines()
    return [line.split('"')[1] for line in lines if line.startswith('    kit_zip = "')]


@pytest.fixture
def copy(tmp_path):
    for path in [address.ROOT / "pyproject.toml", *address.notebooks()]:
        target = tmp_path / path.relative_to(address.ROOT)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, target)
    return tmp_path


def test_the_cells_hold_the_setting():
    found = [held(path) for path in address.notebooks()]
    assert found and found == [[address.kit_zip()]] * len(found), "run: python -m tools.address"


def test_an_address_is_set_changed_and_taken_away_and_nothing_else_changes(copy):
    settings = copy / "pyproject.toml"
    settings.write_text("[project]\nname = 'x'\n\n[project.scripts]\n")
    address.write_into_cells(copy)
    before = {path: path.read_bytes() for path in [settings, *address.notebooks(copy)]}
    for wanted in "https://github.com/a/b", SOMEWHERE:
        address.set_repository(wanted, copy)
        assert address.repository(copy) == wanted
        assert address.write_into_cells(copy) == address.notebooks(copy)
        for path in address.notebooks(copy):
            assert held(path) == [f"{wanted}/archive/refs/heads/main.zip"]
    assert address.write_into_cells(copy) == []
    settings.write_bytes(before[settings])
    address.write_into_cells(copy)
    assert {path: path.read_bytes() for path in before} == before


def test_it_can_be_set_in_the_projects_own_file(copy):
    address.set_repository(SOMEWHERE, copy)
    assert address.repository(copy) == SOMEWHERE


def test_other_addresses_stay(tmp_path):
    settings = tmp_path / "pyproject.toml"
    settings.write_text('[project.urls]\nPaper = "p"\nRepository = "old"\n[tool]\nRepository = 1\n')
    address.set_repository(SOMEWHERE, tmp_path)
    assert settings.read_text() == (
        f'[project.urls]\nRepository = "{SOMEWHERE}"\nPaper = "p"\n[tool]\nRepository = 1\n'
    )


@pytest.mark.parametrize(
    "wrong",
    [
        "",
        "github.com/a/b",
        "http://github.com/a/b",
        "https://gitlab.com/a/b",
        "https://github.com/a",
        "https://github.com/a/..",
        "https://github.com/a/b/",
        "https://github.com/a/b.git",
        "https://github.com/a/b/tree/main",
        "https://github.com/a/b c",
    ],
)
def test_anything_else_is_refused(wrong, tmp_path):
    settings, text = tmp_path / "pyproject.toml", f'[project.urls]\nRepository = "{wrong}"\n'
    settings.write_text(text)
    for attempt in address.repository, lambda root: address.set_repository(wrong, root):
        with pytest.raises(ValueError, match="must read https://github.com/OWNER/NAME"):
            attempt(tmp_path)
    assert settings.read_text() == text
