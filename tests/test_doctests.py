"""The examples in the library's docstrings give what they show."""

import doctest
import importlib
from pathlib import Path

import pytest

import fjsp_teach

ROOT = Path(fjsp_teach.__file__).parents[1]
MODULES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted(ROOT.glob("fjsp_teach/**/*.py"))
    if ">>> " in path.read_text("utf-8")
]
MODULES += [
    f"fjsp_teach.course.{path.parent.name}.{path.stem}"
    for path in sorted(ROOT.glob("notebooks/support/*/*.py"))
    if ">>> " in path.read_text("utf-8")
]


@pytest.mark.parametrize("name", MODULES)
def test_doctests(name):
    failed, tried = doctest.testmod(importlib.import_module(name))
    assert tried > 0 and failed == 0
