"""Every way to make one small slip in a right answer."""

import ast

_OTHER_SIDE = {ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt}


def small_slips(source):
    """{what changed: the source with that slip}: `>` for `>=`, or None for an empty result."""
    slips = {}
    for place, original in enumerate(ast.walk(ast.parse(source))):
        if isinstance(original, ast.Compare):
            for number, operator in enumerate(original.ops):
                if type(operator) in _OTHER_SIDE:
                    tree = ast.parse(source)
                    node = list(ast.walk(tree))[place]
                    node.ops[number] = _OTHER_SIDE[type(operator)]()
                    slips[f"line {node.lineno}: {ast.unparse(node)}"] = ast.unparse(tree)
    name = ast.parse(source).body[0].name
    slips["None for an empty result"] = (
        f"{source}\ndef {name}(*arguments, right={name}):\n"
        "    result = right(*arguments)\n"
        "    return None if hasattr(result, '__len__') and len(result) == 0 else result"
    )
    return slips
