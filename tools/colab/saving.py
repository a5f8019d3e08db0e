"""A notebook as Colab saves it."""

import json
from typing import Any

import nbformat
from nbformat import NotebookNode


def as_colab_saves(notebook: NotebookNode, *, keeping_metadata: bool = True) -> dict[str, Any]:
    """Format 4.0, with new ids in each cell's metadata, and without the kit's own metadata."""
    saved = json.loads(nbformat.writes(notebook))
    for number, cell in enumerate(saved["cells"]):
        del cell["id"]
        cell["metadata"] = (cell["metadata"] if keeping_metadata else {}) | {"id": f"Xq{number}_k"}
    kernel = {"name": "python3", "display_name": "Python 3"}
    metadata = {"colab": {"provenance": []}, "kernelspec": kernel}
    return saved | {"nbformat_minor": 0, "metadata": metadata}
