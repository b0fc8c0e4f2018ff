"""Finds the functions, and the base cases of recursions, that may stand in place of a call.

Such code cannot fail, calls nothing and changes nothing, so no report could miss the function's frame.
"""

from __future__ import annotations

from transpiler.ir.nodes import (
    READS,
    Assign,
    Block,
    Call,
    Cond,
    Const,
    Expr,
    External,
    Function,
    If,
    Load,
    Logic,
    Node,
    Not,
    Prim,
    Return,
    Seq,
    Stmt,
    Variable,
    falls_through,
    is_load,
    walk,
)

_MOST_NODES = 48
_MOST_COPIED = 400  # nodes, over all the calls of one function
_HARMLESS = (Const, External, Cond, Logic, Not, Seq, Assign, If, Return)


def whole_body(function: Function, calls: int) -> Expr | None:
    """The function as one expression, made of its own nodes."""
    most_nodes = min(_MOST_NODES, _MOST_COPIED // max(calls, 1))
    if not _is_harmless(function.body, function, most_nodes):
        return None
    return _value(function.body, function)


def base_case(function: Function, itself: Variable) -> tuple[Expr, Expr] | None:
    """The test and result with which it starts, if its recursion branches and so ends there often."""
    match function.body:
        case [If(test=test, then=[Return(value=Expr() as result)]), *_]:
            pass
        case [Return(value=Cond(test=test, then=result))]:
            pass
        case _:
            return None
    if max(test.effect, result.effect) > READS:
        return None
    if not _is_harmless([test, result], function, _MOST_NODES):
        return None
    nodes = walk(*function.body)
    calls = [n for n in nodes if type(n) is Call and not n.tail and is_load(n.callee, itself)]
    return (test, result) if len(calls) > 1 else None


def _is_harmless(roots: list[Stmt] | list[Expr], function: Function, most_nodes: int) -> bool:
    nodes = enumerate(walk(*roots))
    return all(count < most_nodes and _allows(node, function) for count, node in nodes)


def _allows(node: Node, function: Function) -> bool:
    if type(node) is Prim:
        return node.total and node.op.effect <= READS
    if type(node) is Load:
        variable = node.variable
        return not (node.optional or variable.early or variable.per_turn or variable.boxed)
    if type(node) is Assign:
        variable = node.variable
        is_own = variable.owner is function or variable.owner is None  # or made by inlining
        return is_own and not variable.early
    return type(node) in _HARMLESS or type(node) is Block and node.guard is None


def _returns(statement: Stmt) -> bool:
    return any(type(node) is Return for node in walk(statement))


def _value(body: list[Stmt], function: Function) -> Expr | None:
    nil = Const(function.span, None)
    at = next((at for at, statement in enumerate(body) if _returns(statement)), len(body))
    rest = body[at + 1 :]
    value: Expr | None = None
    match body[at : at + 1]:
        case []:
            value = nil
        case [Return() as last] if last.value is None or not _returns_inside(last.value):
            value = last.value or nil
        case [If() as choice] if not _returns_inside(choice.test):
            branches = choice.then, choice.otherwise
            if not all(map(falls_through, branches)):
                then, otherwise = [_value(b + rest * falls_through(b), function) for b in branches]
                value = then and otherwise and Cond(choice.span, choice.test, then, otherwise)
    return Seq(body[0].span, body[:at], value, private=True) if at and value else value


def _returns_inside(value: Expr) -> bool:
    return value.effect > READS and any(type(node) is Return for node in walk(value))
