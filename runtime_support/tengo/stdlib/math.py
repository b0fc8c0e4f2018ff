"""Tengo's `math` module. Where Python would raise, the result is NaN or an infinity."""

from __future__ import annotations

import math as _libm

from runtime_support.tengo.arguments import float_argument, int_argument
from runtime_support.tengo.stdlib._elementary import (
    LARGEST_ANGLE,
    arcsine,
    arctangent,
    circular,
    logarithm,
)
from runtime_support.tengo.values import MAX_INT, MIN_INT, Value

__all__ = [
    "e", "pi", "phi", "sqrt2", "sqrtE", "sqrtPi", "sqrtPhi", "ln2", "log2E", "ln10", "log10E",
    "maxFloat32", "smallestNonzeroFloat32", "maxFloat64", "smallestNonzeroFloat64", "maxInt",
    "minInt", "maxInt8", "minInt8", "maxInt16", "minInt16", "maxInt32", "minInt32", "maxInt64",
    "minInt64", "abs", "acos", "acosh", "asin", "asinh", "atan", "atan2", "atanh", "cbrt", "ceil",
    "copysign", "cos", "cosh", "dim", "erf", "erfc", "exp", "exp2", "expm1", "floor", "gamma",
    "hypot", "ilogb", "inf", "is_inf", "is_nan", "j0", "j1", "jn", "ldexp", "log", "log10", "log1p",
    "log2", "logb", "max", "min", "mod", "nan", "nextafter", "pow", "pow10", "remainder", "signbit",
    "sin", "sinh", "sqrt", "tan", "tanh", "trunc", "y0", "y1", "yn",
]  # fmt: skip

e = _libm.e
pi = _libm.pi
phi = 1.618033988749895
sqrt2 = 1.4142135623730951
sqrtE = 1.6487212707001282
sqrtPi = 1.772453850905516
sqrtPhi = 1.272019649514069
ln2 = 0.6931471805599453
log2E = 1.4426950408889634
ln10 = 2.302585092994046
log10E = 0.4342944819032518
maxFloat32 = 3.4028234663852886e38
smallestNonzeroFloat32 = 1.401298464324817e-45
maxFloat64 = 1.7976931348623157e308
smallestNonzeroFloat64 = 5e-324
maxInt = maxInt64 = MAX_INT
minInt = minInt64 = MIN_INT
maxInt8, minInt8 = 2**7 - 1, -(2**7)
maxInt16, minInt16 = 2**15 - 1, -(2**15)
maxInt32, minInt32 = 2**31 - 1, -(2**31)

_INF = _libm.inf
_NAN = _libm.nan
_fabs = _libm.fabs
_sqrt = _libm.sqrt
_copysign = _libm.copysign


def _float(value: Value, function: str, position: str = "first") -> float:
    return float(value) if type(value) is int else float_argument(value, position, function)


def abs(x: Value) -> float:
    a = x if type(x) is float else _float(x, "abs")
    return _fabs(a)


def sqrt(x: Value) -> float:
    a = x if type(x) is float else _float(x, "sqrt")
    return _sqrt(a) if a >= 0.0 else _NAN


def cbrt(x: Value) -> float:
    a = x if type(x) is float else _float(x, "cbrt")
    root = _libm.cbrt(a)
    if not 1e-100 < _fabs(root) < 1e100:
        return root
    # The C library may be a digit off even for a perfect cube; one Newton step mends that.
    return root - (root - a / (root * root)) / 3.0


def floor(x: Value) -> float:
    a = x if type(x) is float else _float(x, "floor")
    return a // 1.0 if -1e16 < a < 1e16 else a


def ceil(x: Value) -> float:
    a = x if type(x) is float else _float(x, "ceil")
    return -(-a // 1.0) if -1e16 < a < 1e16 else a


def trunc(x: Value) -> float:
    a = x if type(x) is float else _float(x, "trunc")
    return _libm.modf(a)[1]


def max(x: Value, y: Value) -> float:
    a = x if type(x) is float else _float(x, "max")
    b = y if type(y) is float else _float(y, "max", "second")
    if a > b:
        return a
    if a < b:
        return b
    if a == b:
        return a or a + b  # of two zeros, the positive one
    return _INF if _INF in (a, b) else _NAN


def min(x: Value, y: Value) -> float:
    a = x if type(x) is float else _float(x, "min")
    b = y if type(y) is float else _float(y, "min", "second")
    if a < b:
        return a
    if a > b:
        return b
    if a == b:
        return a or -(-a - b)  # of two zeros, the negative one
    return -_INF if -_INF in (a, b) else _NAN


def dim(x: Value, y: Value) -> float:
    a = x if type(x) is float else _float(x, "dim")
    b = y if type(y) is float else _float(y, "dim", "second")
    return 0.0 if a - b <= 0.0 else a - b


def mod(x: Value, y: Value) -> float:
    a = x if type(x) is float else _float(x, "mod")
    b = y if type(y) is float else _float(y, "mod", "second")
    try:
        return _libm.fmod(a, b)
    except ValueError:
        return _NAN


def remainder(x: Value, y: Value) -> float:
    a = x if type(x) is float else _float(x, "remainder")
    b = y if type(y) is float else _float(y, "remainder", "second")
    try:
        return _libm.remainder(a, b)
    except ValueError:
        return _NAN


def copysign(x: Value, y: Value) -> float:
    a = x if type(x) is float else _float(x, "copysign")
    b = y if type(y) is float else _float(y, "copysign", "second")
    return _copysign(a, b)


def signbit(x: Value) -> bool:
    a = x if type(x) is float else _float(x, "signbit")
    return _copysign(1.0, a) < 0.0


def nextafter(x: Value, y: Value) -> float:
    a = x if type(x) is float else _float(x, "nextafter")
    b = y if type(y) is float else _float(y, "nextafter", "second")
    return a if a == b else _libm.nextafter(a, b)


def hypot(x: Value, y: Value) -> float:
    a = x if type(x) is float else _float(x, "hypot")
    b = y if type(y) is float else _float(y, "hypot", "second")
    a, b = _fabs(a), _fabs(b)
    if a < b:
        a, b = b, a
    if not (0.0 < a < _INF and b == b):
        return _libm.hypot(a, b)
    ratio = b / a  # Go's formula, which rounds differently from the C library's
    return a * _sqrt(1.0 + ratio * ratio)


def inf(sign: Value) -> float:
    n = int_argument(sign, "first", "inf")
    return _INF if n >= 0 else -_INF


def nan() -> float:
    return _NAN


def is_inf(x: Value, sign: Value) -> bool:
    a = x if type(x) is float else _float(x, "is_inf")
    n = int_argument(sign, "second", "is_inf")
    return (a == _INF and n >= 0) or (a == -_INF and n <= 0)


def is_nan(x: Value) -> bool:
    a = x if type(x) is float else _float(x, "is_nan")
    return a != a


def pow(x: Value, y: Value) -> float:
    a = x if type(x) is float else _float(x, "pow")
    b = y if type(y) is float else _float(y, "pow", "second")
    if b == 2.0:
        return a * a
    if b == 0.5 and a > 0.0:
        return _sqrt(a)
    try:
        result = _libm.pow(a, b)
    except (OverflowError, ValueError):
        if a < 0.0 and not b.is_integer():
            return _NAN
        return _copysign(_INF, a) if b % 2.0 == 1.0 else _INF
    if 1.0 <= result < 9e15 and a.is_integer() and b.is_integer():
        return result  # exact, whatever the method
    if not (1e-300 < _fabs(result) < 1e300 and _fabs(b) < 1e15):
        return result
    return 1.0 / _sqrt(a) if b == -0.5 else _power_by_squaring(a, b)


def _power_by_squaring(base: float, exponent: float) -> float:
    """Go rounds after each multiplication, which shows in results such as `pow(1.05, 10)`."""
    if exponent < 0.0:
        return 1.0 / _power_by_squaring(base, -exponent)
    whole = _libm.ceil(exponent - 0.5)
    result = 1.0 if whole == exponent else _libm.exp((exponent - whole) * logarithm(base))
    while whole:
        if whole & 1:
            result *= base
        base *= base
        whole >>= 1
    return result


def pow10(exponent: Value) -> float:
    n = int_argument(exponent, "first", "pow10")
    if not -323 <= n <= 308:
        return _INF if n > 0 else 0.0
    # Go joins two exact powers, so the result is not always the nearest float.
    if n >= 0:
        return float(f"1e{n - n % 32}") * float(f"1e{n % 32}")
    return float(f"1e{n + -n % 32}") / float(f"1e{-n % 32}")


def ldexp(x: Value, exponent: Value) -> float:
    a = x if type(x) is float else _float(x, "ldexp")
    n = int_argument(exponent, "second", "ldexp")
    try:
        return _libm.ldexp(a, n)
    except OverflowError:
        return _copysign(_INF, a)


def exp(x: Value) -> float:
    a = x if type(x) is float else _float(x, "exp")
    try:
        return _libm.exp(a)
    except OverflowError:
        return _INF


def exp2(x: Value) -> float:
    a = x if type(x) is float else _float(x, "exp2")
    try:
        return _libm.exp2(a)
    except OverflowError:
        return _INF


def expm1(x: Value) -> float:
    a = x if type(x) is float else _float(x, "expm1")
    try:
        return _libm.expm1(a)
    except OverflowError:
        return _INF


def log(x: Value) -> float:
    a = x if type(x) is float else _float(x, "log")
    if 0.0 < a < _INF:
        return logarithm(a)
    return a if a > 0.0 else -_INF if a == 0.0 else _NAN


def log10(x: Value) -> float:
    a = x if type(x) is float else _float(x, "log10")
    return log(a) * log10E  # as in Go, 1e15 gives a little less than 15


def log2(x: Value) -> float:
    a = x if type(x) is float else _float(x, "log2")
    fraction, exponent = _libm.frexp(a)
    return exponent - 1.0 if fraction == 0.5 else exponent + log(fraction) * log2E


def log1p(x: Value) -> float:
    a = x if type(x) is float else _float(x, "log1p")
    return _libm.log1p(a) if a > -1.0 else -_INF if a == -1.0 else _NAN


def logb(x: Value) -> float:
    a = x if type(x) is float else _float(x, "logb")
    if a == 0.0:
        return -_INF
    return _libm.frexp(a)[1] - 1.0 if _libm.isfinite(a) else _fabs(a)


def ilogb(x: Value) -> int:
    a = x if type(x) is float else _float(x, "ilogb")
    if a == 0.0:
        return minInt32
    return _libm.frexp(a)[1] - 1 if _libm.isfinite(a) else maxInt32


def sin(x: Value) -> float:
    a = x if type(x) is float else _float(x, "sin")
    if 0.0 < a < LARGEST_ANGLE:
        return circular(a, 0)
    if 0.0 < -a < LARGEST_ANGLE:
        return -circular(-a, 0)
    return _libm.sin(a) if _libm.isfinite(a) else _NAN


def cos(x: Value) -> float:
    a = x if type(x) is float else _float(x, "cos")
    if (size := _fabs(a)) < LARGEST_ANGLE:
        return circular(size, 1)
    return _libm.cos(a) if size < _INF else _NAN


def tan(x: Value) -> float:
    a = x if type(x) is float else _float(x, "tan")
    if 0.0 < a < LARGEST_ANGLE:
        return circular(a, None)
    if 0.0 < -a < LARGEST_ANGLE:
        return -circular(-a, None)
    return _libm.tan(a) if _libm.isfinite(a) else _NAN


def asin(x: Value) -> float:
    a = x if type(x) is float else _float(x, "asin")
    return arcsine(a) if -1.0 <= a <= 1.0 else _NAN


def acos(x: Value) -> float:
    a = x if type(x) is float else _float(x, "acos")
    return pi / 2 - arcsine(a) if -1.0 <= a <= 1.0 else _NAN


def atan(x: Value) -> float:
    a = x if type(x) is float else _float(x, "atan")
    return arctangent(a)


def atan2(x: Value, y: Value) -> float:
    a = x if type(x) is float else _float(x, "atan2")
    b = y if type(y) is float else _float(y, "atan2", "second")
    if not (b and 0.0 < _fabs(slope := a / b) < _INF):
        return _libm.atan2(a, b)
    return arctangent(slope) if b > 0.0 else arctangent(slope) + _copysign(pi, a)


def sinh(x: Value) -> float:
    a = x if type(x) is float else _float(x, "sinh")
    try:
        return _libm.sinh(a)
    except OverflowError:
        return _copysign(_INF, a)


def cosh(x: Value) -> float:
    a = x if type(x) is float else _float(x, "cosh")
    try:
        return _libm.cosh(a)
    except OverflowError:
        return _INF


def tanh(x: Value) -> float:
    a = x if type(x) is float else _float(x, "tanh")
    return _libm.tanh(a)


def asinh(x: Value) -> float:
    a = x if type(x) is float else _float(x, "asinh")
    return _libm.asinh(a)


def acosh(x: Value) -> float:
    a = x if type(x) is float else _float(x, "acosh")
    return _libm.acosh(a) if a >= 1.0 else _NAN


def atanh(x: Value) -> float:
    a = x if type(x) is float else _float(x, "atanh")
    return _libm.atanh(a) if -1.0 < a < 1.0 else a * _INF if _fabs(a) == 1.0 else _NAN


def erf(x: Value) -> float:
    a = x if type(x) is float else _float(x, "erf")
    return _libm.erf(a)


def erfc(x: Value) -> float:
    a = x if type(x) is float else _float(x, "erfc")
    return _libm.erfc(a)


def gamma(x: Value) -> float:
    a = x if type(x) is float else _float(x, "gamma")
    try:
        return _libm.gamma(a)
    except (OverflowError, ValueError):
        return _NAN if a <= -1.0 else _copysign(_INF, a)


def _bessel(kind: str, order: int, x: float) -> float:
    from runtime_support.tengo.stdlib._bessel import bessel

    return bessel(kind, order, x)


def j0(x: Value) -> float:
    a = x if type(x) is float else _float(x, "j0")
    return _bessel("j", 0, a)


def j1(x: Value) -> float:
    a = x if type(x) is float else _float(x, "j1")
    return _bessel("j", 1, a)


def jn(order: Value, x: Value) -> float:
    n = int_argument(order, "first", "jn")
    a = x if type(x) is float else _float(x, "jn", "second")
    return _bessel("j", n, a)


def y0(x: Value) -> float:
    a = x if type(x) is float else _float(x, "y0")
    return _bessel("y", 0, a)


def y1(x: Value) -> float:
    a = x if type(x) is float else _float(x, "y1")
    return _bessel("y", 1, a)


def yn(order: Value, x: Value) -> float:
    n = int_argument(order, "first", "yn")
    a = x if type(x) is float else _float(x, "yn", "second")
    return _bessel("y", n, a)
