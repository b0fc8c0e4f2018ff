"""How C calls each function: by the types that inference proved for all of its callers."""

from __future__ import annotations

import ast

from transpiler.ir.semantics import Semantics
from transpiler.ir.types import ANY, Type
from transpiler.python.native.claims import Claims
from transpiler.python.native.values import Value, as_field, described
from transpiler.python.native.variables import Scope, Variables, body_of, own_nodes


class Signatures:
    def __init__(
        self, variables: Variables, claims: Claims, semantics: Semantics, unit: str
    ) -> None:
        self.unit = unit  # in every name, as one build may hold several programs
        self.boxed: dict[Scope, None] = {}  # the functions that Python can call
        self._variables = variables
        self._claims = claims
        self._semantics = semantics
        self._calling: dict[Scope, bool] = {}

    def name(self, scope: Scope) -> str:
        name = getattr(scope.node, "name", "lambda")
        return f"f{self.unit}_{scope.number}_{name if name.isascii() else ''}"

    def of(self, scope: Scope) -> tuple[list[Value], Value]:
        function = self._claims.functions.get(scope.node.args)
        count = len(scope.parameters)
        if function is None or function.signature is None:
            return [Value("")] * count, Value("")
        *given, result = function.signature
        if function.variadic:
            given[-1] = ANY
        return [self._value(known) for known in given], self._value(result)

    def _value(self, known: Type) -> Value:
        value = described(known if known.kinds else ANY, self._semantics)
        return value._replace(held=as_field(value, self._semantics))

    def may_recurse(self, scope: Scope) -> bool:
        if scope not in self._calling:
            calls = (node for node in own_nodes(body_of(scope.node)) if type(node) is ast.Call)
            self._calling[scope] = any(self._variables.callee(scope, call) for call in calls)
        return self._calling[scope]

    def bound(self, scope: Scope, environment: str) -> str:
        """Code for the function with its environment, as an object."""
        self.boxed[scope] = None
        count = len(scope.parameters)
        exact = count in self._variables.arity(scope.node)
        return f"new_bound({self.name(scope)}_boxed, {environment}, {count}, {exact})"
