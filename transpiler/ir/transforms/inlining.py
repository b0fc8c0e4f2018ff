"""Puts small functions in place of their calls, and tests a recursion's base case before calling.

A node's facts depend on its operands, so inference must run again afterwards.
"""

from __future__ import annotations

from collections import Counter
from copy import copy
from typing import Any

from transpiler.frontend.source import Span
from transpiler.ir.analysis.scopes import Scopes
from transpiler.ir.analysis.small_functions import base_case, whole_body
from transpiler.ir.heap import REMOVED, RESIZED, WRITTEN, Heap
from transpiler.ir.nodes import (
    CALLS,
    READS,
    Assign,
    AssignAll,
    Call,
    Cond,
    Const,
    Expr,
    Function,
    Lambda,
    Load,
    Loop,
    Node,
    Prim,
    Seq,
    Stmt,
    Variable,
    assigned,
    is_load,
    replace_children,
    walk,
)
from transpiler.ir.semantics import Semantics
from transpiler.ir.types import LIST, STRING, Type

_LARGEST_PROGRAM = 10_000  # in nodes; past it, inferring twice delays the start too much
_SHORT_TEXT = 64


def inline(scopes: Scopes, heap: Heap, semantics: Semantics, keeps_lines: bool) -> bool:
    """Returns whether anything changed. With `keeps_lines`, coverage still sees every line."""
    if scopes.size > _LARGEST_PROGRAM or not scopes.repeats:
        return False
    inliner, main = _Inliner(heap, semantics, keeps_lines), scopes.functions[-1]
    for function in scopes.functions:
        inliner.visit(function, function, repeats=function is not main)
    unused = {variable for variable, calls in inliner.inlined.items() if calls == variable.loads}
    for statement in walk(main, into_functions=True) if unused else ():
        if type(statement) is Function:
            _drop_definitions(statement.body, unused, keeps_lines)
    return bool(inliner.inlined)


def _drop_definitions(body: list[Stmt], unused: set[Variable], keeps_lines: bool) -> None:
    for statement in [s for s in body if type(s) is Assign and s.variable in unused]:
        if keeps_lines:
            statement.value = Const(statement.span, None)
        else:
            body.remove(statement)


class _Inliner:
    def __init__(self, heap: Heap, semantics: Semantics, keeps_lines: bool) -> None:
        self._keeps_lines = keeps_lines
        self._heap = heap
        self._semantics = semantics
        self._types: dict[Variable, Type] = {}  # of the variables that were made here
        self.inlined: Counter[Variable] = Counter()  # how many calls of each are gone

    def visit(self, node: Any, caller: Function, repeats: bool, held: bool = False) -> Node:
        """`held`: statements here would have an earlier operand saved, at the cost of a copy."""
        repeats, later = repeats or isinstance(node, Loop), held

        def visited(child: Any) -> Node:
            nonlocal later
            new = self.visit(child, caller, repeats, later)
            if isinstance(node, Prim | Call | AssignAll) and not self._may_hold(child.type):
                stays = type(node) is Prim and type(child) is Load and not child.variable.volatile
                later |= not stays
            return new

        if type(node) is not Lambda:
            replace_children(node, visited)
        value = self._inlined(node, caller) if type(node) is Call and repeats else None
        if value is None or held and any(type(part) is Seq for part in walk(value)):
            return node  # type: ignore[no-any-return]
        self.inlined[node.callee.variable] += node.callee.variable.function is not caller
        value.type = node.type
        if value.parts:
            value.effect, value.safe = CALLS, False
        return value

    def _inlined(self, call: Call, caller: Function) -> Expr | None:
        if type(call.callee) is not Load or call.spread or not call.type.kinds:
            return None
        variable = call.callee.variable
        function = variable.function
        if function is None or function.variadic or len(function.parameters) != len(call.arguments):
            return None
        if function is caller:
            if call.tail or (found := base_case(function, variable)) is None:
                return None
            if any([self._may_change(argument.type) for argument in call.arguments]):
                return None  # then the call must stay as it is, to be handed the container
            given: list[Expr] = [Load(call.span, parameter) for parameter in function.parameters]
            rest = Call(call.span, call.callee, given)
            return self._applied(Cond(call.span, *found, rest), function, call)
        # Python's code has one file name for each function.
        if variable.early or variable.per_turn or function.span.source is not call.span.source:
            return None
        body = whole_body(function, variable.loads)
        return body and self._applied(body, function, call)

    def _applied(self, body: Expr, function: Function, call: Call) -> Expr | None:
        """A copy of the body, with the call's arguments for the parameters."""
        nodes = list(walk(body))
        written = {variable for node in nodes for variable in assigned(node)}
        own = [node.variable for node in nodes if type(node) is Assign and node.declares]
        values: dict[Variable, Expr] = {}
        saved: dict[Variable, Expr] = {}
        for at, parameter in enumerate(function.parameters):
            argument, uses = call.arguments[at], sum([is_load(n, parameter) for n in nodes])
            moves = parameter not in written and _may_wait(argument, call.arguments[at + 1 :])
            is_cheap = not argument.parts or uses <= 1
            if moves and (
                is_cheap or _is_plain_read(argument) and not self._may_hold(argument.type)
            ):
                values[parameter] = argument
            else:
                saved[parameter] = argument
        types = {v: self._types.get(v) or self._heap.variable(v).type for v in (*saved, *own)}
        if not all(map(self._may_hold, types.values())):
            return None
        names = {v: Variable(v.name, shared=v.shared, temporary=True) for v in types}
        self._types.update({names[variable]: known for variable, known in types.items()})
        first: list[Stmt] = [Assign(call.span, names[p], v, True) for p, v in saved.items()]
        value = _copied(body, values, names, None if self._keeps_lines else call.span)
        if type(value) is Seq:
            first, value = first + value.body, value.value
        return Seq(call.span, first, value, private=True) if first else value

    def _may_hold(self, value: Type) -> bool:
        """A variable outlasts the call. Holding a text or container may then cost a copy of it."""
        return not (value.may(STRING) and value.longest > _SHORT_TEXT or self._may_change(value))

    def _may_change(self, value: Type) -> bool:
        """Whether it leads to a container that may be changed in place if nothing else holds it."""
        changes = WRITTEN | RESIZED | REMOVED if self._semantics.value_semantics else 0
        sites = self._heap.reachable(value)
        return any([site.family & LIST or site.marks & changes for site in sites])


def _may_wait(argument: Expr, later: list[Expr]) -> bool:
    """Whether it gives the same after the later arguments, and anywhere in the body."""
    worst = max([each.effect for each in later], default=0)
    if not argument.safe or argument.parts and worst > READS:
        return False
    changed = {v for node in walk(*later) for v in assigned(node)}
    for node in walk(argument):
        if type(node) is Lambda:
            return False
        if type(node) is Load and (
            node.variable in changed or node.variable.volatile and worst >= CALLS
        ):
            return False
    return True


def _is_plain_read(argument: Expr) -> bool:
    """Such as `node.left`, which gives the same object each time."""
    if type(argument) is not Prim or argument.op.effect != READS or argument.fresh:
        return False
    return [type(operand) for operand in argument.operands] == [Load, Const]


def _copied(
    node: Any, values: dict[Variable, Expr], names: dict[Variable, Variable], span: Span | None
) -> Any:
    if type(node) is Load and node.variable in values:
        return _copied(values[node.variable], {}, {}, None)
    made = copy(node)
    made.span = span or node.span
    for name in node.parts:
        if type(part := getattr(node, name)) is list:
            setattr(made, name, part[:])
    replace_children(made, lambda child: _copied(child, values, names, span))
    if isinstance(made, Load | Assign):
        made.variable = names.get(made.variable, made.variable)
    return made
