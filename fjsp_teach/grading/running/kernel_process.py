"""The kernel: it runs cells on request. A request and its reply are one line of JSON each."""

import ast
import base64
import builtins
import contextlib
import json
import linecache
import os
import pickle
import random
import signal
import symtable
import sys
import time
import traceback
from collections.abc import Iterator
from types import FrameType, FunctionType, ModuleType
from typing import Any

from fjsp_teach.grading.running.loops import in_while_loop
from fjsp_teach.grading.running.shell import NOT_HERE, Shell, describe, start_shell
from fjsp_teach.grading.running.transcript import TEST_FILE, print_for_test, transcript

LARGEST_FILE = 200_000_000

#: The names that the course's own cells have set, with their values. The rest are the student's.
_ours: dict[str, Any] = {}
#: The call of the student's code that was under way when half of the cell's time had gone.
_halfway: list[FrameType] = []


def run_test(shell: Shell, source: str, hidden: bool) -> float | None:
    """The value of the test's last line, if that is a plain number.

    No test replaces a name of the student's, and a hidden one leaves no name behind.
    """
    tree = ast.parse(shell.transform_cell(source))
    names = shell.user_ns
    theirs = {name for name in names if name not in _ours or _ours[name] is not names[name]}
    if hidden or theirs & _names_set(tree):
        names = {name: value for name, value in names.items() if name not in vars(builtins)}
    if hidden:
        names["print"] = print_for_test
    last = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None
    try:
        exec(compile(tree, TEST_FILE, "exec"), names)
        if not isinstance(last, ast.Expr):
            return None
        value = eval(compile(ast.Expression(last.value), TEST_FILE, "eval"), names)
        return float(value) if type(value) in (int, float) else None
    finally:
        if not hidden:  # as in the student's own kernel, an answer may lean on a test's imports
            left = {name: value for name, value in names.items() if name not in theirs}
            shell.user_ns.update(left)
            _ours.update(left)


def _names_set(tree: ast.Module) -> set[str]:
    symbols = symtable.symtable(ast.unparse(tree), TEST_FILE, "exec").get_symbols()
    return {symbol.get_name() for symbol in symbols if symbol.is_assigned() or symbol.is_imported()}


def run_given(shell: Shell, source: str) -> None:
    before, files = dict(shell.user_ns), set(linecache.cache)
    shell.run_cell(source, store_history=True)
    transcript.given_files |= set(filter(shell.is_cell, linecache.cache.keys() - files))
    _ours.update({name: value for name, value in shell.user_ns.items() if name not in before})


def run_definitions(shell: Shell, source: str, after_line: int = 0) -> None:
    """Run only the imports, functions, classes and constants of a cell that cannot finish."""
    with contextlib.suppress(SyntaxError, ValueError):
        source = shell.transform_cell(source)
        filename = shell.compile.cache(source)
        for node in ast.parse(source).body:
            if node.lineno > after_line and _only_defines(node):
                with contextlib.suppress(Exception):
                    exec(compile(ast.Module([node], []), filename, "exec"), shell.user_ns)


def run_test_definitions(shell: Shell, source: str) -> None:
    """Leave the imports and helpers behind that a visible test would, without testing anything."""
    nodes = filter(_only_defines, ast.parse(shell.transform_cell(source)).body)
    run_test(shell, "\n".join(map(ast.unparse, nodes)), hidden=False)


def _only_defines(node: ast.stmt) -> bool:
    if isinstance(node, ast.Assign | ast.AnnAssign):
        calls = any(isinstance(part, ast.Call) for part in ast.walk(node))
        return isinstance(node.value, ast.Lambda) or not calls
    return isinstance(node, ast.FunctionDef | ast.ClassDef | ast.Import | ast.ImportFrom)


def replaced_names(shell: Shell) -> Iterator[str]:
    """Functions of the library, or built-in ones, that now lead to code in the notebook."""
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] not in ("fjsp_teach", "builtins") or module is None:
            continue
        for path, value in _members(name, module).items():
            if type(value) is FunctionType and shell.is_cell(value.__code__.co_filename):
                yield path


def _members(name: str, module: ModuleType) -> dict[str, Any]:
    """What a module holds, and the methods of its own classes, by their dotted paths."""
    members = {f"{name}.{key}": value for key, value in vars(module).items()}
    if name == "builtins":
        members.pop("builtins._", None)  # where Python keeps the last value shown
        return members
    for path, value in list(members.items()):
        if isinstance(value, type) and value.__module__ == name:
            members |= {f"{path}.{key}": method for key, method in vars(value).items()}
    return members


def loaded() -> dict[str, Any]:
    """The modules, and the kit's compiled functions, that this kernel has needed."""
    compiled = [
        (module, name, signature)
        for module in list(sys.modules)
        if module.startswith("fjsp_teach.")
        for name, value in vars(sys.modules[module]).items()
        if type(value).__module__.startswith("numba.")
        for signature in getattr(value, "signatures", [])
    ]
    packed = base64.b64encode(pickle.dumps(compiled)).decode()
    return {"modules": list(sys.modules), "compiled": packed}


def is_endless(shell: Shell, interrupt: BaseException) -> bool:
    """Whether one call had taken half of the cell's time, and was still in a `while` loop."""
    calls = list(traceback.walk_tb(interrupt.__traceback__))
    return isinstance(interrupt, KeyboardInterrupt) and any(
        frame in _halfway and in_while_loop(frame.f_code.co_filename, line)
        for frame, line in calls
        if shell.is_cell(frame.f_code.co_filename)
    )


def _note_halfway(_: int, frame: FrameType | None) -> None:
    while frame:
        _halfway.append(frame)
        frame = frame.f_back


def answer(shell: Shell, source: str, mode: str, cpu_seconds: float) -> dict[str, Any]:
    """Run a "cell", a "given" one, a "visible" or "hidden" test, or only their definitions."""
    transcript.clear(hidden=mode == "hidden")
    sys.stdout = sys.stderr = transcript
    limit_resources(cpu_seconds)
    reply: dict[str, Any] = {}
    try:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        reply = _run(shell, source, mode)
    except BaseException as error:
        transcript.error = error
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if transcript.not_here is not None:
        reply["not_here"] = reply["error"] = describe(shell, transcript.not_here)
    if transcript.error is not None:
        reply["error"] = describe(shell, transcript.error)
        reply["endless"] = is_endless(shell, transcript.error)
        if isinstance(transcript.error, NOT_HERE):
            reply["not_here"] = reply["error"]
        if mode in ("cell", "given") and reply["error"]["stopped_at"]:
            run_definitions(shell, source, reply["error"]["stopped_at"])
    if mode in ("visible", "hidden"):
        reply["replaced"] = sorted(replaced_names(shell))
    reply.update(text=transcript.text, pictures=transcript.pictures, skipped=transcript.skipped)
    return reply


def _run(shell: Shell, source: str, mode: str) -> dict[str, Any]:
    if mode == "cell":
        shell.run_cell(source, store_history=True)
    elif mode == "given":
        run_given(shell, source)
    elif mode == "definitions":
        run_definitions(shell, source)
    elif mode == "test definitions":
        run_test_definitions(shell, source)
    elif mode == "loaded":
        return {"loaded": loaded()}
    else:
        random.seed(0)  # an answer that draws from the global generators gets one mark, always
        if numpy := sys.modules.get("numpy"):
            numpy.random.seed(0)
        with shell.builtin_trap:
            return {"value": run_test(shell, source, hidden=mode == "hidden")}
    return {}


def limit_resources(cpu_seconds: float) -> None:
    """Keep a cell from filling the disk, or from looping on after the grader itself is killed."""
    if sys.platform != "win32":
        import resource

        _halfway.clear()
        signal.signal(signal.SIGPROF, _note_halfway)
        signal.setitimer(signal.ITIMER_PROF, cpu_seconds / 2)
        for what, most in (
            (resource.RLIMIT_CPU, int(time.process_time() + 2 * cpu_seconds + 30)),
            (resource.RLIMIT_FSIZE, LARGEST_FILE),
            (resource.RLIMIT_CORE, 0),
        ):
            with contextlib.suppress(ValueError):  # the system's own limit is lower still
                resource.setrlimit(what, (most, resource.getrlimit(what)[1]))


def silence() -> None:
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):
        os.dup2(nowhere, stream)


def serve(shell: Shell, requests: int, replies: int) -> None:
    sys.path.append(os.getcwd())  # for a module that was handed in, or that the notebook writes
    dumps, loads = json.dumps, json.loads  # a cell may replace them
    answers = os.fdopen(replies, "wb")
    for line in os.fdopen(requests, "rb"):
        answers.write(dumps(answer(shell, **loads(line))).encode() + b"\n")
        answers.flush()
    os._exit(0)  # without waiting for threads that a cell left running


def main(_: list[str]) -> None:
    requests, replies = os.dup(0), os.dup(1)
    silence()
    serve(start_shell(), requests, replies)
