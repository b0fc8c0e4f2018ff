"""Tengo's own kinds of value, and what the entries of its table have in common."""

from __future__ import annotations

from transpiler.ir.facts import Facts
from transpiler.ir.nodes import Expr, Load, Prim
from transpiler.ir.ops import OWN_CONTEXT, OWN_NOTE, STRICT
from transpiler.ir.types import LIST, MAP, NIL, RECORD, Type, own_kind

# A slice may be held as a plain list, where that cannot be seen; LIST is never anything else.
SLICE, IMMUTABLE_ARRAY, IMMUTABLE_MAP, BYTES, ERROR, TIME = map(own_kind, range(6))
PACKED = own_kind(6)  # a map that is held as a list or tuple of its fields; see lowering/records.py

OBJECT = RECORD  # a host's: it may allow any read, write, length, loop or call
MUTABLE_ARRAY = LIST | SLICE
ARRAY = MUTABLE_ARRAY | IMMUTABLE_ARRAY
ANY_MAP = MAP | IMMUTABLE_MAP

# Notes
LOOSE = OWN_NOTE  # without a wrap of its own, it may be off by a multiple of 2**64
HAS_TEXT = OWN_NOTE << 1  # a char whose form obeys both AS_TEXT and AS_NUMBER

# Contexts
AS_NUMBER = OWN_CONTEXT  # a char may be a plain int
ZERO_TESTED = OWN_CONTEXT << 1  # only whether it is zero matters
AS_TEXT = OWN_CONTEXT << 2  # a char must be given as its text; see `text_form`
MATCHED = OWN_CONTEXT << 3  # a read from a string must give the char's text, or "" for undefined
KEPT_LENGTH = OWN_CONTEXT << 4  # the loop's own helper fixes the array's length


def defined(value: Type) -> Type:
    return value.restrict(~NIL) if value.kinds & NIL else value


def has_text(operand: Expr) -> bool:
    return type(operand) is Prim and bool(operand.note & HAS_TEXT)


def text_form(facts: Facts, index: int) -> str:
    """The text of an operand that is certainly a char."""
    name = "abc"[index]
    if has_text(facts.operands[index]):
        facts.allow(AS_TEXT, index)
        return name
    return f"{name}.text"


def rejects_undefined(facts: Facts, *indexes: int) -> None:
    """In a form: these operands may raise where they would give undefined.

    The error reporter then evaluates the operands again, so they must only read.
    """
    if facts.read_only:
        facts.allow(STRICT, *indexes)


def generic_call(facts: Facts, *rejecting: int) -> str | None:
    """In a form: the generic function, which would fail if these operands were undefined.

    The readable style then reads them plainly, if a failure there would name the same line.
    """
    if facts.fast:
        return None
    source, start, _ = facts.prim.span
    starts = [(index, facts.operands[index].span.start) for index in rejecting]
    rejects_undefined(facts, *[i for i, at in starts if source.text.find("\n", start, at) < 0])
    return facts.prim.op.generic


def require_defined(facts: Facts, index: int) -> None:
    """In a result: it would have failed if this operand, or what that reads from, were undefined."""
    if not facts.types[index].kinds & NIL:
        return
    operand: Expr = facts.operands[index]
    while type(operand) is Prim and operand.op.role == "index":
        operand = operand.operands[0]
    if facts.undisturbed and type(operand) is Load and operand.type.may(NIL):
        facts.narrow_part(operand, defined(operand.type))
