"""A digest of all that decides a run's result, so that a saved run never stands in for another.

A name is not enough: a student edits a function, or a helper that it calls, and runs the same cell
again. So a function counts by its code and by everything it refers to. When in doubt the digest
differs, which costs only a fresh run.
"""

import hashlib
import pickle
import sys
import sysconfig
import uuid
from collections.abc import Mapping
from functools import cached_property, partial
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

_INSTALLED = tuple(sysconfig.get_path(part) for part in ("stdlib", "purelib", "platlib"))

#: Raise this when, and only when, a seed gives another result than it did. Runs that were saved
#: before are then made again. tests/release/test_results.py fails if that is forgotten.
RESULTS_VERSION = 1


def digest(*values: Any, version: int | str = "") -> str:
    """The same for equal values and an equal version, in any process."""
    try:
        description = _describe(values, {})
    except Exception:  # such as an open file, or a list inside itself: there is no telling
        return uuid.uuid4().hex
    return hashlib.sha256(ascii((version, description)).encode()).hexdigest()[:32]


def _describe(value: Any, seen: dict[Any, int]) -> Any:
    """`value` as nested lists of plain data. `seen` stops a function that calls itself."""
    inner = partial(_describe, seen=seen)
    match value:
        case None | bool() | int() | float() | str() | bytes():
            return value
        case list() | tuple():
            return [type(value).__name__, *map(inner, value)]
        case set() | frozenset():
            return ["set", *map(inner, sorted(value, key=repr))]
        case Mapping():
            return ["dict", *map(inner, value.items())]
        case ModuleType():
            return value.__name__
        case FunctionType() | type():
            return _describe_definition(value, seen)
    if parts := _parts_of(value):
        return inner(parts)
    return hashlib.sha256(pickle.dumps(value, protocol=4)).hexdigest()


def _describe_definition(value: FunctionType | type, seen: dict[Any, int]) -> Any:
    if _is_library(value.__module__) and "<" not in value.__qualname__:
        return value.__module__, value.__qualname__
    if value in seen:
        return "as before", seen[value]
    seen[value] = len(seen)
    parts = _class_parts(value) if isinstance(value, type) else _function_parts(value)
    return _describe(parts, seen)


def _parts_of(value: Any) -> Any:
    """What an object is made of. None for an object of a library, which is taken whole."""
    match value:
        case partial():
            return value.func, value.args, value.keywords
        case MethodType():
            return value.__func__, value.__self__
        case property() | cached_property() | staticmethod() | classmethod():
            return [getattr(value, part, None) for part in ("fget", "func", "__func__")]
        case CodeType():
            return value.co_code, value.co_consts, value.co_names, value.co_varnames
    if wrapped := getattr(value, "__wrapped__", None):  # compiled by Numba, or cached
        return wrapped
    if not _is_library(type(value).__module__):
        return type(value), value.__getstate__()
    return None


def _function_parts(function: FunctionType) -> list[Any]:
    names = sorted(_names_in(function.__code__))
    used = [function.__globals__[name] for name in names if name in function.__globals__]
    used += [cell.cell_contents for cell in function.__closure__ or ()]
    for module in used:  # the list grows as we go, to reach my_package.my_module.helper
        if isinstance(module, ModuleType) and not _is_library(module.__name__):
            found = [vars(module)[name] for name in names if name in vars(module)]
            used += [item for item in found if not any(item is other for other in used)]
    return [function.__code__, function.__defaults__, function.__kwdefaults__, used]


def _class_parts(kind: type) -> list[Any]:
    members = [
        (name, member)
        for name, member in vars(kind).items()
        if isinstance(member, FunctionType) or not name.startswith(("__", "_abc_"))
    ]
    return [kind.__bases__, members]


def _names_in(code: CodeType) -> set[str]:
    nested = [constant for constant in code.co_consts if isinstance(constant, CodeType)]
    return set(code.co_names).union(*map(_names_in, nested))


def _is_library(module: str) -> bool:
    """Whether a module is the kit, Python itself or an installed package, not the user's own."""
    file = getattr(sys.modules.get(module), "__file__", None) or ""
    known = str(module).partition(".")[0] in {"fjsp_teach", *sys.stdlib_module_names}
    return module != "__main__" and (known or file.startswith(_INSTALLED))
