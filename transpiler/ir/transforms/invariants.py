"""Computes a number in front of a loop, if each turn would compute the same one."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Any

from transpiler.ir.analysis.motion import before_loop, is_invariant
from transpiler.ir.analysis.writes import Writes
from transpiler.ir.heap import Heap
from transpiler.ir.nodes import (
    READS,
    Assign,
    Block,
    Cond,
    Const,
    Function,
    If,
    Lambda,
    Load,
    Loop,
    Node,
    Prim,
    Stmt,
    Variable,
    While,
    children,
    replace_children,
    typed,
    walk,
)
from transpiler.ir.ops import STABLE
from transpiler.ir.types import FLOAT, INT


def hoist(body: list[Stmt], function: Function, writes: Writes, heap: Heap) -> None:
    result: list[Stmt] = []
    for statement in body:
        if isinstance(statement, If):
            hoist(statement.then, function, writes, heap)
            hoist(statement.otherwise, function, writes, heap)
        elif isinstance(statement, Block | Loop):
            hoist(statement.body, function, writes, heap)
        if isinstance(statement, Loop):
            result += _hoisted(statement, function, writes, heap)
        result.append(statement)
    body[:] = result


def _hoisted(loop: Loop, function: Function, writes: Writes, heap: Heap) -> list[Stmt]:
    turn: list[Node] = [loop.test, *loop.body] if isinstance(loop, While) else [*loop.body]
    pending, inside = turn[::-1], list(walk(loop))
    found: dict[Hashable, Assign] = {}
    while pending:
        node = pending.pop()
        if type(node) is Prim and _is_candidate(node) and is_invariant(node, inside, writes):
            if (key := _shape(node)) in found:
                continue
            if value := before_loop(node, loop, heap):
                variable = Variable("fixed", temporary=True)
                variable.owner, variable.assignments = function, 1
                heap.variable(variable).type = value.type.bounded(None)
                found[key] = Assign(loop.span, variable, value, declares=True)
                continue
        pending += _evaluated_with(node)

    def replaced(node: Any) -> Node:
        if _is_candidate(node) and (saved := found.get(_shape(node))):
            saved.variable.loads += 1
            load = typed(Load(node.span, saved.variable), node.type)
            load.safe = True
            return load
        if type(node) is not Lambda:
            replace_children(node, replaced)
        return node  # type: ignore[no-any-return]

    if found:
        replace_children(loop, replaced)
    for node in walk(*found.values()):
        node.span = loop.span  # the loop may make no turn, and coverage must not see its lines
    return list(found.values())


def _is_candidate(node: Node) -> bool:
    """A note ties an entry's form to that of its user."""
    if type(node) is not Prim or not node.safe or node.effect > READS or node.note & ~STABLE:
        return False
    if not (node.type.only(INT) or node.type.only(FLOAT) and node.op.role):
        return False
    return any(type(part) is Load for part in walk(node))


def _evaluated_with(node: Node) -> Iterator[Node]:
    """A branch may be taken too seldom to pay for what is computed ahead of it."""
    if isinstance(node, If | Cond | While):
        yield node.test
    elif not isinstance(node, Loop | Lambda):
        yield from reversed(children(node))


def _shape(node: Any) -> Hashable:
    """The same for expressions that compute the same from the same variables."""
    if type(node) is Prim:
        return node.op, id(node.detail), *map(_shape, node.operands)
    return (
        node.variable if type(node) is Load else repr(node.value) if type(node) is Const else node
    )
