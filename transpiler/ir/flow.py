"""What is known about variables at one point of a function.

A variable that is missing may have any type that it is ever given. None is a point that is never
reached.
"""

from __future__ import annotations

from typing import Any

from transpiler.ir.heap import Heap
from transpiler.ir.nodes import ASSIGNS, CALLS, Const, Expr, Load, Prim, Variable
from transpiler.ir.ops import INEXACT, STABLE
from transpiler.ir.ranges import at_least, at_most, root_range, widen_at_once
from transpiler.ir.types import ASCII, INT, STRING, Type

Known = dict[Variable, Type]

_MOST_VARIABLES = 48  # branches copy and join these, which must not make long scripts quadratic


class Flow:
    """The point that inference has come to."""

    def __init__(self, heap: Heap, known: Known) -> None:
        self.heap = heap
        self.known: Known | None = None
        self.measured: set[Variable] = set()  # variables whose length some bound refers to
        self.narrowings = 0  # counts them, so that a new one shows
        self.marks = 0  # those that primitives have set on containers
        self._volatile: set[Variable] = set()  # what a call may change, among the known
        self.resume(known)

    def resume(self, known: Known) -> None:
        """Goes on from a point that another `Flow` came to."""
        self.known = known
        for variable, value in known.items():
            if variable.volatile or value.bound is not None:
                self._watch(variable, value.bound)

    def _watch(self, variable: Variable, bound: Any) -> None:
        if variable.volatile:
            self._volatile.add(variable)
        if bound is not None:
            self.measured.add(bound[0])
            self._watch(bound[0], None)

    def assign(self, variable: Variable, value: Type) -> None:
        if not value.kinds:
            self.known = None
        if self.known is None or variable.function is not None:
            return
        if variable.external:
            self.heap.escape(value)
        self.heap.grow(self.heap.variable(variable), value)
        self.forget(variable)
        if value.bound is not None and value.bound[0] is variable:
            value = value.bounded(None)
        self.know(variable, value)

    def know(self, variable: Variable, value: Type) -> None:
        if not value.kinds:
            self.known = None
        elif (known := self.known) is not None:
            known[variable] = value
            self._watch(variable, value.bound)
            if len(known) > _MOST_VARIABLES:
                for oldest in list(known)[: _MOST_VARIABLES // 2]:
                    del known[oldest]

    def forget(self, variable: Variable) -> None:
        if self.known is not None:
            self.known.pop(variable, None)
            self.forget_length(variable)

    def forget_length(self, measured: Variable) -> None:
        if self.known is not None and measured in self.measured:
            for variable, value in self.known.items():
                if value.bound is not None and value.bound[0] is measured:
                    self.known[variable] = value.bounded(None)

    def after_call(self) -> None:
        for variable in self._volatile:
            self.forget(variable)

    def narrow(self, expr: Expr, value: Type, effect: int) -> None:
        """The expression turned out to have this type. `effect` is that of all that ran since."""
        if effect >= CALLS:
            value = outlasting(value, effect)
        if type(expr) is Load:
            if value is not expr.type and (effect < CALLS or not expr.variable.volatile):
                self.know(expr.variable, value)
                self.narrowings += 1
        elif not value.kinds:
            self.known = None
        elif type(expr) is Prim and not expr.note & INEXACT and expr.type.only(INT):
            if (implied := _implied(expr, value)) is not None:
                self.narrow(*implied, effect)


def _implied(prim: Prim, value: Type) -> tuple[Expr, Type] | None:
    """From the range of `x + 1`, `x - 1`, `2 * x`, `x * x` or `len(x)` to what x may be."""
    role = prim.op.role
    if prim.note & STABLE and value.may(INT):
        whole = prim.operands[0].type
        # The length of other strings counts their bytes, which `Facts.length_range` ignores.
        sizes = max(whole.shortest, value.low), min(whole.longest, value.high)
        if sizes[0] <= sizes[1] and not whole.may(STRING & ~ASCII):
            return prim.operands[0], whole.sized(*sizes)
    if role not in ("+", "-", "*") or len(prim.operands) != 2:
        return None
    left, right = prim.operands
    if role != "-" and type(left) is Const:
        left, right = right, left
    if not left.type.only(INT) or not right.type.only(INT):
        return None
    if role == "*":
        if type(left) is Load and type(right) is Load and right.variable is left.variable:
            return left, root_range(value, left.type)
        if right.type.low > 0 and value.high >= 0:
            return left, at_most(left.type, value.high // right.type.low)
        return None
    sign = 1 if role == "+" else -1
    least, most = sorted((sign * right.type.low, sign * right.type.high))
    found = at_least(at_most(left.type, value.high - least), value.low - most)
    if value.bound is not None and left.type.bound is None:
        found = found.bounded((value.bound[0], value.bound[1] - least))
    return left, found


def outlasting(value: Type, effect: int) -> Type:
    """Without a bound that calls, or statements, may have outdated."""
    bound: Any = value.bound
    outdated = bound is not None and (effect >= ASSIGNS or bound[0].volatile)
    return value.bounded(None) if outdated else value


def join(first: Known | None, second: Known | None) -> Known | None:
    if first is None or second is None:
        return second if first is None else first
    return {
        variable: value if value is other else value | other
        for variable, value in first.items()
        if (other := second.get(variable)) is not None
    }


def widen_head(head: Known, back: Known) -> bool:
    """Makes the head of a loop hold what comes back to it, and says whether that changed it."""
    changed = False
    for variable, old in list(head.items()):
        value = back.get(variable)
        if value is None:
            del head[variable]
            changed = True
        elif value is not old and (new := old | value) != old:
            head[variable] = widen_at_once(old, new)
            changed = True
    return changed
