"""The table's entries for truth, equality and ordering."""

from __future__ import annotations

from functools import partial
from math import inf, nextafter

from transpiler.ir import narrowing
from transpiler.ir.doubles import guarded
from transpiler.ir.facts import Facts
from transpiler.ir.nodes import READS, Prim
from transpiler.ir.ops import Op
from transpiler.ir.types import (
    ASCII,
    BOOL,
    BOOLEAN,
    FLOAT,
    FUNCTION,
    INT,
    LIST,
    NIL,
    RECORD,
    STRING,
    TEXT,
    Type,
)
from transpiler.languages.hook.primitives import arithmetic
from transpiler.languages.hook.primitives.kinds import (
    AS_TEXT,
    DOUBLES,
    ENDLESS,
    FINITE_WHOLE,
    FLOATING,
    ITERATOR,
    NO_FRACTION,
    NUMBER,
    ONE_BYTE,
    PACKED,
    RANGE,
    STRUCT,
    ZERO_TESTED,
    has_note,
)

# The kinds whose values are true in Python just when they are in Hook.
PLAIN_TRUTH = NIL | BOOL | RECORD | PACKED | FUNCTION | RANGE | STRUCT | ITERATOR
_NAMES = {"<": "less", "<=": "at_most", ">": "greater", ">=": "at_least"}
# A NaN difference counts as "less", so those two are the negations of the others.
_NEGATED = {"<": ">=", "<=": ">"}
_TOLERANT = {">": ">= 1e-9", ">=": "> -1e-9"}
_LEAST_DIFFERENCE = {">": 1e-9, ">=": nextafter(-1e-9, 0)}


def truth_form(facts: Facts) -> str | None:
    (value,) = facts.types
    if value.only(PLAIN_TRUTH):
        return "a"
    if not value.may(BOOL):
        return "a is not None"
    if not value.may(NIL):
        return "a is not False"
    return "a is not None and a is not False" if facts.fast else None


def _total(facts: Facts) -> Type:
    facts.cannot_fail()
    return BOOLEAN


def _confuses(a: Type, b: Type) -> bool:
    """Whether Python may take a bool for a number."""
    return a.may(BOOL) and b.may(NUMBER) and not (b.only(INT) and (b.low > 1 or b.high < 0))


def _compares_characters(facts: Facts) -> bool:
    """`ord(c) >= ord("0")` is `c >= "0"`: Python keeps the order of single bytes."""
    both = all([has_note(operand, ONE_BYTE) for operand in facts.operands])
    if both:
        facts.allow(AS_TEXT, 0, 1)
    return both


def _equal_result(facts: Facts) -> Type:
    # Comparing very deep values fails.
    a, b = facts.types
    return BOOLEAN if a.kinds & b.kinds & (LIST | RECORD) else _total(facts)


def _equal_form(equal: bool, facts: Facts) -> str | None:
    a, b = facts.types
    same, symbol = ("is", "==") if equal else ("is not", "!=")
    if _compares_characters(facts):
        return f"a {symbol} b"
    plain = f"a {symbol} {DOUBLES.spelled(facts, 1) if a.only(NUMBER) else 'b'}"
    for index in 1, 0:
        if facts.constant(index) is None or type(facts.constant(index)) is bool:
            return f"{'ba'[index]} {same} {facts.constant(index)}"
    left = facts.operands[0]
    if type(left) is Prim and left.op is arithmetic.BINARY["%"] and facts.constant(1) == 0:
        facts.allow(ZERO_TESTED, 0)
    both = a.kinds & b.kinds
    if both & LIST:
        flat = [facts.items(value.restrict(LIST)).kinds for value in (a, b)]
        if (flat[0] | flat[1]) & ~(INT | NIL | STRING * (not facts.metered)):
            return _guarded_equal(equal, facts, plain)
    if both & (RECORD | STRUCT) or _confuses(a, b) or _confuses(b, a):
        return _guarded_equal(equal, facts, plain)
    return plain


def _guarded_equal(equal: bool, facts: Facts, plain: str) -> str | None:
    a, b = facts.types
    if not facts.fast or not a.kinds & b.kinds & (INT | STRING):
        return None
    generic = "equal(a, b)" if equal else "not equal(a, b)"
    if a.only(NUMBER) or b.only(NUMBER):
        other = "b" if a.only(NUMBER) else "a"
        if equal:
            return f"a == b and type({other}) is not bool"
        return f"a != b or type({other}) is bool"
    return f"{plain} if type(a) is type(b) is int or type(a) is str else {generic}"


def _order_result(facts: Facts) -> Type:
    a, b = facts.types
    for kinds in NUMBER, STRING:
        if a.only(kinds) and b.only(kinds):
            facts.cannot_fail()
        elif a.only(kinds) or b.only(kinds):
            facts.require(int(a.only(kinds)), kinds)
    return BOOLEAN


def _order_form(symbol: str, facts: Facts) -> str | None:
    a, b = facts.types
    plain = f"a {symbol} b"
    if _compares_characters(facts):
        return plain
    # With nil on one side only, Python fails as Hook does.
    if not a.kinds & b.kinds & NIL:
        left, right = a.without(NIL), b.without(NIL)
        if left.only(FINITE_WHOLE) and right.only(FINITE_WHOLE):
            return plain
        if left.only(STRING) and right.only(STRING):
            if left.only(TEXT) and right.only(TEXT) or left.only(ASCII) or right.only(ASCII):
                return plain
    if a.only(NUMBER) and b.only(NUMBER):
        return _number_order(symbol, facts)
    if not facts.fast:
        return None
    generic = f"{_NAMES[symbol]}(a, b)"
    if a.only(STRING) and b.only(STRING):
        return f"{plain} if a.isascii() else {generic}"
    if a.only(ASCII) or b.only(ASCII):
        return f"{plain} if type({'b' if a.only(ASCII) else 'a'}) is str else {generic}"
    if a.only(FLOATING) and b.may(FLOAT) or b.only(FLOATING) and a.may(FLOAT):
        unknown = "b" if a.only(FLOATING) else "a"
        return f"({_tolerant(symbol, facts)}) if type({unknown}) is float else {generic}"
    return guarded(facts, plain)


def _least_that_differs(number: float, difference: float) -> float | None:
    """The least x for which `x - number >= difference`, as doubles round it."""
    x = nextafter(nextafter(number + difference, -inf), -inf)
    for _ in range(4):
        below, x = x, nextafter(x, inf)
        if below - number < difference <= x - number:
            return x
    return None


def _tolerant(symbol: str, facts: Facts) -> str:
    least, number = _LEAST_DIFFERENCE[_NEGATED.get(symbol, symbol)], facts.constant(1)
    bound = _least_that_differs(number, least) if type(number) in (int, float) else None
    if bound is not None and bound < inf:
        test = f"a >= ({bound!r})"
    else:
        test = f"a - {DOUBLES.spelled(facts, 1)} {_TOLERANT[_NEGATED.get(symbol, symbol)]}"
    return f"not {test}" if symbol in _NEGATED else test


def _number_order(symbol: str, facts: Facts) -> str | None:
    a, b = facts.types
    if a.only(NO_FRACTION) and b.only(NO_FRACTION):
        # The difference of two equal infinities is NaN, which makes one "less" than the other.
        positive = _NEGATED.get(symbol, symbol)
        if positive == ">" or not a.kinds & b.kinds & ENDLESS:
            test = f"a {positive} {DOUBLES.spelled(facts, 1)}"
            return test if symbol == positive else f"not {test}"
        if facts.fast and a.may(INT) and b.may(INT):
            return "a - b >= 0" if symbol == positive else "not a - b >= 0"
    return _tolerant(symbol, facts) if facts.fast else None


def _ordering(symbol: str) -> Op:
    form, test = partial(_order_form, symbol), narrowing.ordering(symbol)
    return Op(_NAMES[symbol], _order_result, form, keeps=(), test=test, role=symbol)


def _equality(generic: str, equal: bool) -> Op:
    form, test = partial(_equal_form, equal), narrowing.equality(equal)
    return Op(generic, _equal_result, form, READS, keeps=(), test=test)


TRUTH = Op("truthy", _total, truth_form, keeps=())
BINARY = {
    "==": _equality("equal", True),
    "!=": _equality("not equal(a, b)", False),
    **{symbol: _ordering(symbol) for symbol in _NAMES},
}
