"""The kit's extension of the Jupyter server. It touches only notebooks that use the kit.

Installing the kit turns it on, through `cli/jupyter/jupyter_server_config.d/fjsp_teach.json`.
"""

from typing import Any

from jupyter_server.utils import url_path_join

from fjsp_teach.server.reopening import keep_pictures
from fjsp_teach.server.validating import ValidateHandler


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    # Extensions load in the order of their names, so this comes before nbgrader's own handler.
    address = url_path_join(server.base_url, "assignments/validate")
    server.web_app.add_handlers(".*$", [(address, ValidateHandler)])
    keep_pictures(server)
