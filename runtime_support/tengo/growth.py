"""Changing an array's length.

`append` gives a new array. The functions for `a = append(a, x)` and `a = a[1:]` change the old one
instead if nothing else can see it, which makes those idioms take constant time. What they give must
behave as the result of `append` or `get_slice` does, down to the room that it has.
"""

from __future__ import annotations

from runtime_support.errors import RunError
from runtime_support.session import reserve
from runtime_support.sharing import SOLE, SOLE_ARGUMENT, counts_arguments, holders
from runtime_support.tengo.access import get_item, get_slice, set_item, slice_bounds
from runtime_support.tengo.arguments import wrong_count, wrong_type
from runtime_support.tengo.arrays import Slice, Stack, capacity_of, existing_store, store_of, stores
from runtime_support.tengo.values import ARRAYS, LISTS, MUTABLE_ARRAYS, Value

_OWN_LISTS = (list, Stack)
_WRITABLE = (dict, *_OWN_LISTS)
SHORT_QUEUE = 4096  # moving this many elements down costs less than reading through a window
_LONG = 256  # from here on, growth is checked against the size limit


def append(*arguments: Value) -> Value:
    if len(arguments) < 2:
        raise wrong_count("builtin-function:append")
    array, *values = arguments
    kind = type(array)
    if kind is Slice and (end := array.start + array.size) + len(values) <= array.limit:
        longer = Slice(array.store, array.start, array.size + len(values), array.limit)
        longer.store.write(end, values)
        array.limit = end  # a second append must not overwrite this one
        return longer
    if kind is Stack and len(array) + len(values) <= array.capacity:
        longer = Slice(store_of(array), 0, len(array) + len(values), array.capacity)
        longer.store.write(len(array), values)
        array.capacity = 0
        return longer
    if kind not in ARRAYS:
        raise wrong_type(array, "first", "builtin-function:append", "array")
    if len(values) > _LONG:
        reserve(len(array) + len(values), item_bytes=8)
    return array + values if kind is list else array[:] + values


def _alone_with_its_elements(window: Slice) -> bool:
    store = window.store
    if holders(store) != SOLE + 1 or type(store.items) not in _OWN_LISTS:
        return False
    return holders(store.items) == SOLE + 1  # the store has it as its parent too


def _extend(array: Value, values: tuple[Value, ...]) -> bool:
    """In place, for an array that only its caller's variable holds."""
    alone = type(array) in _OWN_LISTS or type(array) is Slice and _alone_with_its_elements(array)
    if not values or not alone:
        return False
    if len(values) > _LONG:
        reserve(len(array) + len(values), item_bytes=8)
    if type(array) is Slice and array.start > array.size:
        del array.store.items[: array.start]
        array.start, array.limit = 0, array.limit - array.start
    if len(values) == 1:
        array.append(values[0])
    else:
        array.extend(values)
    return True


@counts_arguments
def appended(array: Value, *values: Value) -> Value:
    """For `a = append(a, ...)`."""
    if holders(array) == SOLE_ARGUMENT:
        if type(array) in _OWN_LISTS and len(values) == 1:
            array += values
            return array
        if _extend(array, values):
            return array
    return append(array, *values)


@counts_arguments
def appended_for(array: Value, value: Value, container: Value, index: Value) -> Value:
    """The same, right before `c[i] = a`, so it does not matter if `c[i]` holds the array too."""
    holds = False
    if type(container) is dict and type(index) in (str, int):
        holds = container.get(str(index)) is array
    elif type(container) in _OWN_LISTS and type(index) is int and 0 <= index < len(container):
        holds = container[index] is array
    if holders(array) == SOLE_ARGUMENT + holds and _extend(array, (value,)):
        return array
    return append(array, value)


@counts_arguments
def extended(array: Value, others: Value) -> Value:
    """For `a = append(a, others...)`. A call with `*` would count as one more holder."""
    if holders(array) == SOLE_ARGUMENT and _extend(array, tuple(others)):
        return array
    return append(array, *others)


def _is_hosts(array: Value) -> bool:
    return type(array) not in _OWN_LISTS and type(array) in LISTS


def _append_in_host(*arguments: Value) -> bool:
    from runtime_support.views import append_in_host  # a run without a host never loads it

    return append_in_host(*arguments)


def append_at(container: Value, index: Value, *values: Value) -> None:
    """For `c[i] = append(c[i], ...)`."""
    array = get_item(container, index)
    sole = holders(array) == SOLE_ARGUMENT
    alone = sole and type(container) in _WRITABLE
    if alone and type(array) in _OWN_LISTS and len(values) == 1:
        array += values
    elif _is_hosts(array) and _append_in_host(container, index, array, values, sole):
        pass
    elif not alone or not _extend(array, values):
        set_item(container, index, append(array, *values))


@counts_arguments
def append_back(array: Value, value: Value, container: Value, index: Value) -> None:
    """The same, where evaluating the value may have replaced the array that was read before it."""
    if _is_hosts(array):
        sole = holders(array) == SOLE_ARGUMENT
        if _append_in_host(container, index, array, (value,), sole):
            return
    still_there = type(container) in _WRITABLE and get_item(container, index) is array
    if not still_there or holders(array) != SOLE_ARGUMENT or not _extend(array, (value,)):
        set_item(container, index, append(array, value))


@counts_arguments
def resliced(array: Value, low: Value = None, high: Value = None) -> Value:
    """For `a = a[low:high]`."""
    if holders(array) == SOLE_ARGUMENT:
        if type(array) in _OWN_LISTS:
            return _cut(array, low, high)
        if type(array) is Slice and high is None and type(low) is int and 0 <= low <= array.size:
            array.start += low  # a long queue
            array.size -= low
            return array
    return get_slice(array, low, high)


def reslice_at(container: Value, index: Value, low: Value = None, high: Value = None) -> None:
    """For `c[i] = c[i][low:high]`."""
    array = get_item(container, index)
    alone = type(container) in _WRITABLE and holders(array) == SOLE_ARGUMENT
    part = (_cut if alone and type(array) in _OWN_LISTS else get_slice)(array, low, high)
    set_item(container, index, part)


def _cut(array: Value, low: Value, high: Value) -> Value:
    start, stop = slice_bounds(array, low, high)
    if start and stop - start > SHORT_QUEUE:
        return get_slice(array, start, stop)
    if type(array) is Stack or stop < len(array):
        capacity = capacity_of(array) - start
        array = array if type(array) is Stack else Stack(array)
        array.capacity = capacity
    del array[stop:], array[:start]
    return array


def splice(*arguments: Value) -> list[Value]:
    if len(arguments) > _LONG and type(arguments[0]) in MUTABLE_ARRAYS:
        reserve(len(arguments[0]) + len(arguments) - 3, item_bytes=8)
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
    if type(array) not in MUTABLE_ARRAYS:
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
    (_splice_window if type(array) is Slice else _splice_list)(array, start, stop, arguments[3:])
    return removed


def _splice_list(array: Value, start: int, stop: int, items: tuple[Value, ...]) -> None:
    """Its windows keep their length: they see the elements move, and the old ones past the end."""
    size, store = len(array), existing_store(array)
    growth = len(items) - (stop - start)
    if type(array) is Stack and array.capacity <= size:
        array.capacity = 0
    if store is not None and size + growth > capacity_of(array):
        store.leave_parent()
    elif store is not None and growth < 0:
        store.past_the_end()[:0] = array[size + growth :]
    elif store is not None and growth > 0:
        del store.past_the_end()[:growth]
    array[start:stop] = items


def _splice_window(array: Value, start: int, stop: int, items: tuple[Value, ...]) -> None:
    """As with a list, it makes no room in an array that had none."""
    tail = [*items, *array[stop:]]
    size = start + len(tail)
    if array.start + size > array.limit:
        array.store, array.start, array.limit = store_of(array[:start] + tail), 0, size
    else:
        array.store.write(array.start + start, tail)
        if array.limit == array.start + array.size:
            array.limit = array.start + size
    array.size = size
