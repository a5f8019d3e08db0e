"""Telling a loop that may be endless from code that is only slow."""

import ast
import linecache
from contextlib import suppress


def in_while_loop(filename: str, line: int | None) -> bool:
    with suppress(SyntaxError, ValueError):
        tree = ast.parse("".join(linecache.getlines(filename)))
        loops = [node for node in ast.walk(tree) if isinstance(node, ast.While)]
        return any(loop.lineno <= (line or 0) <= (loop.end_lineno or 0) for loop in loops)
    return False
