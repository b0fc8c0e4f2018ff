"""Python's operators on numbers, in C wherever the operands' ranges make that the same.

Nothing here knows what a script's `+` means: the forms have said that already, in Python.
"""

from __future__ import annotations

import ast
from typing import Any

from transpiler.ir import types
from transpiler.ir.types import MAX_INT, MIN_INT, NIL
from transpiler.python.native.values import (
    BOOL,
    EXACT,
    INT,
    NUMBER,
    OBJECT,
    OPTIONAL,
    REAL,
    UNBOUNDED,
    WIDE,
    Value,
    as_operand,
    boolean,
    integer,
    literal,
    real,
)
from transpiler.python.native.writer import Writer

SYMBOLS: dict[type, str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.FloorDiv: "//", ast.Mod: "%", ast.Pow: "**",
    ast.LShift: "<<", ast.RShift: ">>", ast.BitAnd: "&", ast.BitOr: "|", ast.BitXor: "^",
    ast.Eq: "==", ast.NotEq: "!=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=",
    ast.In: "in", ast.NotIn: "not in", ast.USub: "-", ast.UAdd: "+", ast.Invert: "~",
}  # fmt: skip
COMMUTING = ("+", "-", "*", "<<", "&", "|", "^")  # with wrapping to 64 bits

_NAMES = {"+": "add", "-": "subtract", "*": "multiply", "//": "divide", "%": "modulo"}
_RELATIONS = {"<": "LT", "<=": "LE", "==": "EQ", "!=": "NE", ">": "GT", ">=": "GE"}
_WIDEST = 2**127


def _range(symbol: str, a: Value, b: Value) -> tuple[int, int] | None:
    """Of the exact result on ints. None if C cannot give it."""
    if a.low > a.high or b.low > b.high:
        return (UNBOUNDED, -UNBOUNDED) if symbol in _NAMES else None
    most = max(-a.low, a.high, 0)
    if symbol in ("&", "|", "^"):
        top = 2 ** max(most, -b.low, b.high).bit_length()
        positive = [each.high for each in (a, b) if each.low >= 0]
        if symbol == "&" and positive:
            return 0, min(positive)
        top = min(top, 2**63) if a.within() and b.within() else top
        return 0 if len(positive) == 2 else -top, top - 1
    if symbol == "%":
        return min(b.low + 1, 0), max(b.high - 1, 0)
    if symbol == "//":
        if b.low > 0:
            return min(a.low // b.low, 0), max(a.high // b.low, 0)
        return 0 if a.low >= 0 <= b.low else -most, most
    if symbol == ">>":
        return (
            (min(a.low >> min(b.low, 200), 0), max(a.high >> min(b.low, 200), 0))
            if b.low >= 0
            else None
        )
    if symbol == "<<":
        if not b.within(0, 64):
            return None
        symbol, b = "*", integer("", 1 << b.low, 1 << b.high)
    if symbol == "-":
        return a.low - b.high, a.high - b.low
    if symbol == "*":
        corners = [x * y for x in (a.low, a.high) for y in (b.low, b.high)]
        return max(min(corners), -UNBOUNDED), min(max(corners), UNBOUNDED)
    return (a.low + b.low, a.high + b.high) if symbol == "+" else None


def _is_nil(value: Value) -> str:
    return f"not {value.code}.present" if value.held == OPTIONAL else f"{value.code} is None"


class Arithmetic:
    def __init__(self, writer: Writer) -> None:
        self._writer = writer
        self._semantics = writer.semantics

    def binary(self, symbol: str, a: Value, b: Value, node: Any, modular: bool) -> Value:
        """`modular`: the result is an int, and only its lowest 64 bits matter."""
        held = {as_operand(a, self._semantics), as_operand(b, self._semantics)}
        exact = a.within(-EXACT, EXACT) and b.within(-EXACT, EXACT)
        bounds = _range(symbol, a, b)
        if OBJECT not in held:
            if REAL in held and (symbol in _NAMES or symbol == "/") or symbol == "/" and exact:
                return self._on_doubles(symbol, a, b, node)
            if NUMBER in held and symbol in _NAMES and bounds and REAL not in held:
                x, y = self._operands(symbol, a, b, node, NUMBER)
                code = f"number_{_NAMES[symbol]}({x.code}, {y.code})"
                return Value(code, NUMBER, types.NUMBER, *bounds)
            if (
                held <= {INT, WIDE}
                and bounds
                and (found := self._on_ints(symbol, a, b, node, bounds, modular))
            ):
                return found
        result = self.generic(symbol, a, b, node)
        if any(each.held == INT and not each.within() for each in (a, b)):
            return integer(self._writer.converted(result, INT).code, -UNBOUNDED, UNBOUNDED)
        return result

    def update(self, symbol: str, a: Value, b: Value, node: Any, modular: bool) -> Value:
        if a.only(types.SCALAR):
            return self.binary(symbol, a, b, node, modular)
        a, b = a if a.owned else self._writer.computed(a, None), self._writer.boxed(b)
        self._writer.performed(f"{a.code} {symbol}= {b.code}", node, b)
        return Value(a.code, owned=True)

    def generic(self, symbol: str, a: Value, b: Value, node: Any) -> Value:
        a, b = self._writer.boxed(a), self._writer.boxed(b)
        return self._writer.computed(Value(f"{a.code} {symbol} {b.code}"), node, a, b)

    def _operands(
        self, symbol: str, a: Value, b: Value, node: Any, held: str
    ) -> tuple[Value, Value]:
        """Where Python's operator would fail, it is left to do so."""
        writer = self._writer
        if nils := [_is_nil(each) for each in (a, b) if each.kinds & NIL]:
            self._fail_if(" or ".join(nils), symbol, a.lent(), b.lent(), node)
        a, b = (writer.converted(each, as_operand(each, self._semantics)) for each in (a, b))
        if symbol in ("/", "//", "%") and (b.held in (REAL, NUMBER) or b.low <= 0 <= b.high):
            b = writer.simple(b)
            self._fail_if(f"not {writer.truth(b)}", symbol, a, b, node)
        if not any(map(str.isalpha, (a.code + b.code).replace("LL", "").replace("e", ""))):
            a = writer.computed(a, None)  # Cython would work out two literals in its own way
        return writer.converted(a, held), writer.converted(b, held)

    def _fail_if(self, test: str, symbol: str, a: Value, b: Value, node: Any) -> None:
        with self._writer.block(f"if unlikely({test})"):
            self._writer.release(self.generic(symbol, a, b, node))

    def _on_doubles(self, symbol: str, a: Value, b: Value, node: Any) -> Value:
        x, y = self._operands(symbol, a, b, node, REAL)
        if symbol in ("//", "%"):
            return real(f"real_{_NAMES[symbol]}({x.code}, {y.code})")
        return real(f"({x.code} {symbol} {y.code})")

    def _on_ints(
        self, symbol: str, a: Value, b: Value, node: Any, bounds: tuple[int, int], modular: bool
    ) -> Value | None:
        result = integer("", *bounds)
        if (
            a.low == a.high
            and b.low == b.high
            and symbol in "+-*"
            and {a.held, b.held} <= {INT, WIDE}
        ):
            return literal(result.low) if result.within(-_WIDEST, _WIDEST - 1) else None
        masks = symbol == "&" and result.within(0, 2**64 - 1)
        if symbol in COMMUTING and (modular or masks) or all(v.within() for v in (a, b, result)):
            held = INT
        elif all(v.within(1 - _WIDEST, _WIDEST - 1) for v in (a, b, result)):
            held = WIDE
        else:
            return None
        natural = a.low >= 0 and b.low >= 0
        x, y = (each.code for each in self._operands(symbol, a, b, node, held))
        if symbol in ("<<", ">>") or symbol in ("//", "%") and not natural:
            name = {"<<": "shift_left", ">>": "shift_right", **_NAMES}[symbol]
            code = f"{'wide' if held == WIDE else 'int'}_{name}({x}, {y})"
        else:
            code = f"({x} {symbol} {y})"
        if masks and not modular and not result.within():
            return result._replace(code=f"wide(0, <unsigned long long>{code})", held=WIDE)
        return result._replace(code=code, held=held)

    def unary(self, node: ast.UnaryOp, a: Value, modular: bool) -> Value:
        symbol, writer = SYMBOLS[type(node.op)], self._writer
        held = OBJECT if a.kinds & NIL else as_operand(a, self._semantics)
        if held in (INT, WIDE) and a.within(-(2**126), 2**126) or held == INT and modular:
            start = literal(-(symbol == "~"))
            return self.binary("+" if symbol == "+" else "-", start, a, node, modular)
        if held in (REAL, NUMBER) and symbol == "-":
            code = (
                f"{'real' if held == REAL else 'number'}_negate({writer.converted(a, held).code})"
            )
            return Value(code, held, a.kinds, -a.high, -a.low)
        a = writer.boxed(a)
        return writer.computed(Value(f"{symbol}{a.code}"), node, a)

    def compare(self, symbol: str, a: Value, b: Value, node: Any) -> Value:
        writer = self._writer
        held = {as_operand(a, self._semantics), as_operand(b, self._semantics)}
        may_differ = symbol in ("==", "!=") and (a.kinds | b.kinds) & NIL
        if symbol in _RELATIONS and OBJECT not in held and not may_differ:
            common = INT if held == {INT} else WIDE if held <= {INT, WIDE} else REAL
            ints = [each for each in (a, b) if as_operand(each, self._semantics) in (INT, WIDE)]
            if common != REAL or all(each.within(-EXACT, EXACT) for each in ints):
                x, y = self._operands(symbol, a, b, node, common)
                return boolean(f"({x.code} {symbol} {y.code})")
        if may_differ and {a.held, b.held} <= {INT, OPTIONAL}:
            x, y = (writer.converted(each, OPTIONAL) for each in (a, b))
            return boolean(f"({'not ' * (symbol == '!=')}same_optional({x.code}, {y.code}))")
        if a.held == b.held == BOOL and symbol in ("==", "!="):
            return boolean(f"((not {a.code}) {symbol} (not {b.code}))")
        if symbol in _RELATIONS and {a.held, b.held} == {OBJECT, INT}:
            if a.held == INT and symbol in ("==", "!="):
                a, b = b, a
            if b.held == INT:
                code = f"compare_int({a.code}, {b.code}, Py_{_RELATIONS[symbol]})"
                return writer.computed(boolean(code), node, a)
        a, b = writer.boxed(a), writer.boxed(b)
        if symbol in _RELATIONS:
            return writer.computed(
                boolean(f"compare({a.code}, {b.code}, Py_{_RELATIONS[symbol]})"), node, a, b
            )
        return writer.computed(boolean(f"{a.code} {symbol} {b.code}"), node, a, b)

    def wrapped(self, value: Value) -> Value | None:
        """Cut to 64 bits with a sign."""
        if value.kinds != types.INT:
            return None
        bounds = (value.low, value.high) if value.within() else (MIN_INT, MAX_INT)
        return integer(self._writer.converted(value, INT).code, *bounds)
