"""Hook's values in Python, and the names of their types.

| Hook | Python |
|---|---|
| nil, bool, string, array, callable | None, bool, str, list, function |
| number | float, or an int within ±2**53 that stands for the equal double |
| range | range: never empty, and with a step of 1 or -1 |
| struct, instance | a subclass of `Instance`, and its instances |
| iterator, userdata | `Iterator`, `Userdata` |

Types are tested exactly, with `type(x) is int`: a bool is an int to Python. Every attribute of
the classes here starts with `_`, so that none can be mistaken for a field.
"""

from __future__ import annotations

from runtime_support import session
from runtime_support.doubles import EXACT as EXACT
from runtime_support.hook.structs import Instance, Struct
from runtime_support.views import SharedList

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeAlias, TypeVar

    State = TypeVar("State")

Value: TypeAlias = "Any"

_INT64_END = 2.0**63


class Iterator:
    """A fixed index in an array or a range."""

    __slots__ = ("_items", "_index", "_size")

    def __init__(self, items: list[Value] | range, index: int, size: int) -> None:
        self._items = items
        self._index = index
        self._size = size


class Userdata:
    """A handle that a core module gives out. All who hold it share it."""

    __slots__ = ()


_TYPE_NAMES = {
    type(None): "nil",
    bool: "bool",
    int: "number",
    float: "number",
    str: "string",
    range: "range",
    list: "array",
    SharedList: "array",
    Struct: "struct",
    Iterator: "iterator",
}


def admit_array(new: type) -> None:
    _TYPE_NAMES[new] = "array"


def type_name(value: Value = None, *_: Value) -> str:
    name = _TYPE_NAMES.get(type(value))
    if name is not None:
        return name
    if isinstance(value, Instance):
        return "instance"
    return "callable" if callable(value) else "userdata"


def truthy(value: Value = None, *_: Value) -> bool:
    return value is not None and value is not False


def is_int(value: Value = None, *_: Value) -> bool:
    if type(value) is float:
        return value.is_integer() and -_INT64_END <= value < _INT64_END
    return type(value) is int


def truncated(number: float) -> int:
    """C's cast to 64 bits, as x86 does it: what does not fit becomes the lowest integer."""
    return int(number) if -_INT64_END <= number < _INT64_END else -(2**63)


def run_state(kind: Callable[[], State]) -> State:
    """This run's one object of a class, made when it is first asked for."""
    states = vars(session.current.get())
    key = f"hook{kind.__name__}"
    if key not in states:
        states[key] = kind()
    state: State = states[key]
    return state
