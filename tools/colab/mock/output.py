"""Colab shows an anywidget only in an output that names its custom widget manager."""

from types import SimpleNamespace
from typing import Any

from IPython import get_ipython

WIDGET = "application/vnd.jupyter.widget-view+json"
_widgets = SimpleNamespace(_installed_url=None)  # anywidget reads this


def enable_custom_widget_manager() -> None:
    if not _widgets._installed_url:
        _widgets._installed_url = "manager.js"
        get_ipython().display_pub.register_hook(_name_the_manager)


def _name_the_manager(message: dict[str, Any]) -> dict[str, Any]:
    if WIDGET in message["content"].get("data", {}):
        manager = {"custom_widget_manager": {"url": _widgets._installed_url}}
        message["content"].setdefault("metadata", {})[WIDGET] = {"colab": manager}
    return message
