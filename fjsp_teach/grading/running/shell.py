"""The IPython shell inside a kernel."""

import builtins
import re
import sys
import traceback
from types import CodeType
from typing import Any

from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from fjsp_teach.grading.running.transcript import KEPT_TEXT, transcript

#: What a line raises when it needs a module, a file, the network or a person that is not here.
NOT_HERE = (ImportError, OSError, EOFError)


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
    #: Names that a line which cannot work here left undefined, and whether that was Colab's set-up.
    undefined: dict[str, bool] = {}

    async def run_code(self, code_obj: CodeType, result: Any = None, **options: Any) -> bool:
        """Run one statement. If it cannot work here, the rest of its cell still runs."""
        earlier, transcript.error = transcript.error, None
        failed = await super().run_code(code_obj, result, **options)
        error = transcript.error
        missing = error.name if isinstance(error, NameError) else None
        cannot_work_here = isinstance(error, NOT_HERE) or missing in self.undefined
        if error is None or not cannot_work_here:
            transcript.error = earlier or error
            return bool(failed)
        transcript.error = earlier
        of_colab = self.undefined.get(missing or "") or self._sets_up_colab(error)
        self.undefined |= {name: of_colab for name in code_obj.co_names if name not in self.user_ns}
        if of_colab:
            transcript.skipped = "a line that needs Colab"
        else:
            transcript.not_here = transcript.not_here or error
        return False

    def _sets_up_colab(self, error: BaseException) -> bool:
        if isinstance(error, ImportError):
            return re.match(r"google(\.|$)", error.name or "") is not None
        lines = describe(self, error)["lines"]
        return isinstance(error, FileNotFoundError) and "chdir(" in "".join(lines[-1:])

    def showtraceback(self, exc_tuple: Any = None, *args: Any, **kwargs: Any) -> None:
        # Widgets swallow an error after calling this, so it is the one place that sees them all.
        transcript.error = transcript.error or (exc_tuple or sys.exc_info())[1]

    def showsyntaxerror(self, *args: Any, **kwargs: Any) -> None:
        self.showtraceback()

    def enable_gui(self, gui: Any = None) -> None:
        pass

    def is_cell(self, filename: str) -> bool:
        return filename.startswith("<ipython-input-")


def skip_command(*args: Any, **kwargs: Any) -> None:
    transcript.skipped = "an installer or shell command"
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
    shell.db = {}  # where %cd would note its history on disk
    vars(builtins)["input"] = no_input
    return shell


def describe(shell: Shell, error: BaseException) -> dict[str, Any]:
    """An error, with the lines of the notebook that led to it and none of a test's."""
    frames = [f for f in traceback.extract_tb(error.__traceback__) if shell.is_cell(f.filename)]
    lines = [f"line {f.lineno}, in {f.name}: {(f.line or '')[:200]}" for f in frames]
    name = type(error).__name__
    message = "".join(traceback.format_exception_only(error)).strip()
    if isinstance(error, SyntaxError):
        message = f"{error.msg}, on line {error.lineno}: {(error.text or '').strip()}"
    return {
        "name": "StoppedError" if name == "Stopped" else name,  # only the grader stops a cell
        "message": message.removeprefix(name).lstrip(": ")[:KEPT_TEXT],
        "lines": list(dict.fromkeys(lines))[-5:],
        "stopped_at": frames[0].lineno if frames else None,
    }
