"""A notebook is saved with still pictures, and opens with those widgets that still work."""

import inspect
import os
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil
from jupyter_core.paths import jupyter_runtime_dir

from fjsp_teach import stills
from fjsp_teach.server.outputs import put_stills, uses_kit, widget_outputs

KEPT_DAYS = 30  # a still may be newer than the saved notebook, so it outlives the server
PATIENCE = 2  # seconds, for a kernel to say which widgets it has


def keep_pictures(server: Any) -> None:
    contents = server.contents_manager
    plain_get = contents.get

    async def get(path: str, *arguments: Any, **options: Any) -> Any:
        model = await plain_get(path, *arguments, **options)
        if _has_widgets(model):
            put_stills(model["content"], alive=await _widgets_in_kernel(server, model["path"]))
        return model

    contents.register_pre_save_hook(_before_saving)
    if inspect.iscoroutinefunction(plain_get):  # as Jupyter's own is. It has no hook for opening
        contents.get = get
    with suppress(OSError):  # each widget then gets a line of text
        os.environ[stills.FOLDER] = str(_tidy_folder())


def _before_saving(model: dict[str, Any], **_: Any) -> None:
    if _has_widgets(model):
        put_stills(model["content"], alive=set())


def _has_widgets(model: dict[str, Any]) -> bool:
    if model.get("type") != "notebook" or not model.get("content"):
        return False
    with suppress(AttributeError, LookupError, TypeError):  # Jupyter will say what is damaged
        notebook = model["content"]
        if "widgets" not in notebook["metadata"]:  # or its user has chosen to store them whole
            return uses_kit(notebook) and any(widget_outputs(notebook))
    return False


async def _widgets_in_kernel(server: Any, path: str) -> set[str]:
    with suppress(Exception):  # it has no kernel, or one of another kind. It must still open
        session = await server.session_manager.get_session(path=path)
        kernel = server.kernel_manager.get_kernel(session["kernel"]["id"])
        client = kernel.client()
        client.start_channels(iopub=False, stdin=False, hb=False, control=False)
        try:
            reply = await client.comm_info(reply=True, timeout=PATIENCE)
        except TimeoutError:  # it is busy, so go by what has been drawn since it started
            return stills.newer_than(psutil.Process(kernel.provisioner.pid).create_time())
        finally:
            client.stop_channels()
        return set(reply["content"]["comms"])
    return set()


def _tidy_folder() -> Path:
    folder = Path(jupyter_runtime_dir(), "fjsp-teach-stills")
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    for file in folder.glob("*.html"):
        if time.time() - file.stat().st_mtime > KEPT_DAYS * 24 * 60 * 60:
            file.unlink(missing_ok=True)
    return folder
