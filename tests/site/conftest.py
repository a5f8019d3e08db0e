import subprocess
import sys

import pytest

from fjsp_teach.paths import COURSE


@pytest.fixture(scope="session")
def site(tmp_path_factory, chromium_path):
    """The built site. Any warning fails the build, and so every test that asks for this."""
    folder = tmp_path_factory.mktemp("web")
    command = [sys.executable, "-m", "tools.site", "--build", folder]
    done = subprocess.run(command, cwd=COURSE, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return folder / "site"
