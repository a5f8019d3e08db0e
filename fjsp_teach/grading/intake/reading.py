"""Reading a handed-in notebook. Only the text of its cells is trusted, and all outputs dropped."""

import contextlib
import json
import re
import symtable
import warnings
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from fjsp_teach.errors import InputError
from fjsp_teach.grading import cells

LARGEST_FILE = 20_000_000
_MOST_CELLS = 1_000
_LONGEST_ANALYSED = 200_000
_MAGIC = re.compile(r"^([ \t]*)(?:[%!][%!A-Za-z].*)$", re.MULTILINE)


@dataclass(eq=False)
class Piece:
    """One cell as it was handed in."""

    source: str
    cell_type: str = "code"
    claims: tuple[str, ...] = ()  # the ids it carries
    marks: dict[str, Any] = field(default_factory=dict)  # its nbgrader metadata
    pictures: dict[str, str] = field(default_factory=dict)  # in base 64, by name

    @cached_property
    def text(self) -> str:
        """The source without what editors and releasing change."""
        source = self.source
        if len(source) < _LONGEST_ANALYSED and source.count("BEGIN") < 20:
            source = cells.RUBRIC.sub("", cells.HIDDEN_TESTS.sub("", source))
        return "\n".join(line.rstrip() for line in source.splitlines() if line.strip())

    @cached_property
    def _table(self) -> symtable.SymbolTable | None:
        if self.cell_type == "code" and len(self.source) < _LONGEST_ANALYSED:
            unparsable = contextlib.suppress(SyntaxError, ValueError, RecursionError, MemoryError)
            with unparsable, warnings.catch_warnings(action="ignore"):
                return symtable.symtable(_MAGIC.sub(r"\1pass", self.source), "cell", "exec")
        return None

    @cached_property
    def functions(self) -> set[str]:
        """The functions and classes that it defines, even if it has a syntax error."""
        return set(re.findall(r"^(?:def|class) +(\w+)", self.source, re.MULTILINE))

    @cached_property
    def defines(self) -> set[str]:
        symbols = self._table.get_symbols() if self._table else []
        return {s.get_name() for s in symbols if s.is_assigned() or s.is_imported()}

    @cached_property
    def uses(self) -> set[str]:
        """The global names that it reads."""
        names, tables = set(), [self._table] if self._table else []
        for table in tables:
            read = [symbol for symbol in table.get_symbols() if symbol.is_referenced()]
            names |= {symbol.get_name() for symbol in read if symbol.is_global()}
            tables += table.get_children()
        return names


def read_pieces(content: bytes) -> tuple[list[Piece], int]:
    """A notebook's cells, and the edition that it says it is, or 0."""
    if len(content) > LARGEST_FILE:
        raise InputError("it is larger than 20 MB; clear its outputs and save it again")
    if not content.strip():
        raise InputError("it is empty")
    try:
        try:
            notebook = json.loads(content)
        except UnicodeDecodeError:  # saved again by a Windows editor
            notebook = json.loads(content.decode("cp1252", "replace"))
    except json.JSONDecodeError as error:
        cause = "cut short or damaged" if error.doc.lstrip()[:1] == "{" else "not a notebook"
        raise InputError(f"it is {cause} (no valid JSON at line {error.lineno})") from error
    except (RecursionError, ValueError) as error:
        raise InputError("it is not a notebook") from error
    return pieces_of(notebook), cells.stated_edition(notebook)


def pieces_of(notebook: Any) -> list[Piece]:
    found = _mapping(notebook).get("cells")
    if not isinstance(found, list):
        raise InputError("it is not a notebook in format 4 (it has no list of cells)")
    if len(found) > _MOST_CELLS:
        raise InputError(f"it has more than {_MOST_CELLS:,} cells")
    return [_piece(_mapping(cell)) for cell in found]


def _piece(cell: dict[str, Any]) -> Piece:
    metadata = _mapping(cell.get("metadata"))
    nested = _mapping(_mapping(metadata.get("custom")).get("metadata"))  # some VS Code versions
    marks = _mapping(metadata.get("nbgrader") or nested.get("nbgrader"))
    ids = (marks.get("grade_id"), cell.get("id"), metadata.get("id"))  # the last is Colab's
    pictures = {
        name: _text(picture)
        for name, data in _mapping(cell.get("attachments")).items()
        for picture in _mapping(data).values()
    }
    return Piece(
        _text(cell.get("source")),
        "code" if cell.get("cell_type") == "code" else "markdown",
        tuple(claim for claim in ids if isinstance(claim, str)),
        marks,
        pictures,
    )


def _mapping(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _text(value: Any) -> str:
    lines = value if isinstance(value, list) else [value]
    text = "".join(line for line in lines if isinstance(line, str))
    return text.replace("\r\n", "\n").encode("utf-8", "replace").decode("utf-8")
