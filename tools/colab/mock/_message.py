"""Requests to Colab's page."""

import json
import os
from pathlib import Path
from typing import Any


def blocking_request(
    request_type: str, request: str = "", timeout_sec: float | None = 5, parent: Any = None
) -> Any:
    """As in Colab, a request that gets no reply gives None."""
    notebook = Path(os.environ["MOCK_COLAB"], "open.ipynb")
    if request_type == "get_ipynb" and notebook.exists():
        return {"ipynb": json.loads(notebook.read_bytes())}
    return None
