"""The function that is being written: its statements so far, its names and its temporaries."""

from __future__ import annotations

import ast
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

from transpiler.ir.facts import Facts
from transpiler.ir.heap import COUNTED, Heap
from transpiler.ir.nodes import (
    ASSIGNS,
    CALLS,
    READS,
    TOP_LEVEL,
    Assign,
    Call,
    Const,
    Expr,
    External,
    Function,
    Load,
    Prim,
    Stmt,
    Variable,
    assigned,
    walk,
)
from transpiler.ir.probe import Probe
from transpiler.ir.semantics import Semantics
from transpiler.ir.types import Type
from transpiler.python import idioms
from transpiler.python.hints import temporary_hint
from transpiler.python.idioms import LOAD, STORE
from transpiler.python.names import BUILTINS, Scope
from transpiler.python.positions import Position, Positions
from transpiler.python.strings import Concatenations

T = TypeVar("T")


class Style(NamedTuple):
    semantics: Semantics
    heap: Heap | None  # None: nothing is known, and every primitive is generic
    fast: bool
    annotated: bool
    metered: bool
    probe: Probe | None = None
    native: bool = False

    @property
    def tunes_bytecode(self) -> bool:
        return self.fast and not self.native


class Frame:
    def __init__(
        self,
        function: Function,
        scope: Scope,
        style: Style,
        positions: Positions,
        values: dict[Variable, list[Type]],
        is_module: bool,
    ) -> None:
        self.is_module = is_module  # its variables are Python's globals
        self.values = values  # all that the module's functions have assigned so far
        self.function = function
        self.scope = scope
        self.names = scope.names
        self.style = style
        self.positions = positions
        self.out: list[ast.stmt] = []
        self.stored: dict[Variable, None] = {}  # what the function assigns
        self.unset: list[Variable] = []  # captured, and declared without a value
        self.stale: list[str] = []  # temporaries that would make a container look shared
        self.lists_rest = False  # it replaces the tuple of its last arguments by a list
        self.flags: set[Variable] = set()  # they hold the truth of their value, and not the value
        # For the names of functions:
        self.statement: Stmt | None = None
        self.users: dict[Expr, Call | Prim] = {}
        # What is known of the trees that were written:
        self.invariants: set[ast.expr] = set()  # give the same whenever they are evaluated
        self.arithmetic: dict[ast.expr, int] = {}  # operators on scalars, and their effects
        self.fresh: dict[ast.stmt, Assign] = {}  # make a container that only their variable shows
        self.private_loops: set[ast.stmt] = set()  # no closure sees their variables
        self.replayed: set[ast.expr] = set()  # if they fail, the report needs their variables
        self.strings = Concatenations(scope)

    def apart(self, write: Callable[[], T]) -> tuple[list[ast.stmt], T]:
        """For what may not run: gives the statements that it needs, and its result."""
        outer, self.out = self.out, []
        result = write()
        needed, self.out = self.out, outer
        return needed, result

    def facts(self, prim: Prim, context: int) -> Facts | None:
        if self.style.heap is None:
            return None
        facts = Facts(prim, [operand.type for operand in prim.operands], self.style.heap)
        facts.fast, facts.metered, facts.context = self.style.fast, self.style.metered, context
        return facts

    # Names

    def variable(self, variable: Variable, context: Any, position: Position) -> ast.expr:
        name = self.names.of.get(variable) or self.scope.declare(variable)
        if variable.boxed:
            return ast.Attribute(ast.Name(name, LOAD, **position), "value", context, **position)
        if context is STORE:
            self.stored[variable] = None
        return ast.Name(name, context, **position)

    def note_value(self, variable: Variable, value: Type) -> None:
        if self.style.annotated:
            self.values.setdefault(variable, []).append(value)

    def helper(self, module: str, name: str, position: Position) -> ast.expr:
        """From this module, a package of the runtime (`.stdlib`), or the builtins or runtime."""
        runtime, names = self.style.semantics.runtime, self.names
        if module == "builtins" or not module and name in BUILTINS:
            if self.scope.hides(name) or name in names.globals:
                return self._member(TOP_LEVEL, "builtins", name, position)
            names.builtins.add(name)
        else:
            module = runtime + module if module[:1] in ("", ".") else module
            if module == runtime and self.scope.hides(name):
                package, _, language = runtime.rpartition(".")
                return self._member(package, language, name, position)
            name = names.imported(module, name, hideable=module == runtime)
        return ast.Name(name, LOAD, **position)

    def _member(self, package: str, module: str, name: str, position: Position) -> ast.expr:
        """`builtins.len`, where the script has a `len` of its own."""
        whole = ast.Name(self.names.imported(package, module), LOAD, **position)
        return ast.Attribute(whole, name, LOAD, **position)

    # Temporaries

    def is_counted(self, held: Expr) -> bool:
        """Whether one more holder of this value may cost a copy."""
        heap = self.style.heap
        return bool(heap and heap.counts and any(s.marks & COUNTED for s in heap.sites(held.type)))

    def temporary(self, held: Expr, hint: str = "") -> str:
        name = self.scope.temporary(hint or temporary_hint(held))
        if self.is_counted(held):
            self.stale.append(name)
        return name

    def save(self, held: Expr, value: ast.expr, at: int | None = None) -> ast.expr:
        name, position = self.temporary(held), self.positions.of(held.span)
        self.out.insert(len(self.out) if at is None else at, idioms.assign(name, value, position))
        return self.invariant(ast.Name(name, LOAD, **position))

    def unliteral(self, value: ast.expr, position: Position) -> ast.expr:
        if not idioms.is_literal(value):
            return value
        name = ast.Name(self.scope.temporary("value"), STORE, **position)
        return ast.NamedExpr(name, value, **position)

    def invariant(self, value: ast.expr) -> ast.expr:
        self.invariants.add(value)
        return value

    def is_invariant(self, node: Expr, value: ast.expr, others: Sequence[Expr]) -> bool:
        """Whether it gives the same at any time while the others are evaluated."""
        if value in self.invariants:
            return True
        if type(node) is Load:
            return not any(may_assign(other, node.variable) for other in others)
        return type(node) in (Const, External)

    # Statements

    def discard(self, value: ast.expr) -> None:
        if not isinstance(value, ast.Name | ast.Constant):
            self.out.append(ast.Expr(value, **idioms.position_of(value)))

    def emit(self, statement: ast.stmt, to_local: bool = False) -> None:
        """Writes `x += y` for `x = x + y`, where that cannot change a container in place."""
        if type(statement) is not ast.Assign or len(statement.targets) > 1:
            self.out.append(statement)
            return
        target: Any = statement.targets[0]
        value: Any = self.strings.plain(statement.value)
        if value not in self.arithmetic:
            self.out.append(statement)
            return
        old, added = self.strings.appended(value, target) or (value.left, value.right)
        position = idioms.position_of(statement)
        if not idioms.same_lvalue(target, old):
            self.out.append(statement)
        elif self.style.fast and not to_local and value in self.strings:
            self._append_through_local(target, old, added, position)
        elif type(target) is ast.Name or self.arithmetic[value] <= READS:
            self.out.append(ast.AugAssign(target, value.op, added, **position))
        else:  # the value may change which item `a[i]` is
            self.out.append(statement)

    def _append_through_local(
        self, target: ast.expr, old: ast.expr, added: ast.expr, position: Position
    ) -> None:
        """Python's `s += piece` is linear only where s is a local that alone holds its string."""
        text, piece = self.scope.temporary("text"), self.scope.temporary("piece")
        grown = ast.Name(text, STORE, **position)
        self.out += [
            idioms.assign(text, old, position),
            idioms.assign(piece, added, position),
            ast.Assign([target], ast.Constant("", **position), **position),
            ast.AugAssign(grown, ast.Add(), ast.Name(piece, LOAD, **position), **position),
            ast.Assign([target], ast.Name(text, LOAD, **position), **position),
            ast.Delete([ast.Name(text, ast.Del(), **position)], **position),
        ]

    def unshare(self, variable: Variable, position: Position) -> None:
        def call(name: str, module: str = "runtime_support.sharing") -> ast.expr:
            function = self.helper(module, name, position)
            return ast.Call(function, [self.variable(variable, LOAD, position)], [], **position)

        target = self.variable(variable, STORE, position)
        own = (
            call("unshared_input", "runtime_support.views") if variable.input else call("unshared")
        )
        statement: ast.stmt = ast.Assign([target], own, **position)
        if self.style.fast:
            sole = self.helper("runtime_support.sharing", "SOLE", position)
            test = ast.Compare(call("holders"), [ast.Gt()], [sole], **position)
            statement = ast.If(test, [statement], [], **position)
        self.out.append(statement)

    def box(self, variable: Variable, value: ast.expr | None, position: Position) -> None:
        cell = self.helper("runtime_support.cells", "Cell", position)
        made = ast.Call(cell, [] if value is None else [value], [], **position)
        self.out.append(idioms.assign(self.scope.declare(variable), made, position))


def may_assign(node: Expr, variable: Variable) -> bool:
    """Whether evaluating the node may assign the variable."""
    if node.effect < CALLS:
        return False
    if variable.volatile:
        return True
    changes = node.effect == ASSIGNS and variable.assignments > 1
    return changes and any(variable in assigned(part) for part in walk(node))
