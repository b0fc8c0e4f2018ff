"""Changing an array's length.

`append` gives a new array. The functions for `a = append(a, x)` and `a = a[1:]` change the old one
instead if nothing else can see it, which makes those idioms take constant time.
"""

from __future__ import annotations

from runtime_support.errors import RunError
from runtime_support.session import reserve
from runtime_support.sharing import SOLE, SOLE_ARGUMENT, holders
from runtime_support.tengo.access import get_item, get_slice, set_item, slice_bounds
from runtime_support.tengo.arguments import wrong_count, wrong_type
from runtime_support.tengo.arrays import ImmutableArray, Slice, existing_store, store_of, stores
from runtime_support.tengo.values import Value

_WRITABLE = (dict, list)
_SHORT_QUEUE = 4096  # moving this many elements down costs less than reading through a window
_LONG = 256  # from here on, growth is checked against the size limit


def append(*arguments: Value) -> Value:
    if len(arguments) < 2:
        raise wrong_count("builtin-function:append")
    array, *values = arguments
    kind = type(array)
    if kind is Slice and (end := array.start + array.size) + len(values) <= array.limit:
        array.store.items[end : end + len(values)] = values
        longer = Slice(array.store, array.start, array.size + len(values), array.limit)
        array.limit = end  # a second append must not overwrite this one
        return longer
    if kind is list or kind is Slice or kind is ImmutableArray:
        if len(values) > _LONG:
            reserve(len(array) + len(values))
        return array + values if kind is list else array[:] + values
    raise wrong_type(array, "first", "builtin-function:append", "array")


def _alone_with_its_elements(window: Slice) -> bool:
    store = window.store
    own_references = 1 + (store.items is store.parent)
    return holders(store) == SOLE + 1 and holders(store.items) == SOLE - 1 + own_references


def _extend(array: Value, values: tuple[Value, ...]) -> bool:
    """In place, for an array that only its caller's variable holds."""
    alone = type(array) is list or type(array) is Slice and _alone_with_its_elements(array)
    if not values or not alone:
        return False
    if len(values) > _LONG:
        reserve(len(array) + len(values))
    if type(array) is list:
        array += values
        return True
    if array.start > array.size:
        del array.store.items[: array.start]
        array.start = 0
    array.extend(values)
    return True


def appended(array: Value, *values: Value) -> Value:
    """For `a = append(a, ...)`."""
    if holders(array) == SOLE_ARGUMENT:
        if type(array) is list and len(values) == 1:
            array += values
            return array
        if _extend(array, values):
            return array
    return append(array, *values)


def appended_for(array: Value, value: Value, container: Value, index: Value) -> Value:
    """The same, right before `c[i] = a`, so it does not matter if `c[i]` holds the array too."""
    holds = False
    if type(container) is dict and type(index) in (str, int):
        holds = container.get(str(index)) is array
    elif type(container) is list and type(index) is int and 0 <= index < len(container):
        holds = container[index] is array
    if holders(array) == SOLE_ARGUMENT + holds and _extend(array, (value,)):
        return array
    return append(array, value)


def extended(array: Value, others: Value) -> Value:
    """For `a = append(a, others...)`. A call with `*` would count as one more holder."""
    if holders(array) == SOLE_ARGUMENT and _extend(array, tuple(others)):
        return array
    return append(array, *others)


def append_at(container: Value, index: Value, *values: Value) -> None:
    """For `c[i] = append(c[i], ...)`."""
    array = get_item(container, index)
    if type(array) is list and type(container) in _WRITABLE and holders(array) == SOLE_ARGUMENT:
        if len(values) == 1:
            array += values
            return
    writable = type(container) in _WRITABLE
    if not writable or holders(array) != SOLE_ARGUMENT or not _extend(array, values):
        set_item(container, index, append(array, *values))


def append_back(array: Value, value: Value, container: Value, index: Value) -> None:
    """The same, where evaluating the value may have replaced the array that was read before it."""
    still_there = type(container) in _WRITABLE and get_item(container, index) is array
    if not still_there or holders(array) != SOLE_ARGUMENT or not _extend(array, (value,)):
        set_item(container, index, append(array, value))


def resliced(array: Value, low: Value = None, high: Value = None) -> Value:
    """For `a = a[low:high]`."""
    if type(array) is list and holders(array) == SOLE_ARGUMENT and _cut(array, low, high):
        return array
    return get_slice(array, low, high)


def reslice_at(container: Value, index: Value, low: Value = None, high: Value = None) -> None:
    """For `c[i] = c[i][low:high]`."""
    array = get_item(container, index)
    alone = type(array) is list and type(container) in _WRITABLE and holders(array) == SOLE_ARGUMENT
    if not alone or not _cut(array, low, high):
        set_item(container, index, get_slice(array, low, high))


def _cut(array: list[Value], low: Value, high: Value) -> bool:
    start, stop = slice_bounds(array, low, high)
    if start and stop - start > _SHORT_QUEUE:
        return False
    del array[stop:], array[:start]
    return True


def splice(*arguments: Value) -> list[Value]:
    if len(arguments) > _LONG and type(arguments[0]) in (list, Slice):
        reserve(len(arguments[0]) + len(arguments) - 3)
    elif len(arguments) >= 3:
        array, start, count = arguments[:3]
        if type(array) is list and type(start) is type(count) is int and id(array) not in stores:
            if 0 <= start <= len(array) and count >= 0:
                taken: list[Value] = array[start : start + count]
                array[start : start + count] = arguments[3:]
                return taken
    return _splice(arguments)


def _splice(arguments: tuple[Value, ...]) -> list[Value]:
    name = "builtin-function:splice"
    if not arguments:
        raise wrong_count(name)
    array = arguments[0]
    if type(array) is not list and type(array) is not Slice:
        raise wrong_type(array, "first", name, "array")
    numbers = [0, len(array)]
    for index, number in enumerate(arguments[1:3]):
        if type(number) is not int:
            raise wrong_type(number, ("second", "third")[index], name, "int")
        if number < 0 or index == 0 and number > len(array):
            raise RunError("index out of bounds")
        numbers[index] = number
    start, stop = numbers[0], min(sum(numbers), len(array))
    removed: list[Value] = array[start:stop]
    (_splice_list if type(array) is list else _splice_window)(array, start, stop, arguments[3:])
    return removed


def _splice_list(array: Value, start: int, stop: int, items: tuple[Value, ...]) -> None:
    store = existing_store(array)
    if store is None or store.items is not array or len(items) == stop - start:
        array[start:stop] = items
        return
    # Its windows keep their length: they see the elements move down, and the old ones past the end.
    before = array[:]
    array[start:stop] = items
    store.items = array + before[len(array) :] if len(array) < len(before) else before


def _splice_window(array: Value, start: int, stop: int, items: tuple[Value, ...]) -> None:
    tail = [*items, *array[stop:]]
    if array.start + start + len(tail) <= array.limit:
        array.store.items[array.start + start : array.start + start + len(tail)] = tail
    else:
        array.store = store_of(array[:start] + tail)
        array.start, array.limit = 0, start + len(tail)
    array.size = start + len(tail)
