"""The part of the `text` module that converts between strings and numbers or bools."""

from __future__ import annotations

from runtime_support.bytestrings import byte_at
from runtime_support.errors import RunError
from runtime_support.tengo.arguments import int_argument, string_argument, wrong_type
from runtime_support.tengo.display import quote
from runtime_support.tengo.float_parsing import read_float, underscores_separate_digits
from runtime_support.tengo.values import Error, Value

_DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"
_PREFIXES = {"0b": 2, "0o": 8, "0x": 16}
_NOTATIONS = {2: "b", 8: "o", 10: "d", 16: "x"}
_BOOLS = {
    **dict.fromkeys(["1", "t", "T", "true", "True", "TRUE"], True),
    **dict.fromkeys(["0", "f", "F", "false", "False", "FALSE"], False),
}
_BAD_SYNTAX = "invalid syntax"
_OUT_OF_RANGE = "value out of range"


def _complaint(function: str, text: str, reason: str) -> str:
    return f"strconv.{function}: parsing {quote(text)}: {reason}"


def _read_int(text: str, base: int, bits: int) -> int | str:
    """The number, or what is wrong. Base 0 takes the base from a prefix and allows `_`."""
    unsigned = text[1:] if text.startswith(("+", "-")) else text
    if not unsigned:
        return _BAD_SYNTAX
    if base != 0 and not 2 <= base <= 36:
        return f"invalid base {base}"
    if not 0 <= bits <= 64:
        return f"invalid bit size {bits}"
    bits = bits or 64
    digits = spelled = unsigned.encode("ascii", "replace").decode().lower()
    if base == 0:
        base = 8 if spelled[0] == "0" else 10
        if spelled[:2] in _PREFIXES and spelled[2:]:
            base, spelled = _PREFIXES[spelled[:2]], "0" + spelled[2:]
        digits = spelled.replace("_", "")
    rest = digits.lstrip(_DIGITS[:base])
    # An overflow is reported before a wrong digit that follows it.
    size = int(digits.removesuffix(rest).lstrip("0")[:65] or "0", base)
    if size >> bits:
        return _OUT_OF_RANGE
    if rest or not underscores_separate_digits(spelled, _DIGITS):
        return _BAD_SYNTAX
    number = -size if text[0] == "-" else size
    return number if -(1 << bits - 1) <= number < 1 << bits - 1 else _OUT_OF_RANGE


def _read_single(text: str) -> float:
    from runtime_support.tengo.float_formatting import nearest_single, single_step

    double = read_float(text)
    step = single_step(double) if double - double == 0 else 0
    if step and double % step == step / 2 and "x" not in text.lower():
        # Rounding to 64 bits made a tie, which the remaining digits must decide.
        from decimal import Decimal

        double += int(Decimal(text).compare(Decimal(double))) * step / 4
    single = nearest_single(double)
    if step and single - single != 0:
        raise OverflowError(text)
    return single


def atoi(text: Value) -> int | Error:
    if type(text) is not str:
        text = string_argument(text, "first", "atoi")
    if text.isdigit() and text.isascii() and len(text) < 19:
        return int(text)
    result = _read_int(text, 10, 64)
    return result if isinstance(result, int) else Error(_complaint("Atoi", text, result))


def itoa(number: Value) -> str:
    return str(number if type(number) is int else int_argument(number, "first", "itoa"))


def format_bool(truth: Value) -> str:
    if type(truth) is not bool:
        raise wrong_type(truth, "first", "format_bool", "bool")
    return "true" if truth else "false"


def format_float(number: Value, notation: Value, precision: Value, bits: Value) -> str:
    from runtime_support.tengo import float_formatting

    if type(number) is not float:
        raise wrong_type(number, "first", "format_float", "float")
    notation = string_argument(notation, "second", "format_float")
    precision = int_argument(precision, "third", "format_float")
    bits = int_argument(bits, "fourth", "format_float")
    if not notation:
        raise RunError("format_float: the format is empty")
    if bits not in (32, 64):
        raise RunError("strconv: illegal AppendFloat/FormatFloat bitSize")
    return float_formatting.format_float(number, byte_at(notation, 0), precision, bits)


def format_int(number: Value, base: Value) -> str:
    if type(number) is not int:
        raise wrong_type(number, "first", "format_int", "int")
    base = int_argument(base, "second", "format_int")
    if base in _NOTATIONS:
        return format(number, _NOTATIONS[base])
    if not 2 <= base <= 36:
        raise RunError("strconv: illegal AppendInt/FormatInt base")
    size, text = abs(number), ""
    while size:
        size, digit = divmod(size, base)
        text = _DIGITS[digit] + text
    return "-" + text if number < 0 else text or "0"


def parse_bool(text: Value) -> bool:
    if type(text) is not str:
        raise wrong_type(text, "first", "parse_bool", "string")
    if text not in _BOOLS:
        raise RunError(_complaint("ParseBool", text, _BAD_SYNTAX))
    return _BOOLS[text]


def parse_float(text: Value, bits: Value) -> float:
    if type(text) is not str:
        raise wrong_type(text, "first", "parse_float", "string")
    read = _read_single if int_argument(bits, "second", "parse_float") == 32 else read_float
    try:
        return read(text)
    except ValueError:
        raise RunError(_complaint("ParseFloat", text, _BAD_SYNTAX)) from None
    except OverflowError:
        raise RunError(_complaint("ParseFloat", text, _OUT_OF_RANGE)) from None


def parse_int(text: Value, base: Value, bits: Value) -> int:
    if type(text) is not str:
        raise wrong_type(text, "first", "parse_int", "string")
    base = int_argument(base, "second", "parse_int")
    bits = int_argument(bits, "third", "parse_int")
    if base == 10 and bits == 64 and text.isdigit() and text.isascii() and len(text) < 19:
        return int(text)
    result = _read_int(text, base, bits)
    if isinstance(result, str):
        raise RunError(_complaint("ParseInt", text, result))
    return result
