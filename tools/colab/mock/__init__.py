"""Stands in for `google.colab`, with the few calls that the kit and anywidget make.

The folder named by MOCK_COLAB plays the browser: it holds the upload and the open notebook.
"""

import os
from typing import Any

from . import _message, files, output

__all__ = ["_message", "files", "output"]


def load_ipython_extension(shell: Any) -> None:
    if os.environ.get("MOCK_COLAB_BROWSER") == "8":
        _pass_for_version_8()


def _pass_for_version_8() -> None:
    """Colab's widget manager gives the state of ipywidgets 7 to the controls of version 8.

    It ignores their version numbers. JupyterLab does not, so here the numbers are changed.
    """
    from ipywidgets import Widget

    get_state = Widget.get_state

    def renumbered(widget: Any, *arguments: Any, **options: Any) -> dict[str, Any]:
        state = get_state(widget, *arguments, **options)
        for module in "_model_module", "_view_module":
            if state.get(module) in ("@jupyter-widgets/base", "@jupyter-widgets/controls"):
                state[f"{module}_version"] = "2.0.0"
        return state

    Widget.get_state = renumbered
