"""Types expressions, and follows variables through them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from transpiler.ir import nodes as ir
from transpiler.ir.analysis.calls import Calls
from transpiler.ir.facts import Facts
from transpiler.ir.flow import Flow, Known, join, outlasting
from transpiler.ir.heap import RESIZED, Heap
from transpiler.ir.nodes import ASSIGNS, CALLS, READS, Const, Expr, Lambda, Load, Logic, Not, Prim
from transpiler.ir.semantics import Semantics
from transpiler.ir.types import ANY, BOOLEAN, FUNCTION, INT, NEVER, NIL, NONE, SCALAR, UNKNOWN, Type

Branches = tuple[Known | None, Known | None]  # where a test was true, and where it was false
Survives = Callable[[Expr, Heap], bool]  # see `inference.infer`


class ExpressionTypes:
    def __init__(
        self,
        flow: Flow,
        calls: Calls,
        semantics: Semantics,
        statements: Callable[[list[ir.Stmt]], None],
        survives: Survives | None,
    ) -> None:
        self._flow = flow
        self._heap = flow.heap
        self._calls = calls
        self._semantics = semantics
        self._statements = statements  # follows those inside an expression
        self._survives = survives

    def expression(self, node: Any) -> Type:
        known = self._flow.known
        if known is None:
            return NEVER
        kind = type(node)
        value: Type
        if kind is Const:
            return node.type  # type: ignore[no-any-return]
        if kind is Load:
            value = known.get(node.variable) or self._heap.held_by(node.variable)
            if node.optional:
                value |= NONE
            node.safe = not node.variable.early or node.variable.function is not None
        else:
            value = _RULES[kind](self, node)
        if not value.kinds and self._flow.known is not None and self._survives:
            value = ANY if self._survives(node, self._heap) else value
        if not value.kinds or self._flow.known is None:
            self._flow.known, value = None, NEVER
        node.type = value
        return value

    def _external(self, node: ir.External) -> Type:
        node.safe = True
        return node.known

    def _lambda(self, node: Lambda) -> Type:
        node.safe = True
        return Type(FUNCTION, refs=self._heap.function_ref(node.function))

    def _facts(self, prim: Prim, types: list[Type]) -> Facts:
        facts = Facts(prim, types, self._heap)
        facts.flow, facts.semantics, facts.calls = self._flow, self._semantics, self._calls.result
        if prim.effect >= CALLS:
            facts.undisturbed = prim.effect < ASSIGNS
            facts.types = [outlasting(value, prim.effect) for value in types]
        return facts

    def _prim(self, prim: Prim) -> Type:
        op, operands = prim.op, prim.operands
        types, narrowed = [], self._flow.narrowings
        for operand in operands:
            relies = self._flow.narrowings != narrowed
            types.append(self.expression(operand))
            # It may be safe only because an earlier operand did not fail, so it must stay behind.
            if relies and operand.parts and type(operand) is not Lambda:
                operand.safe = False
        prim.note, prim.total, prim.safe, prim.fresh = 0, False, False, op.fresh
        if self._flow.known is None:
            return NEVER
        value = op.result
        if type(value) is not Type:
            value = value(self._facts(prim, types))  # type: ignore[operator]
        else:
            hides = op.keeps is None or value.refs & UNKNOWN and value.may(~SCALAR)
            for index, given in enumerate(types):
                if given.refs and (hides or index in (op.keeps or ())):
                    self._heap.escape(given)
        if prim.total:
            prim.safe = prim.effect <= READS and all([operand.safe for operand in operands])
        if op.effect >= CALLS:
            self._flow.after_call()
        return value

    def _call(self, node: ir.Call) -> Type:
        callee = self.expression(node.callee)
        arguments = [self.expression(argument) for argument in node.arguments]
        if self._flow.known is None:
            return NEVER
        value = self._calls.result(node, callee, arguments)
        self._flow.after_call()
        return value

    def _cond(self, node: ir.Cond) -> Type:
        self._flow.known, otherwise = self.branch(node.test)
        value = self.expression(node.then)
        after, self._flow.known = self._flow.known, otherwise
        value |= self.expression(node.otherwise)
        self._flow.known = join(after, self._flow.known)
        node.safe = node.test.safe and node.then.safe and node.otherwise.safe
        return value

    def _test_value(self, node: Logic | Not) -> Type:
        self._flow.known = join(*self.branch(node))
        return node.type

    def _seq(self, node: ir.Seq) -> Type:
        self._statements(node.body)
        return self.expression(node.value)

    def _mutate(self, node: ir.Mutate) -> Type:
        # The action meets its variable first, but reads it only after the other operands.
        variable, effect = node.variable, node.action.effect
        if effect >= CALLS and variable.volatile:
            self._flow.forget(variable)
        elif effect == ASSIGNS and any(
            variable in ir.assigned(part) for part in ir.walk(node.action)
        ):
            self._flow.forget(variable)
        outer, self._flow.marks = self._flow.marks, 0
        value = self.expression(node.action)
        node.resizes = bool(self._flow.marks & RESIZED)
        self._flow.marks |= outer
        if node.resizes:
            self._flow.forget_length(variable)
            value = value.bounded(None)
        return value

    # Tests

    def branch(self, test: Expr) -> Branches:
        if self._flow.known is None:
            return None, None
        if type(test) is Not:
            true, false = self.branch(test.operand)
            test.type, test.safe = BOOLEAN, test.operand.safe
            return false, true
        if type(test) is Logic:
            return self._logic(test)
        value = self.expression(test)
        before = self._flow.known
        if before is None or type(test) is Const and test.value is True:
            return before, None
        found = []
        for outcome in True, False:
            self._flow.known = dict(before) if outcome else before
            if type(test) is Prim and test.op.test is not None:
                types = [operand.type for operand in test.operands]
                test.op.test(self._facts(test, types), outcome)
            elif type(test) is Load:
                self._flow.know(test.variable, self._truth_part(value, outcome))
            found.append(self._flow.known)
        return found[0], found[1]

    def _truth_part(self, value: Type, outcome: bool) -> Type:
        if not outcome:
            return value.restrict(self._semantics.falsy)
        if self._semantics.falsy & INT and value.low == 0 < value.high:
            value = value.ranged(1, value.high)
        return value.without(NIL)

    def _logic(self, node: Logic) -> Branches:
        true, false = self.branch(node.left)
        self._flow.known, decided = (true, false) if node.is_and else (false, true)
        node.type = NEVER if decided is None else self._truth_part(node.left.type, not node.is_and)
        reached = self._flow.known is not None
        true, false = self.branch(node.right)
        if reached:
            node.type |= node.right.type
        node.safe = node.left.safe and node.right.safe
        if node.is_and:
            return true, join(decided, false)
        return join(decided, true), false


_RULES: dict[type, Callable[[ExpressionTypes, Any], Type]] = {
    Prim: ExpressionTypes._prim,
    ir.Call: ExpressionTypes._call,
    ir.External: ExpressionTypes._external,
    Lambda: ExpressionTypes._lambda,
    ir.Cond: ExpressionTypes._cond,
    Logic: ExpressionTypes._test_value,
    Not: ExpressionTypes._test_value,
    ir.Seq: ExpressionTypes._seq,
    ir.Mutate: ExpressionTypes._mutate,
}
