"""Small rewrites of Python trees into what a person would write."""

from __future__ import annotations

import ast
from typing import Any

LOAD = ast.Load()
STORE = ast.Store()

_OPPOSITES: dict[type, type[ast.cmpop]] = {
    ast.Is: ast.IsNot,
    ast.IsNot: ast.Is,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
}
# What an f-string can hold in every version of Python, and still be easy to read.
_SIMPLE_PARTS = (ast.Name, ast.Attribute, ast.Subscript, ast.Call, ast.BinOp, ast.UnaryOp)


def position_of(node: Any) -> dict[str, Any]:
    return {name: getattr(node, name) for name in node._attributes}


def constant(value: Any, position: dict[str, Any]) -> ast.expr:
    if type(value) is str:
        return ast.Constant(value, **position)
    if type(value) in (int, float) and value <= 0 and str(value)[0] == "-":
        return ast.UnaryOp(ast.USub(), ast.Constant(-value, **position), **position)
    if type(value) is tuple:
        return ast.Tuple([constant(item, position) for item in value], LOAD, **position)
    if type(value) is dict:
        keys: list[ast.expr | None] = [constant(key, position) for key in value]
        return ast.Dict(keys, [constant(item, position) for item in value.values()], **position)
    return ast.Constant(value, **position)


def is_literal(node: ast.expr) -> bool:
    """Python warns when one of these is called, or compared with `is`."""
    if isinstance(node, ast.UnaryOp):
        return is_literal(node.operand)
    if isinstance(node, ast.BinOp):
        return is_literal(node.left) and is_literal(node.right)
    if isinstance(node, ast.Subscript):
        return is_literal(node.value) and is_literal(node.slice)
    return isinstance(node, ast.Constant | ast.List | ast.Dict | ast.Tuple | ast.JoinedStr)


def negation(test: ast.expr) -> ast.expr:
    if isinstance(test, ast.Compare) and len(test.ops) == 1 and type(test.ops[0]) in _OPPOSITES:
        opposite = _OPPOSITES[type(test.ops[0])]()
        return ast.Compare(test.left, [opposite], test.comparators, **position_of(test))
    return ast.UnaryOp(ast.Not(), test, **position_of(test))


def negated_test(test: ast.expr) -> ast.expr:
    if isinstance(test, ast.UnaryOp) and isinstance(test.op, ast.Not):
        return test.operand
    return negation(test)


def with_plain_test(loop: ast.While) -> list[ast.stmt]:
    """`while b != 0: ...; return a` for a loop that begins or ends by testing for its return."""
    first, *rest = loop.body
    endless = isinstance(loop.test, ast.Constant) and loop.test.value is True
    if not endless or not rest or type(first) is not ast.If or first.orelse:
        return [loop]
    if type(first.body[-1]) is ast.Continue and len(first.body) > 1 and len(rest) == 1:
        test, body, after = first.test, first.body[:-1], rest
    else:
        test, body, after = negated_test(first.test), rest, first.body
    if len(after) > 1 or type(after[0]) is not ast.Return or isinstance(test, ast.UnaryOp):
        return [loop]
    if any(type(node) is ast.Break for statement in body for node in ast.walk(statement)):
        return [loop]
    loop.test, loop.body = test, body
    return [loop, *after]


def both(is_and: bool, left: ast.expr, right: ast.expr, position: dict[str, Any]) -> ast.expr:
    kind = ast.And if is_and else ast.Or
    values: list[ast.expr] = []
    for side in left, right:
        values += side.values if isinstance(side, ast.BoolOp) and type(side.op) is kind else [side]
    return ast.BoolOp(kind(), values, **position)


def same_place(first: Any, second: Any) -> bool:
    """Whether two expressions only read, and read the same thing."""
    kind = type(first)
    if kind is not type(second):
        return False
    if kind is ast.Name:
        return bool(first.id == second.id)
    if kind is ast.Constant:
        return type(first.value) is type(second.value) and bool(first.value == second.value)
    if kind is ast.Attribute:
        return first.attr == second.attr and same_place(first.value, second.value)
    if kind is ast.BinOp:
        operands = same_place(first.left, second.left) and same_place(first.right, second.right)
        return operands and type(first.op) is type(second.op)
    if kind is ast.Subscript:
        return same_place(first.value, second.value) and same_place(first.slice, second.slice)
    return False


def augmented(statement: ast.stmt) -> ast.stmt:
    """`x += y` for `x = x + y`.

    A BinOp is marked `scalar` if that cannot change a container in place, and `quiet` if evaluating
    it cannot change which place `a[i]` is.
    """
    if type(statement) is not ast.Assign or len(statement.targets) > 1:
        return statement
    target: Any = statement.targets[0]
    value, position = getattr(statement.value, "joined", statement.value), position_of(statement)
    if type(value) is not ast.BinOp or not hasattr(value, "scalar"):
        return statement
    if type(target) is not ast.Name and not hasattr(value, "quiet"):
        return statement
    if (piece := appended_text(statement)) is not None:
        return ast.AugAssign(target, ast.Add(), piece, **position)
    if same_place(target, value.left):
        return ast.AugAssign(target, value.op, value.right, **position)
    return statement


def appended_text(statement: ast.stmt) -> ast.expr | None:
    """What it adds, if it is `s = s + ...` on strings."""
    if type(statement) is not ast.Assign:
        return None
    whole = getattr(statement.value, "joined", statement.value)
    first, *others = _pieces(whole)
    return _joined(others, whole) if others and same_place(statement.targets[0], first) else None


def append_through_local(statement: Any, piece: ast.expr, text: str, saved: str) -> list[ast.stmt]:
    """Python's `s += piece` is linear only where s is a local that alone holds its string."""
    position, (target,) = position_of(statement), statement.targets
    old = _pieces(getattr(statement.value, "joined", statement.value))[0]

    def name(identifier: str, context: ast.expr_context) -> ast.Name:
        return ast.Name(identifier, context, **position)

    return [
        ast.Assign([name(text, STORE)], old, **position),
        ast.Assign([name(saved, STORE)], piece, **position),
        ast.Assign([target], ast.Constant("", **position), **position),
        ast.AugAssign(name(text, STORE), ast.Add(), name(saved, LOAD), **position),
        ast.Assign([target], name(text, LOAD), **position),
        ast.Delete([name(text, ast.Del())], **position),
    ]


def _pieces(node: ast.expr) -> list[ast.expr]:
    """The strings that a BinOp which is marked `joins` puts together."""
    if isinstance(node, ast.BinOp) and hasattr(node, "joins"):
        return _pieces(node.left) + _pieces(node.right)
    return [node]


def _joined(pieces: list[ast.expr], whole: ast.expr) -> ast.expr:
    value = pieces[0]
    for piece in pieces[1:]:
        value = ast.BinOp(value, ast.Add(), piece, **position_of(whole))
        vars(value).update(scalar=True, joins=True)
    return f_string(value) if len(pieces) > 1 else value


def f_string(value: ast.expr) -> ast.expr:
    """`f"{n} items"` for `str(n) + " items"`, if that is no harder to read."""
    parts: list[ast.expr] = []
    position, converts = position_of(value), False
    for piece in _pieces(value):
        if isinstance(piece, ast.Constant) and isinstance(piece.value, str):
            text = piece.value.replace("\n", "").replace("\t", "")
            if not text.isprintable() or any(character in text for character in "\"'\\{}"):
                return value
            parts.append(piece)
            continue
        if isinstance(piece, ast.Call) and getattr(piece.func, "id", "") == "str":
            piece, converts = piece.args[0], True
        if not all(_fits_f_string(node) for node in ast.walk(piece)):
            return value
        parts.append(ast.FormattedValue(piece, -1, None, **position))
    constants = sum(isinstance(part, ast.Constant) for part in parts)
    if 0 < constants < len(parts) and (converts or len(parts) > 2):
        formatted = ast.JoinedStr(parts, **position)
        vars(formatted)["joined"] = value
        return formatted
    return value


def _fits_f_string(node: ast.AST) -> bool:
    if isinstance(node, ast.Constant):
        return not isinstance(node.value, str)
    return isinstance(node, _SIMPLE_PARTS) or not isinstance(node, ast.expr)
