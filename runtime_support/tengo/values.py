"""The Tengo values that Python lacks, and the names of all types.

| Tengo | Python |
|---|---|
| undefined, bool, int, float, string, map | None, bool, int, float, str, dict |
| array | list, `Slice` or `Stack` |
| bytes | bytearray, because `read` writes into one |
| immutable-map | `ImmutableMap`, Python's own read-only view of a dict |
| char, error, immutable-array, time | `Char`, `Error`, `ImmutableArray`, `Time` |

`hosting` adds the classes of what a host shares or exposes.
Types are tested exactly, with `type(x) is int`: a bool and a `Char` are ints to Python.
"""

from __future__ import annotations

from runtime_support.errors import RunError
from runtime_support.tengo.arrays import ImmutableArray, Slice, Stack

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from types import MappingProxyType
    from typing import Any, TypeAlias

    ImmutableMap = MappingProxyType
else:
    ImmutableMap = type(type.__dict__)

Value: TypeAlias = "Any"

MIN_INT = -(2**63)
MAX_INT = 2**63 - 1


def wrap(number: int) -> int:
    """Reduce to a signed 64-bit integer."""
    if number.bit_length() < 64:
        return number
    return ((number + 0x8000000000000000) & 0xFFFFFFFFFFFFFFFF) - 0x8000000000000000


class Char(int):
    """A wrapping 32-bit code point. `text` is what it prints as."""

    text: str

    def __new__(cls, character: str | int) -> Char:
        return CHARS[character]

    def __repr__(self) -> str:
        return f"Char({self.text!r})"

    def __str__(self) -> str:
        return self.text


class _CharTable(dict["str | int", Char]):
    """Chars by code or by character; an invalid byte gives U+FFFD."""

    def __missing__(self, key: str | int) -> Char:
        if isinstance(key, str):
            code = 0xFFFD if "\ud800" <= key <= "\udfff" else ord(key)
        else:
            code = ((key + 0x80000000) & 0xFFFFFFFF) - 0x80000000
        char = int.__new__(Char, code)
        char.text = chr(code) if 0 <= code < 0xD800 or 0xDFFF < code <= 0x10FFFF else "\ufffd"
        if len(self) < 0x10000:
            self[key] = char
        return char


CHARS = _CharTable()


class Error:
    """The value of `error(x)`. It is data, and is never raised."""

    __slots__ = ("value",)

    def __init__(self, value: Value) -> None:
        self.value = value

    def __bool__(self) -> bool:
        return False

    def __getitem__(self, key: str | None) -> Value:
        if key != "value":
            raise RunError("invalid index on error")
        return self.value

    get = __getitem__
    __iter__ = None

    def __repr__(self) -> str:
        return f"Error({self.value!r})"


class Time:
    """An instant, in nanoseconds from 1970, and the zone it is shown in (None: local)."""

    __slots__ = ("nanoseconds", "zone")

    ZERO = -62135596800 * 10**9

    def __init__(self, nanoseconds: int, zone: Any = None) -> None:
        self.nanoseconds = nanoseconds
        self.zone = zone

    def __bool__(self) -> bool:
        return self.nanoseconds != Time.ZERO

    def __repr__(self) -> str:
        return f"Time({self.nanoseconds})"


class HostObject:
    """In a set of classes, it stands for those of the objects that a host exposes."""


_class_sets: list[set[type]] = []


def classes(*members: type) -> set[type]:
    """A set that a host's classes join when they are loaded, which most runs never need."""
    _class_sets.append(found := set(members))
    return found


def admit(new: type, like: type) -> None:
    for members in _class_sets:
        if like in members:
            members.add(new)
    if like in TYPE_NAMES:
        TYPE_NAMES[new] = TYPE_NAMES[like]


def admit_array(new: type) -> None:
    admit(new, like=list)


LISTS = classes(list, Stack)  # arrays that hold their own elements
MUTABLE_ARRAYS = classes(*LISTS, Slice)
ARRAYS = classes(*MUTABLE_ARRAYS, ImmutableArray)
MUTABLE_MAPS = classes(dict)
MAPS = classes(dict, ImmutableMap)
OBJECTS = classes(HostObject)

TYPE_NAMES: dict[type, str] = {
    type(None): "undefined",
    bool: "bool",
    int: "int",
    float: "float",
    str: "string",
    Char: "char",
    bytearray: "bytes",
    **dict.fromkeys(MUTABLE_ARRAYS, "array"),
    ImmutableArray: "immutable-array",
    **dict.fromkeys(MUTABLE_MAPS, "map"),
    ImmutableMap: "immutable-map",
    Error: "error",
    Time: "time",
}

# The original's enum is written in Tengo, and the error reporter makes stand-ins for functions.
_AS_SCRIPTS = ("runtime_support.tengo.stdlib.enum", "runtime_support.replay")
BUILTIN_NAMES: dict[Callable[..., Value], str] = {}  # filled by the builtins module


def type_name(value: Value) -> str:
    name = TYPE_NAMES.get(type(value))
    if name is not None:
        return name
    if type(value) in OBJECTS:
        return str(value.type_name)
    if value in BUILTIN_NAMES:
        return f"builtin-function:{BUILTIN_NAMES[value]}"
    home = getattr(value, "__module__", None) or ""
    if home.startswith("runtime_support.") and home not in _AS_SCRIPTS:
        return f"user-function:{value.__name__}"
    return "compiled-function"
