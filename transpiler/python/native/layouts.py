"""Chooses which containers hold C values: those that never reach generic code."""

from __future__ import annotations

import ast
from collections.abc import Hashable
from functools import reduce
from operator import or_
from typing import NamedTuple

from transpiler.ir.semantics import Semantics
from transpiler.ir.types import SCALAR, of_constant
from transpiler.python.native.claims import Claims
from transpiler.python.native.flows import Flows, Write
from transpiler.python.native.places import (
    CLASSED,
    EXPOSED,
    FOREIGN,
    ITEMS,
    SEQUENCE,
    Place,
    marked,
    merge_items,
    spread_exposure,
)
from transpiler.python.native.values import NEVER, NONE, OBJECT, Value, as_field, described
from transpiler.python.native.variables import Web
from transpiler.python.native.writer import BOXES, Line

_MOST_FIELDS = 16


class Array(NamedTuple):
    item: Value  # what is known of each, and how it is held


class Record(NamedTuple):
    name: str  # of its class
    fields: dict[Hashable, Value]  # by index or attribute

    def slot(self, key: Hashable) -> str:
        return f"f{list(self.fields).index(key)}"


class Layouts:
    def __init__(self, flows: Flows, claims: Claims, semantics: Semantics, unit: str) -> None:
        self._flows = flows
        self._claims = claims
        self._semantics = semantics
        self._webs: dict[Web, Value] = {}
        self._chosen: dict[Place, Array | Record] = {}
        self._settle()
        writes: dict[Place, list[Write]] = {}
        for write in flows.writes:
            writes.setdefault(write.container.leader(), []).append(write)
        for place, written in writes.items():
            if place.makers and not place.flags & (EXPOSED | FOREIGN | CLASSED):
                name = f"Record{unit}_{len(self._chosen)}"
                if layout := self._record(place, written, name) or self._array(place, written):
                    self._chosen[place] = layout
        self.records = [each for each in self._chosen.values() if type(each) is Record]
        self.has_arrays = len(self.records) < len(self._chosen)

    def of(self, node: ast.AST) -> Array | Record | None:
        place = self._flows.places.get(node)
        return self._chosen.get(place.leader()) if place else None

    def _settle(self) -> None:
        places = self._flows.all_places()
        merge_items(places)
        for place in {place.leader() for place in places}:
            if _is_ambiguous(place):
                marked(place, EXPOSED)
        spread_exposure(places)
        while exposed := self._under_foreign_keys():
            for place in exposed:
                marked(place, EXPOSED)
            spread_exposure(places)

    def _under_foreign_keys(self) -> list[Place]:
        """An accessor does more than take an item, if its key may be no number."""
        keyed = self._flows.keyed
        return [c for c, key in keyed if key.leader().flags & FOREIGN and not c.is_generic]

    def _keys(self, maker: ast.AST) -> tuple[Hashable, ...]:
        if isinstance(maker, ast.List | ast.Tuple):
            return tuple(range(len(maker.elts)))
        return self._claims.records.get(maker, ())

    def _record(self, place: Place, writes: list[Write], name: str) -> Record | None:
        keys, *others = {self._keys(maker) for maker in place.makers}
        if others or place.flags & SEQUENCE or not 0 < len(keys) <= _MOST_FIELDS:
            return None
        if not place.parts.keys() <= set(keys):
            return None
        calls = [maker for maker in place.makers if isinstance(maker, ast.Call)]
        given = min([len(call.args) + len(call.keywords) for call in calls], default=len(keys))
        fields = {
            key: self._held([w for w in writes if w.key == key], NONE if at >= given else NEVER)
            for at, key in enumerate(keys)
        }
        gains = any(field.held != OBJECT for field in fields.values())
        is_tuple = any(type(maker) is ast.Tuple for maker in place.makers)
        return Record(name, fields) if gains or not is_tuple else None

    def _array(self, place: Place, writes: list[Write]) -> Array | None:
        indexed = all(key is ITEMS or type(key) is int for key in place.parts)
        if not indexed or any(type(maker) is not ast.List for maker in place.makers):
            return None
        item = self._held(writes, NEVER)
        return Array(item) if item.held != OBJECT else None

    def _held(self, writes: list[Write], first: Value) -> Value:
        known = reduce(or_, [self._known(write.value) for write in writes], first)
        return known._replace(held=as_field(known, self._semantics))

    def _known(self, node: ast.expr | None) -> Value:
        if node in self._claims.types:
            return described(self._claims.types[node], self._semantics)
        match node:
            case ast.Constant(value):
                return described(of_constant(value), self._semantics)
            case ast.NamedExpr(_, inner):
                return self._known(inner)
            case ast.Name() if web := self._flows.webs.get(node):
                if web not in self._webs:
                    self._webs[web] = Value("")
                    sources = self._flows.sources.get(web, [None])
                    self._webs[web] = reduce(or_, map(self._known, sources))
                return self._webs[web]
        return Value("")


def _is_ambiguous(place: Place) -> bool:
    """Whether what was taken for a method may be a field or the reverse, or nothing makes it."""
    if not place.makers:
        return bool(place.parts)  # dead code, or else a flow that was not followed
    are_instances = [type(maker) is ast.Call for maker in place.makers]
    if any(are_instances) and place.flags & SEQUENCE:
        return True
    return not all(are_instances) and any(type(key) is str for key in place.parts)


def class_lines(record: Record) -> list[Line]:
    """`__copy__` is for `unshared`, and `__boxed__` for the report of a failure."""
    fields = {record.slot(key): field for key, field in record.fields.items()}
    nests = any(not field.only(SCALAR) for field in fields.values())
    marks = "final", "internal", "freelist(64)", "trashcan(True)" if nests else "no_gc"
    values = [
        f"self.{slot}" if field.held == OBJECT else f"{BOXES[field.held]}(self.{slot})"
        for slot, field in fields.items()
    ]
    name = record.name
    return [
        *[Line(0, f"@cython.{mark}") for mark in marks],
        Line(0, f"cdef class {name}:"),
        *[Line(1, f"cdef {field.held} {slot}") for slot, field in fields.items()],
        Line(1, "_is_value = True"),
        Line(1, "def __copy__(self):"),
        Line(2, f"cdef {name} copy = {name}.__new__({name})"),
        *[Line(2, f"copy.{slot} = self.{slot}") for slot in fields],
        Line(2, "return copy"),
        Line(1, "def __boxed__(self):"),
        Line(2, f"return native.boxed({ascii(list(record.fields))}, [{', '.join(values)}])"),
    ]
