"""Code that a student could paste, read from where it really stands."""

import ast
import inspect
import json
import re
import sys

from assignments.running import COURSE


def from_lesson(number, *names):
    """The lesson's imports, and its last definition of each name: folded answers count too."""
    (path,) = COURSE.glob(f"notebooks/{number}-*.ipynb")
    blocks = []
    for cell in json.loads(path.read_bytes())["cells"]:
        source = "".join(cell["source"])
        fenced = re.findall(r"^```py(?:thon)?\n(.*?)^```", source, re.DOTALL | re.MULTILINE)
        blocks += [source] if cell["cell_type"] == "code" else fenced
    return _definitions(blocks, names)


def from_package(module, *names):
    """The same for a module of the kit, such as "shop.bounds"."""
    __import__(f"fjsp_teach.{module}")
    return _definitions([inspect.getsource(sys.modules[f"fjsp_teach.{module}"])], names)


def _definitions(blocks, names):
    imports, found = [], {}
    for block in blocks:
        try:
            body = ast.parse(block).body
        except SyntaxError:  # a magic, or a fragment in a hint
            continue
        for node in body:
            if isinstance(node, ast.Import | ast.ImportFrom):
                imports.append(ast.unparse(node))
            elif isinstance(node, ast.FunctionDef | ast.ClassDef):
                found[node.name] = ast.unparse(node)
            elif isinstance(node, ast.Assign | ast.AnnAssign):
                targets = node.targets if isinstance(node, ast.Assign) else [node.target]
                bound = [n.id for t in targets for n in ast.walk(t) if isinstance(n, ast.Name)]
                found |= dict.fromkeys(bound, ast.unparse(node))
    return "\n".join([*imports, *(found[name] for name in names), ""])
