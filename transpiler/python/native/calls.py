"""Writes calls, and makes functions.

A callee takes over its arguments' references, as in Python, so the test for sharing counts alike.
"""

from __future__ import annotations

import ast
from typing import Any

from transpiler.ir import types
from transpiler.ir.types import FUNCTION, LIST, MAP, MAX_INT, MAX_LENGTH, MIN_INT, NIL, STRING
from transpiler.python.native.claims import Claims
from transpiler.python.native.expressions import Expressions
from transpiler.python.native.layouts import Array, Record
from transpiler.python.native.signatures import Signatures
from transpiler.python.native.storage import Storage, environment_class, held_as, slot
from transpiler.python.native.values import (
    EXACT,
    INT,
    NONE,
    NUMBER,
    OBJECT,
    REAL,
    WIDE,
    Value,
    as_operand,
    boolean,
    integer,
    of_kinds,
    real,
)
from transpiler.python.native.variables import Definition, Scope, Variables
from transpiler.python.native.writer import Writer

MOST_ARGUMENTS = 12

# By name and number of arguments: a function of the header that first tries the usual class.
_METHODS = {("append", 1): "call_append", ("get", 1): "call_get", ("pop", 0): "call_pop"}
_FROM_INT = {"str": ("decimal", MIN_INT, MAX_INT), "chr": ("character", 0, 0x10FFFF)}
_DIRECT = {
    ("len", 1): integer("len_of", 0, MAX_LENGTH),
    ("ord", 1): integer("ord_of", 0, 0x10FFFF),
    ("type", 1): Value("type_of"),
    ("str", 1): of_kinds("text_of", OBJECT, STRING),
    ("isinstance", 2): boolean("is_instance"),
}


class Calls:
    def __init__(
        self,
        writer: Writer,
        storage: Storage,
        values: Expressions,
        variables: Variables,
        signatures: Signatures,
        claims: Claims,
    ) -> None:
        self._writer = writer
        self._storage = storage
        self._values = values
        self._variables = variables
        self._signatures = signatures
        self._claims = claims
        self._links = writer.links

    def call(self, node: ast.Call, modular: bool) -> Value:
        function, writer = node.func, self._writer
        if callee := self._variables.callee(self._storage.scope, node):
            return self._direct(node, callee)
        items = self._values.items
        if node in self._claims.records and (layout := items.layouts.of(node)):
            given = [*node.args, *[keyword.value for keyword in node.keywords]]
            return items.made(layout, [self._values.value(part) for part in given], node)
        starred = any(type(part) is ast.Starred for part in node.args)
        plain = not node.keywords and not starred and len(node.args) < MOST_ARGUMENTS
        home = self._values.home(function)
        match home, node.args:
            case "runtime_support.sharing.unshared", [whole]:
                return self._unshared(whole, node)
            case "runtime_support.sharing.holders", [whole]:
                value, holders = self._counted(whole)
                return writer.computed(integer(holders), None, value)
            case "setattr", [owner, ast.Constant(str(name)), new]:
                field = ast.copy_location(ast.Attribute(owner, name), node)
                items.set(
                    self._values.boxed(owner), items.name(field), self._values.value(new), field
                )
                return NONE
            case "len", [whole] if items.layouts.of(whole):
                array = self._values.boxed(whole)
                return writer.computed(
                    integer(f"size_of({array.code})", 0, MAX_LENGTH), node, array
                )
        if home:
            callable_ = Value(self._links.linked(ast.unparse(function)))
        elif plain and type(function) is ast.Attribute:
            return self._method(node, function)
        else:
            callable_ = self._values.boxed(function)
        if plain:
            wraps = home == f"{writer.semantics.runtime}.{writer.semantics.wrap}"
            arguments = [self._values.value(part, wraps) for part in node.args]
            if wraps and (found := self._values.arithmetic.wrapped(arguments[0])):
                return found
            return self._builtin(home, arguments, node) or self._dynamic(callable_, arguments, node)
        texts, used = self._values.spread(node.args)
        for at, part in enumerate(node.args):
            if part in self._claims.callbacks:
                texts[at] = f"callback({texts[at]})"
        for keyword in node.keywords:
            used.append(value := self._values.boxed(keyword.value))
            texts.append(
                f"**{{{self._links.constant(keyword.arg)}: {value.code}}}"
                if keyword.arg
                else f"**{value.code}"
            )
        return writer.computed(
            Value(f"{callable_.code}({', '.join(texts)})"), node, callable_, *used
        )

    def _given(self, values: list[Value]) -> list[str]:
        return [
            v.code if v.held != OBJECT else f"{'take' if v.owned else 'share'}({v.code})"
            for v in values
        ]

    def _direct(self, node: ast.Call, callee: Scope) -> Value:
        writer, (parameters, result) = self._writer, self._signatures.of(callee)
        name: Any = node.func
        web: Any = self._storage.web(name)
        if web.variable.cleared or web.variable.early and callee is not self._storage.scope:
            function = self._storage.load(name, web, as_it_is=True)
            with writer.block(f"if unlikely({function.code} is None)"):
                writer.performed(f"{function.code}()", node)
        given = [self._values.value(part) for part in node.args]
        given += [NONE] * (len(parameters) - len(given))
        given = [writer.converted(v, p.held) for v, p in zip(given, parameters, strict=True)]
        if self._signatures.may_recurse(callee):
            writer.line("descend(depth, floor)", node)
        arguments = [
            self._storage.environment(callee.environment),
            "depth - 1",
            "floor",
            *self._given(given),
        ]
        target = writer.temporary(result.held)
        writer.line(f"{target} = {self._signatures.name(callee)}({', '.join(arguments)})", node)
        return result._replace(code=target, owned=result.held == OBJECT)

    def _dynamic(self, function: Value, arguments: list[Value], node: ast.AST) -> Value:
        given = self._given([self._writer.boxed(value) for value in arguments])
        code = f"call{len(given)}({', '.join([function.code, 'depth', 'floor', *given])})"
        return self._writer.computed(Value(code), node, function)

    def _counted(self, node: ast.expr) -> tuple[Value, str]:
        """The value, and code for what `holders` would give."""
        web = self._storage.web(node) if type(node) is ast.Name else None
        value = self._storage.load(node, web, as_it_is=True) if web else self._values.value(node)  # type: ignore[arg-type]
        value = self._writer.boxed(value)
        return value, f"(references(<PyObject*>{value.code}) + {int(not value.owned)})"

    def _unshared(self, whole: ast.expr, node: ast.Call) -> Value:
        value, holders = self._counted(whole)
        code = f"unshared({self._links.linked(ast.unparse(node.func))}, {value.code}, {holders})"
        return self._writer.computed(Value(code), node, value)

    def _method(self, node: ast.Call, function: ast.Attribute) -> Value:
        writer, name, owner = self._writer, function.attr, self._values.value(function.value)
        if name == "bit_length" and owner.held in (INT, WIDE):
            return integer(f"bit_length({owner.code})", 0, 128)
        owner, items = writer.boxed(owner), self._values.items
        layout = items.layouts.of(function.value)
        if isinstance(layout, Array) and (name, len(node.args)) in (("append", 1), ("pop", 0)):
            return self._resized(owner, layout, node, function)
        if name == "isascii" and not node.args:
            return writer.computed(boolean(f"is_ascii({owner.code})"), function, owner)
        # Python looks for the method before it evaluates the arguments.
        acts = any(type(part) is ast.Call for argument in node.args for part in ast.walk(argument))
        usual = _METHODS.get((name, len(node.args)))
        if (
            isinstance(layout, Record)
            or not owner.only(LIST | MAP | STRING)
            and (acts or not usual)
        ):
            method = items.get(owner, items.name(function), function)
            return self._dynamic(method, [self._values.value(part) for part in node.args], node)
        self._refuse_nil(owner, function)
        used = [owner, *[self._values.boxed(part) for part in node.args]]
        arguments = ", ".join([self._links.constant(name), *[value.code for value in used]])
        return writer.computed(Value(f"{usual or f'method{len(used)}'}({arguments})"), node, *used)

    def _refuse_nil(self, owner: Value, method: ast.Attribute) -> None:
        if owner.kinds & NIL:
            with self._writer.block(f"if unlikely({owner.code} is None)"):
                name = self._values.items.name(method)
                self._writer.performed(f"get_field({owner.code}, {name.code})", method)

    def _resized(self, array: Value, layout: Array, node: ast.Call, method: ast.Attribute) -> Value:
        self._refuse_nil(array, method)
        if node.args:
            self._values.items.append(array, layout, self._values.value(node.args[0]), node)
            return NONE
        last = layout.item._replace(code=f"{layout.item.held}_pop({array.code})")
        return self._writer.computed(last, node, array)

    def _builtin(self, home: str, arguments: list[Value], node: ast.Call) -> Value | None:
        writer = self._writer
        if home in _FROM_INT and [value.held for value in arguments] == [INT]:
            function, low, high = _FROM_INT[home]
            if arguments[0].within(low, high):
                code = f"{function}({arguments[0].code})"
                return writer.computed(of_kinds(code, OBJECT, STRING), None)
        if (home, len(arguments)) in _DIRECT:
            used, result = [writer.boxed(value) for value in arguments], _DIRECT[
                home, len(arguments)
            ]
            code = f"{result.code}({', '.join(value.code for value in used)})"
            return writer.computed(result._replace(code=code), node, *used)
        if len(arguments) != 1:
            return None
        (value,) = arguments
        held = OBJECT if value.kinds & NIL else as_operand(value, writer.semantics)
        if held == OBJECT:
            return None
        if home == "int" and held in (INT, WIDE):
            return writer.converted(value, held)._replace(kinds=types.INT)
        if home == "abs" and held == INT and value.within(-EXACT, EXACT):
            code = f"int_abs({writer.converted(value, INT).code})"
            return integer(code, 0, max(-value.low, value.high))
        claim = self._values.claim(node)
        rounds = (
            home in ("int", "math.floor") and held in (REAL, NUMBER) and claim and claim.within()
        )
        if not (
            rounds
            or home in ("float", "math.isfinite", "math.sqrt")
            or (home, held) == ("abs", REAL)
        ):
            return None
        code = writer.converted(writer.converted(value, held), REAL).code
        if rounds:
            return writer.computed(integer(f"rounded({code}, {home != 'int'})"), node)
        if home == "math.sqrt":
            return writer.computed(real(f"square_root({code})"), node)
        if home == "math.isfinite":
            return boolean(f"is_finite({code})")
        return real(code if home == "float" else f"fabs({code})")

    def function_value(self, node: Definition) -> Value:
        writer, scope = self._writer, self._variables.scopes[node]
        if (fixed := scope.fixed) is not None:
            kind = environment_class(fixed, self._signatures.unit)
            environment = writer.computed(Value(f"{kind}.__new__({kind})"), None)
            own = f"(<{kind}>{environment.code})"
            if fixed.environment is not None:
                writer.line(f"{own}.outer = {self._storage.environment(fixed.environment)}")
            for variable, default in zip(
                fixed.variables.values(), node.args.kw_defaults, strict=True
            ):
                value = self._values.value(default)  # type: ignore[arg-type]
                self._storage.widen(variable.whole, value)
                held = held_as(variable.whole, writer.semantics)
                writer.assign(f"{own}.{slot(variable, held)}", value, held)
        else:
            environment = Value(self._storage.environment(scope.environment))
        bound = writer.computed(
            Value(self._signatures.bound(scope, environment.code)), None, environment
        )
        passed = [argument.arg for argument in self._variables.passed(node)]
        code = f"{self._links.outside(node, passed, scope.number)}({bound.code})"
        return writer.computed(of_kinds(code, OBJECT, FUNCTION), None, bound)
