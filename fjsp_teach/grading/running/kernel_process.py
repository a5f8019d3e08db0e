"""The kernel: an IPython shell that runs cells on request. `kernel.py` starts it as a script.

A request and its reply are one line of JSON each. Output is collected and capped here, so a flood
of it cannot reach the grader.
"""

import ast
import base64
import builtins
import contextlib
import io
import json
import os
import random
import signal
import sys
import time
import traceback
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

KEPT_TEXT = 5_000  # characters, from each end of a cell's output
KEPT_PICTURES = 4
LARGEST_PICTURE = 1_000_000
LARGEST_FILE = 200_000_000


class Transcript(io.TextIOBase):
    """What the running cell has printed, drawn and raised."""

    encoding = "utf-8"

    def clear(self) -> None:
        self.text = ""
        self.pictures: list[str] = []
        self.error: BaseException | None = None

    def write(self, text: str) -> int:
        self.text += text
        if len(self.text) > 4 * KEPT_TEXT:
            self.text = f"{self.text[:KEPT_TEXT]}\n[output cut]\n{self.text[-KEPT_TEXT:]}"
        return len(text)

    def show(self, data: dict[str, Any]) -> None:
        picture = data.get("image/png")
        if picture is None:
            self.write(f"{data.get('text/plain', '')}\n")
        elif len(self.pictures) < KEPT_PICTURES and len(picture) < LARGEST_PICTURE:
            encoded = isinstance(picture, str)
            self.pictures.append(picture if encoded else base64.b64encode(picture).decode())


transcript = Transcript()


class Publisher(DisplayPublisher):
    def publish(self, data: Any, *args: Any, **kwargs: Any) -> None:
        transcript.show(data)

    def clear_output(self, wait: bool = False) -> None:
        pass


class Hook(DisplayHook):
    def write_output_prompt(self) -> None:
        pass

    def write_format_data(self, format_dict: Any, md_dict: Any = None) -> None:
        transcript.show(format_dict)


class Shell(InteractiveShell):
    def showtraceback(self, exc_tuple: Any = None, *args: Any, **kwargs: Any) -> None:
        # Widgets swallow an error after calling this, so it is the one place that sees them all.
        transcript.error = transcript.error or (exc_tuple or sys.exc_info())[1]

    def showsyntaxerror(self, *args: Any, **kwargs: Any) -> None:
        self.showtraceback()

    def enable_gui(self, gui: Any = None) -> None:
        pass

    def is_cell(self, filename: str) -> bool:
        return self.compile.format_code_name(filename) is not None


def skip_command(*args: Any, **kwargs: Any) -> None:
    print("Installers and shell commands are skipped when a notebook is graded.")


def no_input(prompt: object = "") -> str:
    raise EOFError("input() has nobody to ask when a notebook is graded")


def start_shell() -> Shell:
    config = Config({"HistoryManager": {"enabled": False}})
    shell = Shell.instance(config=config, display_pub_class=Publisher, displayhook_class=Hook)
    shell.system = shell.getoutput = skip_command  # type: ignore[method-assign]
    for name in ("pip", "conda", "mamba", "micromamba", "uv", "bash", "sh", "script"):
        shell.register_magic_function(skip_command, "line_cell", name)
    shell.ask_exit = sys.exit  # type: ignore[attr-defined]
    vars(builtins)["input"] = no_input
    return shell


def run_test(shell: Shell, source: str, hidden: bool) -> float | None:
    """The value of the test's last line, if that is a plain number."""
    names = shell.user_ns
    if hidden:  # a student cannot foresee the names it sets, so they must not replace theirs
        names = {name: value for name, value in names.items() if name not in vars(builtins)}
    tree = ast.parse(shell.transform_cell(source))
    last = tree.body[-1] if tree.body else None
    if not isinstance(last, ast.Expr):
        exec(compile(tree, "<test>", "exec"), names)
        return None
    tree.body.pop()
    exec(compile(tree, "<test>", "exec"), names)
    value = eval(compile(ast.Expression(last.value), "<test>", "eval"), names)
    return float(value) if type(value) in (int, float) else None


def run_definitions(shell: Shell, source: str, after_line: int = 0) -> None:
    """Run only the imports, functions, classes and constants of a cell that cannot finish."""
    with contextlib.suppress(SyntaxError, ValueError):
        source = shell.transform_cell(source)
        filename = shell.compile.cache(source)
        for node in ast.parse(source).body:
            defines = isinstance(node, ast.FunctionDef | ast.ClassDef | ast.Import | ast.ImportFrom)
            constant = isinstance(node, ast.Assign | ast.AnnAssign) and (
                isinstance(node.value, ast.Lambda)
                or not any(isinstance(part, ast.Call) for part in ast.walk(node))
            )
            if node.lineno > after_line and (defines or constant):
                with contextlib.suppress(Exception):
                    exec(compile(ast.Module([node], []), filename, "exec"), shell.user_ns)


def replaced_names(shell: Shell) -> Iterator[str]:
    """Functions of the library, or built-in ones, that now lead to code in the notebook."""
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] not in ("fjsp_teach", "builtins") or module is None:
            continue
        members = {f"{name}.{key}": value for key, value in vars(module).items()}
        members.pop("builtins._", None)  # where Python keeps the last value shown
        for path, value in list(members.items()):
            if isinstance(value, type) and value.__module__ == name != "builtins":
                members |= {f"{path}.{key}": method for key, method in vars(value).items()}
        for path, value in members.items():
            is_function = type(value) is type(replaced_names)
            if is_function and shell.is_cell(value.__code__.co_filename):
                yield path


def describe(shell: Shell, error: BaseException) -> dict[str, Any]:
    """An error, with the lines of the notebook that led to it and none of a test's."""
    frames = [f for f in traceback.extract_tb(error.__traceback__) if shell.is_cell(f.filename)]
    lines = [f"line {f.lineno}, in {f.name}: {(f.line or '')[:200]}" for f in frames]
    message = "".join(traceback.format_exception_only(error)).strip()
    if isinstance(error, SyntaxError):
        message = f"{error.msg}, on line {error.lineno}: {(error.text or '').strip()}"
    return {
        "name": type(error).__name__,
        "message": message.removeprefix(f"{type(error).__name__}").lstrip(": ")[:KEPT_TEXT],
        "lines": list(dict.fromkeys(lines))[-5:],
        "stopped_at": frames[0].lineno if frames else None,
    }


def serve(shell: Shell, source: str, mode: str, cpu_seconds: float) -> dict[str, Any]:
    transcript.clear()
    sys.stdout = sys.stderr = transcript
    limit_resources(cpu_seconds)
    reply: dict[str, Any] = {}
    try:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        if mode == "cell":
            shell.run_cell(source, store_history=True)
        elif mode == "definitions":
            run_definitions(shell, source)
        else:
            random.seed(0)  # an answer that draws from the global generators gets one mark, always
            if numpy := sys.modules.get("numpy"):
                numpy.random.seed(0)
            with shell.builtin_trap:
                reply["value"] = run_test(shell, source, hidden=mode == "hidden")
    except BaseException as error:
        transcript.error = error
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if transcript.error is not None:
        reply["error"] = describe(shell, transcript.error)
        if mode == "cell" and reply["error"]["stopped_at"]:
            run_definitions(shell, source, reply["error"]["stopped_at"])
    if mode in ("visible", "hidden"):
        reply["replaced"] = sorted(replaced_names(shell))
    return reply | {"text": transcript.text, "pictures": transcript.pictures}


def limit_resources(cpu_seconds: float) -> None:
    """Keep a cell from filling the disk, or from looping on after the grader itself is killed."""
    if sys.platform != "win32":
        import resource

        for what, most in (
            (resource.RLIMIT_CPU, int(time.process_time() + 2 * cpu_seconds + 30)),
            (resource.RLIMIT_FSIZE, LARGEST_FILE),
            (resource.RLIMIT_CORE, 0),
        ):
            with contextlib.suppress(ValueError):  # the system's own limit is lower still
                resource.setrlimit(what, (most, resource.getrlimit(what)[1]))


def main() -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):
        os.dup2(nowhere, stream)
    library = str(Path(__file__).resolve().parents[3])
    if library not in sys.path:
        sys.path.insert(0, library)
    shell = start_shell()
    sys.path.append(os.getcwd())  # for a module that the notebook writes with %%writefile
    dumps, loads = json.dumps, json.loads
    for line in requests:
        replies.write(dumps(serve(shell, **loads(line))).encode() + b"\n")
        replies.flush()
    os._exit(0)  # without waiting for threads that a cell left running


if __name__ == "__main__":
    main()
