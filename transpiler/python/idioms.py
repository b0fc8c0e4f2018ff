"""Small rewrites of Python trees into what a person would write."""

from __future__ import annotations

import ast
from collections.abc import Callable
from functools import partial
from typing import Any

from transpiler.python.positions import Position

LOAD = ast.Load()
STORE = ast.Store()

_Replace = Callable[[ast.expr], None]

_OPPOSITES: dict[type, type[ast.cmpop]] = {
    ast.Is: ast.IsNot,
    ast.IsNot: ast.Is,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
}


def position_of(node: Any) -> Position:
    return {name: getattr(node, name) for name in node._attributes}


def assign(name: str, value: ast.expr, position: Position) -> ast.Assign:
    return ast.Assign([ast.Name(name, STORE, **position)], value, **position)


def constant(value: Any, position: Position) -> ast.expr:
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


def count_turns(loop: ast.While) -> None:
    """Python 3.11 specialises a function's bytecode after a few calls or plain jumps back.

    The test at the end of a `while` is neither, so a long loop in a single call would stay slow.
    """
    if type(loop.test) is ast.Constant or type(loop.body[-1]) in (
        ast.For,
        ast.Break,
        ast.Continue,
        ast.Return,
    ):
        return
    loop.body.append(ast.Continue(**position_of(loop)))


def with_bindings(statements: list[Any], value: ast.expr) -> ast.expr | None:
    """`(a := x) < (b := y)` for `a = x; b = y` and `a < b`, if those are what it starts with."""
    whole = ast.Expr(value)
    leaves = _first_leaves(value, partial(setattr, whole, "value"))
    names = [(leaf, replace) for leaf, replace in leaves if type(leaf) is ast.Name]
    assigned = [
        getattr(s.targets[0], "id", "") if type(s) is ast.Assign else "" for s in statements
    ]
    if assigned != [leaf.id for leaf, _ in names[: len(assigned)]]:
        return None
    for statement, (_, replace) in zip(statements, names, strict=False):
        replace(ast.NamedExpr(statement.targets[0], statement.value, **position_of(statement)))
    return whole.value


def _first_leaves(node: ast.expr, replace: _Replace) -> list[tuple[ast.expr, _Replace]]:
    """The names and constants that are evaluated before any operation."""
    parts: list[tuple[ast.expr, _Replace]] = []
    match node:
        case ast.Name() | ast.Constant():
            return [(node, replace)]
        case ast.IfExp(test):
            parts = [(test, partial(setattr, node, "test"))]
        case ast.UnaryOp(_, operand):
            parts = [(operand, partial(setattr, node, "operand"))]
        case ast.BoolOp(_, values):
            parts = [(values[0], partial(values.__setitem__, 0))]
        case ast.BinOp(left, _, right):
            parts = [
                (left, partial(setattr, node, "left")),
                (right, partial(setattr, node, "right")),
            ]
        case ast.Compare(left, _, rest):
            parts = [
                (left, partial(setattr, node, "left")),
                (rest[0], partial(rest.__setitem__, 0)),
            ]
    found = []
    for part in parts:
        found += _first_leaves(*part)
        if type(part[0]) not in (ast.Name, ast.Constant):
            break
    return found


def joined(is_and: bool, operands: list[ast.expr], position: Position) -> ast.expr:
    kind = ast.And if is_and else ast.Or
    values: list[ast.expr] = []
    for each in operands:
        values += each.values if isinstance(each, ast.BoolOp) and type(each.op) is kind else [each]
    return ast.BoolOp(kind(), values, **position) if len(operands) > 1 else operands[0]


def is_empty(value: ast.AST | None) -> bool:
    return type(value) is ast.List and not value.elts or type(value) is ast.Dict and not value.keys


def same_lvalue(first: Any, second: Any) -> bool:
    """Whether two expressions only read, and read the same thing."""
    kind = type(first)
    if kind is not type(second):
        return False
    if kind is ast.Name:
        return bool(first.id == second.id)
    if kind is ast.Constant:
        return type(first.value) is type(second.value) and bool(first.value == second.value)
    if kind is ast.Attribute:
        return first.attr == second.attr and same_lvalue(first.value, second.value)
    if kind is ast.BinOp:
        operands = same_lvalue(first.left, second.left) and same_lvalue(first.right, second.right)
        return operands and type(first.op) is type(second.op)
    if kind is ast.Subscript:
        return same_lvalue(first.value, second.value) and same_lvalue(first.slice, second.slice)
    return False
