"""Types and forms of arithmetic, for languages whose only number is a double.

An INT stands for the equal double: it is at most 2**53 in size, and never -0. Where ranges cannot
prove that two ints give an int, the result is made a float. But a result that may become an index
(`WANTS_INT`) stays an int for as long as it fits, as it does in `runtime_support.doubles`.
"""

from __future__ import annotations

from transpiler.frontend.source import Span
from transpiler.ir import ranges
from transpiler.ir.facts import Facts
from transpiler.ir.nodes import READS, Call, Cond, Const, Expr, Load, Prim, Seq
from transpiler.ir.ops import INEXACT, OWN_CONTEXT, OWN_NOTE
from transpiler.ir.types import FLOAT, INT, NEVER, NIL, REAL, Type, integer, of

LARGEST = 2**53
ANY_NUMBER = integer(-LARGEST, LARGEST) | REAL

# A language that uses this module keeps its own notes and contexts below these.
MINUS_ZERO = OWN_NOTE << 12  # a note: it is an exact int but for -0, and obeys SIGNLESS
SIGNLESS = OWN_CONTEXT << 12  # a context: give an int, with 0 for -0

WANTS_INT = "wants int"  # as the `detail` of a `Prim`

_RANGES = {"+": ranges.add, "-": ranges.subtract, "*": ranges.multiply}
_ONE_DIGIT = 2**30 - 1  # Python compares ints up to this size faster than others


def literal(span: Span, value: float) -> Expr:
    whole = value.is_integer() and abs(value) <= LARGEST and str(value) != "-0.0"
    return Const(span, int(value) if whole else value)


def int_part(value: Type) -> Type:
    whole = value.restrict(INT)
    return whole.ranged(max(whole.low, -LARGEST), min(whole.high, LARGEST))


def may_be_zero(value: Type) -> bool:
    return value.low <= 0 <= value.high


def ints_only(facts: Facts) -> bool:
    return all([value.only(INT) for value in facts.types])


def is_nonzero(facts: Facts) -> bool:
    """Of the divisor."""
    divisor, value = facts.types[1], facts.constant(1)
    return divisor.only(INT) and not may_be_zero(divisor) or type(value) is float and value != 0


def guarded(facts: Facts, plain: str, test: str = "") -> str | None:
    """In the fast style: the plain form behind a test that the operands are ints."""
    if not facts.fast or not all([value.may(INT) for value in facts.types]):
        return None
    names = "ab"[: len(facts.types)]
    tests = [f"type({n}) is int" for n, t in zip(names, facts.types, strict=True) if t.kinds != INT]
    if len(tests) == 2:
        tests = ["type(a) is type(b) is int"]
    tests += [test] if test else []
    return f"{plain} if {' and '.join(tests)} else {facts.prim.op.generic}({', '.join(names)})"


def _is_square(facts: Facts) -> bool:
    a, b = facts.operands
    return type(a) is Load and type(b) is Load and a.variable is b.variable


def _may_give_minus_zero(symbol: str, facts: Facts) -> bool:
    if symbol != "*" or _is_square(facts):
        return False
    a, b = facts.types
    return may_be_zero(a) and b.low < 0 or may_be_zero(b) and a.low < 0


def _signless(symbol: str, facts: Facts) -> int | None:
    """The operand of a sum or difference that may be -0, where that gives the same as 0."""
    for index in (0, 1) if symbol != "*" else ():
        operand, other = facts.operands[index], facts.types[1 - index]
        if type(operand) is Prim and operand.note & MINUS_ZERO and other.only(INT):
            if symbol == "+" or index == 1 or not may_be_zero(other):
                facts.types[index] = facts.types[index].restrict(INT)
                return index
    return None


def step_test(symbol: str) -> str:
    """Holds where a small step from `a` is exact. It is quicker than a look at the result."""
    return f"a < {_ONE_DIGIT}" if symbol == "+" else f"a > {-_ONE_DIGIT}"


def _step_test(symbol: str, facts: Facts) -> str:
    step = facts.constant(1)
    is_small = symbol != "*" and type(step) is int and 0 < step <= ranges.SMALL_STEP
    return step_test(symbol) if is_small else ""


def _is_call(value: Expr) -> bool:
    """Also one with its base case in front."""
    value = value.value if type(value) is Seq else value
    return type(value.otherwise if type(value) is Cond else value) is Call


def _meets_ints(symbol: str, facts: Facts) -> bool:
    """As in `fib(n - 1) + fib(n - 2)` or `best[i] + cost[j]`. A float here would meet the ints that
    the recursion ends in or the table starts with, and Python is slow at mixing them."""
    items = all(
        [type(o) is Prim and o.op.effect == READS and not o.op.role for o in facts.operands]
    )
    meets = items or any(map(_is_call, facts.operands))
    return meets and symbol == "+" and not any([value.may(FLOAT) for value in facts.types])


def _fits_test(symbol: str, facts: Facts, are_ints: bool = False) -> str:
    """A test that computes `t` on ints, and holds if that is the double's result."""
    whole = _RANGES[symbol](*[int_part(value) for value in facts.types])
    test = f"(t := a {symbol} b)"
    if are_ints and whole.low < -LARGEST < LARGEST < whole.high:
        test += ".bit_length() < 54"  # quicker than two comparisons of large ints
    else:
        test = f"{-LARGEST} <= {test}" if whole.low < -LARGEST else test
        test = f"{test} <= {LARGEST}" if whole.high > LARGEST else test
    compares = not whole.within(-LARGEST, LARGEST)
    return f"{test} and t" if compares and _may_give_minus_zero(symbol, facts) else test


def _as_floats(symbol: str, facts: Facts, first_is_number: bool) -> str:
    for index in 1, 0:
        if type(value := facts.constant(index)) is int:
            literal = f"({float(value)!r})"
            return f"a {symbol} {literal}" if index else f"{literal} {symbol} b"
    if not facts.fast:
        return f"float(a) {symbol} b" if first_is_number else f"a {symbol} float(b)"
    # Subtracting 0.0 rounds an int, and leaves every float as it is, even -0.
    return "a * 1.0 * b" if symbol == "*" else f"a {symbol} b - 0.0"


class Doubles:
    """A language may have kinds of its own for floats that are `whole` and finite, and for those
    that are `endless`: infinite or NaN. FLOAT is any float at all."""

    def __init__(self, whole: int = FLOAT, endless: int = FLOAT) -> None:
        self.whole, self.endless = whole, endless
        self.floating = FLOAT | whole | endless
        self.number = INT | self.floating
        self._no_fraction = INT | whole | endless

    def numbers_only(self, facts: Facts) -> bool:
        return all([value.only(self.number) for value in facts.types])

    def numbers_or_one_nil(self, facts: Facts) -> bool:
        """Python's operators refuse nil as the language's do."""
        first, last = facts.types[0], facts.types[-1]
        certain = first.only(self.number) or last.only(self.number)
        return certain and (first | last).only(self.number | NIL)

    def take_numbers(self, facts: Facts) -> list[Type] | None:
        """For an entry that fails on anything else: the operands as numbers."""
        found = [value.restrict(self.number) for value in facts.types]
        if self.numbers_only(facts):
            facts.cannot_fail()
        elif all([value.kinds for value in found]):
            for index in range(len(found)):
                facts.require(index, self.number)
        else:
            return None
        return found

    def spelled(self, facts: Facts, index: int) -> str:
        """An operand. Beside a float, Python is faster with a literal that is a float too."""
        value, other = facts.constant(index), facts.types[1 - index]
        floats = other.only(self.floating) or (
            other.only(self.number | NIL)
            and other.may(FLOAT)
            and facts.prim.detail is not WANTS_INT
        )
        return (
            f"({float(value)!r})" if facts.fast and type(value) is int and floats else "ab"[index]
        )

    # Sums, differences and products

    def result(self, symbol: str, facts: Facts) -> Type:
        """What it gives if both operands are numbers. Use it only together with `form`."""
        _signless(symbol, facts)
        return self.combined(symbol, facts, *[each.restrict(self.number) for each in facts.types])

    def combined(self, symbol: str, facts: Facts, a: Type, b: Type) -> Type:
        if not a.kinds or not b.kinds:
            return NEVER
        found = self._float_part(symbol, a, b)
        if not a.may(INT) or not b.may(INT):
            return found
        whole = _RANGES[symbol](int_part(a), int_part(b))
        if symbol == "*" and _is_square(facts):
            whole = whole.ranged(max(whole.low, 0), whole.high)
        fits = whole.within(-LARGEST, LARGEST)
        if fits and not _may_give_minus_zero(symbol, facts):
            return found | whole
        signed = fits and ints_only(facts)
        facts.note(INEXACT | MINUS_ZERO * signed)
        if signed or _meets_ints(symbol, facts) or not self._is_made_a_float(facts):
            low, high = [min(max(end, -LARGEST), LARGEST) for end in (whole.low, whole.high)]
            found |= integer(low, high)
        return found | of(self.whole)

    def _is_made_a_float(self, facts: Facts) -> bool:
        return facts.prim.detail is not WANTS_INT and self.numbers_or_one_nil(facts)

    def _float_part(self, symbol: str, a: Type, b: Type) -> Type:
        """The result where an operand is a float."""
        either = a.kinds | b.kinds
        kinds = either & FLOAT
        if a.may(self._no_fraction) and b.may(self._no_fraction):
            kinds |= either & (self.whole | self.endless)
            if (either if symbol == "*" else a.kinds & b.kinds) & self.whole:
                kinds |= self.endless
        return of(kinds)

    def form(self, symbol: str, facts: Facts) -> str | None:
        if facts.context & SIGNLESS:
            return "a * b"
        if (index := _signless(symbol, facts)) is not None:
            facts.allow(SIGNLESS, index)
        a, b = facts.types
        inexact = facts.prim.note & INEXACT and a.may(INT) and b.may(INT)
        plain = f"{self.spelled(facts, 0)} {symbol} {self.spelled(facts, 1)}"
        if not inexact and a.only(self.number | NIL) and b.only(self.number | NIL):
            return plain
        if self._is_made_a_float(facts):
            if facts.fast and _meets_ints(symbol, facts):
                least = "" if min(a.low, b.low) >= 0 else f"{-_ONE_DIGIT} < "
                return f"t if {least}(t := a + b) < {_ONE_DIGIT} else t * 1.0"
            return _as_floats(symbol, facts, a.only(self.number))
        generic = f"{facts.prim.op.generic}(a, b)"
        if not self.numbers_only(facts):
            for name, unknown, known in ("a", a, b), ("b", b, a):
                if facts.fast and known.only(self.floating) and unknown.may(FLOAT):
                    return f"{plain} if type({name}) is float else {generic}"
            if not inexact or _step_test(symbol, facts):
                return guarded(facts, plain, _step_test(symbol, facts) if inexact else "")
            return guarded(facts, "t", _fits_test(symbol, facts, are_ints=True))
        if not facts.fast:
            return None if _may_give_minus_zero(symbol, facts) else f"rounded({plain})"
        if test := _step_test(symbol, facts):
            return f"{plain} if {test} else rounded({plain})"
        otherwise = generic if _may_give_minus_zero(symbol, facts) else "t * 1.0"
        return f"t if {_fits_test(symbol, facts)} else {otherwise}"

    # Remainders, with the sign of the dividend

    def remainder_result(self, facts: Facts) -> Type:
        if (numbers := self.take_numbers(facts)) is None:
            return NEVER
        a, b = numbers
        either, floats = a.kinds | b.kinds, self.whole | self.endless
        found = of(either & FLOAT)
        if not a.may(self._no_fraction) or not b.may(self._no_fraction):
            return found
        if either & floats or a.low < 0:
            found |= of(self.whole)
        if a.may(self.endless) or b.may(floats) or may_be_zero(b):
            found |= of(self.endless)
        if a.may(INT) and b.may(INT):
            found |= ranges.remainder(int_part(a), int_part(b))
        if ints_only(facts) and b.low > 0 > a.low:
            facts.note(MINUS_ZERO)
        facts.note(INEXACT * (found.kinds != INT))
        return found

    def remainder_form(self, facts: Facts, zero_tested: bool) -> str | None:
        """`zero_tested`: it matters only whether the result is zero."""
        (a, b), generic = facts.types, f"{facts.prim.op.generic}(a, b)"
        if facts.context & SIGNLESS:
            return "a % b if a >= 0 else -(-a % b)" if facts.fast else f"int({generic})"
        if zero_tested and a.only(self.number) and is_nonzero(facts):
            return f"a % {self.spelled(facts, 1)}"
        divisor = facts.constant(1)
        positive = b.only(INT) and b.low > 0 or type(divisor) is float and divisor > 0
        natural = a.only(INT | NIL) and a.low >= 0
        if positive and natural:
            return "a % b"
        if not facts.fast:
            return None
        # Python's result has the sign of the divisor.
        tests = [] if natural else ["a > 0" if a.may(self.floating) else "a >= 0"]
        test = " and ".join(tests if positive else [*tests, "b > 0"])
        if self.numbers_only(facts):
            return f"a % {self.spelled(facts, 1)} if {test} else {generic}"
        return guarded(facts, "a % b", test)
