"""Holds a map as a list of its fields, or as a tuple if none is written, in the fast style.

A field that a map lacks holds undefined, which is what reading it gives.
"""

from __future__ import annotations

from transpiler.ir import plain
from transpiler.ir.analysis.layouts import GLANCES, PASSES, SEARCHES, Layout, Survey
from transpiler.ir.nodes import Const, Expr, Prim
from transpiler.ir.ops import Op
from transpiler.ir.types import MAP, NIL, SCALAR, STRING
from transpiler.languages.tengo.primitives import (
    arithmetic,
    arrays,
    builtins,
    comparisons,
    containers,
    enum_calls,
    loops,
)
from transpiler.languages.tengo.primitives.kinds import ANY_MAP, PACKED

# The operands that are the container and the key, for an entry that takes both.
_ACCESSES = {
    containers.GET_ITEM: (0, 1),
    containers.SET_ITEM: (2, 1),
    arrays.APPEND_AT: (0, 1),
    arrays.RESLICE_AT: (0, 1),
    arrays.APPEND_BACK: (2, 3),
    arrays.APPEND_FOR: (2, 3),
}
_SHALLOW = [
    *(arrays.APPEND_ALL, arrays.SLICE, arrays.RESLICE, arrays.SPREAD, containers.IMMUTABLE),
    *(loops.ELEMENTS, loops.PAIRS, loops.FIXED_LENGTH, builtins.LEN, builtins.DELETE),
    *(*builtins.TYPE_TESTS, *enum_calls.OPS.values()),
]
_BLIND = [
    *(containers.ARRAY, containers.MAP_OF, containers.ERROR_VALUE),
    *[
        builtins.builtin_op(f"is_{kind}", 1, False)
        for kind in "undefined error int float string bool char".split()
    ],
]
_USES: dict[Op | None, tuple[int, ...]] = {
    **dict.fromkeys(_SHALLOW, (GLANCES,)),
    **dict.fromkeys(_BLIND, (PASSES,)),
    containers.GET_ITEM: (GLANCES, SEARCHES),
    containers.SET_ITEM: (PASSES, SEARCHES, GLANCES),
    arrays.APPEND: (GLANCES, PASSES),
    arrays.APPEND_AT: (GLANCES, SEARCHES, PASSES),
    arrays.APPEND_BACK: (GLANCES, PASSES, GLANCES, SEARCHES),
    arrays.APPEND_FOR: (GLANCES, PASSES, GLANCES, SEARCHES),
    arrays.RESLICE_AT: (GLANCES, SEARCHES),
    builtins.SPLICE: (GLANCES, GLANCES, GLANCES, PASSES),
}
_EQUALITIES = comparisons.BINARY["=="], comparisons.BINARY["!="]


class Maps(Survey):
    kind, family, packed = MAP, ANY_MAP, PACKED

    def is_literal(self, prim: Prim) -> bool:
        return prim.op is containers.MAP_OF

    def accessed(self, prim: Prim) -> list[Expr]:
        if prim.op not in _ACCESSES:
            return []
        container, name = prim.operands[_ACCESSES[prim.op][0]], _field_name(prim)
        sites = self.heap.sites(container.type)
        by_name = sites and name and container.type.only(MAP | NIL)
        if prim.op in (arrays.APPEND_AT, arrays.RESLICE_AT):  # they take the item for an array
            for site in sites:
                self.glance(
                    (site.fields.get(name or "", site.items) if by_name else site.items).type
                )
                self.glance(site.unnamed.type)
        return [container] if by_name else []

    def uses(self, prim: Prim) -> tuple[int, ...]:
        if prim.op in _EQUALITIES and any(operand.type.only(SCALAR) for operand in prim.operands):
            return (PASSES,)
        if prim.op is arithmetic.BINARY["+"] and not prim.operands[0].type.may(STRING):
            return (GLANCES,)
        return _USES.get(prim.op, (SEARCHES,))

    def pack(self, layout: Layout) -> bool:
        names = _names(layout)
        if not all([_fits(literal, names) for literal in layout.literals]):
            return False
        written = any(access.op is not containers.GET_ITEM for access in layout.accesses)
        for literal in layout.literals:
            given = dict(zip(_keys(literal), literal.operands[1::2], strict=True))
            literal.op = containers.ARRAY if written else plain.TUPLE_OF
            literal.operands = [given.get(name) or Const.of(literal.span, None) for name in names]
        for access in layout.accesses:
            access.detail = _field_name(access)
            position = Const.of(access.span, names.index(access.detail))
            access.operands[_ACCESSES[access.op][1]] = position
        return True


def _names(layout: Layout) -> list[str]:
    widest_first = sorted(layout.literals, key=lambda literal: -len(literal.operands))
    named = [name for literal in widest_first for name in _keys(literal)]
    return list(dict.fromkeys([*named, *filter(None, map(_field_name, layout.accesses))]))


def _field_name(access: Prim) -> str | None:
    key = access.operands[_ACCESSES[access.op][1]]
    return key.value if type(key) is Const and type(key.value) is str else None


def _keys(literal: Prim) -> list[str]:
    return [key.value for key in literal.operands[::2] if type(key) is Const]


def _fits(literal: Prim, names: list[str]) -> bool:
    """An empty map is false, and the values must still be evaluated in their order."""
    keys, values = _keys(literal), literal.operands[1::2]
    order = [names.index(k) for k, v in zip(keys, values, strict=True) if type(v) is not Const]
    in_order = order == sorted(order) or all([type(v) is Const or v.safe for v in values])
    return 0 < len(keys) == len(set(keys)) and in_order
