"""An answer as a set of short phrases that stay the same when it is renamed or laid out anew."""

import ast
import builtins
import keyword
import re
import warnings

from fjsp_teach.grading.names import words

Phrase = tuple[str, ...]

CODE_LENGTH, PROSE_LENGTH = 8, 5  # tokens or words in a phrase
_LONGEST = 20_000  # characters
_FIXED = {*keyword.kwlist, *vars(builtins)}
_TOKEN = re.compile(r"""#.*|"[^"\n]*"|'[^'\n]*'|\.?\w+|[<>=!+*/-]=|\S""")


def of_code(source: str) -> set[Phrase]:
    """Within a phrase, the author's own names are numbered in the order in which they appear."""
    tidy, own = _tidied(source[:_LONGEST])
    tokens = _tokens(tidy)
    names = {token for token in tokens if _is_name(token)} | own
    phrases = set()
    for at in range(len(tokens) - CODE_LENGTH + 1):
        phrase = tokens[at : at + CODE_LENGTH]
        seen: dict[str, str] = {}
        for token in phrase:
            if token in names and token not in seen:
                seen[token] = f"${len(seen)}"
        phrases.add(tuple(seen.get(token, token) for token in phrase))
    return phrases


def of_prose(text: str) -> set[Phrase]:
    said = words(re.sub(r"[\u3040-\u9fff]", r" \g<0> ", text[:_LONGEST]))  # it has no spaces
    return {tuple(said[at : at + PROSE_LENGTH]) for at in range(len(said) - PROSE_LENGTH + 1)}


def shape(line: str) -> str:
    """A line without its names, by which to set two answers side by side."""
    return " ".join("$" if _is_name(token) else token for token in _tokens(line))


def _tokens(code: str) -> list[str]:
    return [token for token in _TOKEN.findall(code) if not token.startswith("#")]


def _is_name(token: str) -> bool:
    return token.isidentifier() and token not in _FIXED


def _tidied(source: str) -> tuple[str, set[str]]:
    """The code in one layout, without docstrings and annotations, and the names that it binds."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(source)
        own = set()
        for node in ast.walk(tree):
            if isinstance(node, ast.FunctionDef):
                node.returns = None
                node.body = node.body[1:] if ast.get_docstring(node) is not None else node.body
            elif isinstance(node, ast.arg):
                node.annotation = None
                own.add(node.arg)
            elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                own.add(node.id)
        return ast.unparse(tree), own
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return source, set()
