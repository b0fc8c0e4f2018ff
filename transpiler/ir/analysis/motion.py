"""What a pass must ask before it moves a typed expression.

A type, a note and `safe` hold where inference met the node. On the way there, tests and operations
that succeeded may have narrowed its variables, so the same facts need not hold earlier.
"""

from __future__ import annotations

from transpiler.ir.analysis.writes import Writes
from transpiler.ir.heap import Heap
from transpiler.ir.nodes import (
    PURE,
    READS,
    WRITES,
    Call,
    Const,
    Expr,
    Load,
    Loop,
    Mutate,
    Node,
    Prim,
    Variable,
    typed,
    walk,
)
from transpiler.ir.ops import STABLE
from transpiler.ir.types import ANY, SCALAR, Type


def _in_front(loop: Loop, variable: Variable, heap: Heap) -> Type:
    known = loop.entry and loop.entry.get(variable) or heap.variable(variable).type
    return known if known.kinds and not variable.external else ANY


def before_loop(value: Expr, loop: Loop, heap: Heap) -> Expr | None:
    """An expression from inside the loop, with facts that hold in front of it; None if unknown."""
    if type(value) is Load:
        moved = typed(Load(value.span, value.variable), _in_front(loop, value.variable, heap))
        moved.safe = value.safe
        return moved
    # All other facts follow from the types of the variables.
    loads = [node for node in walk(value) if type(node) is Load]
    holds = all(load.type | _in_front(loop, load.variable, heap) == load.type for load in loads)
    return value if holds else None


def is_invariant(value: Expr, inside: list[Node], writes: Writes) -> bool:
    """Whether it gives the same whenever it is evaluated among these nodes."""
    if type(value) is Load:
        return not writes.among(inside, value.variable)
    if type(value) is not Prim:
        return type(value) is Const
    operands = value.operands
    if value.note & STABLE and type(operands[0]) is Load:
        changes = [node for node in inside if type(node) is not Mutate or node.resizes]
        return not writes.among(changes, operands[0].variable)
    if value.op.effect > PURE or not all(operand.type.only(SCALAR) for operand in operands):
        if value.op.effect > READS or any(_may_write(node) for node in inside):
            return False
    return all(is_invariant(operand, inside, writes) for operand in operands)


def _may_write(node: Node) -> bool:
    return type(node) in (Call, Mutate) or type(node) is Prim and node.op.effect >= WRITES
