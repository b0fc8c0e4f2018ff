"""`arrays`"""

from __future__ import annotations

import builtins

from runtime_support.bytestrings import encode
from runtime_support.doubles import NUMBERS
from runtime_support.errors import LimitError, RunError
from runtime_support.hook.arguments import array_argument, int_argument
from runtime_support.hook.comparison import EPSILON, compare, equal, greater, less
from runtime_support.hook.values import Value
from runtime_support.hook.work import build, charged
from runtime_support.session import current

__all__ = ["new_array", "fill", "index_of", "min", "max", "sum", "avg", "reverse", "sort"]

# Up to this length a sort makes the very comparisons that Hook makes, which matters for NaN.
_SHORT = 32
_SHORT_TEXT = 256
_SORTED_AT_ONCE = 2**14  # numbers or short strings


def new_array(capacity: Value = None, *_: Value) -> list[Value]:
    int_argument(capacity)
    return []


def fill(value: Value = None, count: Value = None, *_: Value) -> list[Value]:
    build(length := int_argument(count, 2), 8)
    return [value] * length


def index_of(array: Value = None, value: Value = None, *_: Value) -> int:
    items = array_argument(array)
    # Python's search takes a bool for 0 or 1, and finds a NaN by its identity.
    if (
        type(value) is str
        and len(value) <= _SHORT_TEXT
        or type(value) in NUMBERS
        and (value > 1 or value < 0)
    ):
        return items.index(value) if value in items else -1  # an exception costs more than a search
    for index, item in enumerate(charged(items)):
        if equal(item, value):
            return index
    return -1


def min(array: Value = None, *_: Value) -> Value:
    items = iter(charged(array_argument(array)))
    least = next(items, None)
    for item in items:
        if less(item, least):
            least = item
    return least


def max(array: Value = None, *_: Value) -> Value:
    items = iter(charged(array_argument(array)))
    most = next(items, None)
    for item in items:
        if greater(item, most):
            most = item
    return most


def sum(array: Value = None, *_: Value) -> float:
    """0 unless every element is a number. Python's own `sum` rounds differently from 3.12 on."""
    total = 0.0
    if set(map(type, array_argument(array))) <= NUMBERS:
        for item in array:
            total += item
    return total


def avg(array: Value = None, *_: Value) -> float:
    return sum(array) / (len(array) or 1)


def reverse(array: Value = None, *_: Value) -> list[Value]:
    return array_argument(array)[::-1]


def sort(array: Value = None, *_: Value) -> list[Value]:
    items = array_argument(array)
    kinds = set(map(type, items))
    if kinds == {str}:
        return _sorted(items, None if all(map(str.isascii, items)) else encode)
    if kinds <= NUMBERS:
        result = _sorted(items, None)
        if float not in kinds or _far_apart(result):
            return result
    try:
        if len(items) <= _SHORT:
            return _by_insertion(items)
        from functools import cmp_to_key

        return sorted(items, key=cmp_to_key(_charged_compare if current.get().limited else compare))
    except LimitError:
        raise
    except RunError:
        raise RunError("cannot compare elements of array") from None


def _sorted(items: list[Value], key: Value) -> list[Value]:
    """With limits, in runs that are then merged: Python's sort cannot be stopped."""
    if not current.get().limited or not items:
        return sorted(items, key=key)
    longest = builtins.max(map(len, items)) if type(items[0]) is str else 0
    count = _SORTED_AT_ONCE // (1 + longest // _SHORT_TEXT) + 1
    starts = range(0, len(items), count)
    runs = [sorted(charged(items[start : start + count]), key=key) for start in starts]
    if len(runs) == 1:
        return runs[0]
    from heapq import merge

    return list(charged(merge(*runs, key=key)))


def _charged_compare(left: Value, right: Value) -> int:
    return compare(*charged((left, right)))


def _far_apart(ordered: list[float]) -> bool:
    """Whether the tolerance had no say in this order."""
    return all(a == b or b - a >= EPSILON for a, b in zip(ordered, ordered[1:], strict=False))


def _by_insertion(items: list[Value]) -> list[Value]:
    result: list[Value] = []
    for item in items:
        index = 0
        while index < len(result) and not less(item, result[index]):
            index += 1
        result.insert(index, item)
    return result
