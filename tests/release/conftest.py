"""What users of earlier releases stored, computed and read in the docs still holds.

`python -m tools.record_folders` makes a release's record.
"""

import shutil

import pytest
from release.stored import RECORD


@pytest.fixture(params=["0.1.0", "0.2.0"])
def files(request, tmp_path):
    """A copy of the files that a release wrote."""
    return shutil.copytree(RECORD.with_name(request.param) / "files", tmp_path / "files")
