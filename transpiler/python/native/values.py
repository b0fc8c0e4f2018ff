"""A value in native code: how C holds it, and what is known of it."""

from __future__ import annotations

from typing import NamedTuple

from transpiler.ir import types
from transpiler.ir.semantics import Semantics
from transpiler.ir.types import ALL, CHAR, FLOAT, MAX_INT, MIN_INT, NIL, Type

# The representations, by their names in Cython.
OBJECT = "object"
INT = "int64"
WIDE = "int128"  # for a sum or product before it is wrapped
REAL = "double"
NUMBER = "Number"  # in a language of doubles: one that may stand for an int
OPTIONAL = "Optional"  # an int or nil
BOOL = "bint"
CLASS = "Class"  # the address of a class, for `is`

UNBOUNDED = 2**200
EXACT = 2**53


class Unsupported(Exception):
    """The tree has something that only Python can run."""


class Value(NamedTuple):
    code: str  # evaluating it has no effect, and cannot fail
    held: str = OBJECT
    kinds: int = ALL
    # Its range if it is an int. An INT whose range passes 64 bits is right only modulo 2**64.
    low: int = -UNBOUNDED
    high: int = UNBOUNDED
    owned: bool = False  # a temporary object, to be released after its one use

    def within(self, low: int = MIN_INT, high: int = MAX_INT) -> bool:
        return low <= self.low and self.high <= high

    def only(self, kinds: int) -> bool:
        return not self.kinds & ~kinds

    def lent(self) -> Value:
        return self._replace(owned=False)

    def __or__(self, other: Value) -> Value:
        """What is known of either. It is unboxed if one of them is."""
        low, high = min(self.low, other.low), max(self.high, other.high)
        held = self.held if other.held == OBJECT else other.held
        return Value("", held, self.kinds | other.kinds, low, high)


def of_kinds(code: str, held: str, kinds: int) -> Value:
    """For kinds that are no int."""
    return Value(code, held, kinds, UNBOUNDED, -UNBOUNDED)


def boolean(code: str) -> Value:
    return of_kinds(code, BOOL, types.BOOL)


def real(code: str) -> Value:
    return of_kinds(code, REAL, FLOAT)


def integer(code: str, low: int = MIN_INT, high: int = MAX_INT, held: str = INT) -> Value:
    return Value(code, held, types.INT, low, high)


def literal(number: int) -> Value:
    if MIN_INT < number <= MAX_INT:
        text = f"{number}" if abs(number) < 2**31 else f"{number}LL"
        return integer(text if number >= 0 else f"({text})", number, number)
    code = f"wide({number >> 64}LL, {number % 2**64}ULL)"
    if number == MIN_INT:
        return integer(f"(<int64>{code})", number, number)
    return integer(code, number, number, WIDE)


NEVER = of_kinds("", OBJECT, 0)
NONE = of_kinds("None", OBJECT, NIL)


def described(known: Type, semantics: Semantics) -> Value:
    kinds = known.kinds
    if kinds & semantics.floats:
        kinds = kinds & ~semantics.floats | FLOAT
    return Value("", OBJECT, kinds, known.low, known.high)


def unboxed(value: Value, semantics: Semantics) -> str:
    """The representation in C of a value like this, or OBJECT."""
    if value.kinds == types.INT:
        return INT if value.within() else WIDE if value.within(-(2**127), 2**127 - 1) else OBJECT
    if value.kinds == types.INT | NIL and value.within():
        return OPTIONAL
    if value.kinds == types.NUMBER and semantics.doubles:
        return NUMBER
    return {FLOAT: REAL, types.BOOL: BOOL}.get(value.kinds, OBJECT)


def stored(value: Value, semantics: Semantics) -> str:
    """As `unboxed`, but what arrives only as an object stays one, so that it is not boxed anew."""
    return OBJECT if value.held == OBJECT else unboxed(value, semantics)


def as_field(value: Value, semantics: Semantics) -> str:
    """For an item, a parameter or a result."""
    held = unboxed(value, semantics)
    return OBJECT if held == WIDE else held


def as_operand(value: Value, semantics: Semantics) -> str:
    """The representation in which arithmetic can take it, once nil is ruled out; or OBJECT."""
    if value.held != OBJECT:
        return {BOOL: OBJECT, OPTIONAL: INT}.get(value.held, value.held)
    kinds = value.kinds & ~NIL
    held = unboxed(value._replace(kinds=types.INT if kinds == CHAR else kinds), semantics)
    return OBJECT if held in (BOOL, WIDE) else held
