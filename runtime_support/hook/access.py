"""Reading and writing elements and fields, for containers of any type.

A write changes its container in place, so the caller first makes that unshared: a variable with
`unshared`, and each step of a longer path with `own_element` or `own_field`.
"""

from __future__ import annotations

from runtime_support.bytestrings import BYTE_STRINGS, byte_slice, encode
from runtime_support.doubles import EXACT
from runtime_support.errors import RunError
from runtime_support.exposed import Exposed
from runtime_support.hook.arithmetic import add
from runtime_support.hook.structs import Instance, Struct
from runtime_support.hook.values import Iterator, Value, is_int, type_name
from runtime_support.sharing import SOLE, SOLE_ARGUMENT, counts_arguments, holders
from runtime_support.views import View, for_writing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable


def _index(container: Value, key: Value, length: int) -> int:
    if not is_int(key):
        raise RunError(f"type error: {type_name(container)} cannot be indexed by {type_name(key)}")
    index = int(key)
    if 0 <= index < length:
        return index
    kind = type_name(container)
    raise RunError(f"range error: index {index} is out of bounds for {kind} of length {length}")


def _not_an_array(value: Value) -> RunError:
    return RunError(f"type error: cannot use {type_name(value)} as an array")


def _array_index(array: Value, key: Value) -> int:
    if not isinstance(array, list):
        if isinstance(array, Exposed):
            return _host_key(array, key)  # type: ignore[no-any-return]
        raise _not_an_array(array)
    if type(key) is float and key.is_integer():
        key = int(key) if 0.0 <= key < EXACT else key
    return key if type(key) is int and 0 <= key < len(array) else _index(array, key, len(array))


def _host_key(exposed: Exposed, key: Value) -> Value:
    """No index is negative, whatever the host would make of it."""
    if type(key) is int and key < 0:
        raise RunError(f"range error: index {key} is out of bounds")
    return key


def _attribute(instance: Value, name: str) -> str:
    if not isinstance(instance, Instance):
        raise RunError(f"type error: cannot use {type_name(instance)} as an instance of struct")
    try:
        return instance._attributes[name]
    except KeyError:
        raise RunError(f"no field {name} on struct") from None


def element(container: Value, key: Value) -> Value:
    """`container[key]`"""
    if type(container) is list:
        if type(key) is int and key >= 0:
            try:
                return container[key]
            except IndexError:
                pass
        items: Value = container
    elif type(container) is str:
        items = container if container.isascii() else encode(container)
    elif isinstance(container, list):
        items = container
    elif isinstance(container, Exposed):
        return container[_host_key(container, key)]
    else:
        raise RunError(f"type error: {type_name(container)} cannot be indexed")
    if type(key) is float and key.is_integer() and 0.0 <= key < len(items):
        key = int(key)
    elif type(key) is range:
        return section(container, key[0], key[-1])
    elif type(key) is not int or not 0 <= key < len(items):
        key = _index(container, key, len(items))
    return items[key] if items is container else BYTE_STRINGS[items[key]]


def section(container: Value, first: int, last: int) -> Value:
    """The part of an array or a string between two whole bounds, both included."""
    if first < 0:
        first = 0
    if last < first:
        return container[:0]
    if isinstance(container, list) or container.isascii():
        return container[first : last + 1]
    return byte_slice(container, first, last + 1)


def array_element(array: Value, key: Value) -> Value:
    """`array[key]` on the way to a write, where strings and ranges are refused."""
    if type(key) is int and type(array) is list and 0 <= key < len(array):
        return array[key]
    key = _array_index(array, key)
    return array[key]


def set_element(array: Value, key: Value, value: Value) -> None:
    if type(key) is not int or type(array) is not list or not 0 <= key < len(array):
        key = _array_index(array, key)
    array[key] = value


def delete_element(array: Value, key: Value) -> None:
    if isinstance(array, Exposed):
        raise _not_an_array(array)
    del array[_array_index(array, key)]


def append(array: Value, value: Value) -> None:
    if not isinstance(array, list):
        raise _not_an_array(array)
    array.append(value)


def construct(shape: Value, *values: Value) -> Value:
    """`shape { values }`"""
    if type(shape) is not Struct:
        raise RunError(f"type error: cannot use {type_name(shape)} as a struct")
    return shape(*values[: len(shape._fields)])


def field(instance: Value, name: str) -> Value:
    return getattr(instance, _attribute(instance, name))


def set_field(instance: Value, name: str, value: Value) -> None:
    setattr(instance, _attribute(instance, name), value)


def own_element(array: Value, key: Value) -> Value:
    """An element of an unshared array, replaced by a copy if anything else holds it."""
    if type(key) is not int or key < 0 or type(array) is not list or key >= len(array):
        key = _array_index(array, key)
    if holders(array[key]) <= SOLE:
        return array[key]
    if type(array) is not list:
        return for_writing(array[key])
    array[key] = value = _copy(array[key])
    return value


def own_field(instance: Value, name: str) -> Value:
    """A field of an unshared instance, replaced by a copy if anything else holds it."""
    name = _attribute(instance, name)
    if holders(getattr(instance, name)) <= SOLE:
        return getattr(instance, name)
    if isinstance(instance, (View, Exposed)):
        return for_writing(getattr(instance, name))
    setattr(instance, name, value := _copy(getattr(instance, name)))
    return value


def _copy(value: Value) -> Value:
    if isinstance(value, list):
        return value.copy()
    return value.__copy__() if hasattr(value, "_is_value") else value


@counts_arguments
def extended(array: Value, others: Value) -> Value:
    """For `a += others`: in place, if nothing but the caller's variable holds the array."""
    if type(array) is list and type(others) is list and holders(array) <= SOLE_ARGUMENT:
        array += others
        return array
    return add(array, others)


def unpack(array: Value, count: int) -> list[Value]:
    """For `let [a, b] = array`: exactly `count` elements, with nil for those that are absent."""
    if not isinstance(array, list):
        raise RunError(f"type error: value of type {type_name(array)} is not an array")
    return array if len(array) == count else array[:count] + [None] * (count - len(array))


def optional_element(array: Value, index: int) -> Value:
    """One of those elements."""
    return unpack(array, index + 1)[index]


def optional_field(instance: Value, name: str) -> Value:
    """A field for `let { name } = instance`: nil if it is absent."""
    if not isinstance(instance, Instance):
        kind = type_name(instance)
        raise RunError(f"type error: value of type {kind} is not an instance of struct")
    return getattr(instance, instance._attributes[name]) if name in instance._attributes else None


def iterate(value: Value) -> Iterable[Value]:
    """What `foreach` loops over."""
    if type(value) is Iterator:
        value = value._items[value._index :]
    if isinstance(value, list):
        return value
    if type(value) is range:
        return value if max(abs(value.start), abs(value.stop)) <= EXACT else map(float, value)
    if isinstance(value, Exposed):
        return iter(value)
    raise RunError(f"type error: value of type {type_name(value)} is not iterable")


def not_callable(value: Value) -> None:
    raise RunError(f"type error: cannot call value of type {type_name(value)}")


def callee(value: Value) -> Value:
    """What a call runs. Python would call a struct; Hook fails, once it has the arguments."""
    return (lambda *_: not_callable(value)) if type(value) is Struct else value
