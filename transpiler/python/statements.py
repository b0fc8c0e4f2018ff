"""Writes statements."""

from __future__ import annotations

import ast
import weakref
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, Protocol

from transpiler.ir import plain
from transpiler.ir.imports import IMPORT
from transpiler.ir.nodes import (
    ASSIGNS,
    Assign,
    AssignAll,
    Block,
    Break,
    Cond,
    Const,
    Continue,
    Declare,
    Eval,
    Expr,
    ForEach,
    If,
    Lambda,
    Load,
    Logic,
    Loop,
    Not,
    Prim,
    Return,
    Seq,
    Stmt,
    Struct,
    Variable,
    While,
    falls_through,
)
from transpiler.ir.ops import ITERATED, UNUSED
from transpiler.ir.types import INT, Type, of
from transpiler.python import comprehensions, idioms
from transpiler.python.conditions import only_tested
from transpiler.python.expressions import Expressions
from transpiler.python.frame import Frame
from transpiler.python.idioms import LOAD, STORE
from transpiler.python.positions import Position
from transpiler.python.templates import template

_FEW_TURNS = 10


class Functions(Protocol):
    """Writes a function that stands in the one of this frame."""

    def define(self, frame: Frame, node: Lambda, name: str) -> None: ...
    def value(self, frame: Frame, node: Lambda) -> ast.expr: ...


class Statements:
    def __init__(self, frame: Frame, functions: Functions) -> None:
        self._frame = frame
        self._scope = frame.scope
        self._positions = frame.positions
        self._functions = functions
        self._values = Expressions(frame, weakref.proxy(self))  # no cycle for the collector to find
        self._step: list[Stmt] = []  # of the innermost loop
        self._inside_expression = 0
        self._loops = self._whiles = 0

    def write(self, body: list[Stmt]) -> None:
        frame, spans = self._frame, self._positions.spans
        for node in body:
            mark, frame.statement = len(frame.out), node
            _WRITERS[type(node)](self, node, self._positions.of(node.span))
            if not self._inside_expression:
                frame.out += self._cleared(node, frame.out[mark:]) if frame.stale else []
                self._scope.release()
            for written in frame.out[mark:]:
                spans.setdefault(written, node.span)

    def write_inside_expression(self, body: list[Stmt]) -> None:
        statement = self._frame.statement
        self._inside_expression += 1
        self.write(body)
        self._inside_expression -= 1
        self._frame.statement = statement

    def function_value(self, node: Lambda) -> ast.expr:
        return self._functions.value(self._frame, node)

    def _cleared(self, node: Stmt, done: Sequence[ast.stmt] = ()) -> list[ast.stmt]:
        if not self._frame.stale or self._inside_expression:
            return []
        position = self._positions.of(node.span)
        stale, self._frame.stale = self._frame.stale, []
        if type(node) is Return:
            return []
        # Only what these statements are sure to have assigned can be deleted.
        bound = {getattr(s.targets[0], "id", "") for s in done if type(s) is ast.Assign}
        if bound.issuperset(stale):
            return [ast.Delete([ast.Name(n, ast.Del(), **position) for n in stale], **position)]
        names: list[ast.expr] = [ast.Name(name, STORE, **position) for name in stale]
        return [ast.Assign(names, ast.Constant(None, **position), **position)]

    def _written(self, body: list[Stmt], scoped: bool = True) -> list[ast.stmt]:
        if scoped:
            self._scope.open_block()
        outer, self._frame.out = self._frame.out, []
        self.write(body)
        written, self._frame.out = self._frame.out, outer
        comprehensions.gather(written, self._frame)
        if scoped:
            self._scope.close_block()
        return written

    def _block(self, node: Block, position: Position) -> None:
        if node.guard is None:
            self._frame.out += self._written(node.body)
        else:
            guard = ast.withitem(self._values.expression(node.guard))
            body = self._written(node.body) or [ast.Pass(**position)]
            self._frame.out.append(ast.With([guard], body, **position))

    # Variables

    def _declare(self, node: Declare | Assign | Struct, position: Position) -> None:
        variable = node.variable
        if variable.boxed and not variable.shared:
            self._frame.box(variable, None, position)
        elif type(node) is Declare and variable.captured and not variable.boxed:
            self._frame.unset.append(variable)

    def _assign(self, node: Assign, position: Position) -> None:
        variable, value = node.variable, node.value
        if not _needs_statements(value):
            self._frame.note_value(variable, value.type)
        if variable.boxed and node.declares and not variable.shared:
            if not variable.early:
                self._frame.box(variable, self._values.expression(value), position)
                return
            self._declare(node, position)
        if type(value) is Lambda and not variable.boxed and not value.function.lifted:
            self._frame.stored[variable] = None
            self._functions.define(self._frame, value, self._scope.declare(variable))
        elif type(value) is Prim and value.op is IMPORT:
            (module, name), own = value.detail, self._scope.declare(variable)
            self._frame.stored[variable] = None
            alias = ast.alias(name, None if own == name else own, **position)
            self._frame.out.append(ast.ImportFrom(module, [alias], 0, **position))
        elif type(value) is Prim and value.replaces and self._update(value):
            pass
        elif _needs_statements(value):
            self._scope.declare(variable)
            self._spread(value, lambda part: Assign(node.span, variable, part), position)
        elif self._is_flag(node):
            test = self._values.conditions.test(value)
            self._frame.flags.add(variable)
            self._frame.out.append(idioms.assign(self._scope.declare(variable), test, position))
        else:
            is_private = node.declares and not variable.captured and not variable.early
            self._values.unchain(value, variable if is_private and not variable.external else None)
            written = self._values.expression(value)
            target = self._frame.variable(variable, STORE, position)
            if type(value) is Load or variable.early or not idioms.same_lvalue(target, written):
                self._frame.emit(ast.Assign([target], written, **position), not variable.captured)
            if idioms.is_empty(written) and not variable.external and not variable.boxed:
                unseen = node.declares and not variable.early and not self._loops
                if unseen or not variable.captured:
                    self._frame.fresh[self._frame.out[-1]] = node

    def _is_flag(self, node: Assign) -> bool:
        """`ok = truthy(a) and truthy(b)` will do for a variable that is only ever tested."""
        variable = node.variable
        if not self._values.conditions.needs_helper(node.value) or self._frame.is_module:
            return False
        is_local = node.declares and not variable.captured and not variable.external
        return is_local and variable.assignments == 1 and variable in self._only_tested

    @cached_property
    def _only_tested(self) -> set[Variable]:
        return only_tested(self._frame.function)

    def _update(self, prim: Prim) -> bool:
        facts = self._frame.facts(prim, UNUSED)
        text = prim.op.update(facts) if facts and prim.op.update else None
        if text is not None and facts is not None:
            self._values.pin(prim.operands[0])
            self._frame.discard(self._values.apply(prim, template(text), facts.contexts))
        return text is not None

    def _spread(self, value: Any, use: Callable[[Expr], Stmt], position: Position) -> None:
        """Writes the statement that uses a value once in each of the value's branches."""
        if type(value) is Seq:
            self.write([*value.body, use(value.value)])
        else:
            self._if(
                If(value.span, value.test, [use(value.then)], [use(value.otherwise)]),
                position,
                scoped=False,
            )

    def _assign_all(self, node: AssignAll, position: Position) -> None:
        values = ast.Tuple(self._values.operands(node.values), LOAD, **position)
        for variable, value in zip(node.variables, node.values, strict=True):
            self._frame.note_value(variable, value.type)
        targets = [self._frame.variable(variable, STORE, position) for variable in node.variables]
        self._frame.out.append(
            ast.Assign([ast.Tuple(targets, STORE, **position)], values, **position)
        )

    def _struct(self, node: Struct, position: Position) -> None:
        variable = node.variable
        self._declare(node, position)
        name = (
            self._scope.temporary(variable.name)
            if variable.boxed
            else self._scope.declare(variable)
        )
        body: list[ast.stmt] = [
            idioms.assign(key, idioms.constant(value, position), position)
            for key, value in node.attributes.items()
        ]
        bases = [self._values.expression(node.base)]
        parts: dict[str, Any] = {"keywords": [], "decorator_list": [], **position}
        self._frame.out.append(
            ast.ClassDef(name, bases, body=body or [ast.Pass(**position)], **parts)
        )
        if variable.boxed:
            target = self._frame.variable(variable, STORE, position)
            self._frame.out.append(
                ast.Assign([target], ast.Name(name, LOAD, **position), **position)
            )

    # Control

    def _eval(self, node: Eval, position: Position) -> None:
        value = node.value
        if type(value) is Seq or type(value) is Cond:
            self._spread(value, lambda part: Eval(part.span, part), position)
        elif type(value) is Logic:
            test = value.left if value.is_and else Not(value.span, value.left)
            then: list[Stmt] = [Eval(value.right.span, value.right)]
            self._if(If(node.span, test, then, []), position, scoped=False)
        elif type(value) is not Lambda:
            self._values.unchain(value)
            self._frame.discard(self._values.expression(value, UNUSED))

    def _return(self, node: Return, position: Position) -> None:
        if node.value is None:
            self._frame.out.append(ast.Return(None, **position))
        elif type(node.value) is Prim and node.value.owned and self._update(node.value):
            self._frame.out.append(
                ast.Return(self._values.expression(node.value.operands[0]), **position)
            )
        elif _needs_statements(node.value):
            self._spread(node.value, lambda part: Return(part.span, part), position)
        else:
            self._values.unchain(node.value)
            self._frame.out.append(ast.Return(self._values.expression(node.value), **position))

    def _if(self, node: If, position: Position, scoped: bool = True) -> None:
        test = self._values.conditions.test(node.test)
        cleared = self._cleared(node)
        if not self._inside_expression:
            self._scope.release()
        then, otherwise = self._written(node.then, scoped), self._written(node.otherwise, scoped)
        if otherwise and not then:
            test, then, otherwise = idioms.negated_test(test), otherwise, []
        if cleared:
            then, otherwise = cleared + then, cleared + otherwise
        statement = ast.If(test, then or [ast.Pass(**position)], otherwise, **position)
        self._positions.spans[statement] = node.span
        self._frame.out.append(statement)

    def _loop_body(self, loop: Loop, step: list[Stmt]) -> list[ast.stmt]:
        outer, self._step = self._step, step
        self._loops += 1
        body = self._written(loop.body)
        self._loops -= 1
        self._step = outer
        return body + self._written(step) if falls_through(loop.body) else body

    def _while(self, node: While, position: Position) -> None:
        for variable in node.unshares:
            self._frame.unshare(variable, position)
        self._scope.open_block()
        body, test = self._frame.apart(lambda: self._values.conditions.test(node.test))
        if body and not (type(node.test) is Const and node.test.value is True):
            body.append(ast.If(idioms.negated_test(test), [ast.Break(**position)], [], **position))
            test = ast.Constant(True, **position)
        cleared = self._cleared(node)
        body += cleared
        self._whiles += 1
        body += self._loop_body(node, node.step)
        self._whiles -= 1
        self._scope.close_block()
        loop = ast.While(test, body or [ast.Pass(**position)], [], **position)
        self._frame.out += idioms.with_plain_test(loop) + cleared
        if self._frame.style.tunes_bytecode and not self._whiles:
            idioms.count_turns(loop)

    def _for_each(self, node: ForEach, position: Position) -> None:
        for variable in node.unshares:
            self._frame.unshare(variable, position)
        if self._frame.style.tunes_bytecode and (turns := _few_turns(node.iterable)):
            iterable = idioms.constant(turns, position)
        else:
            iterable = self._values.expression(node.iterable, ITERATED)
        self._scope.open_block()
        targets: list[ast.expr] = []
        outer, self._frame.out = self._frame.out, self._cleared(node)
        for variable, known in zip(node.variables, _yields(node), strict=False):
            self._frame.note_value(variable, known)
        for variable in node.variables:
            if variable.boxed:
                name = self._scope.temporary(variable.name)
                value = ast.Name(name, LOAD, **position)
                if variable.shared:
                    cell = self._frame.variable(variable, STORE, position)
                    self._frame.out.append(ast.Assign([cell], value, **position))
                else:
                    self._frame.box(variable, value, position)
            else:
                name = self._scope.declare(variable)
            targets.append(ast.Name(name, STORE, **position))
        body, self._frame.out = self._frame.out + self._loop_body(node, []), outer
        self._scope.close_block()
        target = targets[0] if len(targets) == 1 else ast.Tuple(targets, STORE, **position)
        self._frame.out.append(
            ast.For(target, iterable, body or [ast.Pass(**position)], [], **position)
        )
        if not self._frame.style.fast and not any(
            [v.captured or v.external for v in node.variables]
        ):
            self._frame.private_loops.add(self._frame.out[-1])

    def _continue(self, node: Continue, position: Position) -> None:
        step = self._written(self._step)
        for statement in step:
            self._positions.spans[statement] = node.span
        self._frame.out += [*step, ast.Continue(**position)]


def _few_turns(iterable: Expr) -> tuple[int, ...]:
    """The numbers of a short, fixed range. Making a `range` costs as much as several turns."""
    if type(iterable) is not Prim or iterable.op is not plain.RANGE:
        return ()
    known = [o.type for o in iterable.operands if o.safe and o.type.only(INT)]
    ends = [each.low for each in known if each.low == each.high]
    turns = range(*ends)[: _FEW_TURNS + 1] if len(ends) == len(iterable.operands) else ()
    return tuple(turns) if len(turns) <= _FEW_TURNS else ()


def _yields(loop: ForEach) -> Sequence[Type]:
    if type(loop.iterable) is not Prim:
        return ()
    return [of(INT)] if loop.iterable.op is plain.RANGE else loop.iterable.yields or ()


def _needs_statements(value: Expr) -> bool:
    return type(value) is Seq or type(value) is Cond and value.effect == ASSIGNS


_WRITERS: dict[type, Callable[[Statements, Any, Position], None]] = {
    Assign: Statements._assign,
    AssignAll: Statements._assign_all,
    Declare: Statements._declare,
    Struct: Statements._struct,
    Eval: Statements._eval,
    Block: Statements._block,
    If: Statements._if,
    While: Statements._while,
    ForEach: Statements._for_each,
    Break: lambda self, node, position: self._frame.out.append(ast.Break(**position)),
    Continue: Statements._continue,
    Return: Statements._return,
}
