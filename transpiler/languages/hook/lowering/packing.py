"""Holds an instance that is never changed as a tuple of its fields, in the fast style.

Python makes a tuple in a fifth of the time.
"""

from __future__ import annotations

from transpiler.ir.analysis.layouts import GLANCES, PASSES, SEARCHES, Layout, Survey
from transpiler.ir.nodes import Const, Expr, Prim
from transpiler.ir.ops import Op
from transpiler.ir.types import NIL, RECORD, SCALAR
from transpiler.languages.hook.primitives import arithmetic, comparisons, records, sequences, writes
from transpiler.languages.hook.primitives.builtins import BUILTINS, HAS_ITEMS
from transpiler.languages.hook.primitives.kinds import PACKED

_SHALLOW = [
    *(sequences.ELEMENT, sequences.ARRAY_ELEMENT, sequences.SLICE, sequences.UNPACKED),
    *(sequences.EACH, writes.OWN_ELEMENT, writes.OWN_FIELD, writes.DELETE, HAS_ITEMS),
    *(records.FIELD, records.OPTIONAL_FIELD, records.CALLEE, arithmetic.BINARY["+"]),
    *[BUILTINS[name].op for name in "len is_empty is_array is_instance is_callable".split()],
]
_BLIND = [
    sequences.ARRAY,
    *[BUILTINS[name].op for name in "is_nil is_bool is_number is_int is_string".split()],
]
_USES: dict[Op, tuple[int, ...]] = {
    **dict.fromkeys(_SHALLOW, (GLANCES,)),
    **dict.fromkeys(_BLIND, (PASSES,)),
    **dict.fromkeys((writes.SET_ELEMENT, writes.SET_FIELD), (GLANCES, GLANCES, PASSES)),
    **dict.fromkeys((writes.SET_ELEMENT_AFTER, writes.SET_FIELD_AFTER), (PASSES, GLANCES)),
    writes.APPEND: (GLANCES, PASSES),
    records.CONSTRUCT: (GLANCES, PASSES),
}
_EQUALITIES = comparisons.BINARY["=="], comparisons.BINARY["!="]


class Instances(Survey):
    kind = family = RECORD
    packed = PACKED

    def is_literal(self, prim: Prim) -> bool:
        return prim.op.role == "record"

    def accessed(self, prim: Prim) -> Expr | None:
        if prim.op not in (records.FIELD, records.OPTIONAL_FIELD):
            return None
        instance = prim.operands[0]
        is_plain = instance.type.only(RECORD | NIL) and self.heap.sites(instance.type)
        return instance if is_plain else None

    def uses(self, prim: Prim) -> tuple[int, ...]:
        compared = prim.op in _EQUALITIES and any([o.type.only(SCALAR) for o in prim.operands])
        return (PASSES,) if compared or self.is_literal(prim) else _USES.get(prim.op, (SEARCHES,))

    def pack(self, layout: Layout) -> bool:
        fields = layout.literals[0].detail
        if not fields or not all([_fits(literal, fields) for literal in layout.literals]):
            return False
        if not all([_name(access) in fields for access in layout.accesses]):
            return False
        for literal in layout.literals:
            values = records.field_values(literal)
            values += [Const.of(literal.span, None) for _ in fields[len(values) :]]
            literal.op, literal.operands = records.TUPLE, values
        for access in layout.accesses:
            access.op = records.packed_field(access.op, fields.index(_name(access)))
        return True


def _name(access: Prim) -> object:
    key = access.operands[1]
    return key.value if type(key) is Const else None


def _fits(literal: Prim, fields: records.Fields) -> bool:
    """A tuple does not evaluate its struct."""
    droppable = literal.op is not records.CONSTRUCT_KNOWN or literal.operands[0].safe
    return (
        droppable and literal.detail == fields and len(records.field_values(literal)) <= len(fields)
    )
