"""`fjsp-teach lab`."""

import logging
import os
import sys
import sysconfig
from pathlib import Path
from typing import Annotated, Any

import typer

from fjsp_teach.cli.options import from_home
from fjsp_teach.cli.terminal import say
from fjsp_teach.course.workspace import copy_course, first_lesson, trust, usual_folder
from fjsp_teach.doctor.installation import OTHER_PYTHON, lacks_numba
from fjsp_teach.errors import InputError
from fjsp_teach.paths import PACKAGE

app = typer.Typer()
_FOLDER_HELP = "Your copy of the course. Default: the course that you are in, else ./fjsp-course."
PASSES_OPTIONS_ON = {"allow_extra_args": True, "ignore_unknown_options": True}
#: Defaults that a user's own settings override. JupyterLab's offer of news covers part of a page.
_SETTINGS = Path(__file__).with_name("jupyter")


@app.command(context_settings=PASSES_OPTIONS_ON)
def lab(
    context: typer.Context,
    folder: Annotated[
        Path | None, typer.Argument(callback=from_home, metavar="[DIR]", help=_FOLDER_HELP)
    ] = None,
    copy_only: Annotated[bool, typer.Option("--copy-only", help="Do not open JupyterLab.")] = False,
) -> None:
    """Open the first lesson in JupyterLab, after copying the parts of the course that DIR lacks.

    Your files are never overwritten. Other options, such as --port=8890, go to JupyterLab,
    and --log-level=INFO shows its log.
    """
    options = list(context.args)
    if folder and str(folder).startswith("-"):
        options, folder = [str(folder), *options], None
    folder = (folder or usual_folder(Path.cwd().resolve())).resolve()
    if copied := copy_course(folder):
        trust(copied)
        what = copied[0].name if len(copied) == 1 else f"{len(copied)} files"
        say(f"Copied {what} to {folder}.")
    if not copy_only:
        if lacks_numba():
            raise InputError(f"Numba is not made for this Python here. Run: {OTHER_PYTHON}")
        open_lab(folder, first_lesson(folder), options)


def open_lab(folder: Path, notebook: str, options: list[str]) -> None:
    from jupyterlab.labapp import LabApp

    class Lab(LabApp):
        @classmethod
        def initialize_server(cls, *args: Any, **kwargs: Any) -> Any:
            server = LabApp.initialize_server(*args, **kwargs)
            say(f"JupyterLab is starting in {folder}.")
            say("Leave this terminal open while you work. To stop, press Ctrl-C twice.")
            if not server.identity_provider.token_generated:  # else Jupyter gives the address
                say(*server.display_url.split())
            sys.stdout.flush()
            return server

    os.chdir(folder)  # nbgrader looks for its settings here
    # So that `python` and `fjsp-teach` in a notebook's terminal are this environment's.
    os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ.get("PATH", "")
    settings = os.environ.get("JUPYTER_CONFIG_PATH"), str(_SETTINGS)
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, settings))
    os.environ.setdefault("PYTHONSTARTUP", str(PACKAGE / "server" / "startup.py"))
    if not any("debug" in option or "log_level" in option.replace("-", "_") for option in options):
        # Some forty lines would bury the address. A student needs no nbgrader_config.py.
        options = ["--log-level=ERROR", "--LabApp.log_level=ERROR", *options]
        logging.getLogger("NbGrader").addFilter(lambda record: record.levelno >= logging.ERROR)
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # as in a container
        options = ["--allow-root", *options]
    # Jupyter's own limit of 10 MB would drop a larger upload before the reader could explain.
    uploads = "--ServerApp.tornado_settings={'websocket_max_message_size': 200_000_000}"
    Lab.launch_instance([f"--LabApp.default_url=/lab/tree/{notebook}", uploads, *options])
