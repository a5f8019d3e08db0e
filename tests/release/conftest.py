"""Release 0.1.0 keeps working. `python -m tools.record_release` made the record in 0.1.0/."""

import shutil

import pytest
from release.stored import RECORD


@pytest.fixture
def files(tmp_path):
    return shutil.copytree(RECORD / "files", tmp_path / "files")
