"""Arguments of builtins and standard functions: converted as Tengo does, or refused in its words.

`position` is the argument's name in the message, such as "first". `function` is the name of a
standard function, or a builtin's whole type name, such as "builtin-function:len".
"""

from __future__ import annotations

from runtime_support.errors import RunError
from runtime_support.tengo.convert import as_bytes, as_float, as_int, as_string, as_time
from runtime_support.tengo.values import Time, Value, type_name


def _full_name(function: str) -> str:
    return function if ":" in function else f"user-function:{function}"


def wrong_count(function: str) -> RunError:
    """Only for variadic functions: Python's own arity error is reworded for the rest."""
    return RunError(f"wrong number of arguments in call to '{_full_name(function)}'")


def wrong_type(value: Value, position: str, function: str, expected: str) -> RunError:
    return RunError(
        f"invalid type for argument '{position}' in call to '{_full_name(function)}': "
        f"expected {expected}, found {type_name(value)}"
    )


def string_argument(value: Value, position: str, function: str) -> str:
    if (text := as_string(value)) is None:
        raise wrong_type(value, position, function, "string(compatible)")
    return text


def int_argument(value: Value, position: str, function: str) -> int:
    if (number := as_int(value)) is None:
        raise wrong_type(value, position, function, "int(compatible)")
    return number


def float_argument(value: Value, position: str, function: str) -> float:
    if (number := as_float(value)) is None:
        raise wrong_type(value, position, function, "float(compatible)")
    return number


def bytes_argument(value: Value, position: str, function: str) -> bytearray:
    if (data := as_bytes(value)) is None:
        raise wrong_type(value, position, function, "bytes(compatible)")
    return data


def time_argument(value: Value, position: str, function: str) -> Time:
    if (time := as_time(value)) is None:
        raise wrong_type(value, position, function, "time(compatible)")
    return time
