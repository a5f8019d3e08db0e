"""The names that a release offers, and how each may be called."""

import ast
import dataclasses
import importlib
import inspect
import json
import pkgutil
import re

PACKAGES = ["", ".shop", ".files", ".coding", ".solvers", ".experiments", ".plots", ".widgets"]
PACKAGES += [".course.exercises", ".course.marking", ".course.grading"]
PLAIN = (type(None), bool, int, float, str)


def resolve(name):
    """The object with this dotted name, as a program that imports it would get it."""
    return pkgutil.resolve_name(name)


def released_names(checkout):
    """Each `__all__`, what the notebooks use, and all that the modules they import from define."""
    names = set()
    for package in PACKAGES:
        module = importlib.import_module(f"fjsp_teach{package}")
        names |= {f"{module.__name__}.{name}" for name in module.__all__}
    for source in notebook_code(checkout).values():
        used, modules = _used_by(ast.parse(source))
        names |= used
        for module in map(importlib.import_module, modules):
            names |= {f"{module.__name__}.{name}" for name in _defined_in(module)}
    for name in list(names):
        if inspect.isclass(kind := resolve(name)):
            names |= {f"{name}.{member}" for member in _members(kind)}
    return sorted(names)


def notebook_code(checkout):
    code = {}
    for pattern in ("notebooks/*.ipynb", "assignments/*/*.ipynb", "solutions/*/*.ipynb"):
        for path in sorted(checkout.glob(pattern)):
            cells = json.loads(path.read_bytes())["cells"]
            sources = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
            code[path] = re.sub(r"(?m)^\s*[%!].*", "", "\n".join(sources))
    return code


def import_lines(checkout):
    """Every import of the kit that a lesson, an assignment or a master makes."""
    trees = map(ast.parse, notebook_code(checkout).values())
    nodes = [node for tree in trees for node in ast.walk(tree)]
    lines = {ast.unparse(node) for node in nodes if isinstance(node, ast.Import | ast.ImportFrom)}
    return sorted(line for line in lines if "fjsp_teach" in line)


def parameters(thing):
    """[name, kind, default] for each parameter, or None if `thing` is not called."""
    if not callable(thing) or not getattr(thing, "__module__", "").startswith("fjsp_teach"):
        return None
    if inspect.isclass(thing) and thing.__init__ is ValueError.__init__:
        return None
    return [
        [each.name, each.kind.name, _default(each.default)]
        for each in inspect.signature(thing).parameters.values()
    ]


def breaks(was, now):
    """The ways in which a call that suits the parameters `was` could go wrong with `now`."""
    places = {name: place for place, (name, _, _) in enumerate(now)}
    faults = []
    for place, (name, kind, default) in enumerate(was):
        if kind.startswith("VAR"):
            if kind not in [other[1] for other in now]:
                faults.append(f"*{name} is gone")
        elif name not in places:
            faults.append(f"{name} is gone")
        elif kind != "KEYWORD_ONLY" and (places[name], now[places[name]][1]) != (place, kind):
            faults.append(f"{name} has moved")
        elif default not in ("required", now[places[name]][2]):
            faults.append(f"{name} has another default")
    old = [name for name, _, _ in was]
    for name, kind, default in now:
        if name not in old and default == "required" and not kind.startswith("VAR"):
            faults.append(f"{name} is new, and required")
    return faults


def attributes():
    """What the objects that the kit hands out can be asked for."""
    import fjsp_teach as ft
    from fjsp_teach.course.exercises import check

    shop = ft.load("tiny")
    run = ft.solve(shop, "random", evaluations=1)
    things = {
        "shop": shop,
        "schedule": run.schedule,
        "run": run,
        "search": ft.start(shop),
        "search.budget": ft.start(shop).budget,
        "step": ft.coding.trace(shop, run.position)[0],
        "situation": ft.shop.disrupt(run.schedule, ft.shop.Cancellation(time=1, job=0)),
        "landscape": ft.solvers.StandardLandscape("sphere"),
        "results": ft.experiments.compare(shop, "dispatch", runs=1, progress=False),
        "feedback": check("02-rank", ...),
    }
    return {name: [a for a in dir(thing) if a[0] != "_"] for name, thing in things.items()}


def commands():
    """{command: {flag or argument: its default}}"""
    from typer.main import get_command

    from fjsp_teach.cli import app

    return {
        name: {flag: repr(each.default) for each in command.params for flag in each.opts}
        for name, command in get_command(app).commands.items()
    }


def methods():
    from fjsp_teach.solvers.methods import METHODS

    signatures = {name: inspect.signature(method.solver) for name, method in METHODS.items()}
    return {
        name: {each.name: _default(each.default) for each in [*signature.parameters.values()][2:]}
        for name, signature in signatures.items()
    }


def exercises(checkout):
    code = "\n".join(notebook_code(checkout).values())
    return sorted(set(re.findall(r'check\(\s*"(\d\d-[\w-]+)"', code)))


def examples(checkout):
    pages = [checkout / "README.md", *sorted(checkout.glob("docs/*.md"))]
    example = re.compile(r"^```python\n(.*?)^```", re.DOTALL | re.MULTILINE)
    found = {page.name: "\n".join(example.findall(page.read_text("utf-8"))) for page in pages}
    return {name: code.splitlines() for name, code in found.items() if code}


def _used_by(tree):
    """The dotted names that a notebook reaches in the kit, and the modules that it imports."""
    bound, modules = {}, set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            bound |= {each.asname or each.name: each.name for each in node.names}
        elif isinstance(node, ast.ImportFrom):
            bound |= {n.asname or n.name: f"{node.module}.{n.name}" for n in node.names}
    bound = {alias: name for alias, name in bound.items() if name.startswith("fjsp_teach")}
    names = set(bound.values())
    for name in bound.values():
        modules.add(name if inspect.ismodule(resolve(name)) else name.rpartition(".")[0])
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute) and re.fullmatch(r"[\w.]+", text := ast.unparse(node)):
            alias, _, rest = text.partition(".")
            if alias in bound and inspect.ismodule(resolve(bound[alias])):
                names.add(f"{bound[alias]}.{rest}")
    return names, modules


def _defined_in(module):
    if hasattr(module, "__all__"):
        return module.__all__
    names = []
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            inside = [n for n in ast.walk(node) if isinstance(n, ast.Name)]
            names += [n.id for n in inside if isinstance(n.ctx, ast.Store) and n.id[0].isupper()]
    return [name for name in names if name[0] != "_"]


def _members(kind):
    ours = [base for base in kind.__mro__ if base.__module__.startswith("fjsp_teach")]
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    names = {name for base in ours for name in vars(base)} - {field.name for field in fields}
    return [name for name in names if name[0] != "_"]


def _default(value):
    if value is inspect.Parameter.empty:
        return "required"
    items = value if isinstance(value, tuple) else [value]
    return repr(value) if all(isinstance(item, PLAIN) for item in items) else "an object"
