"""What JupyterLab needs in order to open on a page that is already running."""

import json
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ipykernel.ipkernel import IPythonKernel

from fjsp_teach.grading.marks.folder import write

NOTEBOOK = Path(__file__).with_name("marking.ipynb")
_KERNEL = "fjsp-teach-mark"
_START = (
    "from fjsp_teach.grading.marking.page import MODEL_ID, MarkingPage; "
    "page = MarkingPage(model_id=MODEL_ID); "
    "import gc; gc.freeze()"  # or the collector stalls a step now and then, to visit every module
)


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
