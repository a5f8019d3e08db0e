"""The `fjsp-teach` command. Each file beside this one holds a few related subcommands.

They import what is slow to load (Numba, matplotlib, pandas, nbgrader) only when they run.
"""

import sys
import warnings
from importlib import metadata
from typing import Annotated

import typer

from fjsp_teach.cli import (
    assignments,
    compare,
    doctor,
    grading,
    handouts,
    lab,
    lessons,
    shops,
    solve,
)
from fjsp_teach.cli.terminal import say, warn
from fjsp_teach.errors import InputError

app = typer.Typer(
    help="A course on metaheuristics for flexible job-shop scheduling.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for group in (lab, doctor, solve, shops, compare, lessons, assignments, grading, handouts):
    app.add_typer(group.app)


def _say_version(asked: bool) -> None:
    if asked:
        say(f"fjsp-teach {metadata.version('fjsp-teach')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_say_version, help="Show the version and exit.")
    ] = False,
) -> None:
    pass


def main() -> None:
    for stream in (sys.stdout, sys.stderr):  # a name that the terminal cannot show is no error
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    warnings.showwarning = lambda message, *_, **__: warn(f"Warning: {message}")
    try:
        app(prog_name="fjsp-teach")
    except InputError as error:
        warn(*f"Error: {error}".split("\n"))
        sys.exit(2)
    except ImportError as error:
        warn(
            f"Error: {str(error).strip()[:200]}. Run `fjsp-teach doctor` to mend the installation."
        )
        sys.exit(1)
