"""Holds an instance that is never changed as a tuple of its fields, in the fast style.

Python makes a tuple in a fifth of the time.
"""

from __future__ import annotations

from transpiler.ir import plain
from transpiler.ir.analysis.layouts import GLANCES, PASSES, SEARCHES, Layout, Survey
from transpiler.ir.nodes import Const, Expr, Prim
from transpiler.ir.ops import Op
from transpiler.ir.types import NIL, RECORD, SCALAR, STRING
from transpiler.languages.hook.primitives import arithmetic, comparisons, records, sequences, writes
from transpiler.languages.hook.primitives.builtins import BUILTINS, HAS_ITEMS
from transpiler.languages.hook.primitives.kinds import FINITE_WHOLE, PACKED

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
_READS = records.FIELD, records.OPTIONAL_FIELD
_ALIKE = NIL | FINITE_WHOLE | STRING  # what Python compares as Hook does
_EQUALITIES = comparisons.BINARY["=="], comparisons.BINARY["!="]


class Instances(Survey):
    kind = family = RECORD
    packed = PACKED

    def is_literal(self, prim: Prim) -> bool:
        return prim.op.role == "record"

    def accessed(self, prim: Prim) -> list[Expr]:
        if prim.op not in _READS and prim.op not in _EQUALITIES:
            return []
        taken = prim.operands[:1] if prim.op in _READS else prim.operands
        sites = [self.heap.sites(operand.type) for operand in taken]
        if not all(sites) or not all([operand.type.only(RECORD | NIL) for operand in taken]):
            return []
        is_flat = all([site.items.type.only(_ALIKE) for each in sites for site in each])
        return taken if is_flat or prim.op in _READS else []

    def uses(self, prim: Prim) -> tuple[int, ...]:
        compared = prim.op in _EQUALITIES and any([o.type.only(SCALAR) for o in prim.operands])
        return (PASSES,) if compared or self.is_literal(prim) else _USES.get(prim.op, (SEARCHES,))

    def pack(self, layout: Layout) -> bool:
        fields = layout.literals[0].detail
        if not fields or not all([_fits(literal, fields) for literal in layout.literals]):
            return False
        reads = [access for access in layout.accesses if access.op in _READS]
        if not all([_name(access) in fields for access in reads]):
            return False
        for literal in layout.literals:
            values = records.field_values(literal)
            values += [Const.of(literal.span, None) for _ in fields[len(values) :]]
            literal.op, literal.operands = plain.TUPLE_OF, values
        for access in reads:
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
