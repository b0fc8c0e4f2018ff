"""Writes a function in C, the entry by which Python calls it, and its environment's class."""

from __future__ import annotations

import ast
from collections import Counter

from transpiler.ir.semantics import Semantics
from transpiler.python.native.calls import Calls
from transpiler.python.native.claims import Claims
from transpiler.python.native.expressions import Expressions
from transpiler.python.native.items import Items
from transpiler.python.native.layouts import Layouts
from transpiler.python.native.links import Links
from transpiler.python.native.signatures import Signatures
from transpiler.python.native.statements import Statements
from transpiler.python.native.storage import (
    Storage,
    assigned_flag,
    environment_class,
    held_as,
    slot,
)
from transpiler.python.native.values import BOOL, INT, NUMBER, OBJECT, OPTIONAL, REAL, Value
from transpiler.python.native.variables import Scope, Variable, Variables, body_of
from transpiler.python.native.writer import BOXES, Line, Writer

FAILURES = {
    OBJECT: "",
    INT: " except? -1",
    REAL: " except? -1",
    BOOL: " except -1",
    NUMBER: " except *",
    OPTIONAL: " except *",
}
_ZEROS = {OBJECT: "None", NUMBER: "number(0, False)", OPTIONAL: "optional(0, False)"}


class Function:
    """Making one writes its body, by what is known of the variables so far."""

    def __init__(
        self,
        scope: Scope,
        variables: Variables,
        signatures: Signatures,
        claims: Claims,
        layouts: Layouts,
        links: Links,
        semantics: Semantics,
    ) -> None:
        self._scope = scope
        self._signatures = signatures
        self._semantics = semantics
        self._links = links
        self._writer = writer = Writer(links, semantics)
        self.storage = storage = Storage(scope, variables, writer)
        self._parameters, self._result = signatures.of(scope)
        values = Expressions(writer, storage, claims, Items(writer, layouts))
        values.calls = Calls(writer, storage, values, variables, signatures, claims)
        for at, (web, given) in enumerate(zip(scope.parameters, self._parameters, strict=True)):
            code = f"p{at}"
            if given.held == OBJECT:
                writer.declared[code := f"a{at}"] = OBJECT
            storage.store(web.leader(), given._replace(code=code, owned=given.held == OBJECT))
        ending = [ast.Return(None)] if self._result.held == OPTIONAL else []  # C would give garbage
        Statements(writer, storage, values, claims, self._result).write(
            body_of(scope.node) + ending
        )

    @property
    def body(self) -> list[Line]:
        return self._writer.lines or [Line(0, "pass")]

    def _environment(self) -> str:
        outer = self._scope.environment
        return environment_class(outer, self._signatures.unit) if outer else "object"

    def head(self) -> str:
        given = [
            f"{'PyObject*' if p.held == OBJECT else p.held} p{at}"
            for at, p in enumerate(self._parameters)
        ]
        parameters = ", ".join(
            [f"{self._environment()} outer", "Py_ssize_t depth", "char* floor", *given]
        )
        held = self._result.held
        return f"cdef {held} {self._signatures.name(self._scope)}({parameters}){FAILURES[held]}"

    def lines(self) -> list[Line]:
        scope, body = self._scope, self._writer
        is_entry = scope.outer is not None and scope.outer.outer is None
        for variable in scope.captured if is_entry else ():
            self.storage.lvalue(variable.whole)
        writer = Writer(self._links, self._semantics)
        handler = (
            writer.apart(lambda: self._handler(writer))[0] if body.may_replay or is_entry else []
        )
        with writer.block(self.head()):
            for name, held in (body.declared | writer.declared).items():
                writer.line(f"cdef {held} {name}")
            for (variable, held), code in self.storage.slots.items():
                if not variable.captured:
                    writer.line(
                        f"cdef {held} {code} = {'unset()' if variable.early else _ZEROS.get(held, 0)}"
                    )
            for variable in scope.variables.values():
                if variable.reported:
                    writer.line(f"cdef bint {assigned_flag(variable)} = False")
            for at, given in enumerate(self._parameters):
                if given.held == OBJECT:
                    writer.line(f"a{at} = adopt(p{at})")
            if scope.captured:
                kind = environment_class(scope, self._signatures.unit)
                writer.line(f"cdef {kind} own = {kind}.__new__({kind})")
                if scope.environment is not None:
                    writer.line("own.outer = outer")
                for variable in scope.captured:
                    if variable.early:
                        writer.line(f"own.{slot(variable, OBJECT)} = unset()")
            if handler:
                with writer.block("try"):
                    writer.put(body.lines)
                with writer.block("except"):  # Cython would copy a `finally`, and all that it names
                    writer.put(handler)
            else:
                writer.put(body.lines)
                writer.line("pass")
        return writer.lines

    def _names(self) -> dict[tuple[Variable, str], str]:
        """What each slot is called in a report: as its variable, unless that has several."""
        slots = self.storage.slots
        counts = Counter([variable for variable, _ in slots])
        return {
            (v, held): v.name if held == OBJECT or counts[v] == 1 else f"{v.name}:{held}"
            for v, held in slots
        }

    def rename(self) -> None:
        """Makes the tree name the slots, for a report that evaluates a part of it again."""
        names = self._names()
        for node, key in self.storage.uses.items():
            vars(node)["id"] = names[key]

    def _handler(self, writer: Writer) -> None:
        """C has no frames, so the variables are handed to the report on the way out."""
        slots = self.storage.slots
        names = self._names()
        values = []
        for (variable, held), code in slots.items():
            code = code if held == OBJECT else f"{BOXES[held]}({code})"
            flagged = variable.reported and variable.scope is self._scope
            values.append(
                f"({code} if {assigned_flag(variable)} else unset())" if flagged else code
            )
        given = "".join([f"{value}, " for value in values])
        writer.line(f"keep_variables({self._links.constant(tuple(names.values()))}, ({given}))")
        writer.line("raise")

    def boxed(self) -> list[Line]:
        writer, name = Writer(self._links, self._semantics), self._signatures.name(self._scope)

        def call() -> None:
            given = [
                (
                    f"share(<object>given[{at}])"
                    if p.held == OBJECT
                    else writer.converted(Value(f"<object>given[{at}]"), p.held).code
                )
                for at, p in enumerate(self._parameters)
            ]
            arguments = ", ".join([f"<{self._environment()}>outer", "depth", "floor", *given])
            result = writer.computed(Value(f"{name}({arguments})", self._result.held), None)
            writer.line(f"return {writer.boxed(result).code}")

        body = writer.apart(call)[0]
        with writer.block(
            f"cdef object {name}_boxed(object outer, Py_ssize_t depth, char* floor, PyObject** given)"
        ):
            for temporary, held in writer.declared.items():
                writer.line(f"cdef {held} {temporary}")
            writer.put(body)
        return writer.lines


def environment_lines(scope: Scope, unit: str, semantics: Semantics) -> list[Line]:
    lines = [Line(0, f"@cython.{name}") for name in ("final", "internal", "trashcan(True)")]
    lines.append(Line(0, f"cdef class {environment_class(scope, unit)}:"))
    if scope.environment is not None:
        lines.append(Line(1, f"cdef {environment_class(scope.environment, unit)} outer"))
    for variable in scope.captured:
        held = held_as(variable.whole, semantics)
        lines.append(Line(1, f"cdef {held} {slot(variable, held)}"))
    return lines
