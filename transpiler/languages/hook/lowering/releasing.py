"""Clears a variable where Hook's would end.

A Python variable outlives its block. In a loop it would make the array that it holds look shared at
the next turn, and every write would copy that array.
"""

from __future__ import annotations

from transpiler.frontend.source import Span
from transpiler.ir.heap import Heap, Site
from transpiler.ir.nodes import (
    Assign,
    Block,
    Const,
    Continue,
    Expr,
    If,
    Loop,
    Mutate,
    Prim,
    Stmt,
    Variable,
    falls_through,
    typed,
    walk,
)
from transpiler.ir.types import LIST, NONE, RECORD
from transpiler.languages.hook.primitives import writes
from transpiler.languages.hook.primitives.kinds import PACKED


def _counted_arrays(loop: Loop, heap: Heap) -> set[Site]:
    """The arrays that the loop copies before a write, if anything else holds them."""
    found: set[Site] = set()
    for node in walk(loop):
        if type(node) is Mutate:
            chain = node.chain()
            parts: list[Expr] = [] if node.owned else chain[0].operands[:1]
            for part in [*parts, *[link for link in chain if link.op in writes.OWNING]]:
                found.update(heap.sites(part.type.restrict(LIST)))
        elif type(node) is Prim and node.replaces and not node.owned:
            found.update(heap.sites(node.operands[0].type.restrict(LIST)))
    return found


def release_aliases(body: list[Stmt], heap: Heap) -> None:
    for statement in body:
        if isinstance(statement, Loop):
            if counted := _counted_arrays(statement, heap):
                _release(statement.body, [], counted, heap)
        elif isinstance(statement, If):
            release_aliases(statement.then, heap)
            release_aliases(statement.otherwise, heap)
        elif isinstance(statement, Block):
            release_aliases(statement.body, heap)


def _cleared(variables: list[Variable], after: Span) -> list[Stmt]:
    span = Span(after.source, after.end, after.end)
    return [Assign(span, variable, typed(Const(span, None), NONE)) for variable in variables]


def _release(body: list[Stmt], outer: list[Variable], counted: set[Site], heap: Heap) -> None:
    """`outer` are the holders in the enclosing blocks of the same turn."""
    holders: list[Variable] = []
    result: list[Stmt] = []
    for statement in body:
        if isinstance(statement, Loop):
            _release(statement.body, [], counted, heap)
        elif isinstance(statement, If | Block):
            is_if = isinstance(statement, If)
            for name in ("then", "otherwise") if is_if else ("body",):
                _release(getattr(statement, name), outer + holders, counted, heap)
        elif isinstance(statement, Continue):
            result += _cleared(outer + holders, statement.span)
        elif isinstance(statement, Assign) and statement.declares:
            variable, value = statement.variable, statement.value
            is_alias = variable.assignments == 1 and not variable.captured
            if is_alias and not counted.isdisjoint(
                heap.reachable(value.type.restrict(LIST | RECORD | PACKED))
            ):
                holders.append(variable)
        result.append(statement)
    if body and falls_through(body):
        result += _cleared(holders, body[-1].span)
    body[:] = result
