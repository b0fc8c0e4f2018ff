"""Tengo's conversions. Each `as_` function gives None for a value that has none."""

from __future__ import annotations

from runtime_support.bytestrings import decode, encode
from runtime_support.tengo.display import display
from runtime_support.tengo.values import MAX_INT, MIN_INT, Char, Time, Value


def truthy(value: Value) -> bool:
    if type(value) is float:
        return value == value  # only NaN is false; 0.0 is true
    return True if value else False


def as_string(value: Value) -> str | None:
    kind = type(value)
    if kind is str:
        return value  # type: ignore[no-any-return]
    if value is None:
        return None
    return decode(value) if kind is bytearray else display(value)


def truncate(number: float) -> int:
    """What is out of range, or NaN, gives the smallest int, as on x86."""
    return int(number) if -9223372036854775808.0 <= number < 9223372036854775808.0 else MIN_INT


def as_int(value: Value) -> int | None:
    kind = type(value)
    if kind is int or kind is Char or kind is bool:
        return int(value)
    if kind is float:
        return truncate(value)
    if kind is str:
        digits = value[1:] if value[:1] in ("+", "-") else value
        if digits.isascii() and digits.isdigit() and len(digits := digits.lstrip("0")) < 20:
            number = int(digits or "0") * (-1 if value[0] == "-" else 1)
            if MIN_INT <= number <= MAX_INT:
                return number
    return None


def as_float(value: Value) -> float | None:
    kind = type(value)
    if kind is float or kind is int:
        return float(value)
    if kind is str:
        from runtime_support.tengo.float_parsing import float_or_none

        return float_or_none(value)
    return None


def as_bytes(value: Value) -> bytearray | None:
    if type(value) is bytearray:
        return value
    return bytearray(encode(value)) if type(value) is str else None


def as_time(value: Value) -> Time | None:
    if type(value) is Time:
        return value
    return Time(value * 10**9) if type(value) is int else None
