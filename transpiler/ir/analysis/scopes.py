"""Works out who owns, captures and assigns each variable, and what each expression may do."""

from __future__ import annotations

from typing import Any

from transpiler.ir.nodes import (
    ASSIGNS,
    CALLS,
    PURE,
    Assign,
    AssignAll,
    Block,
    Call,
    Const,
    Declare,
    Expr,
    ForEach,
    Function,
    Lambda,
    Load,
    Mutate,
    Prim,
    Program,
    Seq,
    Struct,
    Variable,
    While,
    children,
)
from transpiler.ir.types import of_constant


class Scopes:
    """Running it again after a pass has changed the program brings everything up to date."""

    def __init__(self, program: Program) -> None:
        self.functions: list[Function] = []  # inner ones first
        self.size = 0  # the number of nodes
        self.depth = 0  # of the tree
        self.most_loops = 0  # one inside another, with guarded blocks
        self.has_tail_calls = False
        self.has_updates = False  # something may be changed in place if it is owned
        self._variables: dict[Variable, Function | None] = {}  # with the last function assigned
        self._valued: set[Variable] = set()
        self._in_loops: set[Variable] = set()
        self._declared_only: set[Variable] = set()
        self._writers: list[tuple[Variable, Function]] = []
        self._inner: dict[Function, list[Function]] = {}
        self._current = program.main
        self._loops = self._guards = 0
        self._function(program.main, 0)
        self._settle(program.main)

    @property
    def repeats(self) -> bool:
        """Whether it has a loop, or a function that names itself."""
        return self.most_loops > 0 or any(v.function is f for f in self.functions for v in f.free)

    def _function(self, function: Function, depth: int) -> None:
        outer, loops = self._current, self._loops
        self._current, self._loops = function, 0
        function.free, function.locals = {}, []
        self._inner[function] = []
        for parameter in function.parameters:
            self._declare(parameter)
        for statement in function.body:
            self._visit(statement, depth)
        self._current, self._loops = outer, loops
        self.functions.append(function)
        if outer is not function:
            self._inner[outer].append(function)

    def _use(self, variable: Variable) -> None:
        if variable not in self._variables:
            self._variables[variable] = None
            variable.owner = variable.function = None
            variable.assignments = variable.loads = 0
            variable.captured = variable.early = variable.boxed = False
            variable.volatile = variable.external
        self._current.free[variable] = None

    def _assign(self, variable: Variable) -> None:
        self._use(variable)
        variable.assignments += 1
        self._writers.append((variable, self._current))

    def _declare(self, variable: Variable) -> None:
        self._assign(variable)
        self._valued.add(variable)
        variable.owner = self._current
        self._current.locals.append(variable)
        if self._loops:
            self._in_loops.add(variable)

    def _visit(self, node: Any, depth: int) -> int:
        kind = type(node)
        self.size += 1
        if kind is Load:
            variable = node.variable
            self._use(variable)
            variable.loads += 1
            if variable not in self._valued:
                variable.early = True
            return PURE
        if kind is Const:
            node.type, node.safe = of_constant(node.value), True
            return PURE
        depth += 1
        if depth > self.depth:
            self.depth = depth
        if kind is Prim:
            effect: int = node.op.effect
            for operand in node.operands:
                if (inner := self._visit(operand, depth)) > effect:
                    effect = inner
            self.has_updates |= node.op.update is not None
            node.effect = effect
            return effect
        if kind is Lambda:
            self._function(node.function, depth)
            return PURE
        if kind is While or kind is ForEach:
            self._loop(node, depth)
            return ASSIGNS
        if kind is Block and node.guard is not None:
            self._guards += 1
            self.most_loops = max(self.most_loops, self._loops + self._guards)
            for child in children(node):
                self._visit(child, depth)
            self._guards -= 1
            return ASSIGNS
        is_call = kind is Call or kind is Seq and node.private
        effect = CALLS if is_call else ASSIGNS if kind is Seq or kind is Mutate else PURE
        for child in children(node):
            if (inner := self._visit(child, depth)) > effect:
                effect = inner
        if isinstance(node, Expr):
            node.effect = effect
        self._record(node)
        return effect

    def _loop(self, loop: While | ForEach, depth: int) -> None:
        parts = children(loop)
        if isinstance(loop, ForEach):
            self._visit(parts.pop(0), depth)
        self._loops += 1
        self.most_loops = max(self.most_loops, self._loops + self._guards)
        for variable in loop.variables if isinstance(loop, ForEach) else ():
            self._declare(variable)
        for part in parts:
            self._visit(part, depth)
        self._loops -= 1

    def _record(self, node: Any) -> None:
        kind = type(node)
        if kind is Assign:
            early = node.variable in self._variables and node.variable not in self._valued
            (self._declare if node.declares else self._assign)(node.variable)
            node.variable.early |= early
            if type(node.value) is Lambda:
                self._variables[node.variable] = node.value.function
        elif kind is Call:
            self.has_tail_calls |= node.tail
        elif kind is Mutate:
            self._assign(node.variable)
            self.has_updates = True
        elif kind is AssignAll:
            for variable in node.variables:
                self._assign(variable)
        elif kind is Struct:
            self._declare(node.variable)
        elif kind is Declare:
            self._declare(node.variable)
            self._declared_only.add(node.variable)
            node.variable.early = True

    def _settle(self, main: Function) -> None:
        for variable, value in self._variables.items():
            if variable.owner is None:
                variable.owner = main
                main.locals.append(variable)
            once = variable.assignments == 1 + (variable in self._declared_only)
            if once and not variable.external:
                variable.function = value
        for variable, writer in self._writers:
            if writer is not variable.owner:
                variable.volatile = True
        copied: set[Variable] = set()
        for function in self.functions:
            for inner in self._inner[function]:
                function.free.update(inner.free)
            function.free = {v: None for v in function.free if v.owner is not function}
            for variable in function.free:
                variable.captured = True
            if function.lifted:
                copied.update(function.free)
        for variable in self._variables:
            repeated = variable.captured and variable in self._in_loops
            variable.per_turn = repeated and not variable.shared
            if variable.per_turn or variable in copied:
                changes = variable.assignments > 1 or repeated and variable.shared
                variable.boxed = changes or variable.early
