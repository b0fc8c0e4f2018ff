"""The kinds that a Python value may count as, in each language."""

import re
from functools import cache
from math import isfinite

from runtime_support.ark import values as ark
from runtime_support.hook import structs
from runtime_support.hook import values as hook
from runtime_support.tengo import arrays
from runtime_support.tengo import values as tengo
from runtime_support.views import SharedList, SharedMap, View
from transpiler.ir import types
from transpiler.ir.types import ASCII, CHAR, FLOAT, FUNCTION, LIST, MAP, RAW, RECORD, UTF8
from transpiler.languages.hook.primitives import kinds as hook_kinds
from transpiler.languages.tengo.primitives import kinds as tengo_kinds

_COMMON = {
    type(None): types.NIL,
    bool: types.BOOL,
    int: types.INT,
    float: FLOAT,
    list: LIST,
    dict: MAP,
    type(len): FUNCTION,
    type(lambda: None): FUNCTION,
}
_OWN = {
    "tengo": {
        list: LIST | tengo_kinds.SLICE | types.own_kind(6),  # or a packed record
        bytearray: tengo_kinds.BYTES,
        SharedList: tengo_kinds.SLICE,
        SharedMap: MAP,
        arrays.Stack: tengo_kinds.SLICE,
        arrays.Slice: tengo_kinds.SLICE,
        arrays.ImmutableArray: tengo_kinds.IMMUTABLE_ARRAY,
        tengo.ImmutableMap: tengo_kinds.IMMUTABLE_MAP,
        tengo.Char: CHAR,
        tengo.Error: tengo_kinds.ERROR,
        tengo.Time: tengo_kinds.TIME,
    },
    "hook": {
        range: hook_kinds.RANGE,
        tuple: hook_kinds.PACKED,
        structs.Struct: hook_kinds.STRUCT,
        structs.Instance: RECORD,
        hook.Iterator: hook_kinds.ITERATOR,
        hook.Userdata: hook_kinds.USERDATA,
    },
    "ark": {ark.Closure: RECORD},
}
_UNLISTED = types.ALL & ~(types.SCALAR | LIST | MAP)
_LONE_BYTE = re.compile("[\ud800-\udfff]")


@cache
def _of_class(lang, cls):
    table = _COMMON | _OWN.get(lang, {})
    return next((table[base] for base in cls.__mro__ if base in table), _UNLISTED)


def kinds_of(lang, value):
    if type(value) is str:
        return ASCII if value.isascii() else RAW if _LONE_BYTE.search(value) else UTF8
    if type(value) is float and lang == "hook":
        if not isfinite(value):
            return FLOAT | hook_kinds.ENDLESS
        return FLOAT | hook_kinds.WHOLE * value.is_integer()
    return _of_class(lang, type(value))


def some_items(value):
    """A few of the things that a container holds, so that a check takes constant time."""
    if isinstance(value, View):  # reading a host's container runs its code
        return ()
    if isinstance(value, list | arrays.Window):
        return (value[0], value[-1]) if len(value) else ()
    if isinstance(value, dict | tengo.ImmutableMap):
        return (next(iter(value.values())), next(reversed(value.values()))) if value else ()
    return ()


def length_of(value):
    """None for what has no length that inference follows."""
    return len(value) if isinstance(value, str | list | bytearray | arrays.Window) else None
