"""Where one function's variables are: in C locals, or in the environments that closures share."""

from __future__ import annotations

import ast
import re
from typing import Any

from transpiler.ir.semantics import Semantics
from transpiler.ir.types import MAX_INT, MIN_INT
from transpiler.python.native.values import INT, OBJECT, UNBOUNDED, Value, literal, stored
from transpiler.python.native.variables import Scope, Variable, Variables, Web
from transpiler.python.native.writer import Writer

# What a range that keeps growing is widened to.
_LOWS = (0, -(2**53), MIN_INT, -(2**126))
_HIGHS = (2**53, MAX_INT, 2**126)
_EXACT_CHANGES = 3


def held_as(web: Web, semantics: Semantics) -> str:
    return OBJECT if web.variable.early else stored(web.known, semantics)


def slot(variable: Variable, held: str) -> str:
    """The webs of one name that are objects share a slot, so that each assignment frees the last."""
    name = variable.name if variable.name.isascii() else "u" + variable.name.encode().hex()
    return f"{'v' if held == OBJECT else re.sub('^int', 'i', held).lower()}_{name}"


def assigned_flag(variable: Variable) -> str:
    return f"has_{slot(variable, OBJECT)}"


def environment_class(scope: Scope, unit: str) -> str:
    return f"Environment{unit}_{scope.number}"


class Storage:
    def __init__(self, scope: Scope, variables: Variables, writer: Writer) -> None:
        self.scope = scope
        self._variables = variables
        self._writer = writer
        self._semantics = writer.semantics
        self.changed = False  # some web holds more than was known, so all is to be written again
        self.slots: dict[tuple[Variable, str], str] = {}  # the lvalue of each that is used
        self.uses: dict[ast.AST, tuple[Variable, str]] = {}
        self.unstable: set[str] = set()  # the names that this statement assigns after reading them

    def web(self, node: Any) -> Web | None:
        return self._variables.web(self.scope, node)

    def environment(self, wanted: Scope | None) -> str:
        """The code for this scope's environment."""
        if wanted is None or wanted is self.scope:
            return "None" if wanted is None else "own"
        code, scope = "outer", self.scope.environment
        while scope is not wanted:
            assert scope is not None
            code, scope = f"{code}.outer", scope.environment
        return code

    def lvalue(self, web: Web, node: ast.AST | None = None) -> tuple[str, str]:
        """Its code and representation."""
        variable, held = web.variable, held_as(web, self._semantics)
        code = slot(variable, held)
        if variable.captured:
            code = f"{self.environment(variable.scope)}.{code}"
        self.slots[variable, held] = code
        if node is not None:
            self.uses[node] = variable, held
        return code, held

    def load(self, node: ast.Name, web: Web, as_it_is: bool = False) -> Value:
        variable, (code, held) = web.variable, self.lvalue(web, node)
        if variable.early:
            with self._writer.block(f"if unlikely(is_unset({code}))"):
                is_free = variable.scope is not self.scope
                self._writer.performed(
                    f"refuse_unset({self._writer.links.constant(node.id)}, {is_free})", node
                )
        value = web.known._replace(code=code, held=held) if web.known.kinds else Value(code, held)
        if held == INT and value.low == value.high:  # C divides by a constant much faster
            return literal(value.low)
        if not as_it_is and (
            variable.volatile or node.id in self.unstable or variable.captured and held == OBJECT
        ):
            return self._writer.computed(value, None)
        return value

    def store(self, web: Web, value: Value, node: ast.AST | None = None) -> None:
        self.widen(web, value)
        code, held = self.lvalue(web, node)
        self._writer.assign(code, value, held)
        if web.variable.reported and web.variable.scope is self.scope:
            self._writer.line(f"{assigned_flag(web.variable)} = True")

    def widen(self, web: Web, value: Value) -> None:
        before = web.known
        known = (before | value)._replace(held=before.held if before.held != OBJECT else value.held)
        if known == before:
            return
        web.changes += 1
        if web.changes > _EXACT_CHANGES:
            if known.low < before.low:
                known = known._replace(
                    low=max([step for step in _LOWS if step <= known.low], default=-UNBOUNDED)
                )
            if known.high > before.high:
                known = known._replace(
                    high=min([step for step in _HIGHS if step >= known.high], default=UNBOUNDED)
                )
        if known != before:
            web.known, self.changed = known, True

    def delete(self, node: ast.Name, web: Web) -> None:
        variable = web.variable
        if variable.early:
            self._writer.line(f"{self.lvalue(web)[0]} = unset()")
        elif not variable.captured:
            self.slots[variable, OBJECT] = slot(variable, OBJECT)
            self._writer.line(f"{slot(variable, OBJECT)} = None")
        elif held_as(web, self._semantics) == OBJECT:
            self._writer.line(f"{self.lvalue(web)[0]} = None")
