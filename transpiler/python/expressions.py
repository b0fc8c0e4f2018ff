"""Writes expressions. Any statements that one needs first go to the frame."""

from __future__ import annotations

import ast
import weakref
from collections.abc import Callable
from typing import Any, Protocol

from transpiler.ir.nodes import (
    CALLS,
    READS,
    Assign,
    Call,
    Cond,
    Const,
    Expr,
    External,
    Lambda,
    Load,
    Logic,
    Mutate,
    Not,
    Prim,
    Seq,
    Stmt,
    Variable,
)
from transpiler.ir.ops import STRICT, TESTED, UNUSED, Op
from transpiler.ir.types import NIL, SCALAR, STRING
from transpiler.python import idioms
from transpiler.python.application import Application
from transpiler.python.conditions import Conditions
from transpiler.python.frame import Frame, may_assign
from transpiler.python.idioms import LOAD
from transpiler.python.names import BUILTINS
from transpiler.python.templates import Template, template

_LONGEST_CHAIN = 56  # in the script's characters; Python's brackets make it longer


class Nested(Protocol):
    """Writes what an expression may hold besides expressions."""

    def write_inside_expression(self, body: list[Stmt]) -> None: ...
    def function_value(self, node: Lambda) -> ast.expr: ...


class Expressions:
    def __init__(self, frame: Frame, nested: Nested) -> None:
        self._frame = frame
        self._positions = frame.positions
        self._probe = frame.style.probe
        self._nested = nested
        self.conditions = Conditions(frame, weakref.proxy(self))
        self._ready: dict[Expr, ast.expr] = {}  # already written, and perhaps evaluated
        self._chains: dict[ast.expr, Op] = {}  # the generic calls that may take more keys

    def expression(self, node: Expr, context: int = 0) -> ast.expr:
        if self._ready and node in self._ready:
            return self._ready.pop(node)
        value = _WRITERS[type(node)](self, node, context)
        self._positions.spans[value] = node.span
        if self._probe:
            self._probe.written(node, context, value)
        return value

    def operands(self, nodes: list[Expr], contexts: list[int] | None = None) -> list[ast.expr]:
        values: list[ast.expr] = []
        out, settled = self._frame.out, 0
        for index, node in enumerate(nodes):
            mark = len(out)
            values.append(self.expression(node, contexts[index] if contexts else 0))
            if len(out) == mark or all(type(s) is ast.FunctionDef for s in out[mark:]):
                continue
            # Its statements will run first, so what came before must be evaluated ahead of them.
            for earlier in range(settled, index):
                if not self._frame.is_invariant(
                    nodes[earlier], values[earlier], nodes[earlier + 1 :]
                ):
                    values[earlier] = self._frame.save(nodes[earlier], values[earlier], at=mark)
                    mark += 1
            settled = index
        return values

    # Leaves

    def _const(self, node: Const, context: int) -> ast.expr:
        value = idioms.constant(node.value, self._positions.near(node.span))
        if node.spelling and isinstance(value, ast.Constant):
            self._positions.spellings[value] = node.spelling
        return value

    def _load(self, node: Load, context: int) -> ast.expr:
        locate = self._positions.of if node.variable.early else self._positions.near
        return self._frame.variable(node.variable, LOAD, locate(node.span))

    def _external(self, node: External, context: int) -> ast.expr:
        position = self._positions.of(node.span)
        value = self._frame.helper(node.module, node.name, position)
        return ast.Attribute(value, node.attribute, LOAD, **position) if node.attribute else value

    # Primitives and calls

    def _prim(self, prim: Prim, context: int) -> ast.expr:
        text, contexts = None, None
        if prim.op.form is not None and (facts := self._frame.facts(prim, context)):
            text, contexts = prim.op.form(facts), facts.contexts
        if text is None:
            value = self.apply(prim, template(prim.op.generic), None)
            return self._chained(prim, value) if prim.op.chain else value
        value = self.apply(prim, template(text), contexts)
        if not prim.safe and not self._frame.style.fast and _may_fail_unworded(prim, value):
            self._frame.replayed.add(value)
        joins = type(value) is ast.BinOp and type(value.op) is ast.Add and prim.type.only(STRING)
        joins = joins and not _checks_its_text(prim)
        return self._frame.strings.joined(value) if joins else value  # type: ignore[arg-type]

    def _chained(self, prim: Prim, call: Any) -> ast.expr:
        """One call for a run of generic ones, where nothing shows that the keys come sooner."""
        self._chains[call], inner, key = prim.op, call.args[0], prim.operands[1]
        if self._chains.get(inner) is prim.op and type(key) in (Const, Load) and key.safe:
            call.func = self._frame.helper("", prim.op.chain, idioms.position_of(call))
            call.args[:1] = inner.args
        return call  # type: ignore[no-any-return]

    def apply(self, prim: Prim, form: Template, contexts: list[int] | None) -> ast.expr:
        frame = self._frame
        if prim.op.effect >= CALLS:
            frame.users.update({o: prim for o in prim.operands if type(o) is Lambda})
        values = self.operands(prim.operands, contexts)
        value = Application(frame, prim.operands, values, self._positions.of(prim.span)).apply(form)
        if type(value) is ast.BinOp and prim.type.only(SCALAR) and not _checks_its_text(prim):
            frame.arithmetic[value] = prim.effect
        return value

    def pin(self, node: Expr) -> None:
        """The variable is read when its template runs, whatever the other operands do to it."""
        self._ready[node] = self._frame.invariant(self.expression(node))

    def unchain(self, node: Expr, variable: Variable | None = None) -> None:
        """Writes a long `a.b().c().d()` up to its last call, one call to a statement.

        black can break a run of subscripts and calls only inside their brackets. The steps go
        through the variable if it is new and nothing else can see it.
        """
        frame = self._frame
        if type(node) is not Call or frame.style.fast or frame.style.semantics.value_semantics:
            return
        links = _receivers(node)
        last = node if len(links) != 1 else links[0]
        if not links or last.span.end - last.span.start <= _LONGEST_CHAIN:
            return
        parameters = [frame.names.of[parameter] for parameter in frame.function.parameters]
        if variable and frame.names.of.get(variable) in parameters:  # the arguments may read that
            variable = None
        whole = (frame.statement or node).span
        for index, link in enumerate(links):
            value, position = self.expression(link), self._positions.of(link.span)
            if not index:
                name = (
                    frame.scope.declare(variable) if variable else frame.scope.temporary("builder")
                )
            frame.out.append(idioms.assign(name, value, position))
            self._positions.spans[frame.out[-1]] = whole.to(link.span)
            self._ready[link] = frame.invariant(ast.Name(name, LOAD, **position))

    def _call(self, node: Call, context: int) -> ast.expr:
        parts = [node.callee, *node.arguments]
        self._frame.users.update({part: node for part in parts if type(part) is Lambda})
        strict = type(node.callee) is Prim and all([part.effect <= READS for part in parts])
        callee, *arguments = self.operands(parts, [STRICT * strict] + [0] * len(node.arguments))
        position = self._positions.of(node.span)
        if node.spread:
            arguments[-1] = ast.Starred(arguments[-1], LOAD, **position)
        return ast.Call(self._frame.unliteral(callee, position), arguments, [], **position)

    def _seq(self, node: Seq, context: int) -> ast.expr:
        out, start = self._frame.out, len(self._frame.out)
        self._nested.write_inside_expression(node.body)
        value = self.expression(node.value, context & (UNUSED | TESTED))
        binds = all([type(s) is Assign and s.variable.temporary for s in node.body])
        if binds and self._frame.style.fast and (bound := idioms.with_bindings(out[start:], value)):
            del out[start:]
            return bound
        return value

    def _mutate(self, node: Mutate, context: int) -> ast.expr:
        chain = node.chain()
        root = chain[0].operands[0]
        others = [operand for link in chain for operand in link.operands[1:]]
        unshares = not node.owned and not root.type.only(SCALAR)

        def goes_first(operand: Expr) -> bool:
            if type(operand) is Load:
                return operand.variable is node.variable and unshares
            if may_assign(operand, node.variable) or len(chain) > 1 and not _is_idle(operand):
                return True
            return unshares and (operand.effect > READS or not operand.type.only(SCALAR))

        last = max([i for i, operand in enumerate(others) if goes_first(operand)], default=-1)
        early = others[: last + 1]
        for operand, value in zip(early, self.operands(early), strict=True):
            if not self._frame.is_invariant(operand, value, others) or goes_first(operand):
                value = (
                    value if value in self._frame.invariants else self._frame.save(operand, value)
                )
            self._ready[operand] = value
        if unshares:
            self._frame.unshare(node.variable, self._positions.of(node.span))
        self.pin(root)
        return self.expression(node.action, context & (UNUSED | TESTED))


def _receivers(call: Expr) -> list[Expr]:
    """The calls of a chain whose results have a member called, first to last."""
    found: list[Expr] = []
    while type(call) is Call and type(call.callee) is Prim and len(call.callee.operands) == 2:
        call, key = call.callee.operands
        if type(call) is not Call or type(key) is not Const:
            break
        found.append(call)
    return found[::-1]


def _checks_its_text(prim: Prim) -> bool:
    """`a + "s"` may be meant to fail unless `a` is a string, which `+=` or an f-string would not."""
    return prim.op.role == "+" and prim.type.only(STRING) and not prim.operands[0].type.only(STRING)


def _may_fail_unworded(prim: Prim, value: ast.expr) -> bool:
    """Whether a form may fail with a message of Python's that is not enough to give the script's."""
    if type(value) is ast.Subscript:
        return True
    callee = value.func if type(value) is ast.Call else value
    is_native = type(callee) is ast.Attribute or getattr(callee, "id", "") in BUILTINS
    return is_native and not prim.op.standard and any([o.type.may(NIL) for o in prim.operands])


def _is_idle(node: Expr) -> bool:
    """Whether nothing shows when it is evaluated: it cannot fail, and holds no container."""
    return node.safe and (type(node) in (Const, Lambda) or node.type.only(SCALAR))


_WRITERS: dict[type, Callable[[Expressions, Any, int], ast.expr]] = {
    Const: Expressions._const,
    Load: Expressions._load,
    External: Expressions._external,
    Prim: Expressions._prim,
    Call: Expressions._call,
    Lambda: lambda self, node, context: self._nested.function_value(node),
    Cond: lambda self, node, context: self.conditions.choice(node, context),
    Logic: lambda self, node, context: self.conditions.logic(node),
    Not: lambda self, node, context: idioms.negation(self.conditions.test(node.operand)),
    Seq: Expressions._seq,
    Mutate: Expressions._mutate,
}
