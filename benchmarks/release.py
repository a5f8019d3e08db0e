"""Release 0.1.0, from this clone's history, to measure today's kit against."""

import shutil
import subprocess

from fjsp_teach.paths import COURSE

RELEASE = "395d182"


def unpacked(folder):
    """Its checkout, in a new folder inside this one."""
    archive = folder / "release.zip"
    subprocess.run(["git", "archive", "-o", archive, RELEASE], cwd=COURSE, check=True)
    shutil.unpack_archive(archive, folder / "release")
    return folder / "release"
