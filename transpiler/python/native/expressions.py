"""Writes expressions as lines that each do one thing that can fail."""

from __future__ import annotations

import ast
import math
from collections.abc import Callable, Iterator
from typing import Any, Protocol

from transpiler.ir import types
from transpiler.ir.types import FLOAT, LIST, MAP, STRING
from transpiler.python.native.arithmetic import COMMUTING, SYMBOLS, Arithmetic
from transpiler.python.native.claims import Claims
from transpiler.python.native.items import Items
from transpiler.python.native.storage import Storage
from transpiler.python.native.values import (
    BOOL,
    CLASS,
    INT,
    NONE,
    NUMBER,
    OBJECT,
    OPTIONAL,
    REAL,
    WIDE,
    Unsupported,
    Value,
    boolean,
    described,
    literal,
    of_kinds,
    real,
    stored,
)
from transpiler.python.native.variables import ISLANDS, Definition, free_names
from transpiler.python.native.writer import Writer

_CLASSES = {"int": "INT_CLASS", "float": "FLOAT_CLASS", "bool": "BOOL_CLASS"}
_KINDS = {"int": types.INT, "float": FLOAT, "str": STRING, "list": LIST, "dict": MAP}
_CLASS_OF = {
    INT: "INT_CLASS", WIDE: "INT_CLASS", REAL: "FLOAT_CLASS", BOOL: "BOOL_CLASS",
    NUMBER: "number_class({})", OBJECT: "class_of({})", OPTIONAL: "optional_class({})",
}  # fmt: skip


class Calls(Protocol):
    def call(self, node: ast.Call, modular: bool) -> Value: ...
    def function_value(self, node: Definition) -> Value: ...


class Expressions:
    calls: Calls

    def __init__(self, writer: Writer, storage: Storage, claims: Claims, items: Items) -> None:
        self._writer = writer
        self._storage = storage
        self._claims = claims
        self._links = writer.links
        self.arithmetic = Arithmetic(writer)
        self.items = items
        self._char_table = f"{writer.semantics.runtime}.{writer.semantics.char_table}"
        self._narrowed: dict[str, int] = {}  # the kinds that a test in this expression has shown

    def value(self, node: ast.expr, modular: bool = False) -> Value:
        """`modular`: it is an int, and only its lowest 64 bits matter."""
        claim = self.claim(node)
        modular = modular or claim is not None and claim.kinds == types.INT and claim.within()
        return self.refined(self._value(node, modular, claim), claim)

    def claim(self, node: Any) -> Value | None:
        known = self._claims.types.get(node)
        return known and described(known, self._writer.semantics)

    def refined(self, value: Value, claim: Value | None) -> Value:
        if claim is None or not (kinds := value.kinds & claim.kinds):
            return value
        low, high = claim.low, claim.high
        if value.within():  # then it cannot be off by a multiple of 2**64
            low, high = max(low, value.low), min(high, value.high)
        value = value._replace(kinds=kinds, low=low, high=high)
        if value.held in (WIDE, NUMBER, OPTIONAL) and kinds == types.INT and value.within():
            return self._writer.converted(value, INT)
        return (
            self._writer.converted(value, REAL)
            if value.held == NUMBER and kinds == FLOAT
            else value
        )

    def boxed(self, node: ast.expr) -> Value:
        if type(node) is ast.Constant and type(node.value) is float:
            return of_kinds(self._links.constant(node.value), OBJECT, FLOAT)
        return self._writer.boxed(self.value(node))

    def home(self, node: ast.expr) -> str:
        return self._links.home(node, self._storage.web)

    def _value(self, node: ast.expr, modular: bool, claim: Value | None) -> Value:
        writer = self._writer
        match node:
            case ast.Constant(constant):
                return self._constant(constant)
            case ast.Name():
                return self._name(node)
            case ast.NamedExpr(target, inner):
                self.store(target, self.value(inner))
                return self._storage.load(target, self._storage.web(target))  # type: ignore[arg-type]
            case ast.BinOp(left, op, right):
                symbol = SYMBOLS[type(op)]
                masks = symbol == "&" and type(right) is ast.Constant and 0 <= right.value < 2**64  # type: ignore[operator]
                passes = modular and symbol in COMMUTING
                operands = self.value(left, passes or masks), self.value(
                    right, passes and symbol != "<<"
                )
                return self.arithmetic.binary(symbol, *operands, node, modular)
            case ast.UnaryOp(ast.Not()) | ast.Compare():
                return boolean(self.test(node))
            case ast.UnaryOp(_, operand):
                return self.arithmetic.unary(node, self.value(operand, modular), modular)
            case ast.IfExp(test, then, otherwise):
                return self._choice(
                    self.test(test),
                    lambda: self._given(test, lambda: self.value(then, modular)),
                    lambda: self.value(otherwise, modular),
                    claim,
                )
            case ast.BoolOp(op, values):
                return self._logic(type(op) is ast.And, values)
            case ast.Call():
                return self.calls.call(node, modular)
            case ast.Lambda():
                return self.calls.function_value(node)
            case ast.Subscript(ast.Tuple([first, effect]), ast.Constant(0)):  # it hands a value on
                value = self.value(first)
                value = value if value.owned else writer.computed(value, None)
                writer.release(self.value(effect))
                return value
            case ast.Subscript(container, ast.Slice(start, stop, None)):
                whole = self.boxed(container)
                ends = [self.value(end) if end else NONE for end in (start, stop)]
                return self.items.section(whole, ends[0], ends[1], node)
            case ast.Subscript(table, index) if self.home(table) == self._char_table:
                whole, key = self.boxed(table), self.boxed(index)
                return writer.computed(Value(f"get_char({whole.code}, {key.code})"), node, key)
            case ast.Subscript(container, index):
                return self.items.get(self.boxed(container), self.index(index), node)
            case ast.Attribute(owner):
                return self.items.get(self.boxed(owner), self.items.name(node), node)
            case ast.List(parts) | ast.Tuple(parts) if layout := self.items.layouts.of(node):
                return self.items.made(layout, [self.value(part) for part in parts], node)
            case ast.List(parts) | ast.Tuple(parts):
                texts, used = self.spread(parts)
                is_list = type(node) is ast.List
                code = (
                    f"[{', '.join(texts)}]" if is_list else f"({''.join(t + ', ' for t in texts)})"
                )
                return writer.computed(
                    of_kinds(code, OBJECT, LIST) if is_list else Value(code), node, *used
                )
            case ast.Dict(keys, values) if None not in keys:
                used = [
                    self.boxed(part)
                    for pair in zip(keys, values, strict=True)
                    for part in pair
                    if part
                ]
                pairs = [f"{k.code}: {v.code}" for k, v in zip(used[::2], used[1::2], strict=True)]
                return writer.computed(
                    of_kinds(f"{{{', '.join(pairs)}}}", OBJECT, MAP), node, *used
                )
            case ast.JoinedStr(parts):
                used = [self.boxed(part) for part in parts]
                code = f"joined(({''.join(part.code + ', ' for part in used)}))"
                return writer.computed(of_kinds(code, OBJECT, STRING), node, *used)
            case ast.FormattedValue(inner, -1, specification):
                if (
                    (value := self.value(inner)).held == INT
                    and value.within()
                    and not specification
                ):
                    return writer.computed(of_kinds(f"decimal({value.code})", OBJECT, STRING), None)
                used = [writer.boxed(value), self.boxed(specification or ast.Constant(""))]
                return writer.computed(
                    Value(f"formatted({used[0].code}, {used[1].code})"), node, *used
                )
            case _ if isinstance(node, ISLANDS):
                return self.island(node, [f"return {ast.unparse(node)}"])
        raise Unsupported(type(node).__name__)

    def _constant(self, constant: Any) -> Value:
        if constant is None or type(constant) is bool:
            return NONE if constant is None else boolean(str(constant))
        if type(constant) is int and abs(constant) < 2**126:
            return literal(constant)
        if type(constant) is float and math.isfinite(constant) and math.copysign(1, constant) > 0:
            return real(repr(constant))
        kinds = {str: STRING, float: FLOAT}.get(type(constant))
        code = self._links.constant(constant)
        return of_kinds(code, OBJECT, kinds) if kinds else Value(code)

    def _name(self, node: ast.Name) -> Value:
        if (web := self._storage.web(node)) is None:
            # Native code holds a counted reference wherever Python 3.11 does.
            is_sole = self.home(node) == "runtime_support.sharing.SOLE"
            return literal(2) if is_sole else Value(self._links.linked(node.id))
        value = self._storage.load(node, web)
        if (kinds := self._narrowed.get(node.id)) and not web.variable.volatile:
            value = self.refined(value, self.claim(node))
            return self.refined(value, value._replace(kinds=kinds))
        return value

    def store(self, target: ast.Name, value: Value) -> None:
        self._narrowed.pop(target.id, None)
        self._storage.store(self._storage.web(target), value, target)  # type: ignore[arg-type]

    def index(self, node: ast.expr) -> Value:
        if type(node) is not ast.Slice:
            return self.value(node)
        ends = [
            self.boxed(end or ast.Constant(None)) for end in (node.lower, node.upper, node.step)
        ]
        return self._writer.computed(
            Value(f"new_slice({', '.join(end.code for end in ends)})"), None, *ends
        )

    def spread(self, parts: list[ast.expr]) -> tuple[list[str], list[Value]]:
        """The items of a display or a call. One after a star is copied before the next is made."""
        texts, used = [], []
        for at, part in enumerate(parts, 1):
            starred = type(part) is ast.Starred
            value = self.boxed(part.value if type(part) is ast.Starred else part)
            if starred and any(
                type(n) is ast.Call for later in parts[at:] for n in ast.walk(later)
            ):
                value = self._writer.computed(Value(f"[*{value.code}]"), part, value)
            texts.append("*" * starred + value.code)
            used.append(value)
        return texts, used

    def island(self, node: ast.AST, body: list[str]) -> Value:
        """Python runs it, as a function of the variables that it reads."""
        names = {name.id: name for name in free_names(node) if self._storage.web(name)}
        function = self._links.function(list(names), body)
        used = [self._writer.boxed(self._name(name)) for name in names.values()]
        return self._writer.computed(
            Value(f"{function}({', '.join(v.code for v in used)})"), node, *used
        )

    # Tests and choices

    def test(self, node: ast.expr) -> str:
        match node:
            case ast.UnaryOp(ast.Not(), operand):
                return f"(not {self.test(operand)})"
            case ast.BoolOp(op, [first, *rest]):
                is_and = type(op) is ast.And
                others = ast.BoolOp(op, rest) if rest[1:] else rest[0]
                given = first if is_and else None
                return self._both(
                    is_and, self.test(first), lambda: self._given(given, lambda: self.test(others))
                )
            case ast.Compare(left, ops, rest):
                return self._chain(node, self._compared(left, node), ops, rest)
        return self._writer.truth(self.value(node))

    def _both(self, is_and: bool, first: str, write: Callable[[], str]) -> str:
        writer = self._writer
        lines, second = writer.apart(write)
        if not lines:
            return f"({first} {'and' if is_and else 'or'} {second})"
        name = writer.computed(boolean(first), None).code
        with writer.block(f"if {'' if is_and else 'not '}{name}"):
            writer.put(lines)
            writer.line(f"{name} = {second}")
        return name

    def _chain(
        self, node: ast.Compare, left: Value, ops: list[ast.cmpop], others: list[ast.expr]
    ) -> str:
        right = self._compared(others[0], node)
        if len(ops) == 1:
            return self._relation(node, ops[0], left, right)
        right = self._writer.simple(right)
        first = self._relation(node, ops[0], left, right.lent())
        whole = self._both(
            True, first, lambda: self._chain(node, right.lent(), ops[1:], others[1:])
        )
        return self._writer.derived(boolean(whole), right).code

    def _compared(self, node: ast.expr, whole: ast.Compare) -> Value:
        if all(isinstance(op, ast.Is | ast.IsNot) for op in whole.ops):
            if (subject := self._type_argument(node)) is not None:
                value = self.value(subject)
                return self._writer.derived(
                    Value(_CLASS_OF[value.held].format(value.code), CLASS), value
                )
            if (home := self.home(node)) in _CLASSES:
                return Value(_CLASSES[home], CLASS)
        return self.value(node)

    def _type_argument(self, node: ast.expr) -> ast.expr | None:
        match node:
            case ast.Call(function, [subject]) if self.home(function) == "type":
                return subject
        return None

    def _relation(self, node: ast.Compare, op: ast.cmpop, a: Value, b: Value) -> str:
        if not isinstance(op, ast.Is | ast.IsNot):
            return self.arithmetic.compare(SYMBOLS[type(op)], a, b, node).code
        if b is NONE and a.held == OPTIONAL:
            return f"({'not ' * (type(op) is ast.Is)}{a.code}.present)"
        if b is NONE and a.held not in (OBJECT, CLASS):
            return str(type(op) is ast.IsNot)
        a, b = (each if each.held == CLASS else self._writer.boxed(each) for each in (a, b))
        x, y = (each.code if each.held == CLASS else f"<Class>{each.code}" for each in (a, b))
        return self._writer.derived(
            boolean(f"({x} {'==' if type(op) is ast.Is else '!='} {y})"), a, b
        ).code

    def _given(self, test: ast.expr | None, write: Callable[[], Any]) -> Any:
        """Writes with what follows from the test being true, for variables that nothing assigns."""
        saved, self._narrowed = self._narrowed, dict(self._narrowed)
        for name, kinds in self._shown(test):
            if name not in self._storage.unstable:
                self._narrowed[name] = kinds
        result, self._narrowed = write(), saved
        return result

    def _shown(self, test: ast.expr | None) -> Iterator[tuple[str, int]]:
        match test:
            case ast.BoolOp(ast.And(), parts):
                for part in parts:
                    yield from self._shown(part)
            case ast.Compare(left, ops, [*others, last]) if all(type(op) is ast.Is for op in ops):
                for subject in map(self._type_argument, [left, *others]):
                    subject = subject.target if type(subject) is ast.NamedExpr else subject
                    if type(subject) is ast.Name and self.home(last) in _KINDS:
                        yield subject.id, _KINDS[self.home(last)]

    def _logic(self, is_and: bool, values: list[ast.expr]) -> Value:
        first = self._writer.simple(self.value(values[0]))
        if len(values) == 1:
            return first
        given = values[0] if is_and else None
        branches = [lambda: self._given(given, lambda: self._logic(is_and, values[1:])), first.lent]
        result = self._choice(self._writer.truth(first.lent()), *branches[:: 1 if is_and else -1], None)  # type: ignore[call-arg,arg-type]
        self._writer.release(first)
        return result

    def _choice(
        self,
        test: str,
        then: Callable[[], Value],
        otherwise: Callable[[], Value],
        claim: Value | None,
    ) -> Value:
        writer = self._writer
        (before_a, a), (before_b, b) = (writer.apart(lambda w=w: self.refined(w(), claim)) for w in (then, otherwise))  # type: ignore[misc]
        result = a | b
        congruent = any(each.held == INT and not each.within() for each in (a, b))
        held = INT if congruent else stored(result, writer.semantics)
        if not before_a and not before_b and a.held == b.held == held in (INT, REAL, BOOL):
            return result._replace(code=f"({a.code} if {test} else {b.code})", held=held)
        name = writer.temporary(held)
        for head, lines, value in (f"if {test}", before_a, a), ("else", before_b, b):
            with writer.block(head):
                writer.put(lines)
                writer.assign(name, value, held)
        return result._replace(code=name, held=held, owned=held == OBJECT)
