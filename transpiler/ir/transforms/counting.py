"""Turns loops that count into loops over a `range`."""

from __future__ import annotations

from transpiler.frontend.source import Span
from transpiler.ir import plain, ranges
from transpiler.ir.analysis.motion import before_loop, is_invariant
from transpiler.ir.analysis.writes import Writes
from transpiler.ir.heap import Heap
from transpiler.ir.nodes import (
    Assign,
    Block,
    Break,
    Const,
    Continue,
    Expr,
    ForEach,
    Function,
    If,
    Load,
    Loop,
    Node,
    Prim,
    Stmt,
    Variable,
    While,
    assigned,
    children,
    is_load,
    typed,
    walk,
)
from transpiler.ir.ops import INEXACT
from transpiler.ir.types import INT, integer, of

# For each comparison: which way the counter must go, and whether the limit itself is included.
_DIRECTIONS = {"<": (1, 0), "<=": (1, 1), ">": (-1, 0), ">=": (-1, 1)}
_LOOK_AROUND = 40  # how many neighbouring statements are searched for uses of the counter


def use_ranges(body: list[Stmt], writes: Writes, heap: Heap) -> None:
    merged = set()
    for index, statement in enumerate(body):
        if counted := _counted(body, index, writes, heap):
            body[index], start = counted
            merged.add(start)
        statement = body[index]
        if isinstance(statement, If):
            use_ranges(statement.then, writes, heap)
            use_ranges(statement.otherwise, writes, heap)
        elif isinstance(statement, Block | Loop):
            use_ranges(statement.body, writes, heap)
    if merged:
        body[:] = [statement for statement in body if statement not in merged]


def _counted(
    siblings: list[Stmt], index: int, writes: Writes, heap: Heap
) -> tuple[ForEach, Stmt | None] | None:
    """The new loop, and the statement before it whose value it has taken over."""
    if type(loop := siblings[index]) is not While:
        return None
    test = loop.test
    if type(test) is not Prim or test.op.role not in _DIRECTIONS or len(test.operands) != 2:
        return None
    current, limit = test.operands
    body, step = (loop.body, loop.step) if loop.step else (loop.body[:-1], loop.body[-1:])
    if type(current) is not Load or len(step) != 1 or not loop.step and _continues(loop.body):
        return None
    counter = current.variable
    direction, inclusive = _DIRECTIONS[test.op.role]
    stride = _stride(step[0], counter, direction)
    stride = stride and before_loop(stride, loop, heap)
    if stride is None or counter.captured or counter.external:
        return None
    if not stride.type.only(INT) or stride.type.low <= 0 or not stride.safe:
        return None
    if not current.type.only(INT) or not limit.type.only(INT):
        return None
    inside = list(walk(*body))
    if writes.among(inside, counter):
        return None
    if not all(is_invariant(value, [*inside, *step], writes) for value in (limit, stride)):
        return None
    if not _dead_after(counter, siblings, index, 2 + sum(is_load(n, counter) for n in inside)):
        return None

    taken = _start(counter, siblings, index)
    first = current if taken is None else taken.value
    span = _from(taken.span, loop.span) if taken and taken is siblings[index - 1] else loop.span
    arguments = [first, _offset(limit, direction * inclusive)]
    if direction < 0:
        negative = Const.of(stride.span, -stride.value) if type(stride) is Const else None
        arguments.append(negative or typed(Prim(stride.span, plain.NEGATIVE, [stride]), of(INT)))
    elif type(stride) is not Const or stride.value != 1:
        arguments.append(stride)
    elif type(first) is Const and first.value == 0:
        del arguments[0]
    iterable = Prim(test.span, plain.RANGE, arguments)
    iterable.effect = max(argument.effect for argument in arguments)
    counted = ForEach(span, [counter], iterable, body)
    # In front of the new loop is also in front of a start that it took over, which may narrow.
    counted.entry = loop.entry if first.safe else None
    return counted, taken


def _start(counter: Variable, siblings: list[Stmt], index: int) -> Assign | None:
    """The assignment of the counter's first value, if the loop can take that over."""
    for distance, before in enumerate(reversed(siblings[max(0, index - _LOOK_AROUND) : index])):
        if type(before) is Assign and before.variable is counter:
            later = siblings[index + 1 : index + 1 + _LOOK_AROUND]
            outlives = len(later) >= _LOOK_AROUND or _mentioned(counter, later)
            moves = type(before.value) is Const or not distance
            takes = moves and before.value.type.only(INT) and not (before.declares and outlives)
            return before if takes else None
        jumps = any(type(node) in (Break, Continue) for node in walk(before))
        if jumps or _mentioned(counter, [before]):
            return None
    return None


def _from(first: Span, loop: Span) -> Span:
    return first.to(loop) if first.source is loop.source and first.start < loop.start else loop


def _continues(nodes: list[Stmt] | list[Node]) -> bool:
    return any(
        type(node) is Continue
        or not isinstance(node, Loop | Function)
        and _continues(children(node))
        for node in nodes
    )


def _stride(step: Stmt, counter: Variable, direction: int) -> Expr | None:
    """The amount by which the step moves the counter in this direction."""
    if type(step) is not Assign or step.variable is not counter or type(step.value) is not Prim:
        return None
    value = step.value
    if value.op.role != ("+" if direction > 0 else "-") or value.note & INEXACT:
        return None
    if not value.operands or not is_load(value.operands[0], counter) or not value.type.only(INT):
        return None
    if len(value.operands) == 1:
        return Const.of(step.span, 1)
    return value.operands[1] if len(value.operands) == 2 else None


def _mentioned(counter: Variable, statements: list[Stmt]) -> bool:
    nodes = walk(*statements)
    return any(is_load(node, counter) or counter in assigned(node) for node in nodes)


def _dead_after(counter: Variable, siblings: list[Stmt], index: int, loads_inside: int) -> bool:
    """Whether nothing reads the value that the loop leaves in its counter."""
    earlier = siblings[max(0, index - _LOOK_AROUND) : index]
    starts = [s for s in earlier if type(s) is Assign and s.variable is counter]
    if starts and counter.loads == loads_inside:
        return True
    declared_here = any(start.declares for start in starts)
    later = siblings[index + 1 : index + 1 + _LOOK_AROUND]
    for statement in later:
        nodes = list(walk(statement))
        if any(is_load(node, counter) for node in nodes):
            return False
        if not declared_here and any(type(node) in (Break, Continue) for node in nodes):
            return False
        if type(statement) is Assign and statement.variable is counter:
            return True
    return declared_here and len(later) < _LOOK_AROUND


def _offset(limit: Expr, amount: int) -> Expr:
    if not amount:
        return limit
    if type(limit) is Const:
        return Const.of(limit.span, limit.value + amount)
    if type(limit) is Prim and limit.op.role in ("+", "-") and not limit.note & INEXACT:
        base, *rest = limit.operands
        if len(rest) == 1 and type(rest[0]) is Const and base.type.only(INT):
            return _offset(base, amount + rest[0].value * (1 if limit.op.role == "+" else -1))
    op = plain.PLUS if amount > 0 else plain.MINUS
    moved = Prim(limit.span, op, [limit, Const.of(limit.span, abs(amount))])
    moved.safe = limit.safe
    return typed(moved, ranges.add(limit.type, integer(amount, amount)), limit.effect)
