"""Hook's own kinds of value, and what the entries of its table have in common."""

from __future__ import annotations

from transpiler.ir import doubles
from transpiler.ir.nodes import READS, Expr, Prim
from transpiler.ir.ops import OWN_CONTEXT, OWN_NOTE
from transpiler.ir.types import (
    BOOL,
    FLOAT,
    FUNCTION,
    INT,
    LIST,
    NEVER,
    NIL,
    RECORD,
    STRING,
    UNKNOWN,
    Type,
    of,
    own_kind,
)

RANGE, STRUCT, ITERATOR, USERDATA = map(own_kind, range(4))
PACKED = own_kind(4)  # an instance that is held as a tuple of its fields; see lowering/packing.py

# Where arithmetic on ints overflows or gives -0, the float has no fraction. That keeps the
# tolerance out of its comparisons. FLOAT is any float at all.
WHOLE = own_kind(10)  # a float that is whole and finite
ENDLESS = own_kind(11)  # an infinity or NaN

NAMES = {
    RANGE: "range",
    STRUCT: "struct",
    ITERATOR: "iterator",
    USERDATA: "userdata",
    PACKED: "packed",
    WHOLE: "float",
    ENDLESS: "float",
}

FLOATING = FLOAT | WHOLE | ENDLESS
NUMBER = INT | FLOATING
FINITE_WHOLE = INT | WHOLE
NO_FRACTION = FINITE_WHOLE | ENDLESS
ATOM = NIL | BOOL | NUMBER | STRING  # what holds nothing else
OBJECT = STRING | LIST | RECORD | FUNCTION | RANGE | STRUCT | ITERATOR | USERDATA

EXACT = doubles.LARGEST
ANY_INT = Type(INT, -EXACT, EXACT)
ANY_NUMBER = ANY_INT | of(FLOATING)
DOUBLES = doubles.Doubles(WHOLE, ENDLESS)

# Notes
INT_AS_INDEX = OWN_NOTE  # under AS_INDEX its form gives an int from 0, or fails
ONE_BYTE = OWN_NOTE << 1  # it is `ord` of a string of one byte, and obeys AS_TEXT

# Contexts
AS_INDEX = OWN_CONTEXT  # a NaN would make the user fail
FROM_END = OWN_CONTEXT << 1  # give `len(a) - 1` as `-1`
PLUS_ONE = OWN_CONTEXT << 2  # give `n - 3` as `n - 2`
ZERO_TESTED = OWN_CONTEXT << 3  # only whether it is zero matters
AS_TEXT = OWN_CONTEXT << 5  # give `ord(c)` as `c`
FLOORED = OWN_CONTEXT << 4  # give `a / b` as `a // b`


def union(types: list[Type]) -> Type:
    found = NEVER
    for value in types:
        found |= value
    return found


def is_read_only(operand: Expr) -> bool:
    """Whether the error reporter may evaluate it again."""
    return operand.effect <= READS


def may_be_hosts(value: Type) -> bool:
    """Then even a write that changes nothing for the script may be seen."""
    return bool(value.refs & UNKNOWN)


def may_be_exposed(value: Type) -> bool:
    """A host's object is an instance that may also be indexed and looped over."""
    return value.may(RECORD) and may_be_hosts(value)


def has_note(operand: Expr, note: int) -> bool:
    return type(operand) is Prim and bool(operand.note & note)
