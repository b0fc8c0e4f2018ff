"""Carries what inference proved from the IR over to the Python that was written for it."""

from __future__ import annotations

import ast
from typing import Any

from transpiler.ir.nodes import Call, Expr, Function, Load, Prim
from transpiler.ir.ops import STRICT, UNWRAPPED
from transpiler.ir.probe import Probe
from transpiler.ir.semantics import Semantics
from transpiler.ir.types import CHAR, FUNCTION, Type


class Claims(Probe):
    """An int may be off from its claim by a multiple of 2**64. Cutting it to 64 bits mends that."""

    def __init__(self, semantics: Semantics) -> None:
        self._char_contexts = semantics.char_contexts
        self._attribute = semantics.attribute
        self.types: dict[ast.expr, Type] = {}
        self.kinds: dict[ast.expr, int] = {}  # also where a stand-in may be given
        self.records: dict[ast.AST, tuple[str, ...]] = {}  # the attributes that a call fills
        self.callbacks: set[ast.expr] = set()  # only ever called, with the right arguments
        self.early: set[ast.expr] = set()  # reads of a variable that may have no value yet
        self.reported: set[str] = set()  # the entry's variables that a host sees after a failure
        self.functions: dict[ast.arguments, Function] = {}
        self._operations: dict[ast.expr, ast.BinOp] = {}  # by their right operand

    def written(self, node: Expr, context: int, value: ast.expr) -> None:
        kind = type(node)
        if type(node) is Load and node.variable.early:
            self.early.add(value)
        self.kinds.setdefault(value, node.type.kinds)  # a form may give its operand as it is
        if type(node) is Prim and node.op.role == "record" and type(value) is ast.Call:
            self.records[value] = tuple(map(self._attribute, node.detail))
        if type(node) is Prim and node.op.callback and type(value) is ast.Call:
            is_known = node.targets and node.operands[-1].type.only(FUNCTION)
            if is_known and not any(target.irregular for target in node.targets or ()):
                self.callbacks.update(value.args[-1:])
        if type(value) is ast.BinOp:
            self._operations[value.right] = value
        # In other contexts a form may give a stand-in, such as a char's text.
        formless = kind is Load or kind is Call or type(node) is Prim and node.op.form is None
        faithful = STRICT | UNWRAPPED | self._char_contexts * (not node.type.may(CHAR))
        if node.type.kinds and (formless or not context & ~faithful):
            self.types[value] = node.type

    def defined(self, function: Function, arguments: ast.arguments) -> None:
        self.functions[arguments] = function

    def operation(self, statement: ast.AugAssign) -> Any:
        """The `a + b` that `a += b` was made from, if it was."""
        found = self._operations.get(statement.value)
        return found if found and type(found.op) is type(statement.op) else None
