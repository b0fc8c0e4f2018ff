"""Lowers Tengo's expressions to the shared IR."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Protocol, TypeGuard

from runtime_support.tengo.builtins import BUILTINS
from transpiler.frontend.diagnostics import MAX_NESTING, too_deep
from transpiler.frontend.importer import Importer
from transpiler.frontend.source import Span
from transpiler.ir import nodes as ir
from transpiler.ir.nodes import Const, Expr, Prim, Variable
from transpiler.ir.types import FUNCTION, of
from transpiler.languages.tengo.lowering.symbols import Builtin, StandardModule, Symbols
from transpiler.languages.tengo.primitives import (
    arithmetic,
    arrays,
    builtins,
    chars,
    comparisons,
    containers,
    standard,
)
from transpiler.languages.tengo.syntax import tree as syntax
from transpiler.languages.tengo.syntax.tree import Func, Literal, Name, Operation, Syntax

BINARY = arithmetic.BINARY | comparisons.BINARY | {"[]": containers.GET_ITEM}
_BRACKETED = {
    "[:]": arrays.SLICE,
    "array": containers.ARRAY,
    "error": containers.ERROR_VALUE,
    "immutable": containers.IMMUTABLE,
}


class Imports(Protocol):
    """What lowering one file needs of the program that it belongs to."""

    importer: Importer
    loops: list[Prim]
    splices: bool

    def is_standard(self, name: str) -> bool: ...
    def name_standard(self, module: str, name: str) -> None: ...
    def imported(self, name: str, span: Span) -> Expr: ...


class Expressions:
    def __init__(
        self, modules: Imports, symbols: Symbols, function: Callable[[Func, str], Expr]
    ) -> None:
        self.modules, self.symbols, self._function = modules, symbols, function
        self._depth = 0

    def lower(self, node: Any, name: str = "") -> Expr:
        """`name` is what a function literal here would be called."""
        kind = type(node)
        if kind is Literal:
            return Const(node.span, node.value, node.spelling)
        if kind is Name:
            return self._name(node)
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise too_deep(node.span)
        if kind is Func:
            value = self._function(node, name)
        else:
            value = self._operation(node) if kind is Operation else self._call(node)
        self._depth -= 1
        return value

    def _name(self, node: Name) -> Expr:
        meaning = self.symbols.resolve(node.name, node.span)
        if isinstance(meaning, Variable):
            return ir.Load(node.span, meaning)
        if isinstance(meaning, StandardModule):
            return standard.module_value(meaning.name, node.span)
        self.modules.splices |= meaning.name == "splice"
        function = BUILTINS[meaning.name].__name__
        return ir.External(node.span, "runtime_support.tengo", function, known=of(FUNCTION))

    def builtin_called(self, node: Syntax) -> str | None:
        if type(node) is syntax.Call and type(node.callee) is Name:
            meaning = self.symbols.find(node.callee.name)
            return meaning.name if isinstance(meaning, Builtin) else None
        return None

    def standard_module(self, node: Syntax) -> str | None:
        if type(node) is Name:
            meaning = self.symbols.find(node.name, node.span)
            return meaning.name if isinstance(meaning, StandardModule) else None
        if type(node) is Operation and node.symbol == "import":
            name = literal_value(node.operands[0])
            return name if self.modules.is_standard(name) else None
        return None

    def _standard_member(self, node: Syntax) -> tuple[str, str] | None:
        if type(node) is not Operation or node.symbol != "[]":
            return None
        module, key = self.standard_module(node.operands[0]), literal_value(node.operands[1])
        member = module and standard.python_member(module, key)
        return (module, member) if module and member else None

    def _operation(self, node: Operation) -> Expr:
        symbol, span = node.symbol, node.span
        if symbol == "[]" and (member := self._standard_member(node)):
            return standard.member_value(*member, span)
        if symbol == "import":
            return self.modules.imported(literal_value(node.operands[0]), span)
        if symbol == "char":
            return chars.char_literal(literal_value(node.operands[0]), span)
        if symbol == "map":
            return self._map(node)
        operands = [self.lower(operand) for operand in node.operands]
        if symbol in _BRACKETED:
            return Prim(span, _BRACKETED[symbol], operands)
        if symbol == "?":
            return ir.Cond(span, *operands)
        if len(operands) == 1:
            return _unary(symbol, operands[0], span)
        if symbol == "&&" or symbol == "||":
            return ir.Logic(span, symbol == "&&", *operands)
        if symbol == "[]" and type(operands[1]) in (Const, ir.Load) and _is_read(operands[0]):
            operands[0].detail = containers.IN_PATH
        return Prim(span, BINARY[symbol], operands)

    def _map(self, node: Operation) -> Expr:
        operands: list[Expr] = []
        for key, value in zip(node.operands[::2], node.operands[1::2], strict=True):
            operands += self.lower(key), self.lower(value, literal_value(key))
        return Prim(node.span, containers.MAP_OF, operands)

    def _call(self, node: syntax.Call) -> Expr:
        span, op = node.span, None
        if (builtin := self.builtin_called(node)) is not None:
            self.modules.splices |= builtin == "splice"
            op = builtins.builtin_op(builtin, len(node.arguments), node.spread)
        elif not node.spread and (member := self._standard_member(node.callee)):
            op = standard.call_op(*member, len(node.arguments))
        callee = None if op else self.lower(node.callee)
        arguments = [self.lower(argument) for argument in node.arguments]
        if node.spread:
            arguments[-1] = Prim(arguments[-1].span, arrays.SPREAD, arguments[-1:])
        if op is not None:
            return Prim(span, op, arguments)
        assert callee is not None
        call = ir.Call(span, callee, arguments, node.spread)
        if _is_read(callee) and not self.modules.importer.options.fast:
            if type(key := callee.operands[1]) is Const and type(key.value) is str:
                callee.detail = call
        return call


def _is_read(value: Expr) -> TypeGuard[Prim]:
    return type(value) is Prim and value.op is containers.GET_ITEM


def literal_value(node: Syntax) -> Any:
    return node.value if type(node) is Literal else None


def _unary(symbol: str, operand: Expr, span: Span) -> Expr:
    if symbol == "!":
        return ir.Not(span, operand)
    if symbol == "()" or symbol == "+":
        return operand
    if symbol == "-" and type(operand) is Const and type(operand.value) in (int, float):
        if not operand.spelling:
            return Const(span, -operand.value)
    return Prim(span, arithmetic.UNARY[symbol], [operand])
