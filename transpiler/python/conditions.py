"""Writes tests and choices, in the truth of the script's language."""

from __future__ import annotations

import ast
from collections.abc import Callable
from functools import partial
from typing import NamedTuple, Protocol

from transpiler.ir.nodes import (
    Cond,
    Expr,
    Function,
    If,
    Load,
    Logic,
    Node,
    Not,
    Prim,
    Variable,
    While,
    walk,
)
from transpiler.ir.ops import TESTED
from transpiler.python import idioms
from transpiler.python.application import Application
from transpiler.python.frame import Frame
from transpiler.python.idioms import LOAD, STORE
from transpiler.python.positions import Position
from transpiler.python.templates import Template, template


class Values(Protocol):
    """Writes the expressions that are tested, or chosen from."""

    def expression(self, node: Expr, context: int = 0) -> ast.expr: ...
    def apply(self, prim: Prim, form: Template, contexts: list[int] | None) -> ast.expr: ...


class _Truth(NamedTuple):
    prim: Prim
    form: Template
    contexts: list[int] | None


class _Operand(NamedTuple):
    node: Expr
    value: ast.expr
    truth: _Truth | None  # None if the value's truth is Python's


class Conditions:
    def __init__(self, frame: Frame, values: Values) -> None:
        self._frame = frame
        self._values = values

    def _truth(self, node: Expr) -> _Truth | None:
        semantics = self._frame.style.semantics
        if not node.type.may(~semantics.plain_truth) or type(node) is Not:
            return None
        truth = semantics.truth
        prim = Prim(node.span, truth, [node])
        prim.effect = node.effect
        if truth.form is not None and (facts := self._frame.facts(prim, TESTED)):
            if (text := truth.form(facts)) is not None:
                return _Truth(prim, template(text), facts.contexts)
        return _Truth(prim, template(truth.generic), None)

    def needs_helper(self, node: Expr) -> bool:
        """Whether it is an `and` or `or` that Python's cannot stand for, unless it is only tested."""
        return type(node) is Logic and any(self._truth(link.left) for link in _links(node))

    def test(self, node: Expr) -> ast.expr:
        """An expression whose truth in Python is that of the node in its language."""
        if type(node) is Logic:
            return self.logic(node, tested=True)
        if type(node) is Load and node.variable in self._frame.flags:
            return self._frame.variable(node.variable, LOAD, self._frame.positions.near(node.span))
        truth = self._truth(node)
        return self._values.apply(*truth) if truth else self._values.expression(node, TESTED)

    def _branch(self, write: Callable[[], ast.expr]) -> tuple[list[ast.stmt], ast.expr]:
        needed, value = self._frame.apart(write)
        if all(type(statement) is ast.FunctionDef for statement in needed):
            self._frame.out += needed
            needed = []
        return needed, value

    def choice(self, node: Cond, context: int) -> ast.expr:
        test, position = self.test(node.test), self._frame.positions.of(node.span)
        write = partial(self._values.expression, context=context & TESTED)
        before_then, then = self._branch(partial(write, node.then))
        before_other, other = self._branch(partial(write, node.otherwise))
        if not before_then and not before_other:
            return ast.IfExp(test, then, other, **position)
        name = self._frame.temporary(node)
        for needed, value in (before_then, then), (before_other, other):
            needed.append(idioms.assign(name, value, position))
        self._frame.out.append(ast.If(test, before_then, before_other, **position))
        return ast.Name(name, LOAD, **position)

    def logic(self, node: Logic, tested: bool = False) -> ast.expr:
        """A whole run of `and`, or of `or`, at once."""
        frame, links = self._frame, _links(node)
        position = frame.positions.of(node.span)
        write: Callable[[Expr], ast.expr] = self.test if tested else self._values.expression

        def operand(part: Expr, value: ast.expr) -> _Operand:
            return _Operand(part, value, None if tested else self._truth(part))

        run = [operand(links[0].left, write(links[0].left))]
        for link in links:
            needed, right = self._branch(partial(write, link.right))
            if not needed:
                run.append(operand(link.right, right))
                continue
            saved = frame.save(link, self._joined(node.is_and, run, position))
            assert isinstance(saved, ast.Name)
            test = self._tested(operand(link.left, saved), "")
            needed.append(idioms.assign(saved.id, right, position))
            test = test if node.is_and else idioms.negated_test(test)
            frame.out.append(ast.If(test, needed, [], **position))
            # A node of its own, as what is known of the result does not hold at the test.
            run = [operand(link, frame.invariant(ast.Name(saved.id, LOAD, **position)))]
        return self._joined(node.is_and, run, position)

    def _joined(self, is_and: bool, run: list[_Operand], position: Position) -> ast.expr:
        """`a and b and c`, or else `c if truthy(x := a) and truthy(x := b) else x`."""
        foreign = [index for index, operand in enumerate(run[:-1]) if operand.truth]
        if not foreign:
            return idioms.joined(is_and, [operand.value for operand in run], position)
        start, end = foreign[0], foreign[-1] + 1
        tested, name = run[start:end], ""
        result = tested[0].value
        if len(tested) > 1 or not self._frame.is_invariant(tested[0].node, result, ()):
            counted = [operand for operand in tested if self._frame.is_counted(operand.node)]
            name = self._frame.temporary((counted or tested)[0].node, "value" * (len(tested) > 1))
            result = ast.Name(name, LOAD, **position)
        test = idioms.joined(is_and, [self._tested(operand, name) for operand in tested], position)
        rest = self._joined(is_and, run[end:], position)
        choice = ast.IfExp(test, *((rest, result) if is_and else (result, rest)), **position)
        return idioms.joined(is_and, [*[o.value for o in run[:start]], choice], position)

    def _tested(self, operand: _Operand, name: str) -> ast.expr:
        """Its truth, with its value left in the name if there is one."""
        position = self._frame.positions.of(operand.node.span)
        if operand.truth is None:
            target = ast.Name(name, STORE, **position)
            return ast.NamedExpr(target, operand.value, **position) if name else operand.value
        form = operand.truth.form
        if form.statements or form.uncertain or not form.order:
            form = template(operand.truth.prim.op.generic)
        return Application(self._frame, [operand.node], [operand.value], position).named(form, name)


def only_tested(function: Function) -> set[Variable]:
    """The variables of which the function itself needs nothing but the truth."""
    tests: set[Node] = set()
    tested: set[Variable] = set()
    used: set[Variable] = set()
    for node in walk(*function.body):
        if isinstance(node, If | While | Cond):
            tests.add(node.test)
        elif type(node) is Not:
            tests.add(node.operand)
        elif type(node) is Logic and node in tests:
            tests.update([node.left, node.right])
        elif type(node) is Load:
            (tested if node in tests else used).add(node.variable)
    return tested - used


def _links(node: Logic) -> list[Logic]:
    """Those of `a and b and c`, innermost first."""
    links = [node]
    while type(left := links[-1].left) is Logic and left.is_and == node.is_and:
        links.append(left)
    return links[::-1]
