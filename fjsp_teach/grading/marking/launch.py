"""What JupyterLab needs in order to open on a page that is already running."""

import gc
import json
import os
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import comm
from ipykernel.ipkernel import IPythonKernel
from ipywidgets import Widget

from fjsp_teach.grading.marking.page import MODEL_ID, MarkingPage
from fjsp_teach.grading.marks.folder import write

NOTEBOOK = Path(__file__).with_name("marking.ipynb")
_KERNEL = "fjsp-teach-mark"
_START = "from fjsp_teach.grading.marking.launch import start_page; page = start_page()"
_CONTROL = "jupyter.widget.control"  # the channel on which JupyterLab asks for a kernel's widgets
_LOOKS_FOR = 2.2  # seconds; see `start_page`


@contextmanager
def prepared(root: Path) -> Iterator[Path]:
    """Yield the notebook to open. Its kernel, of this Python, makes the page as it starts."""
    content, notebook = json.loads(NOTEBOOK.read_bytes()), root / "fjsp-teach-mark.ipynb"
    # JupyterLab would fill this in, and then warn of unsaved changes.
    content["metadata"]["language_info"] = IPythonKernel.language_info
    text = json.dumps(content).encode()
    if not notebook.is_file() or notebook.read_bytes() != text:  # another marker may have it open
        write(notebook, text)
    command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    command.append(f"--IPKernelApp.exec_lines={_START}")
    spec = {"argv": command, "display_name": "Marking", "language": "python"}
    with tempfile.TemporaryDirectory() as data:
        write(Path(data, "kernels", _KERNEL, "kernel.json"), json.dumps(spec))
        others = os.environ.get("JUPYTER_PATH")
        os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, [data, others]))
        yield notebook


def start_page() -> MarkingPage:
    """Called in the kernel, as it starts.

    JupyterLab looks for a stored widget for two seconds, and again once the kernel has answered.
    An answer that comes just as those seconds end is missed, and the page says "model not found".
    A kernel takes about that long to start, so its first answer waits until they are over.
    """
    targets = comm.get_comm_manager()

    def answer_late(channel: Any, message: Any) -> None:
        time.sleep(_LOOKS_FOR)
        targets.register_target(_CONTROL, Widget.handle_control_comm_opened)
        Widget.handle_control_comm_opened(channel, message)

    page = MarkingPage(model_id=MODEL_ID)
    targets.register_target(_CONTROL, answer_late)
    gc.freeze()  # or the collector stalls a step now and then, to visit every module
    return page
