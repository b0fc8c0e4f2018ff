"""The table's entries for arithmetic. What ArkScript has in common is in `ir.doubles`."""

from __future__ import annotations

from functools import partial

from transpiler.ir import ranges
from transpiler.ir.doubles import (
    MINUS_ZERO,
    SIGNLESS,
    WANTS_INT,
    guarded,
    int_part,
    ints_only,
    is_nonzero,
    may_be_zero,
    step_test,
)
from transpiler.ir.facts import Facts
from transpiler.ir.nodes import Prim
from transpiler.ir.ops import INEXACT, Op
from transpiler.ir.types import FLOAT, INT, LIST, NEVER, NIL, REAL, STRING, Type, integer, of
from transpiler.languages.hook.primitives import sequences
from transpiler.languages.hook.primitives.kinds import (
    ANY_INT,
    AS_INDEX,
    DOUBLES,
    ENDLESS,
    FINITE_WHOLE,
    FLOATING,
    FLOORED,
    FROM_END,
    INT_AS_INDEX,
    NO_FRACTION,
    NUMBER,
    PLUS_ONE,
    WHOLE,
    ZERO_TESTED,
)

_NAMES = {"+": "add", "-": "subtract", "*": "multiply"}
_ONE = integer(1, 1)

numbers_only, take_numbers = DOUBLES.numbers_only, DOUBLES.take_numbers


def _result(symbol: str, facts: Facts) -> Type:
    found = DOUBLES.result(symbol, facts)
    a, b = facts.types
    accepted = NUMBER if found.kinds else 0
    if symbol == "+" and a.may(STRING) and b.may(STRING):
        found, accepted = found | sequences.joined_text(a, b), accepted | STRING
    if symbol != "*" and a.may(LIST) and b.may(LIST):
        found, accepted = found | sequences.combined_array(facts, symbol), accepted | LIST
    if accepted in (NUMBER, STRING) and a.only(accepted) and b.only(accepted):
        facts.cannot_fail()
    else:
        facts.require(0, accepted)
        facts.require(1, accepted)
    return found


def _form(symbol: str, facts: Facts) -> str | None:
    if facts.context & FROM_END:
        return "-b"
    if facts.context & PLUS_ONE:
        return "a" if facts.constant(1) == 1 else f"a - {facts.constant(1) - 1}"
    return symbol == "+" and sequences.join_form(facts) or DOUBLES.form(symbol, facts)


def _step_result(symbol: str, facts: Facts) -> Type:
    numbers = take_numbers(facts)
    return NEVER if numbers is None else DOUBLES.combined(symbol, facts, numbers[0], _ONE)


def _step_form(symbol: str, facts: Facts) -> str | None:
    (value,) = facts.types
    if value.only(FLOATING) and facts.fast:
        return f"a {symbol} 1.0"
    if value.only(FLOATING) or value.only(NUMBER) and not facts.prim.note & INEXACT:
        return f"a {symbol} 1"
    if value.only(NUMBER) and facts.prim.detail is not WANTS_INT:
        return f"a {symbol} 1.0"
    test = step_test(symbol)
    if facts.fast and value.only(NUMBER):
        return f"a {symbol} 1 if {test} else rounded(a {symbol} 1)"
    return guarded(facts, f"a {symbol} 1", test)


def _negate_result(facts: Facts) -> Type:
    numbers = take_numbers(facts)
    if numbers is None:
        return NEVER
    (value,) = numbers
    found = value.without(INT)
    if not value.may(INT):
        return found
    if not may_be_zero(value):
        return found | ranges.negate(int_part(value))
    facts.note(INEXACT | MINUS_ZERO * ints_only(facts))
    stays = ints_only(facts) or facts.prim.detail is WANTS_INT or not numbers_only(facts)
    return found | of(WHOLE) | (ranges.negate(int_part(value)) if stays else NEVER)


def _negate_form(facts: Facts) -> str | None:
    if facts.context & SIGNLESS or not facts.prim.note & INEXACT or not facts.types[0].may(INT):
        return "-a" if facts.types[0].only(NUMBER | NIL) else None
    if not numbers_only(facts):
        return None
    if facts.prim.detail is WANTS_INT:
        return "-a if a else negate(a)" if facts.fast else None
    return "a * -1.0" if facts.fast else "-float(a)"


# Division


def _divide_result(facts: Facts) -> Type:
    return NEVER if take_numbers(facts) is None else REAL


def ratio(facts: Facts) -> tuple[Type, Type] | None:
    """The terms of the operand, if it is an int divided by a positive int."""
    operand = facts.operands[0]
    if type(operand) is not Prim or operand.op is not BINARY["/"]:
        return None
    a, b = [term.type for term in operand.operands]
    return (int_part(a), b) if a.only(INT) and b.only(INT) and b.low > 0 else None


def floor_range(a: Type, b: Type) -> Type:
    least, most = max(b.low, 1), max(b.high, 1)
    return integer(min(a.low // least, a.low // most), max(a.high // least, a.high // most))


def _divide_form(facts: Facts) -> str | None:
    if facts.context & FLOORED:
        return "a // b"
    if facts.types[0].only(NUMBER | NIL) and is_nonzero(facts):
        return f"a / {DOUBLES.spelled(facts, 1)}"
    if facts.fast and numbers_only(facts):
        return f"{DOUBLES.spelled(facts, 0)} / b if b else divide(a, b)"
    return None


def _quotient_result(facts: Facts) -> Type:
    if (numbers := take_numbers(facts)) is None:
        return NEVER
    a, b = numbers
    if not b.only(INT) or b.low < 0:
        return ANY_INT | of(WHOLE | ENDLESS)
    found = of(ENDLESS) if b.low == 0 or a.may(FLOAT | ENDLESS) else NEVER
    if a.may(FLOATING):
        return found | ANY_INT | of(WHOLE)
    return found | floor_range(int_part(a), b).bounded(a.bound if a.low >= 0 else None)


def _quotient_form(facts: Facts) -> str | None:
    a, b = facts.types
    if b.only(INT) and b.low > 0:
        return "a // b" if a.only(INT | NIL) else guarded(facts, "a // b")
    return guarded(facts, "a // b", "b > 0")


def _remainder_result(facts: Facts) -> Type:
    if ints_only(facts) and facts.types[0].low >= 0 <= facts.types[1].low:
        facts.note(INT_AS_INDEX * facts.read_only)
    return DOUBLES.remainder_result(facts)


def _remainder_form(facts: Facts) -> str | None:
    if facts.context & AS_INDEX:
        return "a % b"
    a, b = facts.types
    # A generator's `seed * k % m` passes 2**53 on the way, and its users want an int again.
    rounds = a.only(NO_FRACTION) and a.may(INT) and a.may(FLOATING) and b.only(INT)
    if rounds and facts.fast and facts.prim.detail is WANTS_INT and b.within(1, 2**32):
        return "int(a % b) if 0 < a < 1e308 else remainder(a, b)"
    return DOUBLES.remainder_form(facts, zero_tested=bool(facts.context & ZERO_TESTED))


def rounded_result(facts: Facts) -> Type:
    """Of `math.floor`, `math.ceil` and `math.round`."""
    if (numbers := take_numbers(facts)) is None:
        return NEVER
    (value,) = numbers
    if not value.may(FLOATING):
        return value
    return ANY_INT | of(WHOLE if value.only(FINITE_WHOLE) else WHOLE | ENDLESS)


def _additive(symbol: str) -> Op:
    op = Op(_NAMES[symbol], partial(_result, symbol), partial(_form, symbol), keeps=(), role=symbol)
    op.fresh = True
    if symbol == "+":
        op.update, op.grows = sequences.extend_form, "result"
    return op


BINARY = {
    **{symbol: _additive(symbol) for symbol in _NAMES},
    "/": Op("divide", _divide_result, _divide_form, keeps=()),
    "~/": Op("quotient", _quotient_result, _quotient_form, keeps=()),
    "%": Op("remainder", _remainder_result, _remainder_form, keeps=()),
}
STEPS = {
    "++": Op("increment", partial(_step_result, "+"), partial(_step_form, "+"), keeps=(), role="+"),
    "--": Op("decrement", partial(_step_result, "-"), partial(_step_form, "-"), keeps=(), role="-"),
}
NEGATE = Op("negate", _negate_result, _negate_form, keeps=())
