"""Makes containers, and reads and writes their items and attributes.

Each quick way checks its container's class and bounds.
"""

from __future__ import annotations

import ast
from collections.abc import Hashable

from transpiler.ir import types
from transpiler.ir.types import CHAR, MAX_INT, NIL
from transpiler.python.native.flows import key_of
from transpiler.python.native.layouts import Array, Layouts, Record
from transpiler.python.native.values import (
    INT,
    NONE,
    NUMBER,
    OBJECT,
    REAL,
    Value,
    integer,
    literal,
    of_kinds,
)
from transpiler.python.native.writer import Writer

_MOST_APPENDS = 8  # a longer literal would take the C compiler too long

Access = ast.Subscript | ast.Attribute


class Items:
    def __init__(self, writer: Writer, layouts: Layouts) -> None:
        self._writer = writer
        self.layouts = layouts

    def _key(self, key: Value) -> tuple[str, Value]:
        if key.held == INT or key.held != OBJECT and key.kinds == types.INT and key.within():
            return "at", self._writer.converted(key, INT)
        return ("number", key) if key.held == NUMBER else ("item", self._writer.boxed(key))

    def _new(self, value: Value) -> tuple[str, Value]:
        """A number is written into the old one, if nothing else holds that."""
        if value.held == REAL or value.held == INT and not value.within(-5, 256):
            return f"_{value.held}", value
        return "", self._writer.boxed(value)

    def _layout(self, node: Access) -> Array | Record | None:
        is_slice = isinstance(node, ast.Subscript) and type(node.slice) is ast.Slice
        return None if is_slice else self.layouts.of(node.value)

    def get(self, container: Value, key: Value, node: Access) -> Value:
        """The key of an attribute is its name."""
        writer, layout = self._writer, self._layout(node)
        if isinstance(layout, Record):
            code, field = self._field(container, layout, key_of(node), node)
            return writer.computed(field._replace(code=code), None, container)
        if isinstance(layout, Array):
            code = f"{layout.item.held}_at({container.code}, {self._position(key, node)})"
            return writer.computed(layout.item._replace(code=code), node, container)
        way, key = ("field", key) if type(node) is ast.Attribute else self._key(key)
        way = "letter" if way == "at" and container.only(types.STRING) else way
        way = "char_field" if way == "field" and container.only(CHAR | NIL) else way
        code = f"get_{way}({container.code}, {key.code})"
        return writer.computed(Value(code), node, container, key)

    def section(self, whole: Value, start: Value, stop: Value, node: ast.AST) -> Value:
        ends = [literal(0) if start is NONE else start, literal(MAX_INT) if stop is NONE else stop]
        if all(end.kinds == types.INT and end.within() for end in ends):
            given = ", ".join([self._writer.converted(end, INT).code for end in ends])
            return self._writer.computed(Value(f"get_section({whole.code}, {given})"), node, whole)
        start, stop = self._writer.boxed(start), self._writer.boxed(stop)
        code = f"get_item({whole.code}, new_slice({start.code}, {stop.code}, None))"
        return self._writer.computed(Value(code), node, whole, start, stop)

    def set(self, container: Value, key: Value, value: Value, node: Access) -> None:
        writer, layout = self._writer, self._layout(node)
        if isinstance(layout, Record):
            code, field = self._field(container, layout, key_of(node), node, writes=True)
            writer.assign(code, value, field.held)
            writer.release(container)
        elif isinstance(layout, Array):
            position, value = self._position(key, node), writer.converted(value, layout.item.held)
            code = f"{value.held}_put({container.code}, {position}, {value.code})"
            writer.performed(code, node, container)
        else:
            way, key = ("field", key) if type(node) is ast.Attribute else self._key(key)
            suffix, value = self._new(value)
            code = f"set_{way}{suffix}({container.code}, {key.code}, {value.code})"
            writer.performed(code, node, container, key, value)

    def delete(self, container: Value, key: Value, node: ast.AST) -> None:
        way, key = self._key(key)
        if way != "at":
            way, key = "item", self._writer.boxed(key)
        self._writer.performed(f"delete_{way}({container.code}, {key.code})", node, container, key)

    def name(self, node: ast.Attribute) -> Value:
        return Value(self._writer.links.constant(node.attr))

    # Containers of C values

    def _field(
        self, owner: Value, record: Record, key: Hashable, node: ast.AST, writes: bool = False
    ) -> tuple[str, Value]:
        """Any other owner is left to Python, which fails on it."""
        given = f"{owner.code}, <Class>{record.name}, {self._writer.links.constant(key)}"
        self._writer.performed(f"expect_record({given}, {writes})", node)
        return f"(<{record.name}>{owner.code}).{record.slot(key)}", record.fields[key]

    def _position(self, key: Value, node: ast.AST) -> str:
        way, key = self._key(key)
        if way != "at":
            key = self._writer.computed(integer(f"{way}_position({key.code})"), node, key)
        return key.code

    def made(self, layout: Array | Record, values: list[Value], node: ast.AST) -> Value:
        writer = self._writer
        if isinstance(layout, Array):
            code = f"{layout.item.held}_array({len(values)})"
            array = writer.computed(of_kinds(code, OBJECT, types.LIST), node)
            if len(values) > _MOST_APPENDS:
                values = [writer.boxed(value) for value in values]
                given = "".join([f"{value.code}, " for value in values])
                writer.performed(f"array_fill({array.code}, ({given}))", node, *values)
            else:
                for value in values:
                    self.append(array.lent(), layout, value, node)
            return array
        record = writer.computed(Value(f"{layout.name}.__new__({layout.name})"), None)
        for (key, field), value in zip(layout.fields.items(), values, strict=False):
            if value is not NONE or field.held != OBJECT:
                target = f"(<{layout.name}>{record.code}).{layout.slot(key)}"
                writer.assign(target, value, field.held)
        return record

    def append(self, array: Value, layout: Array, value: Value, node: ast.AST) -> None:
        value = self._writer.converted(value, layout.item.held)
        self._writer.performed(f"{value.held}_append({array.code}, {value.code})", node, array)
