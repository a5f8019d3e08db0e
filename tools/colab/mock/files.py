"""Uploads. Each is given once, so a cell that asks again gets what Cancel gives."""

import os
import shutil
from pathlib import Path


def upload_file(filename: str) -> None:
    chosen = Path(os.environ["MOCK_COLAB"], "upload")
    if not chosen.exists():
        raise ValueError("File has not been uploaded")
    shutil.move(chosen, filename)
