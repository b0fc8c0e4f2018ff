"""Writes statements."""

from __future__ import annotations

import ast
from collections import Counter
from typing import Any

from transpiler.ir import types
from transpiler.ir.types import MAX_INT, MAX_LENGTH, MIN_INT
from transpiler.python.native.arithmetic import SYMBOLS
from transpiler.python.native.claims import Claims
from transpiler.python.native.expressions import Expressions
from transpiler.python.native.layouts import Array
from transpiler.python.native.storage import Storage, held_as
from transpiler.python.native.values import (
    INT,
    NONE,
    OBJECT,
    WIDE,
    Unsupported,
    Value,
    integer,
    literal,
)
from transpiler.python.native.variables import own_nodes
from transpiler.python.native.writer import Writer


def _unstable(expressions: list[Any]) -> set[str]:
    """The names that are assigned in these expressions after some other use."""
    uses: Counter[str] = Counter()
    found = set()
    for node in own_nodes(expressions):
        if type(node) is ast.NamedExpr and uses[node.target.id]:
            found.add(node.target.id)
        elif type(node) is ast.Name:
            uses[node.id] += 1
    return found


class Statements:
    def __init__(
        self, writer: Writer, storage: Storage, values: Expressions, claims: Claims, result: Value
    ) -> None:
        self._writer = writer
        self._storage = storage
        self._values = values
        self._claims = claims
        self._result = result

    def write(self, body: list[ast.stmt]) -> None:
        for statement in body:
            parts = [
                part for part in ast.iter_child_nodes(statement) if not isinstance(part, ast.stmt)
            ]
            self._storage.unstable = _unstable(
                parts[::-1] if type(statement) is ast.Assign else parts
            )
            with self._writer.statement():
                self._statement(statement)

    def _statement(self, node: ast.stmt) -> None:
        writer, values = self._writer, self._values
        match node:
            case ast.Assign([ast.Tuple(targets)], ast.Tuple(parts)) if len(targets) == len(parts):
                given = [values.value(part) for part in parts]
                given = [value if value.owned else writer.computed(value, None) for value in given]
                for target, value in zip(targets, given, strict=True):
                    self._store(target, value)
            case ast.Assign([target], part) | ast.AnnAssign(target, _, ast.expr() as part):
                self._store(target, values.value(part))
            case ast.Assign(targets, part):
                value = values.value(part)
                value = value if value.owned else writer.computed(value, None)
                for target in targets:
                    self._store(target, value.lent())
                writer.release(value)
            case ast.AugAssign():
                self._update(node)
            case ast.Expr(part):
                writer.release(values.value(part))
            case ast.Return(part):
                result = writer.converted(values.value(part) if part else NONE, self._result.held)
                writer.line(f"return {result.code}")
            case ast.If(test, then, otherwise):
                with writer.block(f"if {values.test(test)}"):
                    self.write(then)
                if otherwise:
                    with writer.block("else"):
                        self.write(otherwise)
            case ast.While(test, body, []):
                with writer.block("while True"):
                    writer.line("tick()", node)
                    with writer.block(f"if not {values.test(test)}"):
                        writer.line("break")
                    self.write(body)
            case ast.For(orelse=[]):
                self._for(node)
            case ast.Break() | ast.Continue():
                writer.line(type(node).__name__.lower())
            case ast.With([ast.withitem(guard, None)], body):
                # A guard hides no error. Cython's own `with` would add entries to the traceback.
                value = writer.computed(values.boxed(guard), None)
                writer.line(f"{value.code}.__enter__()", node)
                with writer.block("try"):
                    self.write(body)
                with writer.block("finally"):
                    writer.line(f"{value.code}.__exit__(None, None, None)")
            case ast.FunctionDef():
                web: Any = self._storage.web(node)
                if web.variable.as_value or web.variable.function is None:
                    self._storage.store(web, values.calls.function_value(node))
            case ast.ClassDef(name):
                made = values.island(node, [*ast.unparse(node).split("\n"), f"return {name}"])
                self._storage.store(self._storage.web(node), made)  # type: ignore[arg-type]
            case ast.Delete(targets):
                for target in targets:
                    self._delete(target)
            case ast.Pass() | ast.Nonlocal() | ast.AnnAssign():
                pass
            case _:
                raise Unsupported(type(node).__name__)

    def _store(self, target: ast.expr, value: Value) -> None:
        writer, values = self._writer, self._values
        match target:
            case ast.Name():
                values.store(target, value)
            case ast.Subscript(container, index):
                values.items.set(values.boxed(container), values.index(index), value, target)
            case ast.Attribute(owner):
                values.items.set(values.boxed(owner), values.items.name(target), value, target)
            case ast.Tuple(targets) | ast.List(targets):
                value, names = writer.boxed(value), [writer.temporary(OBJECT) for _ in targets]
                stars = ["*" * (type(each) is ast.Starred) for each in targets]
                writer.performed(
                    f"[{', '.join(map(str.__add__, stars, names))}] = {value.code}", target, value
                )
                for each, name in zip(targets, names, strict=True):
                    self._store(
                        each.value if type(each) is ast.Starred else each, Value(name, owned=True)
                    )
            case _:
                raise Unsupported(type(target).__name__)

    def _delete(self, target: ast.expr) -> None:
        match target:
            case ast.Name():
                self._storage.delete(target, self._storage.web(target))  # type: ignore[arg-type]
            case ast.Subscript(container, index):
                self._values.items.delete(
                    self._values.boxed(container), self._values.index(index), target
                )
            case _:
                raise Unsupported(type(target).__name__)

    def _update(self, node: ast.AugAssign) -> None:
        writer, values, target = self._writer, self._values, node.target
        operation = self._claims.operation(node)
        before, after = values.claim(operation and operation.left), values.claim(operation)
        symbol, used = SYMBOLS[type(node.op)], []
        if isinstance(target, ast.Name):
            web: Any = self._storage.web(target)
            is_object = held_as(web, writer.semantics) == OBJECT and not web.variable.volatile
            if is_object and symbol == "+" and not (after and after.only(types.NUMBER)):
                return self._extend(node, target, after)
            old = self._storage.load(target, web)
        else:
            used.append(values.boxed(target.value))
            if isinstance(target, ast.Subscript):
                used.append(writer.simple(values.index(target.slice)))
            else:
                used.append(values.items.name(target))
            old = values.items.get(used[0].lent(), used[1].lent(), target)
        old, modular = values.refined(old, before), bool(
            after and after.kinds == types.INT and after.within()
        )
        new = values.arithmetic.update(symbol, old, values.value(node.value), node, modular)
        new = values.refined(new, after)
        if isinstance(target, ast.Name):
            values.store(target, new)
        else:
            values.items.set(used[0], used[1], new, target)

    def _extend(self, node: ast.AugAssign, target: ast.Name, claim: Value | None) -> None:
        """In the variable itself, so that a string which nothing else holds grows without a copy."""
        web: Any = self._storage.web(target)
        whole = self._storage.load(target, web, as_it_is=True)
        added = self._values.boxed(node.value)
        self._storage.widen(web, claim or Value(""))
        with self._writer.block(f"if are_strings({whole.code}, {added.code})"):
            self._writer.performed(
                f"{whole.code} = extended(take({whole.code}), {added.code})", node
            )
        with self._writer.block("else"):
            self._writer.performed(f"{whole.code} += {added.code}", node)
        self._writer.release(added)

    # Loops

    def _for(self, node: ast.For) -> None:
        writer, values, source, target = self._writer, self._values, node.iter, node.target
        home = values.home(source.func) if type(source) is ast.Call and not source.keywords else ""
        given: Any = getattr(source, "args", [])
        counter = None
        if home == "range" and not any(type(part) is ast.Starred for part in given):
            bounds = [values.value(part) for part in given]
            if self._count(node, bounds):
                return
            used = [writer.boxed(bound) for bound in bounds]
            code = f"{writer.links.linked('range')}({', '.join(bound.code for bound in used)})"
            iterable = writer.computed(Value(code), source, *used)
        elif home == "enumerate" and len(given) == 1 and type(target) is ast.Tuple:
            iterable, counter = values.boxed(given[0]), writer.computed(literal(-1), None).code
        else:
            iterable = values.boxed(source)
        layout = values.items.layouts.of(given[0] if counter else source)
        if isinstance(layout, Array) and iterable.only(types.LIST):
            return self._for_numbers(node, iterable, layout, counter)
        item = writer.temporary(OBJECT)
        writer.may_replay = True
        with writer.block(f"for {item} in {iterable.code}", source if counter else node):
            writer.line("tick()", node)
            if counter and type(target) is ast.Tuple:
                writer.line(f"{counter} += 1")
                self._store(target.elts[0], integer(counter, 0, MAX_LENGTH))
                self._store(target.elts[1], Value(item, owned=True))
            else:
                self._store(target, Value(item, owned=True))
            self.write(node.body)
        writer.release(iterable)

    def _for_numbers(self, node: Any, array: Value, layout: Array, counter: str | None) -> None:
        writer = self._writer
        array = array if array.owned else writer.computed(array, None)
        at = counter or writer.computed(literal(-1), None).code
        with writer.block(f"while {at} + 1 < size_of({array.code})", node):
            writer.line("tick()", node)
            writer.line(f"{at} += 1")
            item = layout.item._replace(code=f"{layout.item.held}_at({array.code}, {at})")
            if counter:
                self._store(node.target.elts[0], integer(at, 0, MAX_LENGTH))
            self._store(
                node.target.elts[1] if counter else node.target, writer.computed(item, node)
            )
            self.write(node.body)
        writer.release(array)

    def _count(self, node: ast.For, bounds: list[Value]) -> bool:
        writer = self._writer
        start, stop, step = [literal(0), *bounds, literal(1)][len(bounds) > 1 :][:3]
        if not all(
            each.kinds == types.INT and each.within(-(2**64), 2**64) for each in (start, stop, step)
        ):
            return False
        if not (step.low > 0 or step.high < 0):
            return False
        if step.low > 0:
            turns, last = integer("", start.low, stop.high - 1), stop.high + step.high - 1
        else:
            turns, last = integer("", stop.low + 1, start.high), stop.low + step.low + 1
        held = (
            INT
            if MIN_INT <= last <= MAX_INT and all(v.within() for v in (start, stop, step))
            else WIDE
        )
        now, end, by = (
            writer.computed(writer.converted(v, held), None).code for v in (start, stop, step)
        )
        with writer.block(f"while {now} {'<' if step.low > 0 else '>'} {end}"):
            writer.line("tick()", node)
            self._store(node.target, turns._replace(code=now, held=held))
            writer.line(f"{now} += {by}")
            self.write(node.body)
        return True
