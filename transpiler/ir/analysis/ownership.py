"""Proves where a variable alone holds its container, so that it may be changed in place.

It starts from the best case, and gives up each assumption that some code contradicts:

- a function does not keep its argument, is handed one that nobody else holds, and returns one;
- a captured variable is never aliased, and is only given containers that nobody else holds.

What is not proven is asked at run time (`runtime_support.sharing`).
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from transpiler.ir.analysis.liveness import LastUses
from transpiler.ir.analysis.writes import Writes
from transpiler.ir.heap import COUNTED, Heap
from transpiler.ir.nodes import (
    CALLS,
    READS,
    Assign,
    AssignAll,
    Block,
    Break,
    Call,
    Cond,
    Continue,
    Eval,
    Expr,
    ForEach,
    Function,
    If,
    Load,
    Logic,
    Loop,
    Mutate,
    Node,
    Not,
    Prim,
    Return,
    Seq,
    Stmt,
    Variable,
    While,
    children,
    walk,
)
from transpiler.ir.types import SCALAR

Owned = set[Variable] | None  # None where control never comes

_MOST_ROUNDS = 12


def prove(functions: list[Function], writes: Writes, heap: Heap, dying: LastUses) -> None:
    prover = _Prover(writes, dying)
    for function in functions:
        if function.open:
            prover.borrowed.update(
                function.parameters[: len(function.parameters) - function.variadic]
            )
    for round_ in range(_MOST_ROUNDS + 1):
        prover.gave_up = round_ == _MOST_ROUNDS
        before = prover.doubts()
        for function in functions:
            prover.function(function)
        if prover.doubts() == before:
            break
    for root, owned in prover.roots.items():
        if not owned:
            heap.counts = True
            for site in heap.sites(root.type):
                site.marks |= COUNTED


def _meet(first: Owned, second: Owned) -> Owned:
    if first is None or second is None:
        return second if first is None else first
    return first & second


class _Prover:
    def __init__(self, writes: Writes, dying: LastUses) -> None:
        self.writes = writes
        self.kept: set[Variable] = set()  # aliased somewhere
        self.borrowed: set[Variable] = set()  # parameters whose caller may still hold the argument
        self.leaked: set[Variable] = set()  # captured variables that cannot be counted on
        self.sharing: set[Function] = set()  # may return what something else holds
        self.roots: dict[Expr, bool] = {}  # whether each changed container is owned
        self.dying = dying
        self.gave_up = False
        self._lost: dict[Loop, set[Variable]] = {}
        self._owned: Owned = None
        self._breaks: Owned = None
        self._continues: Owned = None
        self._moving: set[Expr] = set()  # loads that are their variable's last use
        self._current: Function

    def doubts(self) -> int:
        return len(self.kept) + len(self.borrowed) + len(self.leaked) + len(self.sharing)

    def function(self, function: Function) -> None:
        self._current, self._owned = function, set()
        for parameter in function.parameters:
            self._set(parameter, parameter not in self.borrowed)
        self._statements(function.body)

    # Variables

    def _owns(self, variable: Variable) -> bool:
        if self.gave_up or variable.external or variable in self.leaked:
            return False
        if variable.owner is not self._current:
            return variable.volatile
        return self._owned is None or variable in self._owned

    def _set(self, variable: Variable, owned: bool) -> None:
        if not owned and (variable.volatile or variable.owner is not self._current):
            self.leaked.add(variable)
        if self._owned is not None:
            if owned:
                self._owned.add(variable)
            else:
                self._owned.discard(variable)

    def _alias(self, variable: Variable) -> None:
        self.kept.add(variable)
        self._set(variable, False)

    def _move_from(self, values: Sequence[Node], variables: list[Variable] | None) -> None:
        """The variables (None: all local ones) are dead once these values are evaluated."""
        loads: dict[Variable, list[Expr]] = {}
        for node in walk(*values):
            if type(node) is Seq and not node.private or type(node) is Mutate:
                return
            if type(node) is Load and (variables is None or node.variable in variables):
                loads.setdefault(node.variable, []).append(node)
        for variable, uses in loads.items():
            if not variable.captured and not variable.external and len(uses) == 1:
                self._moving.add(uses[0])

    # Expressions

    def _value(self, node: Any, kept: bool) -> bool:
        """Evaluates it for a user that may keep it, and says whether nothing else holds it."""
        kind = type(node)
        if node.effect <= READS and node.type.only(SCALAR):
            return True
        if kind is Load:
            if node in self._moving:
                if kept:
                    self.kept.add(node.variable)
                return self._owns(node.variable)
            if kept:
                self._alias(node.variable)
            return False
        if kind is Prim:
            fresh = self._prim(node)
        elif kind is Call:
            fresh = self._call(node)
        elif kind is Cond or kind is Logic:
            fresh = self._choice(node, kept)
        elif kind is Not:
            self._value(node.operand, False)
            fresh = True
        elif kind is Seq:
            self._statements(node.body)
            fresh = self._value(node.value, kept)
        elif kind is Mutate:
            fresh = self._mutate(node, kept)
        else:
            fresh = False
        return fresh or bool(node.type.only(SCALAR))

    def _choice(self, node: Cond | Logic, kept: bool) -> bool:
        if isinstance(node, Logic):
            first = self._value(node.left, kept)
            other = None if self._owned is None else set(self._owned)
            second = self._value(node.right, kept)
        else:
            self._value(node.test, False)
            before = None if self._owned is None else set(self._owned)
            first = self._value(node.then, kept)
            other, self._owned = self._owned, before
            second = self._value(node.otherwise, kept)
        self._owned = _meet(self._owned, other)
        return first and second

    def _changed_while_held(self, user: Expr, operands: list[Expr], index: int) -> bool:
        """Whether a later operand, or the user's own calls, may change what this one reads."""
        if user.effect < CALLS or operands[index].type.only(SCALAR):
            return False
        read = [n.variable for n in walk(operands[index]) if type(n) is Load]
        read = [variable for variable in read if variable.assignments > 1 or variable.external]
        later = [user, *walk(*operands[index + 1 :])] if read else []
        return any(self.writes.among(later, variable) for variable in read)

    def _prim(self, prim: Prim, start: int = 0) -> bool:
        keeps, operands = prim.op.keeps, prim.operands
        for index in range(start, len(operands)):
            kept = keeps is None or index in keeps
            if index == 0 and prim.fresh and not prim.op.fresh:
                kept = False
            self._value(operands[index], kept or self._changed_while_held(prim, operands, index))
        for target in prim.targets or ():
            self.borrowed.update(target.parameters)
        return prim.fresh

    def _call(self, call: Call) -> bool:
        self._value(call.callee, True)
        targets = call.targets
        for index, argument in enumerate(call.arguments):
            parameters = [
                target.parameters[index]
                for target in targets or ()
                if index < len(target.parameters) - target.variadic
            ]
            kept = (
                targets is None
                or len(parameters) < len(targets)
                or any(p.captured or p in self.kept for p in parameters)
                or self._changed_while_held(call, call.arguments, index)
            )
            if not self._value(argument, kept):
                self.borrowed.update(parameters)
        for target in targets or () if call.spread else ():
            self.borrowed.update(target.parameters[len(call.arguments) - 1 :])
        return targets is not None and self.sharing.isdisjoint(targets)

    def _mutate(self, node: Mutate, kept: bool) -> bool:
        chain = node.chain()
        for link in chain:
            self._prim(link, start=1)
        node.owned = self.roots[chain[0].operands[0]] = self._owns(node.variable)
        self._set(node.variable, True)
        # The action may give the container itself, as ArkScript's `append!` does.
        keeps = chain[-1].op.keeps
        if kept and not node.type.only(SCALAR) and (keeps is None or 0 in keeps):
            self._alias(node.variable)
        return False

    # Statements

    def _statements(self, body: list[Stmt]) -> None:
        for statement in body:
            if isinstance(statement, Assign | AssignAll | Eval) and self.dying.get(statement):
                self._move_from(children(statement), self.dying.pop(statement))
            if isinstance(statement, Assign):
                self._assign(statement)
            elif isinstance(statement, Eval):
                self._value(statement.value, False)
            elif isinstance(statement, If):
                self._if(statement)
            elif isinstance(statement, Return):
                self._return(statement)
            elif isinstance(statement, While | ForEach):
                self._loop(statement)
            elif isinstance(statement, Block):
                self._statements(statement.body)
            elif isinstance(statement, AssignAll):
                self._assign_all(statement)
            elif isinstance(statement, Break):
                self._breaks, self._owned = _meet(self._breaks, self._owned), None
            elif isinstance(statement, Continue):
                self._continues, self._owned = _meet(self._continues, self._owned), None

    def _assign(self, node: Assign) -> None:
        variable, value = node.variable, node.value
        if type(value) is Prim and value.op.update is not None and self._replaces(value, variable):
            self._prim(value, start=1)
            value.replaces = True
            self.kept.update([] if value.fresh or value.type.only(SCALAR) else [variable])
            value.owned = self._owns(variable)
            if not value.type.only(SCALAR):
                self.roots[value.operands[0]] = value.owned
            self._set(variable, value.fresh or value.type.only(SCALAR))
            return
        if type(value) is Call and not node.declares and not value.type.only(SCALAR):
            self._move_from([value], [variable])
        fresh = self._value(value, True)
        if variable.assignments > 1 or not value.type.only(SCALAR):
            self._set(variable, fresh)

    def _replaces(self, value: Prim, variable: Variable) -> bool:
        first, *rest = value.operands
        if type(first) is not Load or first.variable is not variable:
            return False
        return value.effect < CALLS or not self.writes.among(walk(*rest), variable)

    def _assign_all(self, node: AssignAll) -> None:
        self._move_from(node.values, node.variables)
        fresh = [self._value(value, True) for value in node.values]
        for variable, owned in zip(node.variables, fresh, strict=True):
            self._set(variable, owned)

    def _return(self, node: Return) -> None:
        value = node.value
        if value is not None and not value.type.only(SCALAR):
            # In `return op(x, ...)` a local x dies, so it is as good as `x = op(x, ...)`.
            first = value.operands[0] if type(value) is Prim and value.op.update else None
            if type(first) is Load and not first.variable.captured and not first.variable.external:
                self._assign(Assign(node.span, first.variable, value))
                self.kept.add(first.variable)
                fresh = self._owns(first.variable)
            else:
                self._move_from([value], None)
                fresh = self._value(value, True)
            if not fresh:
                self.sharing.add(self._current)
        elif value is not None:
            self._value(value, False)
        self._owned = None

    def _if(self, node: If) -> None:
        self._value(node.test, False)
        before = None if self._owned is None else set(self._owned)
        self._statements(node.then)
        after, self._owned = self._owned, before
        self._statements(node.otherwise)
        self._owned = _meet(after, self._owned)

    def _loop(self, loop: While | ForEach) -> None:
        if isinstance(loop, ForEach):
            self._value(loop.iterable, False)
            self._hold(loop, loop.iterable)
        entry, outer = self._owned or set(), (self._breaks, self._continues)
        lost = self._lost.setdefault(loop, set())
        hoisted = [v for v in _always_changed(loop) if v not in entry and not v.captured]
        while True:
            head = (entry | set(hoisted)) - lost
            self._owned, self._breaks, self._continues = set(head), None, None
            if isinstance(loop, While):
                self._value(loop.test, False)
            ended = None if self._owned is None else set(self._owned)
            for variable in loop.variables if isinstance(loop, ForEach) else ():
                self._set(variable, False)
            self._statements(loop.body)
            self._owned = _meet(self._owned, self._continues)
            if isinstance(loop, While):
                self._statements(loop.step)
            if self._owned is None or head <= self._owned:
                break
            lost |= head - self._owned
        loop.unshares = tuple(variable for variable in hoisted if variable not in lost)
        self._owned = _meet(ended, self._breaks)
        self._breaks, self._continues = outer

    def _hold(self, loop: ForEach, part: Node) -> None:
        """A loop holds what it runs over, until it ends."""
        if isinstance(part, Expr) and part.type.only(SCALAR):
            return
        if type(part) is not Load:
            for child in children(part):
                self._hold(loop, child)
        elif part.variable.assignments > 1 and self.writes.among(walk(*loop.body), part.variable):
            self._alias(part.variable)
            self._lost.setdefault(loop, set()).add(part.variable)


def _changed_by(value: Expr) -> list[Variable]:
    parts = value.operands if type(value) is Prim else [value]
    return [part.variable for part in parts if type(part) is Mutate]


def _always_changed(loop: Loop) -> list[Variable]:
    """The outer variables that each turn writes to: one test before the loop serves for all."""
    found: dict[Variable, None] = {}
    declared = set(loop.variables) if isinstance(loop, ForEach) else set()
    # The test comes before the iterable, which must not get the chance to keep the container.
    if isinstance(loop, ForEach) and loop.iterable.effect > READS:
        declared.update(node.variable for node in walk(loop.iterable) if type(node) is Load)
    for statement in loop.body:
        if type(statement) is Eval and (changed := _changed_by(statement.value)):
            found.update(dict.fromkeys(changed))
        elif isinstance(statement, If):
            break
        else:
            declared.update(node.variable for node in walk(statement) if type(node) is Assign)
    return [v for v in found if v not in declared and not v.early and not v.external]
