"""Follows containers and functions through a program's Python, into `places`.

Only what native code does itself is followed. Anything else exposes its operands, and gives
something foreign.
"""

from __future__ import annotations

import ast
from collections.abc import Hashable
from typing import Any, NamedTuple

from transpiler.ir.semantics import Semantics
from transpiler.ir.types import NIL, RECORD, SCALAR, STRING
from transpiler.python.native.claims import Claims
from transpiler.python.native.links import Links
from transpiler.python.native.places import (
    CLASSED,
    EXPOSED,
    FOREIGN,
    ITEMS,
    RESULT,
    SEQUENCE,
    Place,
    argument,
    marked,
    unified,
)
from transpiler.python.native.variables import (
    ISLANDS,
    Definition,
    Scope,
    Variables,
    Web,
    body_of,
    free_names,
)

_SHARING = "runtime_support.sharing"
_SCALAR_CLASSES = ("int", "float", "str", "bool")


class Write(NamedTuple):
    container: Place
    key: Hashable
    value: ast.expr | None  # None if nothing is known of it


def key_of(node: ast.expr) -> Hashable:
    """What an item or attribute is taken by."""
    match node:
        case ast.Attribute(_, name):
            return name
        case ast.Subscript(_, ast.Constant(int(index))) if index >= 0:
            return index
    return ITEMS


class Flows:
    def __init__(
        self, variables: Variables, claims: Claims, links: Links, semantics: Semantics, entry: str
    ) -> None:
        self.places: dict[ast.AST, Place] = {}
        self.writes: list[Write] = []
        self.keyed: list[tuple[Place, Place]] = []  # containers, with keys that must be numbers
        self.sources: dict[Web, list[ast.expr | None]] = {}  # all that each is assigned
        self.webs: dict[ast.AST, Web] = {}  # of the names that are read
        self._variables = variables
        self._claims = claims
        self._links = links
        self._semantics = semantics
        self._held: dict[Web, Place] = {}
        self._functions = {scope: Place(maker=node) for node, scope in variables.scopes.items()}
        for node, scope in variables.scopes.items():
            self._scope = scope
            self._function(node, scope)
            if scope.outer is variables.module:
                self._assign(variables.web(variables.module, node), self._functions[scope], None)
        marked(self._functions[variables.module.variables[entry].functions[0]], EXPOSED)

    def all_places(self) -> list[Place]:
        return [*self.places.values(), *self._held.values(), *self._functions.values()]

    def _function(self, node: Any, scope: Scope) -> None:
        function = self._functions[scope]
        for at, web in enumerate(scope.parameters):
            self._assign(web.leader(), function.part(argument(at)), None)
        if self._variables.passed(node) != node.args.args:
            marked(function, EXPOSED)
        for variable in scope.variables.values():
            if variable.reported:
                marked(self._place_of(variable.whole.leader()), EXPOSED)
        self._statements(body_of(node))

    def _place_of(self, web: Web) -> Place:
        if web not in self._held:
            self._held[web] = Place()
        return self._held[web]

    def _assign(self, web: Any, value: Place | None, source: ast.expr | None) -> None:
        unified(self._place_of(web), value)
        self.sources.setdefault(web, []).append(source)

    def _home(self, node: ast.expr) -> str:
        return self._links.home(node, lambda name: self._variables.web(self._scope, name))

    # Statements

    def _statements(self, body: list[ast.stmt]) -> None:
        for node in body:
            match node:
                case ast.Assign([ast.Tuple(targets)], ast.Tuple(parts)) if len(targets) == len(
                    parts
                ):
                    for target, part in zip(targets, parts, strict=True):
                        self._store(target, self._value(part), part)
                case ast.Assign(targets, part):
                    value = self._value(part)
                    for target in targets:
                        self._store(target, value, part)
                case ast.AnnAssign(target, _, ast.expr() as part):
                    self._store(target, self._value(part), part)
                case ast.AugAssign(target, op, part):
                    operation = self._claims.operation(node)
                    value = self._operated(op, self._value(target), self._value(part))
                    self._store(target, self._claimed(operation, value), operation)
                case ast.Expr(part) | ast.If(part) | ast.While(part):
                    self._value(part)
                case ast.Return(ast.expr() as part):
                    unified(self._functions[self._scope].part(RESULT), self._value(part))
                case ast.For():
                    self._loop(node)
                case ast.With(items):
                    self._generic([item.context_expr for item in items])
                case ast.FunctionDef() | ast.ClassDef():
                    made = (
                        self._closure(node) if type(node) is ast.FunctionDef else self._island(node)
                    )
                    self._assign(self._variables.web(self._scope, node), made, None)
                    continue
                case ast.Delete(targets):
                    for target in targets:
                        if isinstance(target, ast.Subscript):
                            self._item(self._value(target.value), target.slice)
            self._statements(getattr(node, "body", []) + getattr(node, "orelse", []))

    def _loop(self, node: ast.For) -> None:
        match node.target, node.iter:
            case ast.Tuple([index, target]), ast.Call(f, [whole], []) if (
                self._home(f) == "enumerate"
            ):
                self._store(index, None, None)
            case ast.Tuple([key, target]), ast.Call(
                ast.Attribute(whole, "items"), [], []
            ) if not self._may_be_record(whole):
                self._store(key, Place(FOREIGN), None)
            case target, ast.Call(f, given, []) if self._home(f) == "range":
                self._generic(given)
                return self._store(target, None, None)
            case target, whole:
                pass
        self._store(target, self._item(self._value(whole)), None)

    def _store(self, target: ast.expr, value: Place | None, source: ast.expr | None) -> None:
        match target:
            case ast.Name():
                self._assign(self._variables.web(self._scope, target), value, source)
            case ast.Subscript(container, ast.Slice()):
                self._generic([container, target.slice])
                marked(value, EXPOSED)
            case ast.Subscript(container) | ast.Attribute(container):
                self._value(target)
                self._write(self.places.get(container), key_of(target), value, source)
            case ast.Tuple(targets) | ast.List(targets):
                starred = any(type(each) is ast.Starred for each in targets)
                item = self._item(marked(value, EXPOSED * starred))
                for each in targets:
                    self._store(each.value if type(each) is ast.Starred else each, item, None)

    def _write(
        self, container: Place | None, key: Hashable, value: Place | None, source: ast.expr | None
    ) -> None:
        if container is not None:
            unified(container.part(key), value)
            self.writes.append(Write(container, key, source))

    # Expressions

    def _value(self, node: ast.expr) -> Place | None:
        place = self._claimed(node, self._flow(node))
        if place is not None:
            unified(self.places.setdefault(node, place), place)
        return place

    def _claimed(self, node: Any, place: Place | None) -> Place | None:
        kinds = self._claims.kinds.get(node, 0)
        if kinds and not kinds & ~SCALAR:
            return None
        return marked(place, CLASSED) if kinds & STRING else place  # a string has items too

    def _may_be_record(self, node: ast.expr) -> bool:
        return bool(self._claims.kinds.get(node, 0) & RECORD)

    def _generic(self, operands: list[Any]) -> Place:
        for operand in operands:
            marked(self._value(operand), EXPOSED)
        return Place(FOREIGN)

    def _flow(self, node: ast.expr) -> Place | None:
        match node:
            case ast.Constant(constant):
                return Place(FOREIGN) if type(constant) in (tuple, bytes) else None
            case ast.Name():
                if (web := self._variables.web(self._scope, node)) is None:
                    return Place(FOREIGN)
                self.webs[node] = web
                return self._place_of(web)
            case ast.NamedExpr(target, inner):
                self._store(target, value := self._value(inner), inner)
                return value
            case ast.IfExp(test, then, otherwise):
                self._value(test)
                return unified(self._value(then), self._value(otherwise))
            case ast.BoolOp(_, values):
                found = None
                for part in values:
                    found = unified(found, self._value(part))
                return found
            case ast.UnaryOp(ast.Not(), operand):
                self._value(operand)
                return None
            case ast.BinOp(left, op, right):
                return self._operated(op, self._value(left), self._value(right))
            case ast.Compare():
                self._compare(node)
                return None
            case ast.Subscript(ast.Tuple([first, effect]), ast.Constant(0)):
                self._value(effect)
                return self._value(first)
            case ast.Subscript(container, ast.Slice() as part):
                self._generic([part])
                return marked(self._value(container), SEQUENCE)
            case ast.Subscript(container, index) if key_of(node) is ITEMS:
                return self._item(self._value(container), index)
            case ast.Subscript(container) | ast.Attribute(container):
                whole = self._value(container)
                return whole and whole.part(key_of(node))
            case ast.List(parts) | ast.Tuple(parts) if ast.Starred not in map(type, parts):
                return self._made(node, dict(enumerate(parts)))
            case ast.Dict(keys, values) if None not in keys:
                self._generic(keys)
                return marked(self._made(node, dict(enumerate(values))), SEQUENCE)
            case ast.Lambda():
                return self._closure(node)
            case ast.Call():
                return self._call(node)
            case _ if isinstance(node, ISLANDS):
                return self._island(node)
        return self._generic([n for n in ast.iter_child_nodes(node) if isinstance(n, ast.expr)])

    def _made(self, node: ast.expr, parts: dict[Any, ast.expr]) -> Place:
        made = Place(maker=node)
        for key, part in parts.items():
            self._write(made, key, self._value(part), part)
        return made

    def _item(self, container: Place | None, index: ast.expr | None = None) -> Place | None:
        self._generic([index] if index else [])
        return marked(container, SEQUENCE) and container and container.part(ITEMS)

    def _island(self, node: ast.AST) -> Place:
        return self._generic(free_names(node))

    def _closure(self, node: Definition) -> Place:
        scope = self._variables.scopes[node]
        kept = scope.fixed.variables.values() if scope.fixed else ()
        for variable, default in zip(kept, node.args.kw_defaults, strict=True):
            self._assign(
                variable.whole.leader(), self._value(default) if default else None, default
            )
        return self._functions[scope]

    def _operated(self, op: ast.operator, a: Place | None, b: Place | None) -> Place | None:
        if isinstance(op, ast.Add | ast.Mult):
            return marked(unified(a, b), SEQUENCE)
        return Place(FOREIGN) if [marked(a, EXPOSED), marked(b, EXPOSED)] != [None, None] else None

    def _compare(self, node: ast.Compare) -> None:
        operands = [node.left, *node.comparators]
        if all(isinstance(op, ast.Is | ast.IsNot) for op in node.ops):
            is_scalar = self._home(operands[-1]) in _SCALAR_CLASSES
            for operand in operands:
                match operand:
                    case ast.Call(function, [subject]) if self._home(function) == "type":
                        marked(self._value(subject), CLASSED * (not is_scalar))
                    case _:
                        self._value(operand)
            return
        places = [place for place in map(self._value, operands) if place]
        if len(places) > 1 or not all(isinstance(op, ast.Eq | ast.NotEq) for op in node.ops):
            for place in places:
                marked(place, EXPOSED)

    # Calls

    def _call(self, node: ast.Call) -> Place | None:
        given = [*node.args, *[keyword.value for keyword in node.keywords]]
        if ast.Starred in map(type, given):
            return self._generic([node.func, *given])
        if (fields := self._claims.records.get(node)) is not None and len(given) <= len(fields):
            return self._made(node, dict(zip(fields, given, strict=False)))
        if node.keywords:
            return self._generic([node.func, *given])
        if home := self._home(node.func):
            return self._library(home, given)
        if type(method := node.func) is ast.Attribute:
            kinds = self._claims.kinds.get(method.value, 0)
            if not kinds or kinds & ~(RECORD | NIL):
                return self._method(method, given)
        callee = self._value(node.func) or Place(FOREIGN)
        for at, part in enumerate(given):
            unified(callee.part(argument(at)), self._value(part))
        return callee.part(RESULT)

    def _library(self, home: str, given: list[ast.expr]) -> Place | None:
        package, _, name = home.rpartition(".")
        match name if package in ("", _SHARING) else "", given:
            case "unshared", [whole]:
                return self._value(whole)
            case "holders", [whole]:
                self._value(whole)
            case "len", [whole]:
                marked(self._value(whole), SEQUENCE)
            case "isinstance", [whole, kind]:
                marked(self._value(whole), SEQUENCE if self._home(kind) == "list" else CLASSED)
            case "setattr", [owner, ast.Constant(str(field)), new]:
                self._write(self._value(owner), field, self._value(new), new)
            case _, [whole, key, *rest] if (
                package == self._semantics.runtime and name in self._semantics.accessors
            ):
                container, position = self._value(whole), marked(self._value(key), EXPOSED)
                if container and position:
                    self.keyed.append((container, position))
                for new in rest:
                    self._write(container, ITEMS, self._value(new), new)
                return self._item(container)
            case _:
                return self._generic(given)
        return None

    def _method(self, method: ast.Attribute, given: list[ast.expr]) -> Place | None:
        """Of a list or a dict."""
        owner = None if self._may_be_record(method.value) else self._value(method.value)
        match owner and method.attr, given:
            case ("append", [new]) | ("__setitem__", [_, new]):
                self._item(owner, *given[:-1])
                self._write(owner, ITEMS, self._value(new), new)
                return None
            case "pop" | "get", [] | [_] | [_, ast.Constant(None)]:
                return self._item(owner, *given[:1])
            case "copy" | "values", []:
                return marked(owner, SEQUENCE)
        if owner is None and self._may_be_record(method.value):
            given = [method.value, *given]
        marked(owner, EXPOSED)
        return self._generic(given)
